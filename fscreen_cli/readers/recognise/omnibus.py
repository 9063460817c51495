"""Chooses the column that holds a comparison's omnibus p-value."""

import re

from fscreen_cli.readers.recognise.columns import Column
from fscreen_cli.readers.recognise.slots import Header, Slot

_PAIRWISE = re.compile(
    r"(?i:\bvs\b|versus|post[- ]?hoc|pairwise|\btime\b|within|intra)"
    r"|\b(?:[A-Z]{1,4}|\d) ?(?:[-/×x&]|and) ?(?:[A-Z]{1,4}|\d)\b"
)
_OVERALL = re.compile(r"(?i)overall|anova|between|among|inter-?group|\bgroups?\b|omnibus|global")


def omnibus_column(
    header: Header, slots: list[Slot], title: str, others: list[Slot]
) -> Column | None:
    """The one column that can be it, if any. `others` are the slots of other comparisons."""
    first, last = slots[0].first, slots[-1].first
    owners = {slot.owner for slot in slots}
    found = [column for column in header.p_columns if not (column.path and column.owner in owners)]
    if any(first < other.first < last for other in others):
        # Comparisons interleave, so a p must name this one; the rest compare within a group.
        groups = {slot.path[:1] for slot in slots}
        found = [p for p in found if p.path[:1] not in groups and _names(p, title)]
    elif any(first < column.position < last for column in header.p_columns):
        found = [p for p in found if p.position > last and _OVERALL.search(_title(p, slots))]
    elif others:
        limit = min((other.first for other in others if other.first > last), default=10**9)
        found = [p for p in found if last < p.position < limit]
    if len(found) > 1:
        found = [p for p in found if _OVERALL.search(_title(p, slots))]
    found = [p for p in found if not _PAIRWISE.search(_title(p, slots))]
    return found[0] if len(found) == 1 else None


def _names(column: Column, title: str) -> bool:
    return any(title and title in cell.text for cell in column.cells)


def _title(column: Column, slots: list[Slot]) -> str:
    own = (cell.text for cell in column.cells if cell not in slots[0].cells)
    return re.sub(r"(?i)p[- ]*val\w*", "", " ".join(own))
