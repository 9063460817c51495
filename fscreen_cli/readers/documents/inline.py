"""Cells, captions and footnotes from text in which readers have set superscripts apart."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from fscreen_cli.readers.documents.table import Cell, Footnote, Table
from fscreen_cli.readers.numerals import LOOK_ALIKES

# Stands for content that could not be read, so that a number beside it is never trusted.
UNREADABLE = "\ufffd"
_OPEN, _CLOSE = "\ue000", "\ue001"
_RAISED = re.compile(f"{_OPEN}([^{_OPEN}{_CLOSE}]*){_CLOSE}")
_RAISED_CHARACTERS = re.compile("⁻?[⁰¹²³⁴-⁹ªᵃ-ᵛᶜᶠᶻʰʲʳʷʸˡˢˣⁱⁿᴬ-ᵂ]+")
_TO_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_TAKES_POWER = re.compile(r"(?:(?<![A-Za-z])(?:[cdkmµμ]?m|[RrXs]|in|ft)|[χη]|[x×] ?10) ?$")
_SYMBOLS = "*†‡§¶‖ǁ#△▲◊"
_SYMBOL_MARK = re.compile(rf"(?<=\S) ?([{_SYMBOLS}]+|\[(?:\d|[a-z])\](?!\w))(?![^\W\d_]| of\b)")
_ONE_MARK = re.compile(rf"([{_SYMBOLS}])\1*|[^\s,;()\[\]{_SYMBOLS}]+")
_FOOTNOTE_START = re.compile(
    r"(?:^|(?<=[.;:)\n])|(?<=[.;:,)] )|(?<=  ))"
    rf"\s*((?:{_OPEN}[^{_CLOSE}]*{_CLOSE})+|[{_SYMBOLS}]+|\[\w\])"
    r"|(?:^|(?<=\n))\s*(\(?[a-z1-9][.)]|[b-z1-9](?= [A-Z])|a(?= [A-Z]))(?= )"
)
_LABEL = re.compile(
    r"\W*((?:supplementary |e)?tab(?:le|\.)\s*[A-Z]?[\dIVX]+(?:[-.]\d+)*[a-z]?)\b", re.I
)
_NOTE_LIKE = re.compile(
    rf"\W*(notes?|values|data|results|numbers|figures|abbreviations?|means?|p[- ]values?)\b"
    rf"|\s*[{_OPEN}{_SYMBOLS}+\[⁰¹²³⁴-⁹ªᵃ-ᵛ]|\s*[a-z1-9][.)]? |\s*[A-Z]{{2,}}\s*[,:=]",
    re.I,
)
_MARKED_NOTE = re.compile(rf"(?i)\s*[{_OPEN}{_SYMBOLS}⁰¹²³⁴-⁹ªᵃ-ᵛ]|\W*(notes?|abbreviations?)[:.]")
_PLAIN_NUMBERS = re.compile(r"[-<\d][\d.%()]*(?: [(±\d][\d.%()]*)*", re.A)
_FENCE = re.compile(r"(?m)^\s*(?:```|~~~|:::|</?div).*")
_HEADING = re.compile(r"(?m)^#+ |\\(?:(?:sub)*section|hypertarget|end\{document\})")
_OTHER_TABLE = re.compile(r"(?m)</?table\b.*|\\(?:begin|end)\{\w*tab\w+\}|^ *\|.*|^[ +]*-{3}.*")


def blanked(text: str) -> str:
    """Only the line breaks, so that what follows keeps its line numbers."""
    return "\n" * text.count("\n")


def raised(text: str) -> str:
    return f"{_OPEN}{text.replace(_OPEN, '').replace(_CLOSE, '')}{_CLOSE}"


def _normalise(text: str) -> str:
    """Tidies characters, and turns powers and ordinals back into ordinary text."""
    if text.isascii():
        return text
    text = text.translate(LOOK_ALIKES).replace("∗", "*").replace("⁎", "*")
    text = _RAISED_CHARACTERS.sub(lambda m: raised(unicodedata.normalize("NFKC", m[0])), text)

    def lower(match: re.Match[str]) -> str:
        content = match[1].strip().replace("−", "-").strip(_OPEN + _CLOSE)
        before = text[max(match.start() - 8, 0) : match.start()]
        if content in ("st", "nd", "rd", "th", "o", "®", "+") and before[-1:].isalnum():
            return content if content != "+" or not before[-1].isdigit() else match[0]
        is_power = re.fullmatch(r"-\d+", content) or (
            content.isdigit() and _TAKES_POWER.search(before)
        )
        return content.translate(_TO_RAISED) if is_power else match[0]

    text = text.replace(_OPEN * 2, _OPEN).replace(_CLOSE * 2, _CLOSE)
    return _RAISED.sub(lower, text)


def _marks(text: str) -> list[str]:
    return [match[0] for match in _ONE_MARK.finditer(re.sub(f"[{_OPEN}{_CLOSE}]", " ", text))]


def make_cell(raw: str) -> Cell:
    if not raw or raw.isspace():
        return Cell()
    if _PLAIN_NUMBERS.fullmatch(raw):  # most cells
        return Cell(raw)
    text, marks = _normalise(raw), []

    def take(match: re.Match[str]) -> str:
        marks.extend(_marks(match[1]))
        return " "

    text = _SYMBOL_MARK.sub(take, _RAISED.sub(take, text))
    plain = re.sub(r" (?=[,)])", "", " ".join(re.sub(f"[{_OPEN}{_CLOSE}]", " ", text).split()))
    indent = 0 if raw[0] == "\n" else len(raw) - len(raw.lstrip())
    return Cell(plain, tuple(marks), indent)


def footnotes(paragraphs: Iterable[str]) -> list[Footnote]:
    """Splits each paragraph where a mark begins a new note."""
    found = []
    for paragraph in paragraphs:
        parts = _FOOTNOTE_START.split(_normalise(paragraph.strip()))
        starts = [""] + [a or b for a, b in zip(parts[1::3], parts[2::3], strict=True)]
        for start, text in zip(starts, parts[::3], strict=True):
            if plain := " ".join(re.sub(f"[{_OPEN}{_CLOSE}]", " ", text).split()):
                found.append(Footnote(tuple(_marks(start.rstrip("."))), plain))
    return found


def label_of(caption: str) -> str:
    found = _LABEL.match(caption)
    return found[1] if found else ""


def attach_neighbours(table: Table, before: Sequence[str], after: Sequence[str]) -> None:
    """Finds a caption and notes among the paragraphs around a table. Both lists run outward."""

    def is_caption(text: str) -> bool:
        is_sentence = re.match(
            r"\W*tab\S+ \S+ (shows|gives|lists|presents|reports|summari)", text, re.I
        )
        return not is_sentence and bool(label_of(text) or re.match(r"\W*Table:|: ", text))

    after = list(after)
    above = next((i for i, text in enumerate(before[:2]) if is_caption(text)), None)
    if above is not None:
        caption = " ".join(reversed(before[: above + 1]))
    elif after and is_caption(after[0]):
        caption = after.pop(0)
    else:
        is_title = before and len(before[0]) < 200 and not _MARKED_NOTE.match(before[0])
        caption = before[0] if is_title else ""
    notes: list[str] = []
    for text in after[:12]:
        is_short = len(text) < (300 if not notes else 100)
        if is_caption(text) or not (is_short or _NOTE_LIKE.match(text)):
            break
        notes.append(text)
    if not table.caption.text:
        table.caption = make_cell(caption)
    table.footnotes += footnotes(notes)


def attach_from_text(table: Table, before: str, after: str, inline: Callable[[str], str]) -> None:
    """As `attach_neighbours`, from the source text on each side of the table."""

    def paragraphs(source: str) -> list[str]:
        parts = re.split(r"\n\s*\n", _FENCE.sub("", source))
        return [text for part in parts if (text := inline(part.strip("# \n")).strip())]

    above = _OTHER_TABLE.split(before[-1500:])[-1]
    below = _OTHER_TABLE.split(_HEADING.split(after[:4000])[0])[0]
    attach_neighbours(table, paragraphs(above)[::-1], paragraphs(below))
