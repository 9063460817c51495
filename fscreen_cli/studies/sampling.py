"""Draws data sets in bounded chunks, each reduced to the few numbers that the tests need."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.core import oneway, pvalues
from fscreen_cli.core.arrays import Flags, Floats, blocks
from fscreen_cli.core.least_squares import triangular_factor
from fscreen_cli.core.tails import critical_ratio
from fscreen_cli.studies.designs import Design, Groups, Regression

_CHUNK_CELLS = 2_000_000
_LARGEST_DATA_SET = 20_000_000
Shape = tuple[int, ...]

# Each has mean 0 and variance 1.
_ERRORS: dict[str, Callable[[Generator, Shape], Floats]] = {
    "laplace": lambda rng, shape: rng.laplace(0, math.sqrt(0.5), shape),
    "exponential": lambda rng, shape: rng.exponential(1, shape) - 1,
    "beta": lambda rng, shape: (np.sqrt(rng.random(shape)) - 2 / 3) * math.sqrt(18),  # Beta(2, 1)
    "rademacher": lambda rng, shape: np.where(rng.random(shape) < 0.5, -1.0, 1.0),
}


class Draws(NamedTuple):
    """For each data set: the tested effect, the other terms' share of g, and the residual SS."""

    estimate: Floats
    se: Floats
    remainder: Floats
    residual: Floats

    def at(self, rows: Flags | slice) -> "Draws":
        return Draws(*(column[rows] for column in self))

    @property
    def t(self) -> Floats:
        return self.estimate / self.se

    def passes(self, design: Design, alpha0: float) -> Flags:
        return self.t**2 / design.nu + self.remainder >= threshold(design, alpha0)

    def p_values(self, design: Design, alpha0: float) -> pvalues.PValues:
        f = self.t**2
        screen_f = (f + self.remainder * design.nu) / design.q
        return pvalues.p_values(screen_f, design.q, design.nu, f, 1, alpha0)


def threshold(design: Design, alpha0: float) -> float:
    return float(critical_ratio(alpha0, design.q, design.nu)[0])


def cost(design: Design) -> int:
    """Roughly how many random numbers one data set takes."""
    if isinstance(design, Groups):
        return 2 * len(design.sizes) if design.errors == "normal" else design.n
    return 5 if design.errors == "normal" else design.n * (design.q + 2)


def chunks(design: Design, count: int, rng: Generator) -> Iterator[tuple[int, Draws]]:
    """Each chunk with its size. Data sets without any residual variance have no test, and go."""
    if cost(design) > _LARGEST_DATA_SET:
        raise InputError(
            f"With {design.errors} errors each data set is drawn in full, and this design exceeds "
            f"the limit of {_LARGEST_DATA_SET:,} values. Use a smaller one, or normal errors."
        )
    for block in blocks(count, min(max(_CHUNK_CELLS // cost(design), 1), 50_000)):
        size = block.stop - block.start
        with np.errstate(divide="ignore", invalid="ignore"):
            draws = (
                _groups(design, size, rng)
                if isinstance(design, Groups)
                else _regression(design, size, rng)
            )
        yield size, draws.at(draws.residual > 1e-20 * design.sigma**2)


def noncentral_chi2(rng: Generator, df: int, noncentrality: Floats) -> Floats:
    return rng.noncentral_chisquare(df, noncentrality) if df else np.zeros_like(noncentrality)


def _regression(design: Regression, size: int, rng: Generator) -> Draws:
    n, p, sigma, effect = design.n, design.q, design.sigma, design.effect
    if design.errors == "normal":
        # Normal predictors are rotation invariant, so each sum of squares has a law of its own.
        length: Floats = np.sqrt(rng.chisquare(n - p, size))
        w: Floats = effect * length + sigma * rng.standard_normal(size)
        noise = sigma**2 + effect**2
        signal = sum(b * b for b in design.beta[1:]) * rng.chisquare(n - 1, size)
        others: Floats = noise * noncentral_chi2(rng, p - 1, signal / noise)
        residual: Floats = sigma**2 * rng.chisquare(design.nu, size)
    else:
        data = rng.standard_normal((size, n, p + 1))  # the tested predictor last, then the outcome
        data[:, :, p] = data[:, :, :p] @ design.beta[::-1] + sigma * _ERRORS[design.errors](
            rng, (size, n)
        )
        r = triangular_factor(data - data.mean(axis=1, keepdims=True))
        length, w = np.abs(r[:, p - 1, p - 1]), r[:, p - 1, p] * np.sign(r[:, p - 1, p - 1])
        others, residual = (r[:, : p - 1, p] ** 2).sum(axis=1), r[:, p, p] ** 2
    return Draws(w / length, np.sqrt(residual / design.nu) / length, others / residual, residual)


def _groups(design: Groups, size: int, rng: Generator) -> Draws:
    n = np.array(design.sizes, dtype=float)
    if design.errors == "normal":
        centres = rng.standard_normal((size, n.size)) / np.sqrt(n)
        squares = 2 * rng.standard_gamma((n - 1) / 2, (size, n.size))
    else:
        samples = [_ERRORS[design.errors](rng, (size, members)) for members in design.sizes]
        centres = np.column_stack([sample.mean(axis=1) for sample in samples])
        squares = np.column_stack([sample.var(axis=1) for sample in samples]) * n
    sds, exact = design.sds * np.sqrt(squares / np.maximum(n - 1, 1)), np.zeros_like(centres)
    groups = oneway.Groups(n + exact, design.means + design.sds * centres, exact, sds, exact)
    weights = np.zeros((1, 1, n.size))
    weights[..., :2] = 1, -1
    found = oneway.contrasts(groups, weights)
    residual = (squares * np.square(design.sds)).sum(axis=1)
    return Draws(found.estimate[:, 0], found.se[:, 0], found.remainder[0, :, 0], residual)
