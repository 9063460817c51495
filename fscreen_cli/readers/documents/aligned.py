"""Tables drawn with characters: console output, and pandoc's simple, multiline and grid tables."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

from fscreen_cli.readers.documents.inline import attach_from_text, make_cell
from fscreen_cli.readers.documents.table import Cell, Spanned, Table, resolve_spans

Line = tuple[int, str]
Token = tuple[int, int, str]
Inline = Callable[[str], str]

GRID_TABLE = re.compile(r"(?m)^ *\+[-=:+]+\+ *\n(?: *[|+].*(?:\n|\Z))+")
_COLUMN_RULE = re.compile(r"\s*-{2,}(?: +-{2,})+\s*")
_FULL_RULE = re.compile(r"\s*-{10,}\s*")
_ANY_RULE = re.compile(r"[\s=_+|:-]*[=_-]{3}[\s=_+|:-]*|\s*(```|~~~|:::).*")
# One space stays inside a cell, unless a bracket has just closed and a number follows.
_TOKEN = re.compile(r"(?:[(\[] +|(?<=\S)\s+±\s*|±\s+|\S|(?<=\S) (?=\S)(?:(?<![)\]] )|(?![-<\d])))+")
_MEAN_LIKE = re.compile(r"\d\s*(?:±|\+/-)\s*\d|\d\.\d+ +\( *\d[\d.]*\)")
_FIT_ROW = re.compile(r"\s*(Observations|R-squared|R-sq|R\^?2) +[\d.,]+(\s|$)")
_ERRORS_ROW = re.compile(r" {4,}[(\[][-\d.][-\d.,;()\[\] ]*")
_UNCLEAR = "The table is drawn with characters, and its columns could not be told apart."


def aligned_tables(text: str, inline: Inline = str) -> Iterator[Table]:
    texts = re.sub(r"(?m)^(##|#>) ", "", text.replace("\u00a0", " ")).expandtabs().split("\n")
    for block in _blocks(list(enumerate(texts, 1))):
        if not _holds_table(block):
            continue
        if GRID_TABLE.match("\n".join(line for _, line in block[:2])):
            table = _by_bars(block, inline)
        else:
            table = _by_rule(block, inline) or _by_overlap(_first_panel(block), inline)
        table = table or Table([], [block[0][0]], problem=_UNCLEAR)
        first, last = block[0][0] - 1, block[-1][0]
        before, after = texts[max(first - 12, 0) : first], texts[last : last + 40]
        attach_from_text(table, "\n".join(before), "\n".join(after), inline)
        yield table


def _blocks(lines: list[Line]) -> Iterator[list[Line]]:
    """Runs of lines. Multiline tables and regression tables run on over empty lines."""
    runs = [list(run) for _, run in groupby(lines, lambda line: not line[1].strip())]
    start = 0
    while start < len(runs):
        block, end = runs[start], start
        if not any(_COLUMN_RULE.fullmatch(text) for _, text in block):
            while end + 2 < len(runs) and _ERRORS_ROW.fullmatch(runs[end][-1][1]):
                end += 2
            block = _without_notes([line for run in runs[start : end + 1 : 2] for line in run])
        elif _FULL_RULE.fullmatch(block[0][1]):
            closings = (i for i in range(start, len(runs)) if runs[i][-1][1] == block[0][1])
            end = next(closings, start)
            block = [line for run in runs[start : end + 1] for line in run]
        yield block
        start = end + 1


def _without_notes(block: list[Line]) -> list[Line]:
    """A regression table ends at the rule under its fit statistics."""
    if not (fit := [index for index, (_, text) in enumerate(block) if _FIT_ROW.match(text)]):
        return block
    rules = [index for index, (_, text) in enumerate(block) if _ANY_RULE.fullmatch(text)]
    return block[: rules[-1] + 1] if rules and rules[-1] > fit[-1] else block


def _holds_table(block: list[Line]) -> bool:
    texts = [text for _, text in block if len(text) < 2000]
    if any(_COLUMN_RULE.fullmatch(text) for text in texts) or GRID_TABLE.match(
        "\n".join(texts[:2])
    ):
        return len(texts) > 2
    if any(re.fullmatch(r"[\s|:]*-+[\s:]*\|[\s|:-]*", text) for text in texts):
        return False  # a pipe table
    has_means = any(len(_MEAN_LIKE.findall(t)) >= 3 and re.search(r"\S  +\S|\|", t) for t in texts)
    return len(texts) > 1 and (has_means or any(map(_FIT_ROW.match, texts)))


def _joined(
    rows: list[list[Line]], split: Callable[[str], list[str]], inline: Inline
) -> Table | None:
    """A table whose cells may run over several lines."""
    cells = [[split(text) for _, text in row] for row in rows]
    if len({len(parts) for row in cells for parts in row}) != 1:
        return None
    texts = [
        [" ".join(filter(None, map(str.strip, p))) for p in zip(*row, strict=True)] for row in cells
    ]
    grid = resolve_spans([Spanned(make_cell(inline(text))) for text in row] for row in texts)
    return Table(grid, [row[0][0] for row in rows], has_spans=False)


def _by_bars(block: list[Line], inline: Inline) -> Table | None:
    runs = groupby(block, lambda line: line[1].lstrip().startswith("|"))
    rows = [list(run) for is_row, run in runs if is_row]
    if len(rows) == 2:  # a console table rules off its header alone
        rows = [rows[0], *([line] for line in rows[1])]
    return _joined(rows, lambda text: text.strip().split("|")[1:-1], inline)


def _by_rule(block: list[Line], inline: Inline) -> Table | None:
    rule = next((text for _, text in block if _COLUMN_RULE.fullmatch(text)), None)
    if rule is None:
        return None
    edges = [0, *[run.start() for run in re.finditer("-+", rule)][1:], 10**6]
    runs = groupby(block, lambda line: bool(line[1].strip()) and not _ANY_RULE.fullmatch(line[1]))
    rows = [list(run) for is_row, run in runs if is_row]
    lines = [line for row in rows for line in row]
    if any(" " not in text[e - 1 : e + 1].ljust(2) for _, text in lines for e in edges[1:-1]):
        return None  # some cell crosses a column's edge
    if all(text.strip() for _, text in block):
        rows = [[line] for line in lines]
    return _joined(rows, lambda text: [text[a:b] for a, b in pairwise(edges)], inline)


def _first_panel(block: list[Line]) -> list[Line]:
    """R continues a wide table below itself, starting with the same title."""
    lines = [line for line in block if not _ANY_RULE.fullmatch(line[1])]
    repeats = [i for i, (_, text) in enumerate(lines) if i and text.strip() == lines[0][1].strip()]
    return lines[: repeats[0]] if repeats else lines


def _by_overlap(lines: list[Line], inline: Inline) -> Table | None:
    """Columns are where the numbers of different rows overlap one another."""
    tokens = [[(m.start(), m.end(), m[0]) for m in _TOKEN.finditer(text)] for _, text in lines]
    columns: list[list[int]] = []
    numeric = [token for row in tokens for token in row[1:] if re.match(r"[-<(\[]?\.?\d", token[2])]
    for start, end, _ in sorted(numeric):
        if columns and start < columns[-1][1]:
            columns[-1][1] = max(columns[-1][1], end)
        else:
            columns.append([start, end])
    if not columns or any("|" in text for _, text in lines):
        return None
    rows = [placed for row in tokens if (placed := _place(row, columns, inline))]
    return Table(rows, [number for number, _ in lines]) if len(rows) == len(lines) else None


def _place(row: list[Token], columns: list[list[int]], inline: Inline) -> list[Cell] | None:
    cells = [Cell() for _ in range(len(columns) + 1)]
    for start, end, text in row:
        gaps = [max(left - end, start - right) for left, right in columns]
        covered = [column for column, gap in enumerate(gaps, 1) if gap < 0]
        # The first text is a label, unless it is a title that stands close to its column.
        is_title = gaps[0] <= 4 and len(row) == len(columns)
        if start == row[0][0] and (start < 3 or (end < columns[0][0] and not is_title)):
            covered, text = [0], " " * start + text
        elif not covered and min(gaps) <= 4:
            covered = [gaps.index(min(gaps)) + 1]
        if any(cells[column].text for column in covered):
            return None
        cell = make_cell(inline(text))
        for column in covered:
            cells[column] = cell
    return cells
