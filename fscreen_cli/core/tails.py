"""Upper tails of S(x) = Pr(chi2_m / chi2_nu >= x), in logs, and their inverses."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fscreen_cli.core.arrays import Floats, broadcast

# Below this SciPy's tail nears the subnormal range, and the continued fraction takes over.
_FAR_TAIL = 1e-200
_LOG_FAR_TAIL = float(np.log(_FAR_TAIL))


def log_tail(x: ArrayLike, m: ArrayLike, nu: ArrayLike) -> Floats:
    """log S(x), accurate long after S(x) itself has underflowed."""
    x, m, nu = broadcast(x, m, nu)
    tail = special.fdtrc(m, nu, x * (nu / m))
    result: Floats = np.log(np.maximum(tail, _FAR_TAIL))
    far = tail < _FAR_TAIL
    if far.any():
        result[far] = _log_far_tail(x[far], m[far], nu[far])
    return result


def log_t_tail(t: ArrayLike, nu: ArrayLike) -> Floats:
    """log Pr(T >= t) for Student's T, for t of either sign."""
    t, nu = broadcast(t, nu)
    log_half: Floats = log_tail(t * t / nu, 1.0, nu) - np.log(2.0)
    below = t < 0
    log_half[below] = np.log1p(-np.exp(log_half[below]))
    return log_half


def critical_ratio(alpha: ArrayLike, m: ArrayLike, nu: ArrayLike) -> Floats:
    """The x with S(x) = alpha, computed once for each distinct set of arguments."""
    alpha, m, nu = broadcast(alpha, m, nu)
    keys = np.stack([alpha.ravel(), m.ravel(), nu.ravel()])
    order = np.lexsort(keys)
    keys = keys[:, order]
    is_new = np.ones(order.size, dtype=bool)
    is_new[1:] = (keys[:, 1:] != keys[:, :-1]).any(axis=0)
    result = np.empty(order.size)
    result[order] = _inverse_tail(*keys[:, is_new])[np.cumsum(is_new) - 1]
    return result.reshape(alpha.shape)


def critical_t(alpha: ArrayLike, nu: ArrayLike) -> Floats:
    """The two-sided critical value of Student's T."""
    t: Floats = np.sqrt(critical_ratio(alpha, 1.0, nu) * np.asarray(nu, dtype=float))
    return t


def inverse_log_tail(log_p: Floats, m: Floats, nu: Floats) -> Floats:
    """The x with log S(x) = log_p, for log_p <= 0."""
    x = _inverse_tail(np.exp(np.maximum(log_p, _LOG_FAR_TAIL)), m, nu)
    far = (log_p < _LOG_FAR_TAIL) & np.isfinite(x)
    if far.any():
        x[far] = _newton_inverse(x[far], log_p[far], m[far], nu[far])
    return x


def _inverse_tail(p: Floats, m: Floats, nu: Floats) -> Floats:
    with np.errstate(divide="ignore", over="ignore"):
        x: Floats = special.betainccinv(m / 2, nu / 2, p) / special.betaincinv(nu / 2, m / 2, p)
    return x


def _newton_inverse(x: Floats, log_p: Floats, m: Floats, nu: Floats) -> Floats:
    """Newton's method in log(1 + x), where the far log tail is nearly a straight line."""
    for _ in range(60):
        value = log_tail(x, m, nu)
        hazard = np.exp(_log_kernel(x, m, nu) - value) * (1 + 1 / x)
        step = (value - log_p) / hazard
        x = np.expm1(np.minimum(np.log1p(x) + step, 700.0))
        if np.all(np.abs(step) <= 1e-13 * np.log1p(x)):
            break
    return x


def _log_kernel(x: Floats, m: Floats, nu: Floats) -> Floats:
    """log of y^a (1 - y)^b / B(a, b) at y = 1 / (1 + x), a = nu / 2, b = m / 2."""
    a, b = nu / 2, m / 2
    return -a * np.log1p(x) - b * np.log1p(1 / x) - _log_beta(a, b)


def _log_beta(a: Floats, b: Floats) -> Floats:
    """log B(a, b). SciPy subtracts log-gammas, which costs digits when one argument is large."""
    large, small = np.maximum(a, b), np.minimum(a, b)
    total = large + small
    log_gamma_ratio = (
        (large - 0.5) * np.log1p(small / large)
        + small * (np.log(total) - 1)
        + (1 / total - 1 / large) / 12
        - (total**-3.0 - large**-3.0) / 360
    )
    by_stirling: Floats = special.gammaln(small) - log_gamma_ratio
    return np.asarray(np.where(large > 500, by_stirling, special.betaln(a, b)))


def _log_far_tail(x: Floats, m: Floats, nu: Floats) -> Floats:
    """The incomplete beta function's continued fraction (DLMF 8.17.22), by Lentz's method."""
    a, b, y = nu / 2, m / 2, 1 / (1 + x)
    lower = 1 / (1 - (a + b) * y / (a + 1))
    upper = np.ones_like(y)
    fraction = lower.copy()
    for k in range(1, 1000):
        even = k * (b - k) * y / ((a + 2 * k - 1) * (a + 2 * k))
        odd = -(a + k) * (a + b + k) * y / ((a + 2 * k) * (a + 2 * k + 1))
        for term in (even, odd):
            lower = 1 / (1 + term * lower)
            upper = 1 + term / upper
            fraction *= lower * upper
        if np.all(np.abs(lower * upper - 1) < 1e-13):
            break
    return _log_kernel(x, m, nu) - np.log(a) + np.log(fraction)
