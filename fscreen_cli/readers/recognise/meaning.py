"""Decides whether a candidate's numbers are means, and what the table calls their spread."""

from enum import Enum, auto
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
    row, *outer = levels = _statements(candidate)
    has_sign = all(value.shape is Shape.PLUS_MINUS for value in values)
    in_cells = frozenset(value.spread for value in values if value.spread)
    is_explicit = has_sign or bool(in_cells or row.spreads) or (row.mean and not row.count)
    doubt = None if is_explicit else _check_counts(values, sizes, levels[:3])
    if row.count and not has_sign and not row.spreads:
        raise NotMeans
    # A section's "n (%)" cannot be about decimals, so the section has ended.
    described = [level for level in levels if level.mean or level.median or level.not_arithmetic]
    if row.mean and not row.spreads and not row.median:  # "Mean arterial pressure" is only a name
        described = [level for level in described[1:] if level.not_arithmetic][:1] or described
    first = described[0] if described else None
    if (
        first
        and first.not_arithmetic
        and (not first.mean or not has_sign and "sd" not in first.spreads)
    ):
        raise Skip(
            "The values are adjusted, geometric or model-based means, not plain group means."
        )
    if first and first.median and not first.mean:
        raise Skip("The values are medians, not means.")
    if not has_sign and not in_cells and row.range and not row.spreads:
        raise Skip("The second number is a range or an interval, not an SD or an SE.")
    if first and first.median and not has_sign and not row.spreads and not _shows_ranges(candidate):
        doubt = doubt or Doubt.MEDIANS
    spreads = in_cells or next((level.spreads for level in levels if level.spreads), frozenset())
    if has_sign and not spreads and first and first.range and not first.median:
        raise Skip("The number after ± may be an interval's half-width, not an SD or an SE.")
    if not (has_sign or first or spreads):
        doubt = doubt or Doubt.UNLABELLED
    if (
        not (has_sign or first)
        and spreads
        and not any(level.spreads for level in (row, *outer[:2]))
    ):
        doubt = doubt or (Doubt.UNLABELLED if spreads != {"sd"} else None)
    return Meaning(spreads, doubt)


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


def _shows_ranges(candidate: Candidate) -> bool:
    """Whether the table prints its medians with two ends, so that one number means a mean."""
    frame, slot = candidate.frame, candidate.comparison.slots[0]
    cells = (row[slot.first] for row in frame.body)
    return any(frame.value(cell).shape is Shape.RANGE and cell.text[-1] in ")]" for cell in cells)


def _check_counts(values: list[Value], sizes: list[int | None], levels: list[Says]) -> Doubt | None:
    """Raises NotMeans for counts with percentages, in either order."""
    pairs = [(v.first, v.second) for v in values if v.first and v.second]
    doubt = None
    for is_reversed in (False, True):
        counts, shares = zip(*((b, a) if is_reversed else (a, b) for a, b in pairs), strict=True)
        if not all(c.error >= 0.5 and c.value >= 0 for c in counts) or not all(
            0 <= s.value <= 100 for s in shares
        ):
            continue
        total = sum(count.value for count in counts)
        of_row = all(_is_share(s, c, total, 1.0) for c, s in zip(counts, shares, strict=True))
        known = [(c, s, n) for c, s, n in zip(counts, shares, sizes, strict=True) if n]
        is_said = any(level.count and not level.mean for level in levels)
        if (
            of_row
            or (is_said and not is_reversed)
            or (known and all(_is_share(s, c, n, 1.0 if is_reversed else 0.8) for c, s, n in known))
        ):
            raise NotMeans
        is_possible = all(_is_share(s, c, n, 0.0) for c, s, n in known)
        has_decimals = any(share.error < 0.5 for share in shares)
        if not is_reversed and (is_possible or has_decimals):
            doubt = Doubt.COUNTS
    return doubt


def _is_share(share: Number, count: Number, n: float, least_present: float) -> bool:
    """Whether `share` is the count's percentage of n, or of n less some who are missing."""
    slack = 2 * share.error + 1e-9  # tables truncate as well as round
    lowest = 100 * count.value / n if n else 0.0
    return lowest - slack <= share.value and (share.value - slack) * least_present <= lowest
