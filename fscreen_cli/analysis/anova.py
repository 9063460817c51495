"""Reduces one-way layouts to problems, many at a time."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.numbers import Span
from fscreen_cli.analysis.problem import LARGEST_RATIO, Problem
from fscreen_cli.analysis.settings import Settings
from fscreen_cli.analysis.summaries import Anova, Note, pair_name
from fscreen_cli.analysis.vocabulary import Code
from fscreen_cli.core import oneway
from fscreen_cli.core.arrays import Flags, Floats

# SDs matter when one is this many times another, or when pooling them changes some
# comparison's standard error by the second factor (which unequal group sizes can cause).
_SD_RATIO = 2.0
_SE_RATIO = 1.4


def reduce_anovas(items: Sequence[tuple[Anova, Settings]]) -> list[Problem | InputError]:
    """One problem for each layout, in order. Layouts of one shape share their arrays."""
    by_shape = defaultdict(list)
    for position, (anova, _) in enumerate(items):
        by_shape[len(anova.groups), anova.pairs, anova.contrasts].append(position)
    reduced: dict[int, Problem | InputError] = {}
    for positions in by_shape.values():
        with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
            problems = _reduce_alike([items[position] for position in positions])
        reduced.update(zip(positions, problems, strict=True))
    return [reduced[position] for position in range(len(items))]


def screen_ratio(anova: Anova, *, exact: bool = False, swapped: bool = False) -> Span:
    """g alone. With `swapped`, SDs are taken for SEs and SEs for SDs."""
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        return Span(*oneway.screen_ratio(_arrays([anova], [exact], swapped))[:, 0].tolist())


def count_tests(anova: Anova) -> int:
    return len(anova.compared) + len(anova.contrasts)


def _arrays(anovas: Sequence[Anova], exact: Sequence[bool], swapped: bool = False) -> oneway.Groups:
    rows = [
        (g.n, g.mean.value, g.mean.error, g.spread.value, g.spread.error, g.spread_is_se)
        for anova in anovas
        for g in anova.groups
    ]
    n, mean, mean_error, spread, spread_error, is_se = np.array(rows).T.reshape(6, len(anovas), -1)
    to_sd = np.where(is_se.astype(bool) != swapped, np.sqrt(n), 1.0)
    rounded = ~np.array(exact)[:, None]
    return oneway.Groups(
        n, mean, mean_error * rounded, spread * to_sd, spread_error * to_sd * rounded
    )


def _weights(anova: Anova) -> Floats:
    pairs = anova.compared
    weights = np.zeros((count_tests(anova), len(anova.groups)))
    for row, (first, second) in enumerate(pairs):
        weights[row, first], weights[row, second] = 1.0, -1.0
    for row, contrast in enumerate(anova.contrasts, len(pairs)):
        weights[row] = contrast.weights
    return weights


def _reduce_alike(items: Sequence[tuple[Anova, Settings]]) -> list[Problem | InputError]:
    first = items[0][0]
    groups = _arrays([anova for anova, _ in items], [settings.exact for _, settings in items])
    weights = _weights(first)[None]
    g, tests = oneway.screen_ratio(groups), oneway.contrasts(groups, weights)
    columns = [np.ones_like(tests.se), *tests.r, *tests.remainder, tests.estimate, tests.se]
    table = np.stack(columns, axis=2)
    usable = (np.isfinite(table).all(axis=(1, 2)) & (g[2] < LARGEST_RATIO)).tolist()
    unequal = _variances_differ(groups, weights, tests.se).tolist()
    residual_df = (groups.n - 1).sum(axis=1).astype(int).tolist()
    pairs, q = first.compared, len(first.groups) - 1
    problems: list[Problem | InputError] = []
    for i, (ratio, follow_ups) in enumerate(zip(g.T.tolist(), table, strict=True)):
        anova, settings = items[i]
        if not usable[i]:
            problems.append(InputError(_OUT_OF_SCALE))
            continue
        names = [pair_name(anova.groups[a].name, anova.groups[b].name) for a, b in pairs]
        names += [contrast.name for contrast in anova.contrasts]
        notes = [_unequal_variances(anova)] if unequal[i] else []
        problems.append(
            Problem(anova, settings, q, residual_df[i], Span(*ratio), names, follow_ups, notes)
        )
    return problems


_OUT_OF_SCALE = (
    "The means differ by more than 1e75 standard deviations, which cannot be computed. "
    "Check that means and spreads are in the same unit."
)


def _variances_differ(groups: oneway.Groups, weights: Floats, pooled_se: Floats) -> Flags:
    has_sd = groups.n > 1
    largest = np.where(has_sd, groups.sd, 0.0).max(axis=1)
    smallest = np.where(has_sd, groups.sd, np.inf).min(axis=1)
    own_se = np.sqrt((weights**2 * (groups.sd**2 / groups.n)[:, None, :]).sum(axis=2))
    distorted = (np.maximum(own_se / pooled_se, pooled_se / own_se) > _SE_RATIO).any(axis=1)
    result: Flags = (largest >= _SD_RATIO * smallest) | (distorted & has_sd.all(axis=1))
    return result


def _unequal_variances(anova: Anova) -> Note:
    sds = [group.sd for group in anova.groups if group.n > 1]
    return Note(
        Code.UNEQUAL_VARIANCES,
        f"The SDs range from {min(sds):.4g} to {max(sds):.4g}. Both the standard and the "
        "selective values assume one variance, so treat them with caution.",
    )
