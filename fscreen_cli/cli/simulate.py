"""`fscreen simulate`."""

from enum import StrEnum
from typing import Annotated, NamedTuple

import typer

from fscreen_cli.cli.flags import Json, Output, PlotFile, Typed, command, flag
from fscreen_cli.reports.formats import Format

app = typer.Typer(
    name="simulate",
    no_args_is_help=True,
    help="""The paper's simulation studies, on your own design.

    One effect is tested: the first coefficient, or group 1 minus group 2.

    \b
    Example:
      fscreen simulate error --groups 20,20,20
    """,
)


class Errors(StrEnum):
    NORMAL = "normal"
    LAPLACE = "laplace"
    EXPONENTIAL = "exponential"
    BETA = "beta"
    RADEMACHER = "rademacher"


class Setup(NamedTuple):
    n: Annotated[Typed, flag("--n", "COUNT", "Sample size of a regression.")] = None
    p: Annotated[Typed, flag("--p", "COUNT", "Its number of predictors.")] = None
    beta: Annotated[
        Typed, flag("--beta", "LIST", "Its coefficients (0); the last value repeats.")
    ] = None
    sigma: Annotated[Typed, flag("--sigma", "X", "SD of the errors (1).")] = None
    groups: Annotated[Typed, flag("--groups", "LIST", "Group sizes, for a one-way design.")] = None
    means: Annotated[Typed, flag("--means", "LIST", "The groups' means (0).")] = None
    sds: Annotated[Typed, flag("--sds", "LIST", "The groups' SDs, if unequal.", "--sd")] = None
    errors: Annotated[
        Errors | None, flag("--errors", "LAW", f"{', '.join(Errors)}.", case_sensitive=False)
    ] = None
    alpha0: Annotated[Typed, flag("--alpha0", "LEVEL", "Level of the screen (0.05).")] = None
    alpha: Annotated[Typed, flag("--alpha", "LEVEL", "Level of the follow-up (0.05).")] = None
    reps: Annotated[Typed, flag("--reps", "COUNT", "Data sets for each setting.")] = None
    seed: Annotated[Typed, flag("--seed", "COUNT", "Seed of the random numbers (0).")] = None
    format: Annotated[Format | None, flag("--format", "FORMAT", "table or json.")] = None
    json: Json = False
    output: Output = None
    plot: PlotFile = None


@app.command()
@command
def error(setup: Setup) -> int:
    """Type 1 error given the screen, for nine tests.

    Defaults: n = 100, p = 10, no effects, 100,000 data sets.

    \b
    Example:
      fscreen simulate error --groups 20,20,20 --sds 1,2,1.5
    """
    from fscreen_cli.cli.experiment import Experiment
    from fscreen_cli.studies.error import study

    experiment = Experiment(setup, p=10, reps=100_000)
    return experiment.run(study)


@app.command()
@command
def power(
    setup: Setup,
    effects: Annotated[Typed, flag("--effects", "LIST", "Effect sizes (0 to 0.8 SDs).")] = None,
) -> int:
    """Passing the screen and power, against splitting.

    Defaults: n = 100, p = 10, 20,000 data sets, and --alpha0 0.05,0.1,0.5 (a list here).

    \b
    Example:
      fscreen simulate power --groups 30,30,30 --alpha0 0.05
    """
    from fscreen_cli.cli.experiment import Experiment
    from fscreen_cli.studies.power import study

    experiment = Experiment(setup._replace(alpha0=None), p=10, reps=20_000)
    levels = experiment.levels("alpha0", setup.alpha0) or [0.05, 0.1, 0.5]
    return experiment.run(study, levels, experiment.numbers("effects", effects))


@app.command()
@command
def coverage(setup: Setup) -> int:
    """Coverage, width, bias and spread.

    Defaults: n = 100, p = 5, no effects, 5,000 data sets that pass the screen.

    \b
    Example:
      fscreen simulate coverage --beta 0.2,0 --reps 1000
    """
    from fscreen_cli.cli.experiment import Experiment
    from fscreen_cli.studies.coverage import study

    return Experiment(setup, p=5, reps=5_000).run(study)


@app.command()
@command
def information(
    setup: Setup,
    splits: Annotated[
        Typed, flag("--splits", "LIST", "Shares of the data to screen on (0.1,0.5,0.9).")
    ] = None,
) -> int:
    """Leftover Fisher information, against splitting.

    Defaults: n = 100, p = 5, a grid of effects, 50,000 data sets. The variance is known.

    \b
    Example:
      fscreen simulate information --beta 0.25,0.1 --splits 0.3,0.5
    """
    from fscreen_cli.cli.experiment import Experiment
    from fscreen_cli.studies.information import study

    experiment = Experiment(setup, p=5, reps=50_000)
    experiment.require_textbook_errors("information")
    shares = experiment.levels("splits", splits) or [0.1, 0.5, 0.9]
    return experiment.run(study, shares, bool(setup.beta or setup.means))


@app.command()
@command
def regions(setup: Setup) -> int:
    """Rejection regions for two coefficients.

    The variance is known unless you give --n or three --groups. Default: 200,000 data sets.

    \b
    Example:
      fscreen simulate regions --n 20
    """
    from fscreen_cli.cli.experiment import Experiment
    from fscreen_cli.studies.regions import study

    experiment = Experiment(setup, p=2, reps=200_000)
    if is_known := not (setup.n or setup.groups):
        experiment.require_textbook_errors("regions without --n or --groups")
    return experiment.run(study, is_known)
