"""The flags that several commands share."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import typer

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.vocabulary import Adjust
from fscreen_cli.cli.messages import complain
from fscreen_cli.reports.formats import Format

# Numbers arrive as text, to keep their digits, and as lists, so that a repeat is noticed.
Typed = list[str] | None


def flag(name: str, metavar: str, text: str, *aliases: str, **more: Any) -> Any:
    return typer.Option(name, *aliases, metavar=metavar, help=text, show_default=False, **more)


def switch(name: str, text: str) -> Any:
    return typer.Option(name, help=text, show_default=False)


Json = Annotated[bool, switch("--json", "Short for --format json.")]
Output = Annotated[
    str | None, flag("--output", "FILE", "Write here; the extension picks the format.", "-o")
]
PlotFile = Annotated[str | None, flag("--plot", "FILE", "Draw a plot: .png, .svg or .pdf.")]
Encoding = Annotated[str | None, flag("--encoding", "NAME", "Code page of non-Unicode files.")]
Decimal = Annotated[
    str | None, flag("--decimal", "MARK", "point or comma, if a sheet does not show which.")
]


class Shared(NamedTuple):
    alpha0: Annotated[Typed, flag("--alpha0", "LEVEL", "Level of the screen (0.05).")] = None
    alpha: Annotated[Typed, flag("--alpha", "LEVEL", "Level of the follow-up (0.05).")] = None
    adjust: Annotated[
        Adjust | None,
        flag("--adjust", "METHOD", f"For multiplicity: {', '.join(Adjust)}.", case_sensitive=False),
    ] = None
    p_only: Annotated[bool, switch("--p-only", "Skip selective intervals and estimates.")] = False
    exact: Annotated[bool, switch("--exact", "The inputs are not rounded.")] = False
    details: Annotated[
        bool, switch("--details", "Show every rounding range and the numbers as read.")
    ] = False
    format: Annotated[
        Format | None, flag("--format", "FORMAT", f"{', '.join(Format)}.", case_sensitive=False)
    ] = None
    json: Json = False
    output: Output = None
    plot: PlotFile = None
    fail_on: Annotated[
        Typed,
        flag(
            "--fail-on",
            "LIST",
            "Exit 1 on these verdicts, statuses or note codes, such as "
            "overturned,borderline,mismatch,skipped.",
        ),
    ] = None


def command(function: Callable[..., int]) -> Callable[..., None]:
    """Makes a function that returns an exit status into a command.

    A parameter whose type is a NamedTuple of flags is spread out for Typer and gathered again.
    """
    parameters: list[inspect.Parameter] = []
    bundles = {}
    for name, parameter in inspect.signature(function).parameters.items():
        if fields := getattr(parameter.annotation, "_field_defaults", None):
            bundles[name] = bundle = parameter.annotation
            parameters += [
                parameter.replace(name=key, default=default, annotation=bundle.__annotations__[key])
                for key, default in fields.items()
            ]
        else:
            parameters.append(parameter)

    @functools.wraps(function)
    def run(**values: Any) -> None:
        for name, bundle in bundles.items():
            values[name] = bundle(*(values.pop(key) for key in bundle._fields))
        try:
            status = function(**values)
        except InputError as error:
            complain(str(error))
            status = 2
        except MemoryError:
            complain("There is not enough memory for this input. Split it into smaller parts.")
            status = 2
        except KeyboardInterrupt:
            complain("Interrupted.", label="")
            status = 130
        raise typer.Exit(status)

    keywords = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    run.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def given(flags: NamedTuple, keys: tuple[str, ...] | None = None) -> dict[str, Any]:
    """The flags that were used, under their keys in input files."""
    return {
        key: value[0] if isinstance(value, list) and len(value) == 1 else value
        for key, value in flags._asdict().items()
        if value and (keys is None or key in keys)
    }
