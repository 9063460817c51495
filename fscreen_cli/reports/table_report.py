"""The terminal report."""

from collections.abc import Iterable
from typing import TextIO

from fscreen_cli.analysis.results import Analysis
from fscreen_cli.analysis.vocabulary import Status
from fscreen_cli.reports.formats import Context
from fscreen_cli.reports.pages import lay_out
from fscreen_cli.reports.terminal import TerminalPage


def write(results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    if out.isatty():  # the message about an invalid analysis reaches the same screen by stderr
        results = (analysis for analysis in results if analysis.status is not Status.INVALID)
    lay_out(results, TerminalPage(out), context)
