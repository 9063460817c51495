"""Fits a design, and states the result as the exact numbers that `lm` takes."""

import math
from collections.abc import Sequence

import numpy as np

from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.analysis.numbers import Number
from fscreen_cli.analysis.settings import Options
from fscreen_cli.analysis.summaries import Heading, Regression, Source, Term
from fscreen_cli.core import least_squares
from fscreen_cli.readers.data.design import Design
from fscreen_cli.readers.data.hypotheses import Hypothesis


def summarise(design: Design, tests: Sequence[Hypothesis], source: Source) -> Regression:
    n, width = design.x.shape
    if n <= width:
        raise InputError(
            f"There are too few rows: {n} for {width} coefficients. At least {width + 1} are "
            f"needed, or a smaller model. {' '.join(note.message for note in design.notes)}".strip()
        )
    screened = design.screened
    order = [c for c in range(width) if c != design.intercept and c not in screened] + screened
    fit = least_squares.decompose(design.x, design.y, order, centre=design.intercept is not None)
    _check_rank(design, fit, [design.columns[column] for column in order])
    sigma = fit.residual_norm / math.sqrt(n - width)
    effects = fit.effects(len(screened))
    position = {column: index for index, column in enumerate(screened)}
    starts = np.cumsum([0] + [len(test.weights) for test in tests])
    weights = np.zeros((starts[-1], len(screened)))
    for test, start in zip(tests, starts, strict=False):
        weights[start : start + len(test.weights), [position[c] for c in test.columns]] = (
            test.weights
        )
    terms = []
    for test, rows in zip(tests, np.split(fit.directions(weights), starts[1:-1]), strict=True):
        if len(rows) == 1:
            estimate, se = float(rows[0] @ effects), sigma * float(np.linalg.norm(rows))
            terms.append(Term(test.name, estimate=Number.exactly(estimate), se=Number.exactly(se)))
        else:
            f = (least_squares.projected_norm(rows, effects) / sigma) ** 2 / len(rows)
            terms.append(Term(test.name, len(rows), Number.exactly(f)))
    return Regression(
        Heading(
            design.title, source._replace(flags=False), Options(exact=True), tuple(design.notes)
        ),
        len(screened),
        n - width,
        tuple(terms),
        n,
        no_intercept=design.intercept is None,
        model_f=Number.exactly(float(effects @ effects) / sigma**2 / len(screened)),
        rse=Number.exactly(sigma),
    )


def _check_rank(design: Design, fit: least_squares.Fit, names: list[str]) -> None:
    if np.ptp(design.y) == 0:
        raise InputError(
            f"The outcome {quoted(design.outcome)} is constant: it is {design.y[0]:g} in every "
            "row used, so there is nothing to explain."
        )
    if (found := fit.first_dependent()) is None:
        return
    column, partners = found
    listed = ", ".join(quoted(names[partner]) for partner in partners[:8]) or "a constant"
    if column == len(names):
        raise InputError(
            f"The fit is perfect: the outcome {quoted(design.outcome)} is an exact function of "
            f"{listed}, so there is no error variance. Leave out what it was computed from."
        )
    if not partners:
        raise InputError(
            f"{quoted(names[column])} is constant in the rows used, so it cannot be estimated. "
            "Leave it out, or look for an empty combination of levels."
        )
    raise InputError(f"{quoted(names[column])} is collinear with {listed}. Leave one of them out.")
