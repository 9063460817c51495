"""Leftover Fisher information, against sample splitting (Section 2.3, Proposition 2.3).

As in the paper, the variance is known, the predictors are orthogonal and the tests are chi-square.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from fscreen_cli.analysis.study import Entry, Estimate, Line, Listing, Panel, Study
from fscreen_cli.core import known_variance
from fscreen_cli.core.arrays import blocks
from fscreen_cli.studies.designs import Design
from fscreen_cli.studies.sampling import noncentral_chi2
from fscreen_cli.studies.tallies import Average, Run, plotted, rarely_passes

_EFFECTS = (0, 0.25, 0.5)
_OTHERS = (0, 0.1, 0.25, 1)
_PLOTTED_OTHERS = (0, 0.025, 0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1)
_MEASURES = {"information": "Information", "pass": "Passes", "product": "Product"}


def study(design: Design, run: Run, splits: Sequence[float], is_given: bool) -> Study:
    """With `is_given`, the table is for the design's own effects instead of the paper's grid."""
    rng, sigma = run.generator(), design.sigma
    effects = [design.effect] if is_given else [effect * sigma for effect in _EFFECTS]
    others: Sequence[float | None] = [None] if is_given else [other * sigma for other in _OTHERS]
    rows: list[list[Entry]] = []
    for position, (effect, other) in enumerate(product(effects, others), 1):
        each = (
            design.with_effect(effect)
            if other is None
            else design.with_effect(effect).with_others(other)
        )
        rows += ([effect, other, *row] for row in _compare(each, run, splits, rng))
        run.progress(position / (len(effects) * len(others)))
    columns = {"effect": "Effect", "others": "" if is_given else "Others", "method": "Method"}
    listing = Listing(
        "information", "Information left about the tested effect", columns | _MEASURES, rows
    )
    note = (
        "Information is averaged over data sets that pass a chi-square screen with known variance "
        "and orthogonal predictors. 'split 0.1' screens on that share of the data. Figures without "
        "a standard error are exact; a dash means too few data sets passed."
    )
    panels = [
        _panels(design.with_effect(e), run, splits, rng) for e in effects[::-1] if run.wants_plot
    ]
    facts = run.facts(design) | {"splits": list(splits)}
    if not any(isinstance(row[3], Estimate) for row in rows):
        raise rarely_passes(_selective(design, run, rng).count, run.reps, "use more --reps")
    return Study("information", run.describe(design), facts, [listing], note, panels)


def _selective(design: Design, run: Run, rng: np.random.Generator) -> Average:
    precision, others = design.signal()
    theta, c = design.effect * math.sqrt(precision), known_variance.critical(run.alpha0, design.q)
    average = Average()
    for block in blocks(run.reps, 200_000):
        size = block.stop - block.start
        d = noncentral_chi2(rng, design.q - 1, np.full(size, others))
        passed = rng.normal(theta, 1, size) ** 2 + d >= c
        average.add(precision * known_variance.leftover_information(theta, d[passed], c))
    return average


def _compare(
    design: Design, run: Run, splits: Sequence[float], rng: np.random.Generator
) -> Iterator[list[Entry]]:
    precision, others = design.signal()
    noncentrality = precision * design.effect**2 + others
    chance = known_variance.pass_probability(run.alpha0, design.q, noncentrality)
    left = _selective(design, run, rng).mean()
    yield ["selective", left, chance, left and Estimate(left.value * chance, left.se * chance)]
    for share in splits:
        chance = known_variance.pass_probability(run.alpha0, design.q, share * noncentrality)
        yield [
            f"split {share:g}",
            (1 - share) * precision,
            chance,
            (1 - share) * precision * chance,
        ]


def _panels(
    design: Design, run: Run, splits: Sequence[float], rng: np.random.Generator
) -> list[Panel]:
    others = sorted({sign * other * design.sigma for other in _PLOTTED_OTHERS for sign in (-1, 1)})
    results = [list(_compare(design.with_others(other), run, splits, rng)) for other in others]
    return [
        Panel(
            f"{title}, effect {design.effect:g}",
            "The other effects",
            title,
            [
                Line(
                    str(rows[0][0]),
                    others,
                    [plotted(row[column]) for row in rows],
                    i,
                    "--" if i else "-",
                )
                for i, rows in enumerate(zip(*results, strict=True))
            ],
        )
        for column, title in enumerate(_MEASURES.values(), 1)
    ]
