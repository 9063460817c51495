"""Arranges a header's groups into one-way comparisons of independent groups."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from fscreen_cli.readers import limits
from fscreen_cli.readers.recognise.columns import Column
from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import (
    CONTROL_WORD,
    GROUP_WORD,
    Role,
    are_group_names,
    is_time,
    is_total,
)
from fscreen_cli.readers.recognise.omnibus import omnibus_column
from fscreen_cli.readers.recognise.pooled import is_pool, is_split_twice, size_of
from fscreen_cli.readers.recognise.slots import Header, Slot
from fscreen_cli.readers.recognise.values import size_in

_TOO_FEW = "Fewer than three groups are compared, so there is no screen to allow for."
_TOO_MANY = f"There are more groups than the limit of {limits.GROUPS}."
_SAME_PEOPLE = "The groups look like the same people at several times, not independent groups."
_REPEATED = "The table describes repeated measures, so its groups are not independent."
_OVERLAP = "The groups add up to more than the total, so they overlap and are not independent."
_SPLIT_TWICE = "The columns seem to divide the same people twice, so they are not independent."
_SAME_BODIES = "The groups look like the same people, on two sides or before several raters."
_UNCLEAR = "The header could not be understood: some group has no name of its own."
_POOLED_SE = "One standard error seems to serve all the groups, which is not read."
_MODELS = "The columns hold regression coefficients, in a layout that is not read."
_MODEL = re.compile(r"(?i)\b(?:model|step) ?\d|\bcoef|\bestimate\b|β|\bb ?\(SE")
_WITHIN = re.compile(r"(?i)repeated[- ]measures?|within[- ]subjects?|friedman|\bpaired\b")
_NOT_CASES = re.compile(r"(?i)\b(?:controls?|healthy)\b")
_VIEW = re.compile(
    r"(?i)\b(?:left|right|(?:un|non-?)?(?:affected|operated|involved)|fellow|(?:ipsi|contra)lateral)"
    r" (?:eye|ear|side|limb|leg|arm|hand|knee)s?$|^(?:observer|rater|reader|examiner) \w{1,3}$"
)
_TIME_CODE = re.compile(r"[A-Za-z][- ]?\d+")


class Comparison(NamedTuple):
    title: str
    names: list[str]
    slots: list[Slot]
    p_column: Column | None = None
    problem: str | None = None


class _Block(NamedTuple):
    title: str
    slots: list[Slot]
    depth: int  # where in their paths the groups' names stand


def comparisons(frame: Frame, header: Header) -> Iterator[Comparison]:
    totals = [
        size_of(frame, s)
        for s in header.slots
        if s.path and is_total(s.path[-1]) and len(s.path) == 1
    ]
    slots = [slot for slot in header.slots if not (slot.path and is_total(slot.path[-1]))]
    if len(slots) > 5 * limits.GROUPS or not all(slot.path for slot in slots):
        reason = _TOO_MANY if all(slot.path for slot in slots) else _UNCLEAR
        yield Comparison("", [" ".join(slot.path) for slot in slots], slots, None, reason)
        return
    blocks = list(_arrange(frame, slots, header.p_columns, totals)) if slots else []
    for title, members, depth in blocks:
        others = [slot for slot in slots if slot not in members]
        members = _with_own_sizes(members)
        if len(members) <= 40:
            sized = [(slot, size_of(frame, slot)) for slot in members]
            members = [s for s, n in sized if not is_pool(frame, s, n, s.path[depth], sized)]
        names = _names(members, depth)
        problem = _problem(frame, names, members, totals if len(blocks) == 1 else [])
        if len(set(names)) < len(names):
            names = [" ".join(slot.path) for slot in members]
            problem = problem or (_UNCLEAR if len(set(names)) < len(names) else None)
        if members:
            p_column = omnibus_column(header, members, title, others)
            yield Comparison(title, names, members, p_column, problem)


def _names(slots: list[Slot], depth: int) -> list[str]:
    """A name set over two header rows, such as Q1 above its range, is one name."""
    is_stacked = depth == -1 and len({slot.path[:-1] for slot in slots}) == len(slots) > 1
    return [" ".join(slot.path[-2:]) if is_stacked else slot.path[depth] for slot in slots]


def _with_own_sizes(slots: list[Slot]) -> list[Slot]:
    """A size that heads several of the groups is their total, not the size of each."""
    uses = Counter(cell for slot in slots for cell in slot.sizes)
    return [replace(s, sizes={c: n for c, n in s.sizes.items() if uses[c] == 1}) for s in slots]


def _arrange(
    frame: Frame, slots: list[Slot], p_columns: list[Column], totals: list[int]
) -> Iterator[_Block]:
    families = [list(members) for _, members in groupby(slots, key=lambda slot: slot.path[:-1])]
    if _is_crossed(families):
        if _parents_are_groups(frame, families):
            yield from _by_leaf(slots)
            return
        runs = families
    else:
        runs = _runs(slots, p_columns)
        subdivided = [family for family in families if len(family) > 1 and family[0].path[:-1]]
        # Several subdivided headings may split the same people twice, unless a total says not.
        if len(runs) == 1 < len(subdivided) and sum(size_of(frame, s) for s in slots) not in set(
            totals
        ) - {0}:
            runs = families
    for run in runs:
        is_titled = len(runs) > 1 and len({slot.path[:-1] for slot in run}) == 1
        yield _Block(", ".join(run[0].path[:-1]) if is_titled else "", run, -1)


def _is_crossed(families: list[list[Slot]]) -> bool:
    """Whether the same names recur under several headings, as in groups by times."""
    if len(families) < 2 or not all(family[0].path[:-1] for family in families):
        return False
    first, second = ({slot.path[-1].lower() for slot in family} for family in families[:2])
    return len(first & second) >= min(len(first), 2)


def _parents_are_groups(frame: Frame, families: list[list[Slot]]) -> bool:
    leaves = [slot.path[-1] for slot in families[0]]
    parents = [family[0].path[-2] for family in families]
    if any(GROUP_WORD.search(leaf) and not is_time(leaf) for leaf in leaves):
        return False
    shared = [cell for cell in families[0][0].sizes if cell not in families[1][0].sizes]
    parent_size = next(
        (size_in(c.text) for c in shared if all(c in s.sizes for s in families[0])), 0
    )
    if parent_size and len(leaves) > 1:
        divides_parent = sum(size_of(frame, slot) for slot in families[0]) <= parent_size
        return not (divides_parent and len(leaves) > 2 and not any(map(is_time, leaves)))
    is_named = are_group_names(parents)
    if len(leaves) == 1 or any(map(is_time, leaves)):
        sizes = {size_of(frame, family[0]) for family in families}
        is_under_group = any(map(GROUP_WORD.search, families[0][0].path[:-2]))
        return is_named or is_under_group or len(sizes) > 1 or len(leaves) == 1
    return is_named and not any(slot.sizes for slot in families[0])


def _by_leaf(slots: list[Slot]) -> Iterator[_Block]:
    blocks: dict[tuple[str, ...], list[Slot]] = {}
    for slot in slots:
        blocks.setdefault((*slot.path[:-2], slot.path[-1].lower()), []).append(slot)
    has_outer = len({slot.path[:-2] for slot in slots}) > 1
    for members in blocks.values():
        *outer, _, leaf = members[0].path
        yield _Block(", ".join([*outer * has_outer, leaf]), members, -2)


def _runs(slots: list[Slot], p_columns: list[Column]) -> list[list[Slot]]:
    """Splits at p columns that have two or more groups on each side, else where a name repeats."""
    at_repeat: list[list[Slot]] = []
    at_p: list[list[Slot]] = []
    for slot in slots:
        if not at_repeat or (slot.path == at_repeat[-1][0].path and len(at_repeat[-1]) > 1):
            at_repeat.append([])
        at_repeat[-1].append(slot)
        if not at_p or any(at_p[-1][-1].first < p.position < slot.first for p in p_columns):
            at_p.append([])
        at_p[-1].append(slot)
    return at_p if len(at_p) > 1 and all(len(run) > 1 for run in at_p) else at_repeat


def _problem(frame: Frame, names: list[str], slots: list[Slot], totals: list[int]) -> str | None:
    if slots and all(_MODEL.search(" ".join(cell.text for cell in slot.cells)) for slot in slots):
        return _MODELS
    if len(slots) == 1 and Role.SE in slots[0].columns and slots[0].first > frame.labels + 1:
        return _POOLED_SE
    if not 3 <= len(names) <= limits.GROUPS:
        return _TOO_FEW if len(names) < 3 else _TOO_MANY
    if _are_times(names, frame.notes.everything):
        return _SAME_PEOPLE
    sizes = [size_of(frame, slot) for slot in slots]
    # "All patients" is no total of the controls beside it.
    cases = sum(n for n, name in zip(sizes, names, strict=True) if not _NOT_CASES.search(name))
    if any(total not in (0, cases) and sum(sizes) > 1.1 * total for total in totals):
        return _OVERLAP
    if is_split_twice(frame, list(zip(slots, sizes, strict=True))):
        return _SPLIT_TWICE
    views = [n for n, name in zip(sizes, names, strict=True) if _VIEW.search(name)]
    if len(set(views)) < len(views):
        return _SAME_BODIES
    titles = " ".join(cell.text for slot in slots for cell in slot.cells)
    mentions_groups = re.search(r"(?i)\b(groups?|arms?)\b", f"{titles} {frame.notes.general}")
    if len(set(sizes)) == 1 and _WITHIN.search(frame.notes.everything) and not mentions_groups:
        return _REPEATED
    return None


def _are_times(names: list[str], notes: str) -> bool:
    times = [name for name in names if is_time(name) and not re.search(r"(?i)\bgroup\b", name)]
    if all(_TIME_CODE.fullmatch(name) for name in times) and (
        any(map(CONTROL_WORD.search, names)) or re.search(r"(?i)t[eh]rtile", notes)
    ):
        return False  # T1 and T2 beside a control are treatments
    return len(times) > 1
