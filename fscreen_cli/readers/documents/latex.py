"""LaTeX: tabular and its relatives, longtable and tabularray."""

import re
from collections.abc import Iterator

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers import limits
from fscreen_cli.readers.documents.inline import (
    attach_from_text,
    blanked,
    footnotes,
    make_cell,
    raised,
)
from fscreen_cli.readers.documents.latex_text import argument, plain_text, split_outside_groups
from fscreen_cli.readers.documents.table import Cell, Document, Spanned, Table, resolve_spans

_TABULAR = re.compile(
    r"\\(begin|end)\{(tabular[*xy]?|longtable\*?|(?:xl|super)tabular|(?:long|tall)?tblr)\}"
)
_FLOAT = re.compile(r"\\(begin|end)\{(?:sideways)?table\*?\}")
_SECTION_END = re.compile(r"\\end(?:firsthead|head|foot|lastfoot)\b")
_VERBATIM = re.compile(r"\\begin\{(verbatim|lstlisting|Verbatim|Soutput)\}(.*?)\\end\{\1\}", re.S)
_IGNORED = re.compile(r"\\begin\{comment\}.*?\\end\{comment\}|\\iffalse\b.*?\\fi\b", re.S)
_DEFINITION = re.compile(r"\\(?:(?:re)?newcommand\*?\{?|def)(\\[A-Za-z]+)\}?(?=\{)")


def read_latex(text: str) -> Document:
    listings = [(_line(text, m.start(2)), m[2]) for m in _VERBATIM.finditer(text)]
    text = re.sub(r"(?<!\\)((?:\\\\)*)%.*", r"\1", text)
    text = _expand_macros(_IGNORED.sub(lambda match: blanked(match[0]), text))
    tables: list[Table] = []
    prose, position = [], 0
    for opening, end in _environments(text):
        if len(tables) == limits.TABLES:
            raise InputError(
                f"There are more than the limit of {limits.TABLES:,} tables. Split the file."
            )
        table = _table(text, opening, end)
        _attach_float(table, text, position, opening.start(), end)
        tables.append(table)
        prose.append(text[position : opening.start()])
        position = end
    running = re.sub(r"\$?\\pm\$?", "±", " ".join([*prose, text[position:]])).replace("~", " ")
    opening_words = re.findall(r"\\title\{.*|\\begin\{abstract\}(?s:.*?)\\end\{abstract\}", text)
    return Document(tables, running, " ".join(opening_words), listings)


def _line(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _expand_macros(text: str) -> str:
    """Short macros without arguments, in one pass, so that none can expand without end."""
    bodies = {m[1]: argument(text, m.end())[0] for m in _DEFINITION.finditer(text)}
    short = {name: body for name, body in bodies.items() if len(body) < 60 and "\n" not in body}
    return re.sub(r"\\[A-Za-z]+", lambda m: short.get(m[0], m[0]), text) if short else text


def _environments(text: str) -> Iterator[tuple[re.Match[str], int]]:
    open_ones = []
    for match in _TABULAR.finditer(text):
        if match[1] == "begin":
            open_ones.append(match)
        elif open_ones and (opening := open_ones.pop()) and not open_ones:
            yield opening, match.start()


def _table(text: str, opening: re.Match[str], end: int) -> Table:
    options, start = _outer_options(text, opening.end())
    spec, start = argument(text, start)
    if opening[2] in ("tabular*", "tabularx", "tabulary", "xltabular"):
        spec, start = argument(text, start)
    body, caption = _take_caption(_without_repeats(text[start:end]))
    joiners, first_line = _joiners(spec), _line(text, start)
    rows: list[list[Spanned]] = []
    lines = []
    hanging: dict[int, tuple[Cell, int]] = {}
    for offset, source in split_outside_groups(body, "\\\\", "\\tabularnewline"):
        source = re.sub(r"^\*?\s*\[[-\d.]+\s*[a-z]{2}\]", "", source)
        if "&" in source or plain_text(source).strip():
            rows.append(_row(source, joiners, hanging, len(rows)))
            anchor = source.find("&") if "&" in source else len(source.rstrip())
            lines.append(first_line + body.count("\n", 0, offset) + source.count("\n", 0, anchor))
    notes = [
        (raised(found[1]) if found[1] else "") + plain_text(argument(options, found.end())[0])
        for found in re.finditer(r"(?:note\{(.?)\}|remark\{[^}]*\})\s*=", options)
    ]
    if titled := re.search(r"\bcaption\s*=", options):
        caption = plain_text(argument(options, titled.end())[0])
    return Table(resolve_spans(rows), lines, caption=make_cell(caption), footnotes=footnotes(notes))


def _outer_options(text: str, start: int) -> tuple[str, int]:
    """The [options] in which tabularray keeps a caption and notes, and the position after them."""
    if not text[start : start + 80].lstrip().startswith("["):
        return "", start
    depth = 0
    for token in re.compile(r"\\.|[{}\]]").finditer(text, start, start + 10_000):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if token[0] == "]" and not depth:
            return text[start : token.start()], token.end()
    return "", start


def _without_repeats(body: str) -> str:
    """Blanks a longtable's running heads and feet, keeping the line numbers."""
    parts, ends = _SECTION_END.split(body), _SECTION_END.findall(body)
    repeats = ["\\endfoot", "\\endhead"] if "\\endfirsthead" in ends else ["\\endfoot"]
    return "".join(
        blanked(part) if end in repeats else part
        for part, end in zip(parts, [*ends, ""], strict=True)
    )


def _take_caption(source: str) -> tuple[str, str]:
    if not (found := re.search(r"\\(?:caption\*?|captionof\{table\}|tbl)(?![a-z])", source)):
        return source, ""
    caption, end = argument(source, found.end())
    return source[: found.start()] + blanked(caption) + source[end:], plain_text(caption)


def _joiners(spec: str) -> dict[int, str]:
    """The columns that `@{$\\pm$}` or `@{.}` join to the one before."""
    spec = re.sub(r"\*\{(\d\d?)\}\{((?:[^{}]|\{[^{}]*\})*)\}", lambda m: m[2] * int(m[1]), spec)
    joiners, column, position = {}, 0, 0
    while position < len(spec):
        letter = spec[position]
        content, position = argument(spec, position + 1)
        option = re.compile(r"\[[^\]]*\]").match(spec, position)
        position = option.end() if option else position
        column += letter.isalpha()
        if letter == "@" and (joiner := plain_text(content).strip()) in ("±", "."):
            joiners[column] = joiner
    return joiners


def _row(
    source: str, joiners: dict[int, str], hanging: dict[int, tuple[Cell, int]], index: int
) -> list[Spanned]:
    parts: list[tuple[str, int, int]] = []
    column = 0
    for _, part in split_outside_groups(source, "&"):
        part, width = _unwrap(part, "multicolumn")
        part, height = _unwrap(part, "multirow")
        text = plain_text(part)
        if column in joiners and parts and text.strip():
            before, columns, rows = parts.pop()
            parts.append((before.rstrip() + joiners[column] + text.strip(), columns + width, rows))
        else:
            parts.append((text, width, height))
        column += width
    cells, column = [], 0
    for text, width, height in parts:
        cell = make_cell(text)
        above, until = hanging.get(column, (cell, 0))
        if not cell.text and until > index:
            cell = above
        elif height > 1:
            hanging[column] = cell, index + height
        cells.append(Spanned(cell, width))
        column += width
    return cells


def _unwrap(source: str, macro: str) -> tuple[str, int]:
    """The content and the span of \\multicolumn or \\multirow."""
    if not (found := re.search(rf"\\{macro}(?![a-z])", source)):
        return source, 1
    span, position = argument(source, found.end())
    bare_width = re.compile(r"\s*[*=]").match(source, position)
    position = bare_width.end() if bare_width else argument(source, position)[1]
    content, position = argument(source, position)
    return content + source[position:], int(span[:9]) if span.strip().isdecimal() else 1


def _attach_float(table: Table, text: str, floor: int, start: int, end: int) -> None:
    """The caption and notes that share a table environment with the tabular."""
    opening = [*_FLOAT.finditer(text, floor, start)][-1:]
    closing = _FLOAT.search(text, end, end + 20_000)
    if not (closing and closing[1] == "end"):
        attach_from_text(
            table, text[floor:start], text[end : end + 4000].partition("}")[2], plain_text
        )
        return
    _, above = _take_caption(text[opening[0].end() if opening else floor : start])
    after, below = _take_caption(text[text.index("}", end) + 1 : closing.start()])
    table.caption = make_cell(above or below) if above or below else table.caption
    after = re.sub(r"\\item\s*\[([^\]]*)\]", r"\n\n\\textsuperscript{\1}", _TABULAR.split(after)[0])
    after = re.sub(r"\\item|\\\\|\\(begin|end)\{\w+\}(\[[^\]]*\])?", "\n\n", after)
    table.footnotes += footnotes(plain_text(paragraph) for paragraph in after.split("\n\n"))
