"""What labels, captions and footnotes say about the numbers."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from fscreen_cli.readers.documents.table import Cell, Table
from fscreen_cli.readers.recognise.values import SIZE

_SD = (
    r"(?:\b(?:SDs?|S\.D\.?|s\.?d\.?|Sd|STD|Std\.?(?: ?[Dd]ev\w*\.?)?(?! ?[Ee]rr))(?![\w-]| score)"
    r"|(?i:standard deviations?(?! score))|(?<=±)s\b|(?<=± )s\b)"
)
_SE = (
    r"(?:\b(?:SEM?s?|S\.E\.(?:M\.?)?|S\.E|s\.e\.(?:m\.?)?|sem?|Std\.? ?[Ee]rr\w*)(?![\w-])"
    r"|(?i:standard errors?))"
)
_MEAN = r"(?:(?i:\bmeans?\b|\baverages?\b)|\b[MXx]̄?(?= ?[±(] ?S[DE]))"
_SPREADS = {"sd": _SD, "se": _SE}
_JOINED = rf"{_MEAN}[^.;:±(\[]{{0,40}}?(?:[±(\[,+/-]|and|with|their| )+ ?"
_NOT_ARITHMETIC = re.compile(
    r"(?i)\b(?:least[- ]squares?|LS|adjusted|marginal|geometric|estimated|predicted"
    r"|weighted|trimmed)[- ]means?\b|\bLSM(?:ean)?s?\b|\bGMT\b|\bmean ranks?\b"
    r"|\bmeans?\b[^.;]{0,30}\b(?:were|are|is) adjusted"
)
_OTHER_SPREAD = re.compile(
    rf"{_MEAN} ?(?:±|\+/-|[(\[])[ ±]*(?:(?i:variance|9\d ?% ?(?:CI|conf))|MAD\b|LSD\b"
    rf"|(?:[23]|two|1\.96) ?[×x*]? ?(?:S[DE]|standard))"
)
_PLAIN_SPREAD = re.compile(rf"{_MEAN}(?: \w+)? ?(?:±|\+/-|[(\[])[ ±]*(?:{_SD}|{_SE})")
_SIZE_IN_CELLS = re.compile(
    rf"(?:{_SD}|{_SE})\)? ?(?:[(\[][nN][)\]]|[;,] ?[nN]\b(?! ?[=(:]))"
    r"|(?i:\b(?:n|numbers? of \w+|sample sizes?) (?:\w+ ){0,2}in (?:parenthes|brackets))"
)
_COUNTS = re.compile(
    r"(?i)\b(?:n|no\.?|number|count|frequency|frequencie|f)s?(?: of(?: \w+){1,3})?"
    r" ?[(\[,/] ?(?:%|percent|proportion)"
    r"|% ?[(\[,] ?(?:n|no\.?)\b|^\(?%\)?$"
)
_RANGES = re.compile(r"(?i)\bIQR\b|quartil|\brange\b|\bCI\b|confidence|\bCV\b|centiles")
_ANOVA = re.compile(r"(?i)\bANOVA\b|\bAVONA\b|analys[ie]s of variance|\bF[- ]test")
_QUALIFIED_ANOVA = re.compile(
    r"(?i)(?:welch'?’?s?|wallis|measures?|two-way|2-way|factorial) (?:one-way )?"
    r"(?:ANOVA|analys[ie]s of variance)"
)
_OTHER_TESTS = {
    "Kruskal-Wallis": r"kr[uü]s[ck]al",
    "Welch": r"welch|not assuming equal",
    "Brown-Forsythe": r"brown.forsythe",
    "adjusted for covariates": r"ANCOVA|analys[ie]s of covariance|covariates?\b|[- ]adjusted p"
    r"|(?<!un)(?<!not )(?:adjust|controll)\w* (?:for|by) (?!multipl)|^adjusted\b",
    "a trend test": r"\btrend|jonckheere",
    "a repeated-measures model": r"repeated[- ]measure|mixed[- ](?:effect|model)|friedman|\bGEE\b",
    "a factorial model": r"(?:two|three|2|3)[- ](?:way|factor)|interaction",
    "a rank or permutation test": r"non-?parametric|nonnorm|permutation|ANOVA on ranks",
    "a test on transformed data": r"log[- ]?transform",
}
# Beside an ANOVA these are the post hoc tests; alone they are the source of the p-value.
_PAIRWISE_TESTS = {
    "a two-group test": r"mann.whitney|wilcoxon|\bt[- ]tests?\b",
    "a regression": r"regression",
}
_SIZE_CHANGE = re.compile(
    r"(?i)\bn ?[=:] ?\d|missing|\bexclu[ds]|\b(?:un|not )?available (?:for|in|from|on)\b"
    r"|no (?:valid )?data|\bonly\W*$|\bsub-?(?:study|cohort|group of)\b"
    r"|\b(?:only|in|for|from|on) \d+ (?:\w+ )?(?:patients|participants|subjects|women|men|children)"
    r"|\bsub-?(?:set|sample)\b|\bonly (?:\w+ ){0,2}(?:measured|assessed|in|for|among|includ)"
    r"|\bamong (?:those|\w+ (?:who|with))"
)
_WORDS = {"three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9, "ten": 10}
_OF_MEANS = rf"{_JOINED}(?:{_SD}|{_SE})\)?"
_COMMON_SIZES = (
    r"(?i)\bn ?= ?(\d{1,15})\)?,? ?(?:[a-z]+ )?(?:per|/|in each|for each|each)"
    r" ?(?:\w+ )?(?:group|treatment|arm|condition|diet)",
    rf"{_OF_MEANS} (?:of|for|from) (\d\d?|{'|'.join(_WORDS)}) "
    r"(?:(?:independent |biological )?replicat(?:es|ions)|[a-z]+ (?:per|in each) group)"
    r"(?! (?:of|with|each|and|per (?!group|treatment)))",
    # A larger n here could be the whole sample's.
    rf"{_OF_MEANS}[,;]? \(?n ?= ?([3-9]|10)(?=\)|\.(?!\d)| ?;|$)",
)


class Says(NamedTuple):
    mean: bool
    spreads: frozenset[str]
    median: bool
    counts: bool
    range: bool
    not_arithmetic: bool
    other_spread: bool


@lru_cache(maxsize=4096)
def says(text: str) -> Says:
    # "mean ± SE" outweighs an SD that a list of abbreviations merely defines.
    spreads = {kind for kind, word in _SPREADS.items() if re.search(word, text)}
    if len(spreads) > 1:
        spreads = {k for k, word in _SPREADS.items() if re.search(_JOINED + word, text)} or spreads
    return Says(
        bool(re.search(_MEAN, _NOT_ARITHMETIC.sub("", text))),
        frozenset(spreads),
        bool(re.search(r"(?i)\bmedians?\b|\bMdn\b", text)),
        bool(_COUNTS.search(text)),
        bool(_RANGES.search(text)),
        bool(_NOT_ARITHMETIC.search(text)),
        bool(_OTHER_SPREAD.search(text) and not _PLAIN_SPREAD.search(text)),
    )


def spreads_in_prose(prose: str) -> frozenset[str]:
    """The spreads of sentences such as "data are presented as mean ± SD"."""
    verb = "(?:presented|expressed|reported|given|shown|described|summari[sz]ed|are)"
    statement = rf"{verb} (?:as |by |using |with )?(?:the )?means?\b[^;]{{0,40}}"
    sentences = re.findall(statement, " ".join(prose.split()))
    return frozenset(kind for sentence in sentences for kind in says(sentence).spreads)


@lru_cache(maxsize=4096)
def named_tests(text: str) -> tuple[bool, tuple[str, ...]]:
    """Whether a plain ANOVA is named, and the other tests that are."""
    has_anova = bool(_ANOVA.search(text))
    patterns = _OTHER_TESTS if has_anova else _OTHER_TESTS | _PAIRWISE_TESTS
    others = tuple(name for name, pattern in patterns.items() if re.search(pattern, text, re.I))
    return bool(_ANOVA.search(_QUALIFIED_ANOVA.sub("", text))), others


@lru_cache(maxsize=4096)
def common_size(text: str) -> tuple[int, str] | None:
    """The one size that a caption or footnote gives every group, and the words that say so."""
    found = next(filter(None, (re.search(form, text) for form in _COMMON_SIZES)), None)
    if not found or len(SIZE.findall(text)) > len(SIZE.findall(found[0])):
        return None
    return _WORDS.get(found[1]) or int(found[1]), found[0]


def puts_size_in_cells(text: str) -> bool:
    """As "mean ± SD (n)" does."""
    return bool(_SIZE_IN_CELLS.search(text))


def changes_size(text: str) -> bool:
    return bool(_SIZE_CHANGE.search(text))


class Notes:
    """A table's footnotes, reached through marks or as a whole."""

    def __init__(self, table: Table) -> None:
        self.footnotes = table.footnotes
        used = {mark for row in table.rows for cell in row for mark in cell.marks}
        used -= {*table.caption.marks, *(mark for row in table.rows[:1] for mark in row[0].marks)}
        general = [
            note.text
            for note in table.footnotes
            if used.isdisjoint(note.marks)
            or re.search(r"(?i)all such|unless|except where", note.text)
        ]
        self.general = " ; ".join([table.caption.text, *general])
        self.everything = " ; ".join([table.caption.text, *(n.text for n in table.footnotes)])

    def linked(self, cells: Iterable[Cell]) -> list[str]:
        marks = {mark for cell in cells for mark in cell.marks}
        return [note.text for note in self.footnotes if not marks.isdisjoint(note.marks)]

    def with_linked(self, cells: Iterable[Cell]) -> str:
        cells = list(cells)
        return " ; ".join([*(cell.text for cell in cells), *self.linked(cells)])
