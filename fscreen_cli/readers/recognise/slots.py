"""Reads the header: which columns belong to which group, and where the p-values are."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from fscreen_cli.readers.documents.table import Cell, distinct
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import CONTRAST, Role, name_in, role_of, split_statistic
from fscreen_cli.readers.recognise.values import Shape, size_in


class Column(NamedTuple):
    index: int
    cells: list[Cell]
    path: tuple[str, ...]  # names, outermost first
    owner: object  # equal for the columns under one name
    role: Role
    sizes: dict[int, int]  # by how many names stand at or above the size


@dataclass(eq=False)
class Slot:
    """One group's columns."""

    path: tuple[str, ...]
    owner: object
    sizes: dict[int, int]
    cells: list[Cell] = field(default_factory=list)
    columns: dict[Role, list[int]] = field(default_factory=dict)

    @property
    def first(self) -> int:
        return self.columns[Role.VALUE][0]

    @property
    def n(self) -> int | None:
        return self.sizes[max(self.sizes)] if self.sizes else None


class Header(NamedTuple):
    slots: list[Slot]
    p_columns: list[Column]
    totals: list[Column]  # each row's overall n, or its number of missing values


def read_header(frame: Frame) -> Header:
    columns = [_column(frame, index) for index in range(frame.labels, len(frame.header[0]))]
    slots: list[Slot] = []
    for column in columns:
        if column.role is not Role.VALUE or not _holds_means(frame, column):
            continue
        if not (
            slots
            and column.path
            and slots[-1].owner == column.owner
            and _is_same_cell(frame, slots[-1], column)
        ):
            slots.append(Slot(column.path, column.owner, dict(column.sizes)))
        slots[-1].columns.setdefault(Role.VALUE, []).append(column.index)
        slots[-1].cells += column.cells
    totals = _attach(
        slots, [c for c in columns if c.role in (Role.SD, Role.SE, Role.N, Role.MISSING)]
    )
    groups = [s for s in slots if s.path and not (CONTRAST.search(s.path[-1]) and s.n is None)]
    p_columns = {c.cells[-1]: c for c in reversed(columns) if c.role is Role.P and c.cells}
    untitled = [c for c in columns if c.role is Role.P and not c.cells]
    return Header(groups, [*reversed(p_columns.values()), *untitled], totals)


def _column(frame: Frame, index: int) -> Column:
    cells = [
        cell
        for cell in distinct(row[index] for row in frame.header)
        if not any(cell is row[0] for row in frame.header)
    ]
    values = [frame.value(row[index]) for row in frame.body if row[index] is not row[0]]
    has_pairs = any(value.is_pair for value in values)
    path: list[str] = []
    owner: object = None
    role, sizes = None, {}
    for cell in cells:
        name, named_role = name_in(cell.text), role_of(cell.text)
        if not named_role and name:
            named_role = role_of(name)
        if named_role and has_pairs and len(name) == 1 and size_in(cell.text):
            named_role = None  # a group called P, M or N
        if named_role:
            role = named_role
        elif name:
            flat_name, role = (name, None) if has_pairs else split_statistic(name)
            path.append(flat_name)
            owner = tuple(path) if role else cell
        if (n := size_in(cell.text) or _bare_size(cell.text, frame)) is not None:
            sizes[len(path)] = n
    if (
        has_pairs
        and role in (Role.P, Role.COUNT)
        or (role is None and not _holds_p(frame, index, cells))
    ):
        role = Role.VALUE
    return Column(index, cells, tuple(path), owner, role or Role.P, sizes)


def _bare_size(text: str, frame: Frame) -> int | None:
    """ "Placebo (25)" gives a size only when the table says that the brackets hold n."""
    found = re.search(r"\((\d+)\)$", text)
    corner = " ".join(row[0].text for row in frame.header)
    return int(found[1][:15]) if found and re.search(r"\([nN]\)", corner) else None


def _holds_p(frame: Frame, index: int, cells: list[Cell]) -> bool:
    """An untitled last column of p-values, under a header whose spans were lost."""
    titles = [cell.text for row in frame.header for cell in row]
    texts = [row[index].text for row in frame.body if row[index].text]
    is_last = index == len(frame.header[0]) - 1 and not cells and bool(texts)
    return (
        is_last
        and any(role_of(t) is Role.P for t in titles)
        and all(re.fullmatch(r"<? ?[01]?[.,]\d+", t) for t in texts)
    )


def _holds_means(frame: Frame, column: Column) -> bool:
    shapes = [
        frame.value(row[column.index]).shape
        for row in frame.body
        if row[column.index] is not row[0]
    ]
    if {Shape.PLUS_MINUS, Shape.PARENTHESES} & set(shapes):
        return True
    if any("±" in row[column.index].text for row in frame.body) or (
        column.sizes and set(shapes) != {Shape.EMPTY}
    ):
        return True
    is_statistic = bool(column.path) and re.fullmatch(r"[FtH]", column.path[-1])
    return Shape.NUMBER in shapes and not is_statistic and not _is_p_like(frame, column)


def _is_p_like(frame: Frame, column: Column) -> bool:
    """Plain numbers are means only under a title, or beside a row, that says so."""
    if any(
        role_of(cell.text) is Role.VALUE or "mean" in cell.text.lower() for cell in column.cells
    ):
        return False
    rows = [row for row in frame.body if frame.value(row[column.index]).shape is Shape.NUMBER]
    spread_below = any(
        frame.value(row[column.index]).shape is Shape.BRACKETED for row in frame.body
    )
    labels = (
        split_statistic(c.text)[1] or role_of(c.text) for row in rows for c in row[: frame.labels]
    )
    following = [row[column.index + 1].text for row in frame.header if column.index + 1 < len(row)]
    return not (spread_below or {Role.SD, Role.SE} & {*labels, *map(role_of, following)})


def _is_same_cell(frame: Frame, slot: Slot, column: Column) -> bool:
    """Whether this column only continues the slot's cells, which span both."""
    last = slot.columns[Role.VALUE][-1]
    return all(
        row[column.index] is row[last] or not (row[column.index].text and row[last].text)
        for row in frame.body
    )


def _attach(slots: list[Slot], columns: list[Column]) -> list[Column]:
    """Gives each SD, SE or n column to its group, and returns those that describe whole rows."""
    loose = [c for c in columns if c.role is Role.N and not any(s.owner == c.owner for s in slots)]
    leads = bool(loose and slots) and loose[0].index < slots[0].first
    leftover = []
    for column in columns:
        owners = [slot for slot in slots if column.path and slot.owner == column.owner]
        parents = [
            slot for slot in slots if column.path and slot.path[:-1] == column.path and slot.sizes
        ]
        if not owners and column.role in (Role.SD, Role.SE):
            owners = [slot for slot in slots if 0 < column.index - slot.first <= 2][-1:]
        elif not owners and column.role is Role.N and len(loose) >= len(slots) > 1:
            later, earlier = (
                [s for s in slots if s.first > column.index],
                [s for s in slots if s.first < column.index],
            )
            owners = later[:1] if leads else earlier[-1:]
        for slot in owners or parents:
            slot.columns.setdefault(column.role, []).append(column.index)
            slot.cells += column.cells
            slot.sizes = column.sizes | slot.sizes
        if not owners and not parents:
            leftover.append(column)
    return [column for column in leftover if column.role in (Role.N, Role.MISSING)]
