"""Signs that a row describes fewer or other people than the stated sizes count."""

import re
from itertools import takewhile

from fscreen_cli.analysis.errors import quoted
from fscreen_cli.analysis.summaries import Note
from fscreen_cli.analysis.vocabulary import Code
from fscreen_cli.readers.documents.table import Cell
from fscreen_cli.readers.recognise.candidate import Candidate, Skip
from fscreen_cli.readers.recognise.labels import Role, name_in, role_of
from fscreen_cli.readers.recognise.statements import changes_size
from fscreen_cli.readers.recognise.values import SIZE, size_in

_SOME = r"(?:(?:wo)?men|(?:fe)?males?|boys|girls|(?:\w+[- ])?(?:smokers|drinkers|users|survivors))"
_SUBSET = re.compile(
    rf"(?i)(?:^|[(,:] ?|\b(?:in|for) ){_SOME}(?:$|\)|[,:]| \()|\b{_SOME} only\b"
    rf"|\bamong (?:{_SOME}|those|\w+ (?:who|with))\b"
)
_UNITS = r"(?:cells|neurons|slices|eyes|lesions|teeth|implants|knees|hips|litters|samples)"
_TWO_COUNTS = re.compile(
    rf"(?i)\bn ?[=:] ?\d+(?: ?(?:[-/~]|to|or) ?\d+(?![\d.,]* ?%)"
    rf"| \w+\W+(?:\w+ )?\d+ {_UNITS}| {_UNITS}\W+(?:\w+ )?\d+ [a-z])"
)


def check_single(cell: Cell) -> None:
    if _TWO_COUNTS.search(cell.text):
        raise Skip(f"{quoted(cell.text)} gives more than one size.")


def check_subset(candidate: Candidate) -> None:
    """A row for women alone needs sizes from under its own heading."""
    variable, body = candidate.variable, candidate.frame.body
    own_rows = body[: min(variable.rows.values()) + 1]
    for cell in variable.labels + variable.sections:
        if size_in(cell.text) is None and _SUBSET.search(name_in(cell.text)):
            start = next((i for i, row in enumerate(own_rows) if cell in row), len(own_rows))
            if variable.sizes_row not in range(start, len(own_rows)):
                raise Skip(f"{quoted(cell.text)} seems to cover only part of each group.")


def check_row_notes(candidate: Candidate, sizes: list[int]) -> None:
    """Skips a variable that has fewer people than the header says, in unknown groups."""
    variable, notes = candidate.variable, candidate.frame.notes
    cells = variable.labels + variable.statistic_labels + variable.sections
    cells = [cell for cell in cells if variable.sizes_row is None or cell not in variable.sections]
    for cell in cells:
        if (n := size_in(cell.text)) not in (None, sum(sizes)) and set(sizes) != {n}:
            raise Skip(f"The label gives n = {n}, but the groups add up to {sum(sizes)}.")
    for text in notes.linked(cells):
        if changes_size(text) and size_in(text) != sum(sizes):
            raise Skip(f"A footnote changes the group sizes: {quoted(text)}")
    for text in notes.linked(cell for slot in candidate.comparison.slots for cell in slot.cells):
        if {size_in(found[0]) for found in SIZE.finditer(text)} - {*sizes, sum(sizes)}:
            raise Skip(f"A footnote to the header gives other group sizes: {quoted(text)}")
        if changes_size(text):
            message = f"The header's sizes were used, but a footnote says {quoted(text)}"
            candidate.notes.append(Note(Code.READING, message))
    above = candidate.frame.body[max(min(variable.rows.values()) - 1, 0)][: candidate.frame.labels]
    counts_data = any(re.search(r"(?i)\b(available|evaluable|with data)\b", c.text) for c in above)
    if counts_data and above[0] not in variable.labels and role_of(above[-1].text) is None:
        raise Skip("The row above counts those with data, so the header's sizes may not apply.")


def check_degrees(candidate: Candidate, sizes: list[int]) -> None:
    """Printed degrees of freedom, as in "2, 37" or "F(2, 37)", reveal people left out."""
    frame = candidate.frame
    row = frame.body[candidate.variable.rows[Role.VALUE]]
    later = range(candidate.comparison.slots[-1].first + 1, len(row))
    for column in takewhile(lambda column: not frame.value(row[column]).is_pair, later):
        is_df = any(re.fullmatch(r"(?i)d\.?f\.?", titles[column].text) for titles in frame.header)
        pattern = r"\(?(\d+), ?(\d+)\)?$" if is_df else r"F[^(]*\((\d+), ?(\d+)\)"
        if (found := re.match(pattern, row[column].text)) and found[1] == str(len(sizes) - 1):
            if found[2] != str(sum(sizes) - len(sizes)):
                raise Skip(
                    f"The degrees of freedom, {found[1]} and {found[2]}, do not fit the sizes."
                )
            return
