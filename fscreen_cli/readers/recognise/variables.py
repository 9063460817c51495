"""Reads the body: which rows describe one variable, and under which headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from fscreen_cli.readers.documents.table import Cell, distinct
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import Role, is_time, name_in, role_of, split_statistic
from fscreen_cli.readers.recognise.slots import Slot
from fscreen_cli.readers.recognise.values import Shape


@dataclass(eq=False)
class Variable:
    """`rows` gives, for each statistic, its position in the body. None marks the label's row."""

    labels: list[Cell]
    sections: list[Cell]
    subheader: list[Cell]  # statistics named across the columns part-way down the table
    rows: dict[Role | None, int] = field(default_factory=dict)
    statistic_labels: list[Cell] = field(default_factory=list)
    sizes_row: int | None = None  # an n row that serves several variables

    @property
    def name(self) -> str:
        return ", ".join(dict.fromkeys(filter(None, (name_in(cell.text) for cell in self.labels))))


def read_variables(frame: Frame, slots: list[Slot]) -> list[Variable]:
    variables = list(_group_rows(frame, slots))
    _share_sizes(frame, slots, variables)
    return [variable for variable in variables if Role.VALUE in variable.rows]


def _labels(frame: Frame) -> Iterator[tuple[list[Cell], bool]]:
    """Each row's labels, with blanks filled from above, and whether it has any of its own."""
    current = [Cell()] * frame.labels
    for row in frame.body:
        own = row[: frame.labels]
        first = next((column for column, cell in enumerate(own) if cell.text), None)
        if first is not None:
            current = current[:first] + own[first:]
        yield distinct(current), first is not None


def _row_role(frame: Frame, cells: list[Cell], label: Cell | None) -> Role | None:
    """The statistic that a row holds, if its label or the look of its cells says."""
    shapes = {frame.value(cell).shape for cell in cells} - {Shape.EMPTY}
    if shapes == {Shape.SIZE}:
        return Role.N
    if role := label and role_of(label.text):
        return role
    if shapes == {Shape.BRACKETED}:
        return Role.SD  # only its place: whether it is an SD or an SE is decided later
    if label is None:
        return Role.VALUE if shapes & {Shape.PLUS_MINUS, Shape.PARENTHESES} else Role.OTHER
    return split_statistic(label.text)[1] if shapes == {Shape.NUMBER} else None


class _Row(NamedTuple):
    names: list[Cell]  # the variable that the labels name; empty if they name only a statistic
    label: Cell | None
    role: Role | None  # None for a heading
    is_heading: bool


def _describe(frame: Frame, cells: list[Cell], labels: list[Cell], label: Cell | None) -> _Row:
    role = _row_role(frame, cells, label)
    if label is None or role_of(label.text):
        return _Row(labels[:-1] if label else [], label, role, False)
    if not cells or role is Role.N:
        return _Row(labels, label, role, True)
    if frame.value(cells[0]).shape is Shape.BRACKETED:
        return _Row([], None, role, False)  # the label runs on from the row above
    if role:
        labels = [*labels[:-1], Cell(split_statistic(label.text)[0], label.marks)]
    return _Row(labels, label, role or Role.VALUE, False)


def _group_rows(frame: Frame, slots: list[Slot]) -> Iterator[Variable]:
    columns = [column for slot in slots for own in slot.columns.values() for column in own]
    sections, subheader = _Sections(), []
    current, was_heading = None, False
    for index, (labels, has_label) in enumerate(_labels(frame)):
        cells = distinct(frame.body[index][column] for column in columns)
        if cells and all(role_of(cell.text) for cell in cells):
            subheader, cells = cells, []
        elif len(cells) == 1 and not has_label and frame.value(cells[0]).shape is Shape.OTHER:
            labels, has_label, cells = cells, True, []
        if not cells and not has_label:
            continue
        row = _describe(frame, cells, labels, labels[-1] if has_label else None)
        if current is None and row.label and _divides_sample(row.label, cells):
            row = _Row([], row.label, Role.N, False)
        if not cells and not row.is_heading:
            subheader = labels[-1:] if row.role in (Role.VALUE, Role.COUNT) else subheader
            continue
        if current is None or not _continues(current, row):
            names = row.names or (current.labels if current else [])
            current = Variable(names, sections.enter(names, row.is_heading, was_heading), subheader)
            yield current
        current.rows.setdefault(row.role, index)
        if row.label and row.role in (Role.VALUE, Role.SD, Role.SE):
            current.statistic_labels.append(row.label)
        if row.label and role_of(row.label.text) and row.role is not Role.N:
            sections.close(current.labels)
        was_heading = row.is_heading


def _divides_sample(label: Cell, cells: list[Cell]) -> bool:
    """An opening row such as "Patients, n (%)", whose percentages add up to the whole sample."""
    name = name_in(label.text)
    if name and Role.N not in (role_of(name), role_of(f"{name}, n")):
        return False
    found = [re.fullmatch(r"[\d, ]+\( ?(\d+(?:\.\d+)?) ?%?\)", cell.text) for cell in cells]
    return all(found) and abs(sum(float(m[1]) for m in found if m and float(m[1]) < 100) - 100) < 2


def _continues(variable: Variable, row: _Row) -> bool:
    is_same = not row.names or [c.text for c in row.names] == [c.text for c in variable.labels]
    return (
        is_same and not row.is_heading and (row.role is Role.OTHER or row.role not in variable.rows)
    )


class _Sections:
    """The headings in force. Indentation ends one, where the rows under it are indented."""

    def __init__(self) -> None:
        self.open: list[Cell] = []
        self.indenting: set[Cell] = set()

    def enter(self, names: list[Cell], is_heading: bool, follows_heading: bool) -> list[Cell]:
        """Moves to a new variable or heading, and returns the headings above it."""
        indent = names[0].indent if names else 99
        if self.open and follows_heading and indent > self.open[-1].indent:
            self.indenting.add(self.open[-1])
        if is_heading and not follows_heading:
            self.open = [heading for heading in self.open if heading.indent < indent]
        self.open = [h for h in self.open[-3:] if h not in self.indenting or h.indent < indent]
        above = list(self.open)
        self.open += names[-1:] if is_heading else []
        return above

    def close(self, labels: list[Cell]) -> None:
        """A heading that statistics follow names one variable, unless it is a time."""
        self.open = [h for h in self.open if h not in labels or is_time(name_in(h.text))]


def _share_sizes(frame: Frame, slots: list[Slot], variables: list[Variable]) -> None:
    """An n row without a mean of its own serves the variables below it, until the next one."""
    with_sizes = [variable for variable in variables if Role.N in variable.rows]
    if len(with_sizes) == 1 and with_sizes[0] is variables[-1] and all(s.n is None for s in slots):
        for variable in variables:
            variable.sizes_row = with_sizes[0].rows[Role.N]
        return
    shared = None
    for variable, following in zip(variables, [*variables[1:], None], strict=False):
        variable.sizes_row = shared
        own, mean = variable.rows.get(Role.N), variable.rows.get(Role.VALUE)
        if own is None:
            continue
        if mean is None:
            is_first = shared is None and not variable.labels
            shared = own if is_first or not _counts_people(frame, slots, following) else shared
        elif own > mean and shared == mean - 1 and following and Role.VALUE in following.rows:
            shared = variable.rows.pop(Role.N)  # here each n row stands above its variable


def _counts_people(frame: Frame, slots: list[Slot], variable: Variable | None) -> bool:
    """Whether the variable is a category, whose n row then belongs to the categories alone."""
    if variable is None or Role.VALUE not in variable.rows:
        return False
    value = frame.value(frame.body[variable.rows[Role.VALUE]][slots[0].first])
    is_whole = value.first is not None and value.first.error >= 0.5
    return bool(variable.sections or len(variable.labels) > 1) and (
        value.shape is Shape.COUNT or (is_whole and value.shape is not Shape.PLUS_MINUS)
    )
