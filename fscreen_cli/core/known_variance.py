"""The method when the variance is known and the tests are chi-square tests.

Squares are in units of that variance: `w2` is the tested coefficient's, `d` the other terms'.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fscreen_cli.core.arrays import Floats, broadcast


def critical(alpha0: float, q: int) -> float:
    return float(special.chdtri(q, alpha0))


def pass_probability(alpha0: float, q: int, noncentrality: float) -> float:
    return float(1 - special.chndtr(critical(alpha0, q), q, min(noncentrality, 1e8)))


def standard_p(w2: Floats) -> Floats:
    p: Floats = 2 * special.ndtr(-np.sqrt(w2))
    return p


def selective_p(w2: Floats, d: Floats, c: float) -> Floats:
    """The truncated-normal test of Heller et al. It is 1 where the chi-square screen fails."""
    log_p = special.log_ndtr(-np.sqrt(w2)) - special.log_ndtr(-np.sqrt(np.maximum(c - d, 0.0)))
    p: Floats = np.exp(np.minimum(log_p, 0.0))
    return p


def leftover_information(theta: ArrayLike, d: ArrayLike, c: float) -> Floats:
    """Proposition 2.3, as a share of the unconditional information: a truncated variance."""
    theta, d = broadcast(theta, d)
    gap = np.sqrt(np.maximum(c - d, 0.0))
    a, b = -gap - theta, gap - theta
    log_passing = np.logaddexp(special.log_ndtr(a), special.log_ndtr(-b))
    at_a, at_b = (np.exp(-x * x / 2 - log_passing) / np.sqrt(2 * np.pi) for x in (a, b))
    share: Floats = 1 - (at_a - at_b) ** 2 - (a * at_a - b * at_b)
    return share
