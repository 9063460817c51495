"""Reads the body: which rows describe one variable, and under which headings."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from fscreen_cli.readers.documents.table import Cell, distinct
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import Role, name_in, role_of, split_statistic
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


def _row_role(frame: Frame, cells: list[Cell], labels: list[Cell], has_label: bool) -> Role | None:
    shapes = {frame.value(cell).shape for cell in cells} - {Shape.EMPTY}
    if shapes == {Shape.SIZE}:
        return Role.N
    if shapes == {Shape.BRACKETED} and not has_label:
        return Role.SD  # only its place: whether it is an SD or an SE is decided later
    if not has_label:
        return Role.VALUE if shapes & {Shape.PLUS_MINUS, Shape.PARENTHESES} else Role.OTHER
    role = role_of(labels[-1].text)
    if role is None and shapes == {Shape.NUMBER}:
        return split_statistic(labels[-1].text)[1]
    return role


def _group_rows(frame: Frame, slots: list[Slot]) -> Iterator[Variable]:
    sections = _Sections()
    subheader: list[Cell] = []
    current: Variable | None = None
    was_heading = False
    for index, (row, (labels, has_label)) in enumerate(
        zip(frame.body, _labels(frame), strict=True)
    ):
        columns = [column for slot in slots for own in slot.columns.values() for column in own]
        cells = [
            c for c in distinct(row[column] for column in columns) if c not in row[: frame.labels]
        ]
        if cells and all(role_of(cell.text) for cell in cells):
            subheader, cells = cells, []
        elif len(cells) == 1 and not has_label and frame.value(cells[0]).shape is Shape.OTHER:
            labels, has_label, cells = cells, True, []
        if not cells and not has_label:
            continue
        role = _row_role(frame, cells, labels, has_label)
        is_statistic = has_label and role_of(labels[-1].text) is not None
        names = labels[:-1] if is_statistic else labels
        if role and has_label and not is_statistic and frame.value(cells[0]).shape is Shape.NUMBER:
            names = [*labels[:-1], Cell(split_statistic(labels[-1].text)[0], labels[-1].marks)]
        is_heading = not cells or (
            role is Role.N and has_label and not is_statistic and names is labels
        )
        if is_heading and is_statistic:
            subheader = labels[-1:] if role in (Role.VALUE, Role.COUNT) else subheader
            continue
        role = role or (Role.VALUE if cells else None)
        continues = current is not None and role is not None and not (is_heading and has_label)
        if current and continues and names and has_label:
            continues = [cell.text for cell in names] == [cell.text for cell in current.labels]
        if current and continues and role in current.rows and role is not Role.OTHER:
            continues, names = False, names or current.labels
        if not continues or current is None:
            current = Variable(names, sections.enter(names, is_heading, was_heading), subheader)
            yield current
        current.rows.setdefault(role, index)
        if role in (Role.VALUE, Role.SD, Role.SE) and has_label:
            current.statistic_labels.append(labels[-1])
        was_heading = is_heading
        if is_statistic and role is not Role.N:
            sections.close(current.labels)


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
        """A heading that statistics follow names one variable, not a section."""
        self.open = [heading for heading in self.open if heading not in labels]


def _share_sizes(frame: Frame, slots: list[Slot], variables: list[Variable]) -> None:
    """An n row without a mean of its own serves the variables below it, until the next one."""
    with_sizes = [variable for variable in variables if Role.N in variable.rows]
    if len(with_sizes) == 1 and with_sizes[0] is variables[-1] and all(s.n is None for s in slots):
        for variable in variables:
            variable.sizes_row = with_sizes[0].rows[Role.N]
        return
    shared = None
    for variable, following in zip(variables, [*variables[1:], None], strict=True):
        variable.sizes_row = shared
        own, mean = variable.rows.get(Role.N), variable.rows.get(Role.VALUE)
        if own is None:
            continue
        if mean is None and (
            shared is None and not variable.labels or not _counts_people(frame, slots, following)
        ):
            shared = own
        elif (
            mean is not None
            and shared is not None
            and own > mean
            and not any(map(role_of, (c.text for c in variable.statistic_labels)))
        ):
            shared = variable.rows.pop(Role.N)  # n rows stand above their variables here


def _counts_people(frame: Frame, slots: list[Slot], variable: Variable | None) -> bool:
    """Whether the variable is a category, whose n row then belongs to the categories alone."""
    if variable is None or Role.VALUE not in variable.rows:
        return False
    value = frame.value(frame.body[variable.rows[Role.VALUE]][slots[0].first])
    is_whole = value.first is not None and value.first.error >= 0.5
    return bool(variable.sections or len(variable.labels) > 1) and (
        value.shape is Shape.COUNT or (is_whole and value.shape is not Shape.PLUS_MINUS)
    )
