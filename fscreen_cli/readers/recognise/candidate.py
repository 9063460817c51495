"""One variable across one comparison's groups: the unit that is analysed or skipped."""

import re
from dataclasses import dataclass, field

from fscreen_cli.analysis.errors import quoted
from fscreen_cli.analysis.numbers import PrintedP
from fscreen_cli.analysis.summaries import Note
from fscreen_cli.readers.documents.table import Cell, distinct
from fscreen_cli.readers.recognise.comparisons import Comparison
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import CONTROL_WORD, GROUP_WORD, Role
from fscreen_cli.readers.recognise.slots import Slot
from fscreen_cli.readers.recognise.values import Shape, Value, read_p
from fscreen_cli.readers.recognise.variables import Variable

_BLANK = Cell()
_PAIR_LIKE = re.compile(r"[^%]*\d[.,]\d+[^\d%(]{0,8} (?:\(\d*[.,]\d+\)[^%]*|\d*[.,]\d+[^\d%]{0,8})")


class Skip(Exception):
    """The numbers look like means but cannot be used, for the reason given."""


class NotMeans(Exception):
    """The numbers are plainly something else, such as counts, and are no candidate."""


@dataclass
class Candidate:
    frame: Frame
    comparison: Comparison
    variable: Variable
    notes: list[Note] = field(default_factory=list)
    _cells: dict[Slot, list[Cell]] = field(default_factory=dict)

    def cell(self, slot: Slot, row: int | None, role: Role = Role.VALUE) -> Cell:
        if row is None:
            return _BLANK
        for column in slot.columns.get(role, ()):
            if (cell := self.frame.body[row][column]).text:
                return cell
        return _BLANK

    def cells(self, slot: Slot) -> list[Cell]:
        """A group's mean, then its spread if that has a cell of its own."""
        if slot not in self._cells:
            self._cells[slot] = self._find_cells(slot)
        return self._cells[slot]

    def _find_cells(self, slot: Slot) -> list[Cell]:
        rows = self.variable.rows
        mean = self.cell(slot, rows[Role.VALUE])
        for role in (Role.SD, Role.SE):
            for spread in (
                self.cell(slot, rows[Role.VALUE], role),
                self.cell(slot, rows.get(role)),
            ):
                if spread.text and spread is not mean:
                    return [mean, spread]
        return [mean]

    def value(self, slot: Slot) -> Value:
        mean, *rest = (self.frame.value(cell) for cell in self.cells(slot))
        if rest and mean.shape is Shape.NUMBER and rest[0].shape in (Shape.NUMBER, Shape.BRACKETED):
            return Value(Shape.PARENTHESES, mean.first, rest[0].first, mean.n)
        return mean

    def values(self) -> list[Value]:
        """Every group's mean and spread."""
        slots = self.comparison.slots
        values = [self.value(slot) for slot in slots]
        texts = [" ".join(cell.text for cell in self.cells(slot)) for slot in slots]
        shapes = [value.shape for value in values]
        odd = [i for i, value in enumerate(values) if not value.is_pair]
        is_garbled = all(s is Shape.OTHER for s in shapes) and all(map(_PAIR_LIKE.fullmatch, texts))
        looks_paired = is_garbled or any("±" in text for text in texts)
        if not looks_paired and (
            len(odd) == len(values) or {Shape.COUNT, Shape.RANGE} & set(shapes)
        ):
            raise NotMeans
        if odd:
            firsts = [(v.first, slot.n) for v, slot in zip(values, slots, strict=True) if v.first]
            if not looks_paired and all(
                a.error >= 0.5 and a.value <= (n or a.value) for a, n in firsts
            ):
                raise NotMeans
            name, text = self.comparison.names[odd[0]], texts[odd[0]]
            found = f"has {quoted(text)}, which is not a mean with a spread" if text else "is empty"
            raise Skip(f"The cell of {quoted(name)} {found}.")
        if len({value.unit for value in values} - {None, "NS", "ns"}) > 1:
            raise Skip("The groups' values are followed by different words or units.")
        return values

    def names_groups(self) -> bool:
        """Whether the header shows that its columns are groups, and not several measures."""
        cells = [cell for slot in self.comparison.slots for cell in slot.cells]
        is_named = any(GROUP_WORD.search(c.text) or CONTROL_WORD.search(c.text) for c in cells)
        return is_named or self.frame.is_turned

    def p_cell(self) -> Cell:
        """The printed omnibus p: beside the mean, else beside the label, else in a row below."""
        rows, body = self.variable.rows, self.frame.body
        if column := self.comparison.p_column:
            own = set(rows.values())
            for role in (Role.VALUE, None, Role.N, Role.SD, Role.SE):
                if role in rows and (cell := body[rows[role]][column.position]).text:
                    shared = [i for i, row in enumerate(body) if row[column.position] is cell]
                    return cell if own.issuperset(shared) else _BLANK
            return _BLANK
        below = distinct(self.cell(slot, rows.get(Role.P)) for slot in self.comparison.slots)
        return below[0] if len(below) == 1 else _BLANK

    def printed_p(self) -> PrintedP | None:
        return read_p(self.p_cell().text)
