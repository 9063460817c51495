"""The output formats. Each is a module whose `write` streams results to a text file."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import StrEnum
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, TextIO

if TYPE_CHECKING:
    from fscreen_cli.analysis.results import Analysis, Tally


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    JSONL = "jsonl"
    CSV = "csv"
    MARKDOWN = "markdown"
    LATEX = "latex"
    GITHUB = "github"
    JUNIT = "junit"


BY_SUFFIX = {
    ".txt": Format.TABLE,
    ".json": Format.JSON,
    ".jsonl": Format.JSONL,
    ".ndjson": Format.JSONL,
    ".csv": Format.CSV,
    ".md": Format.MARKDOWN,
    ".markdown": Format.MARKDOWN,
    ".tex": Format.LATEX,
    ".xml": Format.JUNIT,
}
PLOT_SUFFIXES = (".png", ".svg", ".pdf")


class Context(NamedTuple):
    """What a report may need besides results. `tally` is complete once they are consumed."""

    tally: Tally
    fail_on: frozenset[str] = frozenset()
    extra_columns: Sequence[str] = ()
    details: bool = False


def write(form: Format, results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    import_module(f"fscreen_cli.reports.{form}_report").write(results, out, context)
