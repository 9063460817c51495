"""Separates a table's title, header, labels and notes from its numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from fscreen_cli.readers.documents.inline import footnotes, label_of, raised
from fscreen_cli.readers.documents.table import Cell, Table, distinct
from fscreen_cli.readers.recognise.labels import Role, name_in, role_of
from fscreen_cli.readers.recognise.statements import Notes
from fscreen_cli.readers.recognise.values import Shape, Value, read_value, size_in, table_decimal

_NUMERIC = frozenset(Shape) - {Shape.EMPTY, Shape.OTHER, Shape.SIZE}
_DATA_LIKE = re.compile(r"[-+<>~≈ ]*[\d.,·]+ ?[a-h%]? ?[±(\[] ?[-+±]? ?[\d.]")
_LABEL_TITLE = re.compile(r"(?i)(level|time|week|day|month|visit|dose|group|categor)")


@dataclass
class Frame:
    """`places` gives each body row's position in the table; `labels` counts label columns."""

    header: list[list[Cell]]
    body: list[list[Cell]]
    places: list[int]
    labels: int
    notes: Notes
    decimal: str | None
    is_turned: bool = False  # its rows were found to be groups, and now head the columns

    def value(self, cell: Cell) -> Value:
        return read_value(cell.text, self.decimal)


def tidied(table: Table) -> Table:
    """Moves title rows to the caption, and closing rows of text to the footnotes."""
    rows = table.rows
    filled = [column for column in range(len(rows[0])) if any(row[column].text for row in rows)]
    rows = [row[filled[0] if filled else 0 :] for row in rows]
    start, end, caption, notes = 0, len(rows), table.caption, []

    def is_text(row: list[Cell]) -> bool:
        cells = distinct(row)
        return not cells or (cells == [row[0]]) or row[0].text.rstrip(":s").lower() == "note"

    while start < end - 1 and is_text(rows[start]):
        title = rows[start][0]
        caption = Cell(f"{caption.text} {title.text}".strip(), caption.marks + title.marks)
        start += 1
    while end > start + 1 and is_text(rows[end - 1]):
        end -= 1
        for cell in reversed(distinct(rows[end])):
            is_symbol = not cell.text[0].isalnum()
            notes.append(
                (raised(cell.marks[0]) if cell.marks and not is_symbol else "") + cell.text
            )
    return replace(
        table,
        rows=rows[start:end],
        lines=table.lines[start:end],
        header_rows=max(table.header_rows - start, 0),
        caption=caption,
        footnotes=footnotes(reversed(notes)) + table.footnotes,
        label=table.label or label_of(caption.text),
    )


def frames(table: Table) -> Iterator[Frame]:
    """One frame for each header: a table may start again with other groups further down."""
    rows, notes = table.rows, Notes(table)
    decimal = table_decimal(cell.text for row in rows for cell in distinct(row[1:]))
    starts = [0]
    for index in range(2, len(rows)):
        if _names_groups(rows[index], decimal) and not _is_heading(rows[index - 1], decimal, False):
            starts.append(index)
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        first = start + 1
        while first < end and _is_heading(rows[first], decimal, first < table.header_rows):
            if first >= table.header_rows and _is_text_datum(rows[start:first], rows[first]):
                break
            first += 1
        header = [row for row in rows[start:first] if distinct(row)]
        body = rows[first:end]
        if header and body:
            labels = _label_columns(header, body, decimal)
            header = header if table.has_spans else _spread_right(header, labels)
            body = [_unspanned(row, labels) for row in body]
            yield Frame(header, body, list(range(first, end)), labels, notes, decimal)


def _unspanned(row: list[Cell], labels: int) -> list[Cell]:
    """A wide cell counts only in the column where it starts."""
    return row[:labels] + [Cell() if b is a else b for a, b in pairwise(row[labels - 1 :])]


def _data_cells(row: list[Cell]) -> list[Cell]:
    return [cell for cell in distinct(row) if cell is not row[0]]


def _names_groups(row: list[Cell], decimal: str | None) -> bool:
    """Whether a row names groups, as a header does, rather than statistics or numbers."""
    cells = _data_cells(row)
    if len(cells) < 2 or any(_DATA_LIKE.match(cell.text) for cell in cells):
        return False
    if row[0].text and not any(size_in(cell.text) for cell in cells):
        return False
    named = [
        c for c in cells if not role_of(c.text) and not re.match(r"[-+]?\d*[.,]\d+( \(|$)", c.text)
    ]
    sized = [c for c in named if size_in(c.text) and name_in(c.text)[:1] not in ("", "(")]
    words = [cell for cell in named if read_value(cell.text, decimal).shape is Shape.OTHER]
    return len(sized) >= 2 or (len(words) >= 3 and not row[0].text)


def _is_heading(row: list[Cell], decimal: str | None, is_declared: bool) -> bool:
    cells = _data_cells(row)
    values = [read_value(cell.text, decimal) for cell in cells]
    if any(value.is_pair for value in values) or any(_DATA_LIKE.match(c.text) for c in cells):
        return False
    if is_declared:
        return role_of(row[0].text) is not Role.N or not any(
            v.shape is Shape.NUMBER for v in values
        )
    if not cells:
        return not row[0].text
    if len(cells) == 1 and row[0].text:
        return False
    if not any(value.shape in _NUMERIC and value.n is None for value in values):
        return True
    # Doses and years can head columns, but only where no label claims them as data.
    return not row[0].text and all(re.fullmatch(r"[\d -]+", cell.text) for cell in cells)


def _is_text_datum(header: list[list[Cell]], row: list[Cell]) -> bool:
    """A row such as "Site: North, South, North" under a header that is already complete."""
    is_sized = any(size_in(cell.text) for titles in header for cell in _data_cells(titles))
    is_flat = len(_data_cells(header[-1])) >= len(_data_cells(row))
    is_named = any(role_of(cell.text) or size_in(cell.text) for cell in _data_cells(row))
    has_label = bool(row[0].text) and any(titles[0].text for titles in header)
    return (
        is_flat
        and not is_named
        and row[0] is not header[-1][0]
        and (has_label or (is_sized and bool(row[0].text)))
    )


def _label_columns(header: list[list[Cell]], body: list[list[Cell]], decimal: str | None) -> int:
    for column in range(1, len(body[0])):
        titles = [
            c.text for c in distinct(row[column] for row in header if row[column] is not row[0])
        ]
        cells = distinct(row[column] for row in body if row[column] is not row[column - 1])
        values = [read_value(cell.text, decimal) for cell in cells]
        numeric = sum(value.shape in _NUMERIC for value in values)
        names_statistic = any(role_of(title) not in (None, Role.P) for title in titles)
        is_sized = any(map(size_in, titles))
        if any(value.is_pair for value in values) or is_sized or (numeric and names_statistic):
            return column
        if titles and 2 * numeric > len(values) and not _LABEL_TITLE.match(titles[-1]):
            return column
    return len(body[0])


def _spread_right(header: list[list[Cell]], labels: int) -> list[list[Cell]]:
    """Without spans, a title stands over the first of its columns and blanks follow it."""
    rows = [list(row) for row in header]
    for level, row in enumerate(rows[:-1]):
        starts = [column for column in range(labels, len(row)) if row[column].text]
        widths = [b - a for a, b in pairwise(starts)]
        # Nothing shows where the last title ends, so it is taken to be as wide as the others.
        for start, width in zip(starts, [*widths, max(widths, default=len(row))], strict=False):
            for column in range(start + 1, min(start + width, len(row))):
                has_below = any(other[column].text for other in rows[level + 1 :])
                parent = rows[level - 1] if level else row
                leaves_parent = parent[column].text and parent[column] is not parent[start]
                if not has_below or leaves_parent or role_of(row[start].text) is Role.P:
                    break
                row[column] = row[start]
    return rows
