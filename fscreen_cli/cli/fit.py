"""`fscreen fit`."""

from typing import Annotated

import typer

from fscreen_cli.cli.flags import Decimal, Encoding, Shared, Typed, command, flag
from fscreen_cli.cli.messages import progress


@command
def fit(
    data: Annotated[
        str,
        typer.Argument(
            metavar="DATA",
            show_default=False,
            help="CSV, TSV, a workbook, Stata .dta or SAS .xpt; - is stdin.",
        ),
    ],
    formula: Annotated[
        str,
        typer.Argument(
            metavar="FORMULA",
            show_default=False,
            help="R-style, such as 'y ~ a * b + log(`body mass`)'. It runs as code.",
        ),
    ],
    *,
    covariates: Annotated[
        Typed, flag("--covariates", "TERMS", "Kept in the model but out of the screen.")
    ] = None,
    test: Annotated[Typed, flag("--test", "A,B", "One joint test of these; may repeat.")] = None,
    pairs: Annotated[Typed, flag("--pairs", "FACTOR", "All its pairwise differences.")] = None,
    sheet: Annotated[str | None, flag("--sheet", "NAME", "The workbook's sheet to use.")] = None,
    shared: Shared,
    encoding: Encoding = None,
    decimal: Decimal = None,
) -> int:
    """Both steps on raw data: the screen, then the follow-ups.

    Without --test or --pairs, every screened coefficient is tested, and each factor of three or
    more levels jointly.

    \b
    Examples, from fscreen's folder:
      fscreen fit examples/seedlings.csv 'height ~ soil + light'
      fscreen fit examples/seedlings.csv 'height ~ soil' \\
          --covariates light --pairs soil
    """
    from fscreen_cli.cli import audit
    from fscreen_cli.readers.data.fitting import Request, fit_summary

    run = audit.Audit(shared, [data])
    run.form()
    request = Request(formula, " + ".join(covariates or []), test or [], pairs or [], sheet)
    with progress("Fitting", None, wanted=data != "-"):
        summary = fit_summary(data, request, audit.reading(encoding, decimal), flags=True)
    return run.single(summary)
