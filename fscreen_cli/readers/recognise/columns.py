"""What each column's header says: whose it is, which statistic it holds, and the group's size."""

import re
from typing import NamedTuple

from fscreen_cli.readers.documents.table import Cell, distinct
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import Role, name_in, role_of, split_statistic
from fscreen_cli.readers.recognise.values import SIZE, Shape, size_in

_NOT_A_NAME = re.compile(r"(?i)mean|median|mdn|iqr|range|\bci\b|%|\bp.?val|[(±]|^t$")


class Column(NamedTuple):
    position: int
    cells: list[Cell]
    path: tuple[str, ...]  # names, outermost first
    owner: object  # equal for the columns under one name
    role: Role
    sizes: dict[Cell, int]  # outermost first
    shapes: frozenset[Shape]

    @property
    def has_pairs(self) -> bool:
        return not self.shapes.isdisjoint([Shape.PLUS_MINUS, Shape.PARENTHESES])


def read_columns(frame: Frame) -> list[Column]:
    return [_column(frame, position) for position in range(frame.labels, len(frame.header[0]))]


def _column(frame: Frame, position: int) -> Column:
    corner = {row[0] for row in frame.header}
    cells = [cell for cell in distinct(row[position] for row in frame.header) if cell not in corner]
    shapes = frozenset(frame.value(row[position]).shape for row in frame.body)
    column = Column(position, cells, (), None, Role.VALUE, {}, shapes)
    for cell in cells:
        if (n := size_in(cell.text) or _bare_size(frame, cell)) is not None:
            column.sizes[cell] = n
        name = name_in(cell.text)
        if role := _statistic(frame, column, cell):
            column = column._replace(role=role)
        elif name and not (name.startswith("(") and SIZE.match(cell.text.lstrip("("))):
            name, role = (name, None) if column.has_pairs else split_statistic(name)
            path = (*column.path, name)
            column = column._replace(
                path=path, owner=path if role else cell, role=role or Role.VALUE
            )
    if column.has_pairs and column.role in (Role.P, Role.COUNT):
        return column._replace(role=Role.VALUE)
    return column._replace(role=Role.P) if _is_untitled_p(frame, column) else column


def _statistic(frame: Frame, column: Column, cell: Cell) -> Role | None:
    """The statistic that a title names. Above means, Average, N or Test name a group instead."""
    name = name_in(cell.text)
    role = role_of(cell.text) or role_of(name)
    has_spread_below = role is Role.OTHER and {Shape.NUMBER, Shape.BRACKETED} <= column.shapes
    if not (role and (column.has_pairs or has_spread_below)) or _NOT_A_NAME.search(name or "mean"):
        return role
    repeats = sum(other.text == cell.text for row in frame.header for other in distinct(row))
    return role if role is Role.VALUE and repeats > 1 else None


def _bare_size(frame: Frame, cell: Cell) -> int | None:
    """The 25 of "Placebo (25)" is a size only if the table says that brackets hold n."""
    found = re.search(r"\((\d{1,12})\)$", cell.text)
    corner = " ".join(row[0].text for row in frame.header)
    return int(found[1]) if found and re.search(r"\([nN]\)", corner) else None


def _is_untitled_p(frame: Frame, column: Column) -> bool:
    """A last column of p-values whose title moved away when the header lost its spans."""
    if column.cells or column.position < len(frame.header[0]) - 1:
        return False
    texts = [cell.text for cell in distinct(row[column.position] for row in frame.body)]
    has_title = any(role_of(cell.text) is Role.P for row in frame.header for cell in row)
    return (
        has_title and bool(texts) and all(re.fullmatch(r"<? ?[01]?[.,]\d+", text) for text in texts)
    )
