"""The `fscreen` command. Whatever this imports must leave NumPy and SciPy unloaded."""

import gc
import io
import sys
from typing import Annotated

import typer

from fscreen_cli import __version__
from fscreen_cli.cli import anova, batch, fit, lm, simulate

app = typer.Typer(
    name="fscreen",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (lm.lm, anova.anova, batch.batch, fit.fit):
    app.command(no_args_is_help=True)(command)
app.add_typer(simulate.app)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"fscreen {__version__}")
        raise typer.Exit


@app.callback()
def fscreen(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """P-values, intervals and estimates that stay valid when a follow-up test was reported only
    because an overall F-test (the screen) was significant.

    \b
    Example:
      fscreen anova --n 150,449,227 --mean 9.33,7.60,8.79 --sd 7.16,5.84,5.68

    Exit status: 0 done, 1 something named in --fail-on was found, 2 bad usage or input.
    """


def main() -> None:
    # Large batches hold millions of small objects without cycles; sweeping them is wasted time.
    gc.set_threshold(200_000, 50, 100)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(write_through=False)  # CI images often set PYTHONUNBUFFERED
    try:
        app(prog_name="fscreen")
    finally:
        gc.freeze()  # spares Python a last sweep of NumPy and SciPy on its way out
