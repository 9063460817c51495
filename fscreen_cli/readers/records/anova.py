"""A one-way layout from a record."""

import math
from itertools import count
from typing import Any

from fscreen_cli.analysis.errors import InputError, quoted, suggest
from fscreen_cli.analysis.numbers import Number
from fscreen_cli.analysis.summaries import Anova, Contrast, Group, Heading, pair_name
from fscreen_cli.readers import limits
from fscreen_cli.readers.numerals import parse_number
from fscreen_cli.readers.records.fields import Fields, Record, check_unique

_LISTS = ("n", "mean", "sd", "se", "labels")
_COMPARISONS = ("control", "pair", "pairs", "contrast", "contrasts")
KEYS = frozenset(["groups", *_LISTS, *_COMPARISONS, "reported_p", "reported_test"])
_GROUP_KEYS = frozenset(["name", "n", "mean", "sd", "se"])
_NO_SPREAD = Number(0.0, 0.0, "0")


def build_anova(fields: Fields, heading: Heading) -> Anova:
    members = _listed_groups(fields) if fields.has("groups") else _groups_from_lists(fields)
    if not 2 <= len(members) <= limits.GROUPS:
        raise InputError(
            f"There {'is 1 group' if len(members) == 1 else f'are {len(members)} groups'}, but an "
            f"analysis needs from 2 to the limit of {limits.GROUPS}. Give a mean for each group.",
            fields.line("groups"),
        )
    groups = tuple(map(_group, members, count(1)))
    if len({group.name for group in groups}) < len(groups):
        names = ((g.name, member.record.line) for g, member in zip(groups, members, strict=True))
        where = f" in {fields.spell('labels')}" if fields.has("labels") else ", or another id"
        check_unique(names, "group name", f"Give each group its own name{where}.")
    _check_variance(fields, groups)
    pairs, contrasts = None, ()
    if not fields.record.keys().isdisjoint(_COMPARISONS):
        pairs, contrasts = _comparisons(fields, [group.name for group in groups])
    reported = fields.printed_p("reported_p"), fields.text("reported_test")
    return Anova(heading, groups, pairs, contrasts, *reported)


def _listed_groups(fields: Fields) -> list[Fields]:
    if not fields.record.keys().isdisjoint(_LISTS):
        for key in _LISTS:
            fields.exclusive("groups", key)
    return [fields.child(item, "Each group") for item in fields.items("groups")]


def _groups_from_lists(fields: Fields) -> list[Fields]:
    columns = {key: fields.values(key) for key in _LISTS if fields.has(key)}
    if "mean" not in columns:
        raise fields.missing("the group means, such as 9.33,7.60,8.79", "mean")
    size = len(columns["mean"])
    if len(columns.get("n", ())) == 1:
        columns["n"] *= size
    for key, values in columns.items():
        if len(values) != size:
            raise fields.error(
                key,
                f"with {len(values)} value(s), but {fields.spell('mean')} has {size}. "
                "Give one value for each group.",
            )
    keys = ["name" if key == "labels" else key for key in columns]
    lines = {key: line for key in keys if (line := fields.line(key))}
    members = []
    for row in zip(*columns.values(), strict=True):
        record = Record.at(fields.record.line, zip(keys, row, strict=True))
        record.lines = lines
        members.append(fields.child(record, "Each group"))
    return members


def _group(fields: Fields, position: int) -> Group:
    fields.allow(_GROUP_KEYS)
    name = fields.owner = fields.text("name") or f"Group {position}"
    n, mean = fields.count("n"), fields.number("mean")
    sd, se = fields.number("sd"), fields.number("se")
    if n is None:
        raise fields.missing("the number of people or units in each group", "n")
    if n < 1:
        raise fields.error("n", "but a group needs at least 1 member.")
    if mean is None:
        raise fields.missing("each group's mean", "mean")
    if sd and se:
        fields.exclusive("sd", "se")
    spread = sd or se or (_NO_SPREAD if n == 1 else None)
    if spread is None:
        raise fields.missing("each group's standard deviation or standard error", "sd", "se")
    if spread.value < 0:
        raise fields.error("se" if se else "sd", "but it cannot be negative. Remove the sign.")
    return Group(name, n, mean, spread, se is not None)


def _check_variance(fields: Fields, groups: tuple[Group, ...]) -> None:
    if any(group.n > 1 and group.spread.value for group in groups):
        return
    if all(group.n == 1 for group in groups):
        message = (
            f"{fields.spell('n')} is 1 in every group, which leaves no residual degrees of "
            "freedom. At least one group needs 2 members."
        )
    else:
        message = (
            f"{fields.spell('se' if groups[0].spread_is_se else 'sd')} is 0 in every group, so "
            "there is no variance to test against. At least one must be above 0; give more digits."
        )
    raise InputError(message, fields.record.line)


def _comparisons(fields: Fields, names: list[str]) -> tuple[Any, Any]:
    fields.exclusive("control", "pair", "pairs")
    fields.exclusive("contrast", "contrasts")
    pairs = []
    if (control := fields.text("control")) is not None:
        if control not in names:
            raise fields.error("control", f"which is not a group. {suggest(control, names)}")
        pairs = [(i, names.index(control)) for i, name in enumerate(names) if name != control]
    for key in ("pair", "pairs"):
        pairs += _pairs(fields, key, names)
    contrasts = [
        _contrast(fields.single(key, weights, name), key, len(names))
        for key in ("contrast", "contrasts")
        for name, weights in _named_weights(fields, key)
    ]
    tests = [pair_name(names[a], names[b]) for a, b in pairs] + [c.name for c in contrasts]
    check_unique(((name, fields.record.line) for name in tests), "comparison", "Give it once.")
    if len(tests) > limits.TESTS:
        raise InputError(f"An analysis can have at most {limits.TESTS:,} comparisons.")
    if tests:
        return tuple(pairs), tuple(contrasts)
    if empty := [key for key in _COMPARISONS if key in fields.record and key != "control"]:
        message = f"{fields.spell(empty[0])} is empty. Name a comparison, or remove the key."
        raise InputError(message, fields.line(empty[0]))
    return None, ()


def _pairs(fields: Fields, key: str, names: list[str]) -> list[tuple[int, int]]:
    if not fields.has(key):
        return []
    ordered = [(a, b) for a in range(len(names)) for b in range(len(names)) if a != b]
    known = {pair_name(names[a], names[b]): (a, b) for a, b in ordered}
    pairs = []
    for item in fields.items(key):
        name = " vs ".join(map(str, item)) if isinstance(item, list) else str(item).strip()
        if name not in known:
            problem = f"which is not a pair of these groups. {suggest(name, known)}"
            raise fields.single(key, name).error(key, problem)
        pairs.append(known[name])
    return pairs


def _named_weights(fields: Fields, key: str) -> list[tuple[str, Any]]:
    found: list[tuple[str, Any]] = []
    for item in fields.items(key):
        if isinstance(item, Record) and "weights" in item:
            entry = fields.child(item, "Each contrast")
            entry.allow({"name", "weights"})
            found.append((entry.text("name") or f"Contrast {len(found) + 1}", item["weights"]))
        else:
            found += fields.single(key, item).named(key, "NAME=W1,W2,...")
    return found


def _contrast(fields: Fields, key: str, size: int) -> Contrast:
    try:
        weights = tuple(_weight(str(value)) for value in fields.values(key))
    except (InputError, ZeroDivisionError):
        raise fields.error(key, "but weights must be numbers, such as 1, -0.5 or -1/3.") from None
    if len(weights) != size:
        problem = f"with {len(weights)} weight(s) for {size} groups. Give one for each group."
        raise fields.error(key, problem)
    if not any(weights):
        raise fields.error(key, "but some weights must differ from 0, as in 1,-1,0.")
    total = math.fsum(weights)
    if abs(total) > 1e-9 * math.fsum(map(abs, weights)):
        raise fields.error(
            key,
            f"which sums to {total:.6g}, but the weights of {quoted(fields.owner)} must sum to 0. "
            "Fractions such as -1/3 are accepted.",
        )
    return Contrast(fields.owner, weights)


def _weight(text: str) -> float:
    top, _, bottom = text.partition("/")
    return parse_number(top).value / parse_number(bottom or "1").value
