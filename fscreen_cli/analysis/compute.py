"""Calls the core once for many problems. Arrays here have one entry for each follow-up test."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fscreen_cli.analysis.problem import Problem
from fscreen_cli.analysis.vocabulary import Adjust
from fscreen_cli.core import multiplicity, pvalues, ranges
from fscreen_cli.core.arrays import Flags, Floats, Indices, blocks
from fscreen_cli.core.estimates import conditional_mle
from fscreen_cli.core.intervals import confidence_sets
from fscreen_cli.core.tails import critical_ratio, critical_t, log_tail

# Stepwise min_alpha0 costs the square of a family's size.
LARGEST_STEPWISE_FAMILY = 500


class Screens(NamedTuple):
    """One entry for each problem. `log_p` has rows for the value, its lower and its upper limit."""

    log_p: Floats
    passed: Flags
    undecided: Flags


class Tests(NamedTuple):
    """Rows of `log_p` and `log_adjusted`: standard, selective, its lower and its upper limit."""

    f: Floats
    m: Floats
    log_p: Floats
    log_adjusted: Floats
    log_min_alpha0: Floats
    estimate: Floats
    se: Floats
    margin: Floats
    selective_estimate: Floats
    pieces: dict[int, list[tuple[float, float]]]


class _Inputs(NamedTuple):
    q: Floats
    nu: Floats
    g_low: Floats
    g_high: Floats
    alpha: Floats
    p_only: Floats
    c: Floats
    passed: Floats
    m: Floats
    r: Floats
    r_low: Floats
    r_high: Floats
    remainder: Floats
    remainder_low: Floats
    remainder_high: Floats
    estimate: Floats
    se: Floats

    def at(self, rows: Indices | Flags) -> "_Inputs":
        return _Inputs(*(column[rows] for column in self))


def compute(problems: Sequence[Problem]) -> tuple[Screens, Tests]:
    heads = [
        (p.q, p.nu, *p.g, p.settings.alpha0, p.settings.alpha, p.settings.p_only) for p in problems
    ]
    q, nu, g, g_low, g_high, alpha0, alpha, p_only = np.array(heads, dtype=float).T
    c = critical_ratio(alpha0, q, nu)
    screens = Screens(log_tail([g, g_high, g_low], q, nu), g >= c, (g_low < c) & (c <= g_high))
    sizes = [len(problem.names) for problem in problems]
    shared = np.repeat([q, nu, g_low, g_high, alpha, p_only, c, screens.passed], sizes, axis=1)
    own = np.concatenate([problem.follow_ups for problem in problems], dtype=float).T
    tests = _Inputs(*shared, *own)
    log_p = _log_p_values(tests)
    return screens, Tests(
        tests.r * tests.nu / tests.m,
        tests.m,
        log_p,
        *_by_family(problems, tests, log_p),
        tests.estimate,
        tests.se,
        tests.se * critical_t(tests.alpha, tests.nu),
        *_selective_estimates(tests),
    )


def _log_p_values(tests: _Inputs) -> Floats:
    log_p = np.full((4, tests.r.size), np.nan)
    log_p[0] = log_tail(tests.r, tests.m, tests.nu)
    passed = tests.passed > 0
    x = tests.at(passed)
    point = pvalues.condition(log_p[0, passed], pvalues.threshold(x.r, x.remainder, x.c), x.m, x.nu)
    r = x.r_low, x.r_high
    # A follow-up that covers the whole screen is that screen, whatever else was typed.
    g = np.where(x.m == x.q, r, (x.g_low, x.g_high))
    by_box = ranges.over_box((g[0], g[1]), r, x.c, x.m, x.nu)
    by_rest = ranges.over_remainder((x.remainder_low, x.remainder_high), r, x.c, x.m, x.nu)
    low, high = np.maximum(by_box[0], by_rest[0]), np.minimum(by_box[1], by_rest[1])
    is_exact = (x.r_low == x.r_high) & (x.g_low == x.g_high)
    limits = np.where(is_exact, point, [np.minimum(low, point), np.maximum(high, point)])
    log_p[1:, passed] = point, *limits
    return log_p


def _by_family(problems: Sequence[Problem], tests: _Inputs, log_p: Floats) -> tuple[Floats, Floats]:
    """Adjusted p-values and min_alpha0, with families of one shape handled together."""
    starts: dict[tuple[int, Adjust, float], list[int]] = defaultdict(list)
    start = 0
    for problem in problems:
        size, settings = len(problem.names), problem.settings
        if settings.adjust is Adjust.NONE:
            starts[1, Adjust.NONE, settings.alpha] += range(start, start + size)
        else:
            starts[size, settings.adjust, settings.alpha].append(start)
        start += size
    adjusted, log_min_alpha0 = np.nan_to_num(log_p), np.full(start, np.nan)
    for (size, method, alpha), first_rows in starts.items():
        rows = np.array(first_rows)[:, None] + np.arange(size)
        if size > 1:
            adjusted[:, rows] = multiplicity.adjust(adjusted[:, rows], method)
        if not has_min_alpha0(size, method):
            continue
        levels = multiplicity.step_levels(alpha, size, method) if size > 1 else np.array([alpha])
        for block in blocks(len(rows), 1 + 250_000 // (size * levels.size)):
            x = tests.at(rows[block, :, None])
            reached = pvalues.log_min_alpha0(x.r + x.remainder, x.r, x.q, x.m, x.nu, levels)
            log_min_alpha0[rows[block]] = multiplicity.first_rejection(reached, method)
    return adjusted, log_min_alpha0


def has_min_alpha0(size: int, method: Adjust) -> bool:
    return size <= LARGEST_STEPWISE_FAMILY or method not in (Adjust.HOLM, Adjust.BY)


def _selective_estimates(tests: _Inputs) -> tuple[Floats, dict[int, list[tuple[float, float]]]]:
    estimates = np.full(tests.r.size, np.nan)
    pieces: dict[int, list[tuple[float, float]]] = {}
    wanted = (tests.passed > 0) & (tests.p_only == 0) & np.isfinite(tests.se)
    rows = np.flatnonzero(wanted & (tests.r + tests.remainder >= tests.c * (1 - 1e-12)))
    if not rows.size:
        return estimates, pieces
    x = tests.at(rows)
    t, d = x.estimate / x.se, x.remainder * x.nu
    theta, _ = conditional_mle(t, d, x.c, x.nu)
    estimates[rows] = np.where(theta == t, x.estimate, theta * x.se)
    sets = confidence_sets(t, d, x.c, x.nu, x.alpha)
    ends = (np.stack([sets.low, sets.high]) * x.se[sets.owner]).tolist()
    for row, low, high in zip(rows[sets.owner].tolist(), *ends, strict=True):
        pieces.setdefault(row, []).append((low, high))
    return estimates, pieces
