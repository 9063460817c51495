"""The follow-up tests that were asked for, as contrasts of the screened coefficients."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from fscreen_cli.analysis.errors import InputError, quoted, suggest
from fscreen_cli.analysis.summaries import Source, pair_name
from fscreen_cli.core.arrays import Floats
from fscreen_cli.readers import limits
from fscreen_cli.readers.data.design import Design
from fscreen_cli.readers.data.formula import from_r


class Hypothesis(NamedTuple):
    """`weights` has a row for each constraint and an entry for each of `columns`."""

    name: str
    columns: list[int]
    weights: Floats


def choose(
    design: Design, tests: Sequence[str], pairs: Sequence[str], source: Source
) -> list[Hypothesis]:
    if not design.screened:
        raise InputError(
            "The screen has no predictor. Put at least one after ~ that is no covariate."
        )
    chosen = [_joint(design, text, source.spell("test")) for text in dict.fromkeys(tests)]
    factors = list(dict.fromkeys(pairs))
    for factor in factors:
        prefix = f"{factor}: " if len(factors) > 1 else ""
        chosen += _pairs(design, factor, prefix, source.spell("pairs"))
    return chosen or list(_defaults(design))


def split_names(text: str, separator: str) -> list[str]:
    """Splits at the separator, except inside brackets and backticks."""
    parts, depth, is_quoted = [""], 0, False
    for char in text:
        is_quoted ^= char == "`"
        depth += 0 if is_quoted else (char in "([") - (char in ")]")
        if char == separator and not depth and not is_quoted:
            parts.append("")
        else:
            parts[-1] += char
    return [part.strip() for part in parts if part.strip()]


def _canonical(name: str) -> str:
    return re.sub(r"[\s`]", "", from_r(name)).casefold()


def _variable(term: str) -> str:
    found = re.fullmatch(r"C\((`[^`]*`|[^(),]+)(,.*)?\)", term)
    return (found[1] if found else term).strip("`")


def find_term(name: str, known: Iterable[str]) -> str:
    known = list(known)
    for spelling in (str, _canonical, lambda term: _canonical(_variable(term))):
        if len(matches := [term for term in known if spelling(term) == spelling(name)]) == 1:
            return matches[0]
    raise InputError(f"{quoted(name)} is not a term of the model. {suggest(name, known)}")


def _all_zero(name: str, columns: list[int]) -> Hypothesis:
    return Hypothesis(name, columns, np.eye(len(columns)))


def _defaults(design: Design) -> Iterator[Hypothesis]:
    for term, columns in design.terms.items():
        if term not in design.covariates:
            yield from (_all_zero(design.columns[column], [column]) for column in columns)
            if len(columns) > 1:
                yield _all_zero(term, columns)


def _check_nested(design: Design, name: str, columns: list[int], flag: str) -> None:
    if not set(columns) <= set(design.screened):
        role = "the intercept" if design.intercept in columns else "a covariate"
        raise InputError(
            f"{flag} names {quoted(name)}, which is {role} and so is not nested in the screen. "
            "Selective values exist only for tests of what the screen tested."
        )


def _joint(design: Design, text: str, flag: str) -> Hypothesis:
    known = {name: [column] for column, name in enumerate(design.columns)} | dict(design.terms)
    names = [find_term(name, known) for name in split_names(text, ",") or [text]]
    for name in names:
        _check_nested(design, name, known[name], flag)
    return _all_zero(", ".join(names), sorted({c for name in names for c in known[name]}))


def _pairs(design: Design, factor: str, prefix: str, flag: str) -> list[Hypothesis]:
    term = find_term(factor, design.terms)
    columns, variable = design.terms[term], _variable(term)
    _check_nested(design, term, columns, flag)
    if others := [t for t in design.terms if t != term and term in split_names(t, ":")]:
        raise InputError(
            f"{flag} names {quoted(factor)}, whose differences depend on the interaction "
            f"{quoted(others[0])}. Leave that out, or combine the factors into one column."
        )
    if design.frame is None or variable not in design.frame or design.columns[columns[0]] == term:
        raise InputError(
            f"{flag} names {quoted(factor)}, which is not a factor. For a column of numeric "
            f"codes, write C({variable}) in the formula."
        )
    levels = pd.Categorical(design.frame[variable]).remove_unused_categories()
    if len(levels.categories) > limits.GROUPS:
        raise InputError(f"{quoted(factor)} has more than the limit of {limits.GROUPS} levels.")
    # Any row of a level shows that level's coding, whichever contrasts were used.
    coding = design.x[np.unique(levels.codes, return_index=True)[1]][:, columns]
    names = [str(level) for level in levels.categories]
    return [
        Hypothesis(prefix + pair_name(names[a], names[b]), columns, coding[[a]] - coding[[b]])
        for a, b in combinations(range(len(names)), 2)
    ]
