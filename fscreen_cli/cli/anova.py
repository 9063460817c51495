"""`fscreen anova`."""

from typing import Annotated, NamedTuple

import typer

from fscreen_cli.cli.flags import Encoding, Shared, Typed, command, flag, given


class Numbers(NamedTuple):
    n: Annotated[Typed, flag("--n", "LIST", "Group sizes; one value serves all.")] = None
    mean: Annotated[Typed, flag("--mean", "LIST", "Group means, with their printed digits.")] = None
    sd: Annotated[Typed, flag("--sd", "LIST", "Standard deviations.")] = None
    se: Annotated[Typed, flag("--se", "LIST", "Standard errors, for --sd.")] = None
    labels: Annotated[Typed, flag("--labels", "LIST", "Group names.")] = None
    control: Annotated[Typed, flag("--control", "NAME", "Compare each group with this one.")] = None
    pair: Annotated[Typed, flag("--pair", "'A vs B'", "Only this pair; may repeat.")] = None
    contrast: Annotated[
        Typed, flag("--contrast", "NAME=W1,...", "Weights that sum to 0; may repeat.")
    ] = None
    reported_p: Annotated[
        Typed, flag("--reported-p", "P", "The printed omnibus p: .03, '<0.001', NS.")
    ] = None


@command
def anova(
    file: Annotated[
        str | None,
        typer.Argument(metavar="FILE", show_default=False, help="YAML or a sheet; - is stdin."),
    ] = None,
    *,
    numbers: Numbers,
    shared: Shared,
    encoding: Encoding = None,
) -> int:
    """Comparisons reported after a one-way ANOVA.

    Every pair is compared unless you give --control, --pair or --contrast.

    \b
    Examples:
      fscreen anova --n 150,449,227 --mean 9.33,7.60,8.79 --sd 7.16,5.84,5.68
      fscreen anova --n 20 --mean 5.1,6.3,6.9 --se 0.41,0.45,0.39 \\
          --labels placebo,low,high --control placebo --adjust holm
    """
    from fscreen_cli.cli import audit

    return audit.one_kind("anova", file, given(numbers), shared, audit.reading(encoding))
