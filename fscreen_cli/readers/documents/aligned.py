"""Tables whose columns are aligned with spaces: console output and pandoc's simple tables."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

from fscreen_cli.readers.documents.inline import attach_neighbours, make_cell
from fscreen_cli.readers.documents.table import Cell, Spanned, Table, resolve_spans

Line = tuple[int, str]
Token = tuple[int, int, str]

_COLUMN_RULE = re.compile(r"\s*-{2,}(?: +-{2,})+\s*")
_ANY_RULE = re.compile(r"[\s=_+|-]*[=_-]{3}[\s=_+|-]*|\s*(```|~~~|:::).*")
# One space stays inside a cell, unless a bracket has just closed and a number follows.
_TOKEN = re.compile(r"(?:[(\[] +|\s+±\s*|±\s+|\S|(?<=\S) (?=\S)(?:(?<![)\]] )|(?![-<\d])))+")
_MEAN_LIKE = re.compile(r"\d\s*(?:±|\+/-)\s*\d|\d\.\d+ +\( *\d[\d.]*\)")
_UNCLEAR = (
    "The table's columns are aligned with spaces and could not be told apart. Save it as CSV."
)


def aligned_tables(text: str, inline: Callable[[str], str] = str) -> Iterator[Table]:
    lines = list(enumerate(re.sub(r"(?m)^(##|#>) ", "", text).expandtabs().split("\n"), 1))
    blocks = [list(g) for blank, g in groupby(lines, lambda line: not line[1].strip()) if not blank]
    for index, block in enumerate(blocks):
        if not _holds_table(block):
            continue
        table = _by_rule(block, inline) or _by_overlap(_first_panel(block), inline)
        before, after = blocks[max(index - 2, 0) : index][::-1], blocks[index + 1 : index + 9]
        attach_neighbours(table, _paragraphs(before, inline), _paragraphs(after, inline))
        yield table


def _holds_table(block: list[Line]) -> bool:
    texts = [text for _, text in block if len(text) < 2000]
    if any(re.fullmatch(r"[\s|:]*-+[\s:]*\|[\s|:-]*", text) for text in texts):
        return False
    has_means = any(len(_MEAN_LIKE.findall(t)) >= 3 and re.search(r"\S  +\S|\|", t) for t in texts)
    return len(texts) > 1 and (has_means or any(re.match(r"\s*Observations  ", t) for t in texts))


def _paragraphs(blocks: list[list[Line]], inline: Callable[[str], str]) -> list[str]:
    texts = []
    for block in blocks:
        if _holds_table(block):
            break
        kept = [text.strip("# ") for _, text in block if not _ANY_RULE.fullmatch(text)]
        texts.append(inline(" ".join(kept)[-2000:]))
    return texts


def _by_rule(block: list[Line], inline: Callable[[str], str]) -> Table | None:
    rule = next((text for _, text in block if _COLUMN_RULE.fullmatch(text)), None)
    if rule is None:
        return None
    edges = [0, *[run.start() for run in re.finditer("-+", rule)][1:], 10**6]
    lines = [line for line in block if not _ANY_RULE.fullmatch(line[1])]
    if any(" " not in text[e - 1 : e + 1].ljust(2) for _, text in lines for e in edges[1:-1]):
        return None  # some cell crosses a column's edge
    rows = [
        [Spanned(make_cell(inline(text[a:b].strip()))) for a, b in pairwise(edges)]
        for _, text in lines
    ]
    return Table(resolve_spans(rows), [number for number, _ in lines], has_spans=False)


def _first_panel(block: list[Line]) -> list[Line]:
    """R continues a wide table below itself, starting with the same title."""
    lines = [line for line in block if not _ANY_RULE.fullmatch(line[1])]
    repeats = [i for i, (_, text) in enumerate(lines) if i and text.strip() == lines[0][1].strip()]
    return lines[: repeats[0]] if repeats else lines


def _by_overlap(lines: list[Line], inline: Callable[[str], str]) -> Table:
    """Columns are where the cells of numeric rows overlap one another."""
    tokens = [[(m.start(), m.end(), m[0]) for m in _TOKEN.finditer(text)] for _, text in lines]
    columns: list[list[int]] = []
    numeric = [t for row in tokens for t in row[1:] if re.match(r"[-<(\[]?\.?\d", t[2])]
    for start, end, _ in sorted(numeric):
        if columns and start < columns[-1][1]:
            columns[-1][1] = max(columns[-1][1], end)
        else:
            columns.append([start, end])
    rows = [_place(row, columns, inline) for row in tokens] if columns else [None]
    if None in rows or any("|" in text for _, text in lines):
        return Table([], [lines[0][0]], problem=_UNCLEAR)
    return Table([row for row in rows if row], [number for number, _ in lines])


def _place(
    row: list[Token], columns: list[list[int]], inline: Callable[[str], str]
) -> list[Cell] | None:
    cells = [Cell() for _ in range(len(columns) + 1)]
    for start, end, text in row:
        covered = [i for i, (a, b) in enumerate(columns, 1) if start < b and a < end]
        # A lone or leading text is a label, unless it is a title that stands over a column.
        if start == row[0][0] and (
            start < 3
            or (end < columns[0][0] and len(row) != len(columns))
            or end < columns[0][0] - 4
        ):
            covered, text = [0], " " * start + text
        elif not covered:
            gaps = [max(a - end, start - b) for a, b in columns]
            if min(gaps) > 4:
                continue
            covered = [gaps.index(min(gaps)) + 1]
        if any(cells[i].text for i in covered):
            return None
        cell = make_cell(inline(text))
        for i in covered:
            cells[i] = cell
    return cells
