"""JSON Lines: one analysis on each line."""

from collections.abc import Iterable
from typing import TextIO

from fscreen_cli.analysis.results import Analysis
from fscreen_cli.reports.formats import Context
from fscreen_cli.reports.json_report import SCHEMA_VERSION, analysis_dict, dumps


def write(results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    for analysis in results:
        out.write(dumps({"schema_version": SCHEMA_VERSION, **analysis_dict(analysis)}) + "\n")
