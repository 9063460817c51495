"""Bounds on the selective p-value when its inputs are known only within limits.

Each function returns logs of a lower and an upper bound, over the inputs that pass the screen.
"""

import numpy as np

from fscreen_cli.core.arrays import Floats
from fscreen_cli.core.pvalues import condition, threshold
from fscreen_cli.core.tails import log_tail

Limits = tuple[Floats, Floats]


def over_box(g: Limits, r: Limits, c: Floats, m: Floats, nu: Floats) -> Limits:
    """The exact range when g and r vary separately, subject to r <= g.

    p falls as g grows, and at fixed g it is monotone in r on each side of the kink r0 = 0.
    So its extremes lie at the ends of r, or at the kink.
    """

    def log_p(at_g: Floats, at_r: Floats) -> Floats:
        return condition(log_tail(at_r, m, nu), threshold(at_r, at_g - at_r, c), m, nu)

    least_g, most_g = np.maximum(np.maximum(g[0], r[0]), c), np.maximum(g[1], r[0])
    most_r = np.minimum(r[1], most_g)
    kink = np.clip((most_g - c) / (1 + c), r[0], most_r)
    lowest = np.minimum(log_p(most_g, kink), log_p(most_g, most_r))
    highest = np.maximum(log_p(least_g, r[0]), log_p(least_g, np.minimum(r[1], least_g)))
    return lowest, highest


def over_remainder(remainder: Limits, r: Limits, c: Floats, m: Floats, nu: Floats) -> Limits:
    """Bounds when r and g - r vary separately: r0 rises with r and falls with the remainder."""
    lowest = condition(log_tail(r[1], m, nu), threshold(r[0], remainder[1], c), m, nu)
    highest = condition(log_tail(r[0], m, nu), threshold(r[1], remainder[0], c), m, nu)
    return lowest, highest
