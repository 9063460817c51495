"""Gathers a header's columns into one slot for each group."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from fscreen_cli.readers.documents.table import Cell, distinct
from fscreen_cli.readers.recognise.columns import Column, read_columns
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import CONTRAST, Role, role_of, split_statistic
from fscreen_cli.readers.recognise.values import Shape

_COMPANIONS = (Role.SD, Role.SE, Role.N, Role.MISSING)


@dataclass(eq=False)
class Slot:
    """One group's columns, by the statistic that each holds."""

    path: tuple[str, ...]
    owner: object
    sizes: dict[Cell, int] = field(default_factory=dict)
    cells: list[Cell] = field(default_factory=list)
    columns: dict[Role, list[int]] = field(default_factory=dict)

    @property
    def first(self) -> int:
        return self.columns[Role.VALUE][0]

    @property
    def n(self) -> int | None:
        """The innermost size in the header."""
        return next(reversed(self.sizes.values()), None)

    def take(self, column: Column) -> None:
        self.columns.setdefault(column.role, []).append(column.position)
        self.cells += [cell for cell in column.cells if cell not in self.cells]
        self.sizes |= column.sizes


class Header(NamedTuple):
    slots: list[Slot]
    p_columns: list[Column]
    totals: list[Column]  # each row's overall n, or its number of missing values


def read_header(frame: Frame) -> Header:
    columns = read_columns(frame)
    slots: list[Slot] = []
    for column in columns:
        if column.role is Role.VALUE and _holds_means(frame, column):
            if not (slots and _continues(frame, slots[-1], column)):
                slots.append(Slot(column.path, column.owner))
            slots[-1].take(column)
    totals = _attach(slots, [column for column in columns if column.role in _COMPANIONS])
    names = {slot.path[-1] for slot in slots if slot.path}
    groups = [slot for slot in slots if not _is_contrast(slot, names)]
    return Header(groups if any(s.path for s in groups) else [], _p_columns(frame, columns), totals)


def _is_contrast(slot: Slot, names: set[str]) -> bool:
    name = slot.path[-1] if slot.path else ""
    is_sized = bool(slot.cells) and any(
        cell in slot.sizes for cell in slot.cells[len(slot.path) - 1 :]
    )
    terms = re.split(r" ?(?:-|minus) ?", name)
    is_difference = len(terms) == 2 and names.issuperset(terms)
    titles = (name, *slot.path[-2:-1])
    return not is_sized and (is_difference or any(map(CONTRAST.search, titles)))


def _p_columns(frame: Frame, columns: list[Column]) -> list[Column]:
    """Under a title that spans several columns, the fullest one."""
    by_title: dict[object, list[Column]] = {}
    for column in columns:
        if column.role is Role.P:
            by_title.setdefault(column.cells[-1] if column.cells else None, []).append(column)
    return [
        max(same, key=lambda column: len(distinct(row[column.position] for row in frame.body)))
        for same in by_title.values()
    ]


def _holds_means(frame: Frame, column: Column) -> bool:
    if column.has_pairs or any("±" in row[column.position].text for row in frame.body):
        return True
    if column.path and re.fullmatch(r"[FtH]", column.path[-1]) and not column.sizes:
        return False
    if column.sizes and any(row[column.position].text for row in frame.body):
        return True
    return Shape.NUMBER in column.shapes and _has_separate_spread(frame, column)


def _has_separate_spread(frame: Frame, column: Column) -> bool:
    """Plain numbers are means only under a title, or beside a row or column, that says so."""
    titles = [cell.text for cell in column.cells]
    if any(role_of(title) is Role.VALUE or "mean" in title.lower() for title in titles):
        return True
    rows = [row for row in frame.body if row[column.position].text]
    labels = [cell.text for row in rows for cell in row[: frame.labels]]
    beside = [cell.text for row in frame.header for cell in row[column.position + 1 :][:1]]
    roles = {split_statistic(text)[1] or role_of(text) for text in labels + beside}
    return Shape.BRACKETED in column.shapes or not roles.isdisjoint([Role.SD, Role.SE])


def _continues(frame: Frame, slot: Slot, column: Column) -> bool:
    """Whether the column is a further part of one group's single, wider column."""
    if not column.path or slot.owner != column.owner:
        return False
    last = slot.columns[Role.VALUE][-1]
    return not any(row[column.position].text and row[last].text for row in frame.body)


def _attach(slots: list[Slot], columns: list[Column]) -> list[Column]:
    """Gives each SD, SE or n column to its group, and returns those that describe whole rows."""
    owners = {slot.owner for slot in slots}
    loose_sizes = [c for c in columns if c.role is Role.N and c.owner not in owners - {None}]
    leftover = []
    for column in columns:
        found = [slot for slot in slots if column.path and slot.owner == column.owner]
        before = [slot for slot in slots if slot.first < column.position][-1:]
        if not found and column.role in (Role.SD, Role.SE):
            found = [slot for slot in before if column.position - slot.first <= 2]
        elif not found and column in loose_sizes and len(loose_sizes) >= len(slots) > 1:
            after = [slot for slot in slots if slot.first > column.position][:1]
            found = after if loose_sizes[0].position < slots[0].first else before
        elif not found and column.path and len({other.path for other in loose_sizes}) > 1:
            found = [slot for slot in slots if slot.path[:-1] == column.path]
        for slot in found:
            slot.take(column)
        if not found and column.role in (Role.N, Role.MISSING):
            leftover.append(column)
    return leftover
