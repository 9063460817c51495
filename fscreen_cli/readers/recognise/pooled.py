"""Finds columns that pool other columns, and so are not groups."""

import re
from collections.abc import Sequence
from itertools import accumulate, chain, combinations

from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import Role, is_total, role_of
from fscreen_cli.readers.recognise.slots import Slot
from fscreen_cli.readers.recognise.values import Shape

Sized = Sequence[tuple[Slot, int]]

_JOINS_NAMES = re.compile(r"\w ?[+/&] ?\w| (?:and|or) ")
_SUGGESTS_POOL = re.compile(r"(?i)\b(?:total|all|overall|whole|entire|combined|pooled|both|any)\b")


def size_of(frame: Frame, slot: Slot) -> int:
    """The size in the header or in the first n row; 0 if there is none."""
    for row in frame.body if slot.n is None else ():
        value = frame.value(row[slot.first])
        is_n_row = any(role_of(cell.text) is Role.N for cell in row[: frame.labels])
        if value.shape is Shape.SIZE or (is_n_row and value.first):
            return value.n or int(value.first.value if value.first else 0)
    return slot.n or 0


def is_pool(frame: Frame, slot: Slot, n: int, name: str, members: Sized) -> bool:
    """By its name, or because its size and means are those of neighbouring columns together."""
    if is_total(name):
        return True
    others = [(other, size) for other, size in members if other is not slot]
    if not n or len(others) < 2:
        return False
    is_hinted = bool(_SUGGESTS_POOL.search(name))
    everyone = sum(size for _, size in others)
    # A total may count people who dropped out of the groups. "Combined" may be a treatment.
    if is_hinted and everyone and n >= everyone + ("combined" in name.lower()):
        return True
    is_hinted |= bool(_JOINS_NAMES.search(name))
    runs = (others[start : end + 1] for start, end in combinations(range(len(others)), 2))
    for parts in chain(runs, combinations(others, 2) if is_hinted else ()):
        if sum(size for _, size in parts) == n:
            agree = _means_agree(frame, [(slot, n)], parts)
            is_tested = len(agree) > 1 or len(parts) > 2
            if _share(agree) >= 0.5 if is_hinted else is_tested and _share(agree) >= 0.75:
                return True
    return False


def is_split_twice(frame: Frame, sized: Sized) -> bool:
    """Whether two runs of columns, such as sexes and ages, are the same people divided anew."""
    sums = [0, *accumulate(n for _, n in sized)]
    for middle in range(2, len(sized) - 1):
        end = sums.index(2 * sums[middle]) if 2 * sums[middle] in sums else 0
        sizes = [n for _, n in sized[:end]]
        # The halves of a balanced trial agree too, so only uneven sizes are evidence.
        is_uneven = end >= middle + 2 and 0 < 1.2 * min(sizes) < max(sizes)
        if is_uneven and _share(_means_agree(frame, sized[:middle], sized[middle:end])) >= 0.75:
            return True
    return False


def _share(agree: list[bool]) -> float:
    return sum(agree) / max(len(agree), 1)


def _means_agree(frame: Frame, first: Sized, second: Sized) -> list[bool]:
    """For each row, whether two sets of columns of one total size pool to the same value."""
    agree, total = [], sum(n for _, n in first)
    for row in frame.body:
        values = [frame.value(row[slot.first]) for slot, _ in (*first, *second)]
        means = [v.first for v in values if v.first and v.shape is values[0].shape]
        labels = {role_of(cell.text) for cell in row[: frame.labels]}
        if len(means) == len(values) and labels <= {None, Role.VALUE}:
            left, right = means[: len(first)], means[len(first) :]
            slack = max(m.error for m in left) + max(m.error for m in right)
            weights = [n for _, n in first] + [-n for _, n in second]
            gap = sum(m.value * weight for m, weight in zip(means, weights, strict=True)) / total
            is_count = slack >= 1 and sum(m.value for m in left) == sum(m.value for m in right)
            agree.append(is_count or abs(gap) <= slack * 1.001)
    return agree
