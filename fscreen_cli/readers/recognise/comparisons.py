"""Arranges a header's groups into one-way comparisons."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import (
    GROUP_WORD,
    POOLED,
    Role,
    is_time,
    is_total,
    role_of,
)
from fscreen_cli.readers.recognise.slots import Column, Header, Slot
from fscreen_cli.readers.recognise.values import Shape

TOO_FEW = "Fewer than three groups are compared, so there is no screen to allow for."
SAME_PEOPLE = "The groups look like the same people at several times, not independent groups."
_OVERLAP = "The groups add up to more than the total, so they overlap and are not independent."
_UNNAMED = "Two groups have the same name, so the header could not be understood."
_PAIRWISE_P = re.compile(
    r"(?i)\bvs\b|versus|post[- ]?hoc|pairwise|\btime\b|within|intra|[A-Z\d] ?[-/×x] ?[A-Z\d]\b(?<!value)"
)
_OVERALL_P = re.compile(r"(?i)overall|anova|between|among|inter-?group|\bgroups?\b|omnibus|global")


class Comparison(NamedTuple):
    title: str
    names: list[str]
    slots: list[Slot]
    p_column: Column | None = None
    problem: str | None = None


def comparisons(frame: Frame, header: Header) -> Iterator[Comparison]:
    slots = [slot for slot in header.slots if not any(map(is_total, slot.path[-1:]))]
    totals = [slot.n for slot in header.slots if is_total(slot.path[-1]) and len(slot.path) == 1]
    blocks = list(_arrange(slots, header.p_columns, totals))
    for position, (title, members, depth) in enumerate(blocks):
        members = [
            s
            for s in members
            if not is_total(s.path[depth]) and not _pools_others(frame, s, members)
        ]
        names = [slot.path[depth] for slot in members]
        if len(set(names)) < len(names):
            names = [" ".join(slot.path) for slot in members]
        problem = _problem(frame, names, members, totals if len(blocks) == 1 else [])
        p_column = None
        if members and not problem:
            later = [s.first for _, others, _ in blocks[position + 1 :] for s in others]
            p_column = _p_column(header, members, title, later, len(blocks) == 1, depth != -1)
        yield Comparison(title, names, members, p_column, problem)


def _arrange(
    slots: list[Slot], p_columns: list[Column], totals: list[int | None]
) -> Iterator[tuple[str, list[Slot], int]]:
    """Each comparison's title, its slots, and the place of the group's name in their paths."""
    families = [list(members) for _, members in groupby(slots, key=lambda slot: slot.path[:-1])]
    leaves = [[slot.path[-1].lower() for slot in family] for family in families]
    is_crossed = (
        len(families) > 1
        and all(f[0].path[:-1] for f in families)
        and len(set(leaves[0]) & set(leaves[1])) >= min(len(leaves[0]), 2)
    )
    if is_crossed and _parents_are_groups(families):
        by_leaf: dict[tuple[str, ...], list[Slot]] = {}
        for slot in slots:
            by_leaf.setdefault((*slot.path[:-2], slot.path[-1].lower()), []).append(slot)
        for members in by_leaf.values():
            outer = members[0].path[:-2] if len({slot.path[:-2] for slot in slots}) > 1 else ()
            yield ", ".join([*outer, members[0].path[-1]]), members, -2
        return
    runs = families if is_crossed else _runs(slots, p_columns)
    if (
        len(runs) == 1
        and sum(len(family) > 1 for family in families) > 1
        and all(f[0].path[:-1] for f in families if len(f) > 1)
    ):
        # Several subdivided headings may split the same people twice, unless a total says not.
        is_one_sample = sum(slot.n or 0 for slot in slots) in totals
        runs = runs if is_one_sample else families
    for run in runs:
        parents = {slot.path[:-1] for slot in run}
        yield ", ".join(run[0].path[:-1]) if len(runs) > 1 and len(parents) == 1 else "", run, -1


def _parents_are_groups(families: list[list[Slot]]) -> bool:
    leaves = [slot for family in families for slot in family]
    if any(is_time(slot.path[-1]) for slot in families[0]):
        return True
    if any(len(slot.path) in slot.sizes for slot in leaves) and not all(
        len({s.n for s in f}) == 1
        and len(f[0].path) - 1 in f[0].sizes
        and f[0].sizes[len(f[0].path) - 1] == f[0].n
        for f in families
    ):
        return False
    if any(len(slot.path) - 1 in slot.sizes for slot in leaves):
        return not any(Role.N in slot.columns for slot in leaves) or not any(
            GROUP_WORD.search(s.path[-1]) for s in leaves
        )
    names = [" ".join(slot.path[level] for slot in leaves) for level in (-2, -1)]
    is_same_parent = len({slot.path[-2] for slot in leaves}) < len(families)
    return len(families[0]) == 1 or (
        bool(GROUP_WORD.search(names[0]))
        and not GROUP_WORD.search(names[1])
        and not is_same_parent
        and "group" not in families[0][0].path[-2].lower().split()[-1:] * (len(families) < 3)
    )


def _runs(slots: list[Slot], p_columns: list[Column]) -> list[list[Slot]]:
    """Splits where a name repeats, and at p columns that have two or more groups on each side."""
    runs: list[list[Slot]] = []
    at_p: list[list[Slot]] = []
    for slot in slots:
        if not runs or (slot.path in [s.path for s in runs[-1]] and len(runs[-1]) > 1):
            runs.append([])
        runs[-1].append(slot)
        if not at_p or any(at_p[-1][-1].first < p.index < slot.first for p in p_columns):
            at_p.append([])
        at_p[-1].append(slot)
    return at_p if len(at_p) > 1 and all(len(run) > 1 for run in at_p) else runs


def _size(frame: Frame, slot: Slot) -> int | None:
    if slot.n is not None:
        return slot.n
    row = next(
        (row for row in frame.body if role_of(row[frame.labels - 1].text or row[0].text) is Role.N),
        None,
    )
    value = frame.value(row[slot.first]) if row else None
    return value and (value.n or (value.first and int(value.first.value))) or None


def _pools_others(frame: Frame, slot: Slot, members: list[Slot]) -> bool:
    """Whether this column is a total of neighbouring ones, by its size and then by its means."""
    n, others = _size(frame, slot), [(s, _size(frame, s) or 0) for s in members if s is not slot]
    is_named = bool(POOLED.search(slot.path[-1]))
    if n is None:
        return False
    if (
        is_named
        and len(others) > 1
        and n >= sum(size for _, size in others) > 0
        and not re.search(r"(?i)combin|both", slot.path[-1])
    ):
        return True
    for start in range(len(others)):
        total = 0
        for end in range(start, len(others)):
            total += others[end][1]
            is_near = is_named and n <= total * 1.2 and end - start + 1 == len(others) and total < n
            if (
                end > start
                and (total == n or is_near)
                and (is_near or _is_average(frame, slot, others[start : end + 1], is_named))
            ):
                return True
    return False


def _is_average(frame: Frame, slot: Slot, parts: list[tuple[Slot, int]], is_named: bool) -> bool:
    agree = []
    for row in frame.body:
        whole, *values = (frame.value(row[s.first]) for s in [slot, *(s for s, _ in parts)])
        means = [value.first for value in values if value.first and value.shape is whole.shape]
        if whole.first and len(means) == len(parts) and whole.shape is not Shape.BRACKETED:
            pooled = sum(m.value * n for m, (_, n) in zip(means, parts, strict=True)) / sum(
                n for _, n in parts
            )
            slack = whole.first.error + max(mean.error for mean in means)
            is_sum = whole.first.value == sum(mean.value for mean in means) and slack >= 1
            agree.append(is_sum or abs(pooled - whole.first.value) <= slack * 1.001)
    needed = 1 if is_named else 2
    return sum(agree) >= needed and sum(agree) >= len(agree) * (0.5 if is_named else 0.75)


def _problem(
    frame: Frame, names: list[str], slots: list[Slot], totals: list[int | None]
) -> str | None:
    times = [name for name in names if is_time(name) and not GROUP_WORD.search(name)]
    are_tertiles = (
        re.search(r"(?i)t[eh]rtile|treatments?\b", frame.notes.everything)
        and all(re.fullmatch(r"T\d", name) for name in times)
        and "T0" not in times
    )
    if len(names) < 3:
        return TOO_FEW
    if len(times) > 1 and not are_tertiles:
        return SAME_PEOPLE
    if len(set(names)) < len(names):
        return _UNNAMED
    sizes = [slot.n or 0 for slot in slots]
    if any(total and sum(sizes) > 1.1 * total for total in totals):
        return _OVERLAP
    if len(
        {
            cell
            for slot in slots
            for cell in slot.cells
            if len(slot.path) not in slot.sizes
            and slot.sizes
            and all(cell in s.cells for s in slots)
            and re.search(r"[nN] ?=", cell.text)
        }
    ) and not any(Role.N in s.columns for s in slots):
        return "One sample size heads all these columns, so they are not separate groups of known size."
    is_within = re.search(
        r"(?i)repeated[- ]measures?|within[- ]subjects?|friedman", frame.notes.everything
    )
    if (
        is_within
        and len(set(sizes)) == 1
        and not GROUP_WORD.search(
            " ".join(c.text for s in slots for c in s.cells)
            + frame.notes.general.replace("condition", "")
        )
    ):
        return "The table describes repeated measures, so its columns are not independent groups."
    return None


def _p_column(
    header: Header,
    slots: list[Slot],
    title: str,
    later: list[int],
    is_alone: bool,
    is_crossed: bool,
) -> Column | None:
    """The omnibus p, if exactly one column can be it."""
    last = slots[-1].first
    limit = min((first for first in later if first > last), default=10**9)
    candidates = [
        p for p in header.p_columns if not any(p.owner is s.owner for s in slots if p.path)
    ]
    if is_crossed:
        candidates = [
            p
            for p in candidates
            if p.index > last and not any(p.path[:1] == s.path[:1] for s in slots)
        ]
        candidates = [p for p in candidates if is_alone or title in p.path]
    elif any(slots[0].first < p.index < last for p in header.p_columns):
        candidates = [p for p in candidates if p.index > last and _OVERALL_P.search(_title(p))]
    else:
        candidates = [p for p in candidates if last < p.index < limit or is_alone]
    if len(candidates) > 1:
        candidates = [p for p in candidates if _OVERALL_P.search(_title(p))]
    candidates = [
        p for p in candidates if not _PAIRWISE_P.search(re.sub(r"(?i)p[- ]*val\w*", "", _title(p)))
    ]
    return candidates[0] if len(candidates) == 1 else None


def _title(column: Column) -> str:
    return " ".join(
        cell.text
        for cell in column.cells
        if column.path[:1] != (cell.text,) or len(column.cells) < 3
    )
