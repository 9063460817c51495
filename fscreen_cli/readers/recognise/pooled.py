"""Finds columns that pool other columns, and so are not groups."""

import re

from fscreen_cli.readers.recognise.frame import Frame
from fscreen_cli.readers.recognise.labels import Role, is_total, role_of
from fscreen_cli.readers.recognise.slots import Slot
from fscreen_cli.readers.recognise.values import Shape

_SUGGESTS_POOL = re.compile(r"(?i)\b(?:total|all|overall|whole|entire|combined|pooled|both|any)\b")


def size_of(frame: Frame, slot: Slot) -> int:
    """The size in the header or in the first n row; 0 if there is none."""
    for row in frame.body if slot.n is None else ():
        value = frame.value(row[slot.first])
        is_n_row = any(role_of(cell.text) is Role.N for cell in row[: frame.labels])
        if value.shape is Shape.SIZE or (is_n_row and value.first):
            return value.n or int(value.first.value if value.first else 0)
    return slot.n or 0


def is_pool(frame: Frame, slot: Slot, name: str, members: list[Slot]) -> bool:
    """By its name, or because its size and means are those of neighbouring columns together."""
    if is_total(name):
        return True
    n = size_of(frame, slot)
    others = [(other, size_of(frame, other)) for other in members if other is not slot]
    if not n or len(others) < 2:
        return False
    is_hinted = bool(_SUGGESTS_POOL.search(name))
    everyone = sum(size for _, size in others)
    # A total may count people who dropped out of the groups. "Combined" may be a treatment.
    if is_hinted and everyone and n >= everyone + ("combined" in name.lower()):
        return True
    for start in range(len(others)):
        total = others[start][1]
        for end in range(start + 1, len(others)):
            total += others[end][1]
            if total == n and _is_average(frame, slot, others[start : end + 1], is_hinted):
                return True
    return False


def _is_average(frame: Frame, slot: Slot, parts: list[tuple[Slot, int]], is_hinted: bool) -> bool:
    agree, total = [], sum(n for _, n in parts)
    for row in frame.body:
        whole = frame.value(row[slot.first])
        values = [(frame.value(row[part.first]), n) for part, n in parts]
        means = [(v.first, n) for v, n in values if v.first and v.shape is whole.shape]
        labels = {role_of(cell.text) for cell in row[: frame.labels]}
        if whole.first and len(means) == len(parts) and labels <= {None, Role.VALUE}:
            slack = whole.first.error + max(mean.error for mean, _ in means)
            average = sum(mean.value * n for mean, n in means) / total
            is_count = slack >= 1 and whole.first.value == sum(mean.value for mean, _ in means)
            agree.append(is_count or abs(average - whole.first.value) <= slack * 1.001)
    share = sum(agree) / max(len(agree), 1)
    return share >= 0.5 if is_hinted else share >= 0.75 and (len(agree) > 1 or len(parts) > 2)
