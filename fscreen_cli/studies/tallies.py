"""The settings of a run, and running averages with their Monte Carlo standard errors."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.study import Entry, Estimate
from fscreen_cli.core.arrays import Flags, Floats
from fscreen_cli.studies.designs import Design

FEWEST = 10


class Run(NamedTuple):
    alpha0: float
    alpha: float
    reps: int
    seed: int
    wants_plot: bool = False
    progress: Callable[[float], None] = lambda share_done: None

    def generator(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    def facts(self, design: Design) -> dict[str, object]:
        levels = {"alpha0": self.alpha0, "alpha": self.alpha}
        return design.facts() | levels | {"reps": self.reps, "seed": self.seed}

    def describe(self, design: object, levels: str = "") -> str:
        return (
            f"{design}; alpha0 = {levels or format(self.alpha0, 'g')}, alpha = {self.alpha:g}, "
            f"reps = {self.reps:,}, seed = {self.seed}"
        )


class Average:
    """Keeps the first four moments, so that memory does not grow with the number of draws."""

    def __init__(self) -> None:
        self.count = 0
        self.origin = 0.0
        self.sums = np.zeros(4)

    def add(self, values: Floats | Flags) -> None:
        if values.size and not self.count:
            self.origin = float(values[0])
        self.count += values.size
        shifted = values - self.origin
        squared = shifted * shifted
        self.sums += shifted.sum(), squared.sum(), squared @ shifted, squared @ squared

    def mean(self) -> Estimate | None:
        """None if there were too few values to say anything."""
        if self.count < FEWEST:
            return None
        m1, m2, _, _ = (self.sums / self.count).tolist()
        return Estimate(self.origin + m1, math.sqrt(max(m2 - m1 * m1, 0.0) / self.count))

    def sd(self) -> Estimate | None:
        m1, m2, m3, m4 = (self.sums / max(self.count, 1)).tolist()
        variance, fourth = m2 - m1**2, m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
        if self.count < FEWEST or variance <= 0:
            return None
        se = math.sqrt(max(fourth - variance**2, 0.0) / (4 * variance * self.count))
        return Estimate(math.sqrt(variance), se)


def plotted(entry: Entry) -> float:
    if isinstance(entry, Estimate):
        return entry.value
    return entry if isinstance(entry, int | float) else math.nan


def rarely_passes(passed: int, drawn: int, fix: str) -> InputError:
    return InputError(
        f"Only {passed:,} of {drawn:,} data sets passed the screen: too few to learn from. "
        f"Raise --alpha0 or the effects, or {fix}."
    )
