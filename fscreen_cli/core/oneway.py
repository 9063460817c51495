"""One-way ANOVA from group summaries, with limits over the rounding of those summaries.

Arguments have one row per analysis and one column per group. In the results, the first axis
of a ratio holds its value, its lower limit and its upper limit.
"""

from typing import NamedTuple

import numpy as np

from fscreen_cli.core.arrays import Floats


class Groups(NamedTuple):
    n: Floats
    mean: Floats
    mean_error: Floats
    sd: Floats
    sd_error: Floats


class Contrasts(NamedTuple):
    estimate: Floats
    se: Floats
    r: Floats
    remainder: Floats


def screen_ratio(groups: Groups) -> Floats:
    """g = SSB / SSW."""
    between = _sum_of_squares(_deviations(groups)[:, None, :], groups, groups.n.shape[1] - 1)
    return _ratio(between, _within(groups)[:, :, None])[:, :, 0]


def contrasts(groups: Groups, weights: Floats) -> Contrasts:
    """Each contrast's estimate and share of g. `weights` is analyses x contrasts x groups."""
    n, deviations = groups.n[:, None, :], _deviations(groups)[:, None, :]
    within = _within(groups)[:, :, None]
    scale = (weights * weights / n).sum(axis=2)
    # Centring on one of the means, rather than their average, keeps equal means exactly equal.
    estimate = (weights * (groups.mean - groups.mean[:, :1])[:, None, :]).sum(axis=2)
    error = (np.abs(weights) * groups.mean_error[:, None, :]).sum(axis=2)
    size = np.abs(estimate)
    explained = np.stack([size, np.maximum(size - error, 0), size + error]) ** 2 / scale
    rest = deviations - (estimate / scale)[:, :, None] * weights / n
    nu = (groups.n - 1).sum(axis=1, keepdims=True)
    return Contrasts(
        estimate,
        np.sqrt(within[0] / nu * scale),
        _ratio(explained, within),
        _ratio(_sum_of_squares(rest, groups, groups.n.shape[1] - 2), within),
    )


def _deviations(groups: Groups) -> Floats:
    shifted = groups.mean - groups.mean[:, :1]
    result: Floats = shifted - np.average(shifted, axis=1, weights=groups.n, keepdims=True)
    return result


def _within(groups: Groups) -> Floats:
    sd, error = groups.sd, groups.sd_error
    limits = np.stack([sd, np.maximum(sd - error, 0), sd + error])
    result: Floats = ((groups.n - 1) * limits**2).sum(axis=2)
    return result


def _sum_of_squares(projected: Floats, groups: Groups, rank: int) -> Floats:
    """sum(n x^2) for a projection x of the means, and its limits as the means vary."""
    if rank == 0:
        return np.zeros((3, *projected.shape[:2]))
    n, error = groups.n[:, None, :], groups.mean_error[:, None, :]
    value = (n * projected**2).sum(axis=2)
    length = np.sqrt(value)
    # Rounding moves x by at most `along` in its own direction, and by sqrt(`anywhere`) in all.
    along = (n * np.abs(projected) * error).sum(axis=2) / np.maximum(length, 1e-300)
    anywhere = (n * error**2).sum(axis=2)
    return np.stack(
        [value, np.maximum(length - along, 0) ** 2, value + 2 * length * along + anywhere]
    )


def _ratio(top: Floats, within: Floats) -> Floats:
    return top / within[[0, 2, 1]]
