"""The neutral table: spans resolved, footnote marks kept apart, and its place in the file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers import limits


@dataclass(slots=True, eq=False)
class Cell:
    """Compared by identity: a cell that spans several positions is one object in each of them."""

    text: str = ""
    marks: tuple[str, ...] = ()
    indent: int = 0


class Footnote(NamedTuple):
    marks: tuple[str, ...]
    text: str


class Spanned(NamedTuple):
    cell: Cell
    columns: int = 1
    rows: int = 1


@dataclass
class Table:
    """`header_rows` is 0 if the format does not say. `problem` says why there are no rows."""

    rows: list[list[Cell]]
    lines: Sequence[int | None]
    header_rows: int = 0
    caption: Cell = field(default_factory=Cell)
    footnotes: list[Footnote] = field(default_factory=list)
    has_spans: bool = True
    label: str = ""
    problem: str = ""


class Document(NamedTuple):
    """`prose` is the running text; `listings` holds verbatim text with its first line."""

    tables: list[Table]
    prose: str = ""
    abstract: str = ""
    listings: Sequence[tuple[int | None, str]] = ()


def resolve_spans(rows: Iterable[Sequence[Spanned]]) -> list[list[Cell]]:
    """A rectangular grid. As in HTML, a row lists no cell where one from above covers it."""
    grid: list[list[Cell]] = []
    hanging: dict[int, tuple[Cell, int]] = {}
    width = 0
    for index, row in enumerate(rows):
        if not hanging and all(part[1:] == (1, 1) for part in row):  # most rows
            grid.append([part.cell for part in row])
            width = _checked(max(width, len(row)), index)
            continue
        hanging = {column: held for column, held in hanging.items() if held[1] > index}
        placed = {column: cell for column, (cell, _) in hanging.items()}
        column = 0
        for cell, columns, height in row:
            while column in placed:
                column += 1
            width = _checked(max(width, column + max(columns, 1)), index)
            for covered in range(column, column + max(columns, 1)):
                placed[covered], hanging[covered] = cell, (cell, index + height)
        grid.append([placed.get(c) or Cell() for c in range(max(placed, default=-1) + 1)])
    return [row + [Cell() for _ in range(width - len(row))] for row in grid]


def _checked(width: int, row: int) -> int:
    if width * (row + 1) > limits.TABLE_CELLS:
        raise InputError(
            f"A table has more than the limit of {limits.TABLE_CELLS:,} cells. "
            "Give its numbers as a sheet with one row for each group."
        )
    return width


def distinct(cells: Iterable[Cell]) -> list[Cell]:
    """The cells that hold text, each once."""
    return [cell for cell in dict.fromkeys(cells) if cell.text]
