"""The design behind a fitted statsmodels result. statsmodels itself is never imported."""

import re
from typing import Any

import numpy as np

from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.analysis.summaries import Note
from fscreen_cli.analysis.vocabulary import Code
from fscreen_cli.readers.data.design import Design
from fscreen_cli.readers.data.hypotheses import find_term, split_names


def from_result(result: Any, formula: str | None, covariates: str | None) -> Design:
    model = getattr(result, "model", None)
    if model is None or type(model).__name__ != "OLS":
        raise InputError(
            f"The data are a {type(model or result).__name__}, but must be a data frame, a path "
            "or a fitted statsmodels OLS result."
        )
    if formula is not None:
        raise InputError("A fitted result already has its formula. Leave the formula out.")
    if (errors := getattr(result, "cov_type", "regularised")) != "nonrobust":
        raise InputError(f"The fit's errors are {quoted(errors)}; the method needs ordinary ones.")
    x, names = np.asarray(model.exog, dtype=float), [str(name) for name in model.exog_names]
    constant = np.flatnonzero((np.ptp(x, axis=0) == 0) & (x[0] != 0))
    intercept = int(constant[0]) if constant.size else None
    if intercept is None and model.k_constant:
        raise InputError(
            "The model's columns add up to a constant, so its F-test does not cover the "
            "coefficients. Fit it again with an intercept."
        )
    terms: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        if column != intercept:
            terms.setdefault(re.sub(r"\[.*?\](?=:|$)", "", name), []).append(column)
    frame, notes = getattr(model.data, "frame", None), []
    if dropped := getattr(model.data, "missing_row_idx", None):
        notes.append(
            Note(Code.ROWS_DROPPED, f"{len(dropped):,} rows were dropped for missing values.")
        )
        frame = None if frame is None else frame.iloc[np.delete(np.arange(len(frame)), dropped)]
    if frame is not None and len(frame) != len(x):
        frame = None
    kept = frozenset(find_term(name, terms) for name in split_names(covariates or "", "+"))
    outcome = str(model.endog_names)
    title = str(getattr(model, "formula", outcome))
    y = np.asarray(model.endog, dtype=float)
    return Design(title, outcome, y, x, names, terms, kept, intercept, frame, notes)
