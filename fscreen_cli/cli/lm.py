"""`fscreen lm`."""

from typing import Annotated, NamedTuple

import typer

from fscreen_cli.cli.flags import Encoding, Shared, Typed, command, flag, given, switch


class Numbers(NamedTuple):
    n: Annotated[Typed, flag("--n", "COUNT", "Sample size.")] = None
    df: Annotated[Typed, flag("--df", "COUNT", "Residual degrees of freedom, for --n.")] = None
    p: Annotated[Typed, flag("--p", "COUNT", "Predictors in the screen, intercept excluded.")] = (
        None
    )
    r2: Annotated[Typed, flag("--r2", "X", "The screen, as R-squared.")] = None
    adj_r2: Annotated[Typed, flag("--adj-r2", "X", "The screen, as adjusted R-squared.")] = None
    model_f: Annotated[Typed, flag("--model-f", "X", "The screen, as its (partial) F.")] = None
    no_intercept: Annotated[bool, switch("--no-intercept", "The model has no intercept.")] = False
    rse: Annotated[Typed, flag("--rse", "X", "Residual standard error; never needed.")] = None
    reported_p: Annotated[Typed, flag("--reported-p", "P", "The screen's printed p.")] = None
    f: Annotated[Typed, flag("--f", "X", "The follow-up, as its F.")] = None
    m: Annotated[Typed, flag("--m", "COUNT", "Coefficients that --f tests (1).")] = None
    t: Annotated[Typed, flag("--t", "X", "The follow-up, as its t.")] = None
    estimate: Annotated[Typed, flag("--estimate", "X", "The follow-up, with --se or --ci.")] = None
    se: Annotated[Typed, flag("--se", "X", "The estimate's standard error.")] = None
    ci: Annotated[Typed, flag("--ci", "LO,HI", "The estimate's printed interval.")] = None
    ci_level: Annotated[Typed, flag("--ci-level", "LEVEL", "Level of --ci (0.95).")] = None
    name: Annotated[Typed, flag("--name", "TEXT", "A name for that follow-up.")] = None
    term: Annotated[Typed, flag("--term", "NAME=EST,SE", "A coefficient; may repeat.")] = None


@command
def lm(
    file: Annotated[
        str | None,
        typer.Argument(
            metavar="FILE",
            show_default=False,
            help="YAML, or saved R, statsmodels, Stata or SAS output; - is stdin.",
        ),
    ] = None,
    *,
    numbers: Numbers,
    shared: Shared,
    encoding: Encoding = None,
) -> int:
    """Coefficients reported after a regression's overall F-test.

    \b
    Examples:
      fscreen lm --n 100 --p 5 --r2 0.12 --f 6.2
      fscreen lm --n 50 --p 4 --r2 0.3385 --term ddpi=0.4097,0.1962
    For a block tested with covariates kept, give its size and partial F:
      fscreen lm --p 3 --df 7130 --model-f 6.807 --t -4.045
    """
    from fscreen_cli.cli import audit

    return audit.one_kind("lm", file, given(numbers), shared, audit.reading(encoding))
