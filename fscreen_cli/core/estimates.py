"""The conditional maximum-likelihood estimate, in units of the standard error.

With w ~ N(theta, sigma^2) and z ~ sigma^2 chi2_nu, the pair (w, z) given the screen is an
exponential family in y = w - t and Q = y^2 + z - nu. Both are observed at 0, so the estimate
minimises the log normaliser, whose gradient and Hessian are the mean and covariance of (y, Q).
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fscreen_cli.core.arrays import Floats, Indices, blocks, broadcast

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# Near the solution the mass of |w| lies around |t|, but its width can be tiny or huge.
_GRADED = np.array([0.03, 0.1, 0.3, 0.8, 2, 3.5, 5.5, 8, 12, 20, 35, 60, 110, 200, 400])
_AROUND_T = np.concatenate([-_GRADED, [0.0], _GRADED])
_CHI2_SCORES = np.array([-8, -5.5, -3.5, -1.75, 0, 1.75, 3.5, 5.5, 8])
_NEGLIGIBLE = 32.0


def conditional_mle(
    t: ArrayLike, d: ArrayLike, c: ArrayLike, nu: ArrayLike
) -> tuple[Floats, Floats]:
    """(theta, sigma) for each test; NaN if the search does not converge."""
    t, d, c, nu = broadcast(t, d, c, nu)
    size = np.abs(t)
    theta, sigma = size.copy(), np.sqrt(nu / (nu + 1))
    can_fail = special.chdtrc(nu, (np.maximum(size - 8, 0) ** 2 + d) / c) > 1e-15
    todo = np.flatnonzero(can_fail)
    for block in blocks(todo.size, 256):
        rows = todo[block]
        theta[rows], sigma[rows] = _maximise(size[rows], d[rows], c[rows], nu[rows])
    return np.sign(t) * theta, sigma


def _maximise(t: Floats, d: Floats, c: Floats, nu: Floats) -> tuple[Floats, Floats]:
    """Damped Newton steps in the natural parameters ((theta - t) / sigma^2, -1 / (2 sigma^2))."""
    best = np.stack([np.zeros_like(t), -(nu + 1) / (2 * nu)])
    best_value = np.full(t.size, np.inf)
    step = np.zeros_like(best)
    live = np.arange(t.size)
    for _ in range(300):
        trial = best[:, live] + step[:, live]
        value, newton, decrement = _newton_step(trial, t[live], d[live], c[live], nu[live])
        # The allowance covers rounding in the objective, which grows with nu.
        better = (value <= best_value[live] + 1e-7 + 1e-13 * nu[live]) & (decrement >= 0)
        moved = live[better]
        best[:, moved], best_value[moved] = trial[:, better], value[better]
        step[:, live] = np.where(better, newton, step[:, live] / 2)
        # One step may at most double the variance, which also keeps it positive.
        step[:, live] /= np.maximum(1.0, -2 * step[1, live] / best[1, live])
        live = live[~(better & (decrement < 1e-10))]
        if not live.size:
            break
    best += step
    best[:, live] = np.nan
    variance = -0.5 / best[1]
    return t + best[0] * variance, np.sqrt(variance)


def _newton_step(
    natural: Floats, t: Floats, d: Floats, c: Floats, nu: Floats
) -> tuple[Floats, Floats, Floats]:
    """The log normaliser, the Newton step and the squared Newton decrement."""
    variance = -0.5 / natural[1]
    theta = t + natural[0] * variance
    log_passing, (y, q, yy, yq, qq) = _moments(theta, variance, t, d, c, nu)
    value = (
        (nu + 1) / 2 * np.log(variance)
        + ((t - theta) ** 2 + nu * (1 - variance)) / (2 * variance)
        + log_passing
    )
    var_y, cov, var_q = yy - y * y, yq - y * q, qq - q * q
    with np.errstate(divide="ignore", invalid="ignore"):
        step = np.stack([cov * q - var_q * y, cov * y - var_y * q]) / (var_y * var_q - cov * cov)
        return value, step, -(step[0] * y + step[1] * q)


def _moments(
    theta: Floats, variance: Floats, t: Floats, d: Floats, c: Floats, nu: Floats
) -> tuple[Floats, list[Floats]]:
    """log Pr(screen), and the means of y, Q, y^2, yQ and Q^2 given it, by quadrature in |w|."""
    owner, size, weight, log_peak = _quadrature(theta, variance, t, d, c, nu)
    theta, variance_at, t, d, c, nu = (v[owner, None] for v in (theta, variance, t, d, c, nu))
    limit = (size * size + d) / (c * variance_at)
    log_below, shortfall = _chi2_below(limit, nu)
    z_mean = variance_at * (nu - shortfall) - nu
    z_variance = variance_at**2 * np.maximum(2 * nu - shortfall * (limit - nu + 2 + shortfall), 0)
    log_rest = log_below - log_peak[owner, None]
    totals = np.zeros((6, owner.size))
    for w in (size, -size):
        log_mass = log_rest - (w - theta) ** 2 / (2 * variance_at)
        mass = weight * np.exp(np.minimum(log_mass, 300.0))
        y = w - t
        q = y * y + z_mean
        terms = (1, y, q, y * y, y * q, q * q + z_variance)
        totals += [(mass * term).sum(axis=1) for term in terms]
    total, *sums = (np.bincount(owner, row) for row in totals)
    total = np.maximum(total, 1e-300)
    log_passing = np.log(total) + log_peak - np.log(2 * np.pi * variance) / 2
    return log_passing, [value / total for value in sums]


def _quadrature(
    theta: Floats, variance: Floats, t: Floats, d: Floats, c: Floats, nu: Floats
) -> tuple[Indices, Floats, Floats, Floats]:
    """Gauss-Legendre panels that hold mass: their test, nodes and weights, and each log peak."""
    theta, variance, t, d, c, nu = (v[:, None] for v in (theta, variance, t, d, c, nu))
    # Wilson-Hilferty quantiles of z mark where the chance of passing climbs from 0 to 1.
    quantiles = nu * np.maximum(1 - 2 / (9 * nu) + _CHI2_SCORES * np.sqrt(2 / (9 * nu)), 0) ** 3
    climb = np.sqrt(np.maximum(c * variance * quantiles - d, 0))
    graded = np.maximum(t + np.sqrt(variance) * _AROUND_T, 0)
    edges = np.sort(np.concatenate([climb, graded, np.abs(theta)], axis=1), axis=1)
    log_below, _ = _chi2_below((edges * edges + d) / (c * variance), nu)
    log_height = log_below - (edges - np.abs(theta)) ** 2 / (2 * variance)
    log_peak = log_height.max(axis=1)
    tall = log_height > log_peak[:, None] - _NEGLIGIBLE
    half_width = np.diff(edges, axis=1) / 2
    owner, panel = np.nonzero((tall[:, 1:] | tall[:, :-1]) & (half_width > 0))
    half = half_width[owner, panel, None]
    return owner, edges[owner, panel, None] + half * (1 + _NODES), half * _WEIGHTS, log_peak


def _chi2_below(x: Floats, nu: Floats) -> tuple[Floats, Floats]:
    """log Pr(chi2_nu <= x), and how far the mean given that event falls short of nu."""
    a, y = nu / 2, np.maximum(x / 2, 1e-300)
    log_kernel = a * np.log(y) - y - special.gammaln(a + 1)
    below = special.gammainc(a, y)
    log_below = np.log(np.maximum(below, 1e-200))
    far = below < 1e-200
    if far.any():
        shape = np.broadcast_to(a, y.shape)[far]
        log_below[far] = log_kernel[far] + np.log(special.hyp1f1(1.0, shape + 1, y[far]))
    return log_below, nu * np.exp(log_kernel - log_below)
