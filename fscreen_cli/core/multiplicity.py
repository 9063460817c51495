"""Multiple-testing adjustments in logs. The last axis of an array is one family of tests."""

import numpy as np

from fscreen_cli.core.arrays import Floats


def adjust(log_p: Floats, method: str) -> Floats:
    """Adjusted log p-values by "holm", "bonferroni", "by" or "sidak"."""
    size = log_p.shape[-1]
    if method == "sidak":
        with np.errstate(divide="ignore"):
            direct: Floats = np.log(-np.expm1(size * np.log1p(-np.exp(log_p))))
        direct[log_p < -100] = log_p[log_p < -100] + np.log(size)
        return direct
    order = np.argsort(log_p, axis=-1)
    ranked = np.take_along_axis(log_p, order, axis=-1) + np.log(_multipliers(size, method))
    if method == "by":
        ranked = np.minimum.accumulate(ranked[..., ::-1], axis=-1)[..., ::-1]
    else:
        ranked = np.maximum.accumulate(ranked, axis=-1)
    result = np.empty_like(log_p)
    np.put_along_axis(result, order, np.minimum(ranked, 0.0), axis=-1)
    return result


def step_levels(alpha: float, size: int, method: str) -> Floats:
    """What the smallest, second smallest, ... p must not exceed. One-step methods give one."""
    if method == "sidak":
        return np.array([-np.expm1(np.log1p(-alpha) / size)])
    levels: Floats = alpha / _multipliers(size, method)
    return levels[:1] if method == "bonferroni" else levels


def first_rejection(reached: Floats, method: str) -> Floats:
    """When each test is first rejected, as some quantity grows and every p falls with it.

    `reached[..., i, k]` is the value of that quantity at which test i meets step level k.
    """
    if reached.shape[-1] == 1:
        return reached[..., 0]
    step_passed = np.diagonal(np.sort(reached, axis=-2), axis1=-2, axis2=-1)
    if method == "holm":
        step_passed = np.maximum.accumulate(step_passed, axis=-1)
    result: Floats = np.maximum(reached, step_passed[..., None, :]).min(axis=-1)
    return result


def _multipliers(size: int, method: str) -> Floats:
    ranks = np.arange(1.0, size + 1)
    if method == "holm":
        return size + 1 - ranks
    if method == "by":
        return size * float(np.sum(1 / ranks)) / ranks
    return np.full(size, float(size))
