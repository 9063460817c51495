"""Each group's n for one variable, from the most specific place that gives it."""

import re

from fscreen_cli.analysis.errors import quoted
from fscreen_cli.analysis.summaries import Note
from fscreen_cli.analysis.vocabulary import Code
from fscreen_cli.readers.documents.table import Cell
from fscreen_cli.readers.recognise.candidate import Candidate, Skip
from fscreen_cli.readers.recognise.columns import Column
from fscreen_cli.readers.recognise.labels import Role
from fscreen_cli.readers.recognise.size_checks import (
    check_degrees,
    check_row_notes,
    check_single,
    check_subset,
)
from fscreen_cli.readers.recognise.slots import Slot
from fscreen_cli.readers.recognise.statements import changes_size, common_size, puts_size_in_cells
from fscreen_cli.readers.recognise.values import SIZE, Shape, size_in

NO_SIZES = "The table does not give each group's size."
_LISTED = re.compile(r"\b[nN] ?= ?(\d+(?: ?(?:[,/;]|,? and) ?\d+){2,})(?![\d.]*\d)")


def stated_sizes(candidate: Candidate) -> list[int | None]:
    """Sizes from cells, n columns, n rows and the header, before any footnote."""
    return [
        _own_size(candidate, s) or _shared_size(candidate, s) for s in candidate.comparison.slots
    ]


def group_sizes(candidate: Candidate, totals: list[Column]) -> list[int]:
    slots, sizes = candidate.comparison.slots, []
    if in_cells := _third_numbers(candidate):
        return in_cells
    own = [_own_size(candidate, slot) for slot in slots]
    listed = [] if all(own) else _listed_sizes(candidate)
    is_explained = bool(listed)
    for position, slot in enumerate(slots):
        if n := own[position] or (listed[position] if listed else None):
            is_explained = True
        elif not (n := _shared_size(candidate, slot) or _size_in_notes(candidate)):
            raise Skip(NO_SIZES)
        else:
            for cell in slot.sizes:
                check_single(cell)
            missing = _missing(candidate, slot)
            is_explained |= missing > 0
            n = _footnoted(candidate, slot, position, n) - missing
        sizes.append(n)
    if not is_explained:
        check_row_notes(candidate, sizes)
        check_subset(candidate)
    _check_totals(candidate, totals, sizes)
    check_degrees(candidate, sizes)
    return sizes


def _third_numbers(candidate: Candidate) -> list[int]:
    """The 12 of "5.1 ± 0.9 (12)", if the table says that it is n."""
    slots, frame, variable = candidate.comparison.slots, candidate.frame, candidate.variable
    thirds = [third for slot in slots if (third := candidate.value(slot).third) is not None]
    if not thirds:
        return []
    cells = variable.labels + variable.statistic_labels + variable.sections + variable.subheader
    titles = [cell for row in frame.header for cell in row]
    text = " ; ".join([frame.notes.with_linked(cells + titles), frame.notes.general])
    if len(thirds) < len(slots) or not puts_size_in_cells(text):
        raise Skip("A third number follows the spread, and it is not plainly each group's size.")
    return thirds


def _count(candidate: Candidate, cell: Cell) -> int | None:
    value = candidate.frame.value(cell)
    if value.shape is Shape.EMPTY:
        return None
    check_single(cell)
    found = re.fullmatch(
        r"\(?(\d{1,3}(?:[, .]\d{3})+|\d{1,12})\)?(?: ?\( ?[<\d.,]+ ?%?\))?", cell.text
    )
    if value.n is None and not found:
        raise Skip(f"The group size {quoted(cell.text)} is not a whole number.")
    return value.n if found is None else int(re.sub(r"\D", "", found[1]))


def _own_size(candidate: Candidate, slot: Slot) -> int | None:
    rows = candidate.variable.rows
    in_column = candidate.cell(slot, rows[Role.VALUE], Role.N)
    return (
        candidate.value(slot).n
        or _count(candidate, in_column)
        or _count(candidate, candidate.cell(slot, rows.get(Role.N)))
    )


def _shared_size(candidate: Candidate, slot: Slot) -> int | None:
    return _count(candidate, candidate.cell(slot, candidate.variable.sizes_row)) or slot.n


def _missing(candidate: Candidate, slot: Slot) -> int:
    rows = candidate.variable.rows
    cells = (
        candidate.cell(slot, rows.get(Role.MISSING)),
        candidate.cell(slot, rows[Role.VALUE], Role.MISSING),
    )
    return sum(_count(candidate, cell) or 0 for cell in cells)


def _listed_sizes(candidate: Candidate) -> list[int]:
    """Sizes that the variable's label, its section or their footnotes give for the groups."""
    variable, notes = candidate.variable, candidate.frame.notes
    stated = [_shared_size(candidate, slot) for slot in candidate.comparison.slots]
    for cells in (variable.labels + variable.statistic_labels, variable.sections[-1:]):
        text = notes.with_linked(dict.fromkeys(cells))
        if not SIZE.search(text):
            continue
        found = _LISTED.search(text)
        sizes = [int(n[:15]) for n in re.findall(r"\d+", found[1])] if found else []
        sizes = sizes or _named_sizes(text, candidate.comparison.names, stated)
        if len(sizes) == len(stated) and all(
            0 < a <= (b or a) for a, b in zip(sizes, stated, strict=True)
        ):
            shown = ", ".join(map(str, sizes))
            candidate.notes.append(
                Note(Code.READING, f"n = {shown} comes from a label or footnote.")
            )
            return sizes
    return []


def _named_sizes(text: str, names: list[str], stated: list[int | None]) -> list[int]:
    """From "Placebo, n = 15; Drug (n = 21)", provided that every n there belongs to a group."""
    start, size = r"(?i)(?:^|(?<=[;,.:] )|(?<=the ))", r"(?: group)?[,:( ]+n ?= ?(\d{1,9})\b"
    found = [re.findall(start + re.escape(name) + size, text) for name in names]
    count = sum(map(len, found))
    if not count or count != len(SIZE.findall(text)) or max(map(len, found)) > 1:
        return []
    return [int(own[0]) if own else n or 0 for own, n in zip(found, stated, strict=True)]


def _size_in_notes(candidate: Candidate) -> int | None:
    if not (found := common_size(candidate.frame.notes.general)) or not candidate.names_groups():
        return None
    n, words = found
    note = Note(Code.READING, f"Every group's size was taken from the words {quoted(words)}.")
    candidate.notes.append(note)
    return n


def _footnoted(candidate: Candidate, slot: Slot, position: int, n: int) -> int:
    """A mark on a cell may point to that cell's own n."""
    name = candidate.comparison.names[position]
    for text in candidate.frame.notes.linked(candidate.cells(slot)):
        if not changes_size(text):
            continue
        sizes = SIZE.findall(text)
        is_single = len(sizes) == 1 and not re.search(
            r"(?i)\bn ?= ?\d+ ?(?:[-,/]|to|and) ?\d|missing", text
        )
        if not is_single or not n / 2 <= (size := size_in(text) or 0) <= n:
            raise Skip(f"A footnote changes the size of {quoted(name)}: {quoted(text)}")
        candidate.notes.append(Note(Code.READING, f"n = {size} for {name} comes from a footnote."))
        n = size
    return n


def _check_totals(candidate: Candidate, totals: list[Column], sizes: list[int]) -> None:
    rows, body = candidate.variable.rows, candidate.frame.body
    full = sum(_shared_size(candidate, slot) or 0 for slot in candidate.comparison.slots)
    for column in totals:
        cells = [body[rows[role]][column.position] for role in (Role.VALUE, None) if role in rows]
        count = next((_count(candidate, cell) for cell in cells if cell.text.isdecimal()), None)
        expected = sum(sizes) if column.role is Role.N else full - sum(sizes)
        if (
            count is not None
            and count != expected
            and not (column.role is Role.N and set(sizes) == {count})
        ):
            raise Skip("Some values are missing, and the table does not say from which groups.")
