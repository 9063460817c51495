"""Study designs. One effect is tested: the first coefficient, or group 1 minus group 2."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np


def _listed(values: tuple[float, ...]) -> str:
    if len(values) > 3 and len(set(values[1:])) == 1:
        return f"{values[0]:g}" if values[0] == values[1] else f"{values[0]:g} then {values[1]:g}"
    return ",".join(f"{value:g}" for value in values)


@dataclass(frozen=True)
class Regression:
    """An intercept, and independent standard normal predictors drawn anew for each data set."""

    n: int
    beta: tuple[float, ...]
    sigma: float = 1.0
    errors: str = "normal"

    @property
    def q(self) -> int:
        return len(self.beta)

    @property
    def effect(self) -> float:
        return self.beta[0]

    @property
    def family(self) -> int:
        return self.q

    @property
    def nu(self) -> int:
        return self.n - self.q - 1

    def with_effect(self, effect: float) -> Self:
        return replace(self, beta=(effect, *self.beta[1:]))

    def with_others(self, effect: float) -> Self:
        return replace(self, beta=(self.effect, *[effect] * (self.q - 1)))

    def resized(self, factor: float) -> Self:
        return replace(self, n=int(self.n * factor))

    def halves(self) -> tuple[Self, Self] | None:
        first = self.resized(0.5)
        return (first, replace(self, n=self.n - first.n)) if first.nu >= 1 else None

    def signal(self) -> tuple[float, float]:
        """For X'X = nI: the information about the effect, and the other terms' noncentrality."""
        precision = self.n / self.sigma**2
        return precision, precision * sum(b * b for b in self.beta[1:])

    def facts(self) -> dict[str, object]:
        return {
            "n": self.n,
            "p": self.q,
            "beta": self.beta,
            "sigma": self.sigma,
            "errors": self.errors,
        }

    def __str__(self) -> str:
        return (
            f"n = {self.n}, p = {self.q}, beta = {_listed(self.beta)}, sigma = {self.sigma:g}, "
            f"{self.errors} errors"
        )


@dataclass(frozen=True)
class Groups:
    sizes: tuple[int, ...]
    means: tuple[float, ...]
    sds: tuple[float, ...]
    errors: str = "normal"

    @property
    def n(self) -> int:
        return sum(self.sizes)

    @property
    def q(self) -> int:
        return len(self.sizes) - 1

    @property
    def effect(self) -> float:
        return self.means[0] - self.means[1]

    @property
    def family(self) -> int:
        return self.q * (self.q + 1) // 2

    @property
    def nu(self) -> int:
        return self.n - len(self.sizes)

    @property
    def sigma(self) -> float:
        """The pooled SD."""
        return float(np.sqrt(np.average(np.square(self.sds), weights=np.subtract(self.sizes, 1))))

    def with_effect(self, effect: float) -> Self:
        return replace(self, means=(self.means[1] + effect, *self.means[1:]))

    def with_others(self, effect: float) -> Self:
        return replace(self, means=(*self.means[:2], *[self.means[1] + effect] * (self.q - 1)))

    def resized(self, factor: float) -> Self:
        return replace(self, sizes=tuple(max(int(size * factor), 1) for size in self.sizes))

    def halves(self) -> tuple[Self, Self] | None:
        first = self.resized(0.5)
        rest = tuple(whole - part for whole, part in zip(self.sizes, first.sizes, strict=True))
        return (first, replace(self, sizes=rest)) if first.nu >= 1 and min(rest) >= 1 else None

    def signal(self) -> tuple[float, float]:
        """The information about the effect, and the noncentrality of the remaining contrasts."""
        precision = 1 / (1 / self.sizes[0] + 1 / self.sizes[1]) / self.sigma**2
        deviations = np.subtract(self.means, np.average(self.means, weights=self.sizes))
        between = float(np.dot(self.sizes, deviations**2)) / self.sigma**2
        return precision, max(between - precision * self.effect**2, 0.0)

    def facts(self) -> dict[str, object]:
        return {"groups": self.sizes, "means": self.means, "sds": self.sds, "errors": self.errors}

    def __str__(self) -> str:
        return (
            f"groups = {_listed(self.sizes)}, means = {_listed(self.means)}, "
            f"SDs = {_listed(self.sds)}, {self.errors} errors"
        )


Design = Regression | Groups
