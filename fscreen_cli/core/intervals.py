"""Selective confidence sets for one coefficient, in units of its standard error."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fscreen_cli.core.arrays import Floats, Indices, blocks, broadcast
from fscreen_cli.core.tails import critical_t, log_t_tail

_AROUND_ESTIMATE = np.linspace(-1.0, 1.0, 301)
_AROUND_ZERO = np.sinh(np.linspace(-3.5, 3.5, 28))
_TOLERANCE = 1e-10


class Pieces(NamedTuple):
    """The closed intervals that make up many sets, in rising order within each set."""

    owner: Indices
    low: Floats
    high: Floats

    def hull(self) -> tuple[Floats, Floats]:
        starts = np.flatnonzero(np.diff(self.owner, prepend=-1))
        return self.low[starts], np.maximum.reduceat(self.high, starts)


def p_at(theta: ArrayLike, t: ArrayLike, d: ArrayLike, c: ArrayLike, nu: ArrayLike) -> Floats:
    """The selective p-value of the hypothesis that the coefficient is `theta`."""
    theta, t, d, c, nu = broadcast(theta, t, d, c, nu)
    log_beyond = log_t_tail(np.abs(t - theta), nu)
    p: Floats = 2 * np.exp(log_beyond)
    low, high = _failing_range(theta, t, d, c, nu)
    cut = low < high
    low, high, nu, log_beyond = low[cut], high[cut], nu[cut], log_beyond[cut]
    below_low, above_low = _both_tails(-low, nu)
    above_high, below_high = _both_tails(high, nu)
    log_passing = np.logaddexp(below_low, above_high)

    def share(log_tail: Floats) -> Floats:
        result: Floats = np.exp(np.minimum(np.minimum(log_beyond, log_tail) - log_passing, 0.0))
        return result

    # In each direction: the tail beyond the statistic, less its part inside (low, high).
    whole = share(log_beyond)
    right = whole - share(above_low) + share(above_high)
    left = whole - share(below_high) + share(below_low)
    p[cut] = np.minimum(left + right, 1.0)
    return p


def confidence_sets(
    t: ArrayLike, d: ArrayLike, c: ArrayLike, nu: ArrayLike, alpha: ArrayLike
) -> Pieces:
    """{theta : p_at(theta) >= alpha} for each test. A set can have gaps, so it is scanned."""
    cases = np.stack(broadcast(t, d, c, nu, alpha))
    found = [_brackets(cases[:, block], block.start) for block in blocks(cases.shape[1], 64)]
    owner, inside, outside = (np.concatenate(parts) for parts in zip(*found, strict=True))
    ends = _refine(inside, outside, cases[:, owner])
    return Pieces(owner[::2], ends[::2], ends[1::2])


def _both_tails(x: Floats, nu: Floats) -> tuple[Floats, Floats]:
    """log Pr(T >= x) and log Pr(T <= x), from one evaluation."""
    small = log_t_tail(np.abs(x), nu)
    large = np.log1p(-np.exp(small))
    return np.where(x >= 0, small, large), np.where(x >= 0, large, small)


def _failing_range(
    theta: Floats, t: Floats, d: Floats, c: Floats, nu: Floats
) -> tuple[Floats, Floats]:
    """The values of T that fail the screen; NaN where none does.

    The roots u of the method's quadratic are mapped to T without forming 1 - u^2, which has
    no digits left when |t| is large and nu is small.
    """
    s = np.sqrt((t - theta) ** 2 + nu)
    with np.errstate(invalid="ignore", divide="ignore"):
        root = np.sqrt((1 + c) * (c * s * s - d) - c * theta * theta)
        plus, minus = (1 + c) * s + theta + root, (1 + c) * s - theta + root
        ratio = np.where((plus > 0) & (minus > 0), minus / plus, np.nan)
        low = (-theta - root) * np.sqrt(nu * ratio / ((1 + c) * ((s - theta) ** 2 + d)))
        high = (root - theta) * np.sqrt(nu / ratio / ((1 + c) * ((s + theta) ** 2 + d)))
    return np.maximum(low, -1e100), np.minimum(high, 1e100)


def _kinks(t: Floats, d: Floats, c: Floats, nu: Floats) -> Floats:
    """Where p has corners, and points between them: narrow pieces and gaps form there."""
    with np.errstate(invalid="ignore"):
        crossing = np.sqrt(c * nu - d)
        spread = np.sqrt((1 + c) * (t * t + d - c * nu))
    points = [0 * t, (t - crossing) / 2, (t + crossing) / 2]
    points += [((1 + c) * t - spread) / c, ((1 + c) * t + spread) / c]
    kinks = np.sort(np.nan_to_num(np.concatenate(points, axis=1)), axis=1)
    between = [kinks[:, :-1] + share * np.diff(kinks, axis=1) for share in (0.25, 0.5, 0.75)]
    return np.concatenate([kinks, *between], axis=1)


def _brackets(cases: Floats, first: int) -> tuple[Indices, Floats, Floats]:
    """For each end of each set: its test, a point inside the set, and its neighbour outside."""
    t, d, c, nu, alpha = cases[:, :, None]
    reach = 8 * critical_t(alpha, nu) + 2 * np.abs(t) + 20
    while True:
        scan = t + np.sinh(_AROUND_ESTIMATE * np.arcsinh(reach))
        extra = np.concatenate([_kinks(t, d, c, nu), 0 * t + _AROUND_ZERO], axis=1)
        theta = np.sort(np.concatenate([scan, extra], axis=1), axis=1)
        p = _scan(theta, t, d, c, nu, alpha)
        inside = p >= alpha
        unbounded = inside[:, :1] | inside[:, -1:]
        if not unbounded.any():
            break
        reach = np.where(unbounded, 100 * reach, reach)
    _seek_turning_points(theta, p, cases)
    inside = p >= alpha
    row, column = np.nonzero(inside[:, 1:] != inside[:, :-1])
    left, right, leaving = theta[row, column], theta[row, column + 1], inside[row, column]
    return row + first, np.where(leaving, left, right), np.where(leaving, right, left)


def _scan(theta: Floats, t: Floats, d: Floats, c: Floats, nu: Floats, alpha: Floats) -> Floats:
    """p_at, but 0 where a bound shows that p is far below alpha, which is most of a scan.

    The passing values of T include a whole tail from some b on, so p is at most 2 S(a) / S(b)
    for the statistic a. With k(x) = (1 + x^2 / nu)^((1 - nu) / 2) / x, the tail S(x) lies between
    k(x) / 2 and k(x) for x >= 1, up to one constant; so p <= 4 k(a) / k(b).
    """
    low, high = _failing_range(theta, t, d, c, nu)
    a, b = np.abs(t - theta), np.maximum(np.nan_to_num(np.minimum(-low, high)), 1.0)
    log_ratio = (nu - 1) / 2 * (np.log1p(b * b / nu) - np.log1p(a * a / nu))
    is_needed = np.exp(np.minimum(log_ratio, 0.0)) * 4 * b >= a * alpha / 2
    p = np.zeros_like(theta)
    p[is_needed] = p_at(*(values[is_needed] for values in broadcast(theta, t, d, c, nu)))
    return p


def _seek_turning_points(theta: Floats, p: Floats, cases: Floats) -> None:
    """Where p turns just short of alpha, moves that scan point onto the turn, which may cross."""
    alpha = cases[4][:, None]
    distance = np.abs(p - alpha)
    is_turn = (distance[:, 1:-1] < distance[:, :-2]) & (distance[:, 1:-1] < distance[:, 2:])
    side = p >= alpha
    is_one_side = (side[:, 1:-1] == side[:, :-2]) & (side[:, 1:-1] == side[:, 2:])
    row, before = np.nonzero(is_turn & is_one_side & (distance[:, 1:-1] < alpha / 2))
    t, d, c, nu, _ = cases[:, row, None]
    low, high, each = theta[row, before], theta[row, before + 2], np.arange(row.size)
    sign = np.where(side[row, before], 1.0, -1.0)
    for _ in range(7 if row.size else 0):
        points = np.linspace(low, high, 11, axis=1)
        values = p_at(points, t, d, c, nu)
        best = np.argmin(sign[:, None] * values[:, 1:-1], axis=1) + 1
        low, high = points[each, best - 1], points[each, best + 1]
        theta[row, before + 1], p[row, before + 1] = points[each, best], values[each, best]


def _refine(inside: Floats, outside: Floats, cases: Floats) -> Floats:
    """Bisection, which kinks cannot mislead. Returns points that belong to the set."""
    for _ in range(200):
        live = np.flatnonzero(np.abs(inside - outside) > _TOLERANCE + 1e-15 * np.abs(inside))
        if not live.size:
            break
        t, d, c, nu, alpha = cases[:, live]
        middle = (inside[live] + outside[live]) / 2
        belongs = p_at(middle, t, d, c, nu) >= alpha
        inside[live[belongs]] = middle[belongs]
        outside[live[~belongs]] = middle[~belongs]
    return inside
