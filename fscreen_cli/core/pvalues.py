"""Standard and selective p-values. docs/method.md defines g, r, c and r0."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fscreen_cli.core.arrays import Flags, Floats, broadcast
from fscreen_cli.core.tails import critical_ratio, inverse_log_tail, log_tail


class PValues(NamedTuple):
    """Natural logs of both p-values.

    The selective one is NaN where the screen was not passed, or cannot contain the follow-up.
    """

    passed: Flags
    log_standard: Floats
    log_selective: Floats


def p_values(
    screen_f: ArrayLike,
    q: ArrayLike,
    nu: ArrayLike,
    f: ArrayLike,
    m: ArrayLike = 1,
    alpha0: ArrayLike = 0.05,
) -> PValues:
    """A follow-up F on (m, nu), after a screen on (q, nu) at level alpha0."""
    screen_f, q, nu, f, m, alpha0 = broadcast(screen_f, q, nu, f, m, alpha0)
    g, r, c = screen_f * q / nu, f * m / nu, critical_ratio(alpha0, q, nu)
    passed, is_nested = g >= c, (m <= q) & (r <= g * (1 + 1e-9))
    log_standard = log_tail(r, m, nu)
    log_selective = condition(log_standard, threshold(r, g - r, c), m, nu)
    return PValues(passed, log_standard, np.where(passed & is_nested, log_selective, np.nan))


def threshold(r: Floats, remainder: Floats, c: Floats) -> Floats:
    """r0: the least r that passes the screen, when the other terms contribute `remainder`."""
    remainder = np.maximum(remainder, 0.0)
    # Equal to c - (1 + c) remainder / (1 + g), without its cancellation at large c.
    return np.maximum(0.0, (c * (1 + r) - remainder) / (1 + r + remainder))


def condition(log_standard: Floats, r0: Floats, m: Floats, nu: Floats) -> Floats:
    """log of S(r) / S(r0)."""
    result = log_standard.copy()
    truncated = r0 > 0
    result[truncated] -= log_tail(r0[truncated], m[truncated], nu[truncated])
    return np.minimum(result, 0.0)


def log_min_alpha0(
    g: ArrayLike, r: ArrayLike, q: ArrayLike, m: ArrayLike, nu: ArrayLike, alpha: ArrayLike
) -> Floats:
    """log of the least screening level that gives a selective p <= alpha; infinite if none."""
    g, r, q, m, nu, alpha = broadcast(g, r, q, m, nu, alpha)
    log_needed = log_tail(r, m, nu) - np.log(alpha)
    result = np.full(g.shape, np.inf)
    exists = log_needed < 0
    g, r, q, m, nu = (values[exists] for values in (g, r, q, m, nu))
    r0 = np.minimum(inverse_log_tail(log_needed[exists], m, nu), r)
    result[exists] = log_tail(r0 + (1 + r0) * (np.maximum(g - r, 0) / (1 + r)), q, nu)
    return result
