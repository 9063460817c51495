"""The entry point: data and a request in, one summary out."""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.extras import needs
from fscreen_cli.analysis.summaries import Regression, Source
from fscreen_cli.readers.files import Reading, display_name


class Request(NamedTuple):
    formula: str | None
    covariates: str | None = None
    tests: Sequence[str] = ()
    pairs: Sequence[str] = ()
    sheet: str | None = None


def fit_summary(data: Any, request: Request, reading: Reading, *, flags: bool) -> Regression:
    """`data` is a path, a data frame or a fitted statsmodels result."""
    with needs("data", "Fitting raw data"):
        import formulaic  # noqa: F401
        import pandas as pd
    from fscreen_cli.readers.data import design, frames, hypotheses, statsmodels_fit, summarise

    path = os.fspath(data) if isinstance(data, str | os.PathLike) else None
    source = Source(path and display_name(path), flags=flags)
    try:
        if path is None and not isinstance(data, pd.DataFrame):
            model = statsmodels_fit.from_result(data, request.formula, request.covariates)
        elif not request.formula:
            raise InputError("The formula is missing. Give one such as 'y ~ a + b'.")
        else:
            wording = f"{request.formula} {request.covariates or ''}"
            model = design.from_formula(
                frames.load_table(path, wording, request.sheet, reading)
                if path is not None
                else frames.from_frame(data),
                request.formula,
                request.covariates,
            )
        tests = hypotheses.choose(model, request.tests, request.pairs, source)
        return summarise.summarise(model, tests, source)
    except InputError as error:
        place = source._replace(line=error.line)
        raise InputError(f"{place}: {error}" if path else str(error)) from None
