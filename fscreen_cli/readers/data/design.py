"""The outcome and model matrix, with what is needed to name their columns."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.analysis.summaries import Note
from fscreen_cli.core.arrays import Floats
from fscreen_cli.readers.data import formula as formulas
from fscreen_cli.readers.data.frames import Table
from fscreen_cli.readers.data.variables import prepare


class Design(NamedTuple):
    title: str
    outcome: str
    y: Floats
    x: Floats
    columns: Sequence[str]
    terms: Mapping[str, list[int]]  # the intercept is not among them
    covariates: frozenset[str]
    intercept: int | None
    frame: pd.DataFrame | None  # the variables, row for row
    notes: Sequence[Note] = ()

    @property
    def screened(self) -> list[int]:
        return [
            c
            for term, columns in self.terms.items()
            if term not in self.covariates
            for c in columns
        ]


def from_formula(table: Table, formula: str, covariates: str | None) -> Design:
    parsed = formulas.parse(formula, covariates, [str(title) for title in table.frame.columns])
    frame, notes = prepare(table, parsed.variables, parsed.factors)
    y, outcome = _matrix(parsed.outcome, frame, table.has_lines)
    name = str(parsed.outcome[0])
    if y.shape[1] != 1:
        raise InputError(f"The outcome {quoted(name)} must be one column of numbers, not of words.")
    x, predictors = _matrix(parsed.predictors, frame, table.has_lines)
    terms = {str(term): list(columns) for term, columns in predictors.term_indices.items()}
    intercept = terms.pop("1", [None])[0]
    kept = frozenset(str(term) for term in predictors.term_indices if term in parsed.covariates)
    title = formula.strip() + (f", adjusted for {covariates.strip()}" if covariates else "")
    names = predictors.column_names
    return Design(
        title, outcome.column_names[0], y[:, 0], x, names, terms, kept, intercept, frame, notes
    )


def _matrix(side: Any, frame: pd.DataFrame, has_lines: bool) -> tuple[Floats, Any]:
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            matrix = side.get_model_matrix(
                frame.reset_index(drop=True),
                context=formulas.FUNCTIONS,
                output="numpy",
                na_action="ignore",
            )
            values = np.asarray(matrix, dtype=float)
    except MemoryError:
        raise
    except Exception as error:  # the formula is the user's own code
        raise InputError(f"The formula cannot be evaluated: {formulas.first_line(error)}") from None
    for name, column in zip(matrix.model_spec.column_names, values.T, strict=True):
        if (bad := ~(np.abs(column) < 1e100)).any():
            row = frame.index[int(bad.argmax())]
            raise InputError(
                f"{quoted(name)} is {column[bad][0]} in {bad.sum():,} row(s), first in row "
                f"{row}, but it must be finite and below 1e100. Check the transform and the data.",
                int(row) if has_lines else None,
            )
    return values, matrix.model_spec
