"""Decides whether a candidate's numbers are means, and what the table calls their spread."""

from enum import Enum, auto
from math import sqrt
from typing import NamedTuple

from fscreen_cli.analysis.numbers import Number
from fscreen_cli.readers.recognise.candidate import Candidate, NotMeans, Skip
from fscreen_cli.readers.recognise.labels import Role
from fscreen_cli.readers.recognise.statements import Says, says
from fscreen_cli.readers.recognise.values import Shape, Value


class Doubt(Enum):
    """Why numbers may not be means. Only a printed p that fits can lift a doubt."""

    UNLABELLED = auto()
    MEDIANS = auto()
    COUNTS = auto()


class Meaning(NamedTuple):
    spreads: frozenset[str]  # empty if nothing says, both if the table uses both
    doubt: Doubt | None


def meaning_of(candidate: Candidate, values: list[Value], sizes: list[int | None]) -> Meaning:
    levels = _statements(candidate)
    row = levels[0]
    has_sign = all(value.shape is Shape.PLUS_MINUS for value in values)
    in_cells = frozenset(value.spread for value in values if value.spread)
    is_plain = has_sign or bool(in_cells or row.spreads)
    doubt = None
    if not is_plain and row.counts:
        raise NotMeans
    if not is_plain and not row.mean:
        doubt = _check_counts(candidate, values, sizes, levels)
    if not is_plain and row.range and not row.median:
        raise Skip("The second number is a range or an interval, not an SD or an SE.")
    described = _description(levels)
    if described:
        _check_description(described, has_sign)
        if described.median and not is_plain and not _column_has(candidate, Shape.RANGE):
            doubt = doubt or Doubt.MEDIANS
    spreads = in_cells or next((level.spreads for level in levels if level.spreads), frozenset())
    if has_sign and not spreads and described and described.range and not described.median:
        raise Skip("The number after ± may be an interval's half-width, not an SD or an SE.")
    deciding = next((level for level in levels if level.spreads or level.other_spread), None)
    if deciding and deciding.other_spread and not in_cells:
        raise Skip("The second number is a variance, an interval or a multiple, not an SD or SE.")
    if _are_proportions(candidate, values, sizes):
        raise Skip("The values are percentages of people with their standard errors, not means.")
    # Without the word mean, "(SE)" could as well follow a percentage or a coefficient.
    if not (has_sign or described or spreads == {"sd"}):
        doubt = doubt or Doubt.UNLABELLED
    return Meaning(spreads, doubt)


def _are_proportions(candidate: Candidate, values: list[Value], sizes: list[int | None]) -> bool:
    """A percentage of people has a standard error that follows from it and from n."""
    if not any("%" in cell.text for cell in candidate.variable.labels):
        return False
    for (_, share, spread, *_), n in zip(values, sizes, strict=True):
        if not (share and spread and n and n > 1 and 0 <= share.value <= 100):
            return False
        low, high = (sqrt(share.value * (100 - share.value) / m) for m in (n, n - 1))
        if not low - spread.error <= spread.value <= high + spread.error:
            return False
    return True


def _description(levels: list[Says]) -> Says | None:
    """The most specific statement of what the first number is."""
    described = [level for level in levels if level.mean or level.median or level.not_arithmetic]
    row = levels[0]
    if row.mean and not (row.spreads or row.median) and len(described) > 1:
        described.pop(0)  # "Mean arterial pressure" may be only a name
    return described[0] if described else None


def _check_description(described: Says, has_sign: bool) -> None:
    is_also_plain = described.mean and (has_sign or "sd" in described.spreads)
    if described.not_arithmetic and not (is_also_plain and described.spreads != {"se"}):
        raise Skip("The values are adjusted, geometric or model-based, not plain group means.")
    if described.median and not described.mean:
        raise Skip("The values are medians, not means.")


def _statements(candidate: Candidate) -> list[Says]:
    """From the most specific to the least: row, section, header, general notes, every note."""
    variable, frame, slots = candidate.variable, candidate.frame, candidate.comparison.slots
    notes = frame.notes
    own = notes.with_linked(dict.fromkeys(variable.statistic_labels + variable.labels))
    in_cells = notes.linked(cell for slot in slots for cell in candidate.cells(slot))
    header = [cell for slot in slots for cell in slot.cells]
    corner = [cell for row in frame.header for cell in row[: frame.labels]]
    texts = [
        " ; ".join([own, *in_cells]),
        notes.with_linked(variable.sections[-1:]),
        notes.with_linked(dict.fromkeys(variable.subheader or header + corner)),
        notes.with_linked(variable.sections[:-1]),
        notes.general,
        notes.everything,
    ]
    levels = [says(text) for text in texts]
    for kind, role in (("sd", Role.SD), ("se", Role.SE)):
        # With both an SD and an SE at hand, `Candidate.cells` takes the SD.
        has_column = all(role in slot.columns for slot in slots) and not variable.subheader
        has_row = role in variable.rows and len(variable.statistic_labels) > 1
        if has_row or (has_column and not levels[0].spreads):
            index = 0 if has_row else 2
            levels[index] = levels[index]._replace(spreads=frozenset([kind]))
            break
    if not levels[-1].spreads or levels[-2].mean:
        levels[-1] = levels[-1]._replace(median=False, not_arithmetic=False)
    return levels


def _column_has(candidate: Candidate, shape: Shape) -> bool:
    """Whether other rows print medians or counts unmistakably, so that "a (b)" is neither."""
    frame, slot = candidate.frame, candidate.comparison.slots[0]
    cells = (row[slot.first] for row in frame.body)
    return any(frame.value(cell).shape is shape and cell.text[-1] in ")]" for cell in cells)


def _check_counts(
    candidate: Candidate, values: list[Value], sizes: list[int | None], levels: list[Says]
) -> Doubt | None:
    """Raises NotMeans for counts with percentages, in either order."""
    firsts = [value.first for value in values if value.first]
    seconds = [value.second for value in values if value.second]
    if _are_counts(seconds, firsts) and _match_shares(seconds, firsts, sizes, 1.0):
        raise NotMeans
    if not _are_counts(firsts, seconds):
        return None
    if _match_shares(firsts, seconds, sizes, 0.8):
        raise NotMeans
    # Some people may be missing from every group, and one group may have a misprint.
    rows = zip(firsts, seconds, sizes, strict=True)
    misfits = sum(bool(n) and not _is_share(share, count, n or 0, 0.0) for count, share, n in rows)
    has_decimals = any(share.error < 0.5 for share in seconds)
    if not any(level.mean or level.spreads for level in levels):
        if misfits <= 1 or has_decimals or any(level.counts for level in levels):
            raise NotMeans
        return None
    is_said = any(level.counts and not level.mean for level in levels[:3])
    if is_said and misfits <= 1:
        raise NotMeans
    if _column_has(candidate, Shape.COUNT):
        return None
    return Doubt.COUNTS if is_said or has_decimals or not misfits else None


def _are_counts(counts: list[Number], shares: list[Number]) -> bool:
    is_whole = all(count.error >= 0.5 and count.value >= 0 for count in counts)
    return is_whole and all(0 <= share.value <= 100 for share in shares)


def _match_shares(
    counts: list[Number], shares: list[Number], sizes: list[int | None], least_present: float
) -> bool:
    """Whether the shares are percentages of the row's total, or of each group's size."""
    total = sum(count.value for count in counts)
    rows = list(zip(counts, shares, sizes, strict=True))
    return all(_is_share(share, count, total, 1.0) for count, share, _ in rows) or all(
        n and _is_share(share, count, n, least_present) for count, share, n in rows
    )


def _is_share(share: Number, count: Number, n: float, least_present: float) -> bool:
    """Whether `share` is the count's percentage of n, or of n less some who are missing."""
    slack = 2 * share.error + 1e-9  # tables truncate as well as round
    lowest = 100 * count.value / n if n else 0.0
    return lowest - slack <= share.value and (share.value - slack) * least_present <= lowest
