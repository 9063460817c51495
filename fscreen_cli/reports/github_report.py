"""GitHub Actions workflow annotations."""

from collections.abc import Iterable, Iterator
from typing import TextIO

from fscreen_cli.analysis.results import Analysis
from fscreen_cli.analysis.summaries import Regression, Source
from fscreen_cli.analysis.vocabulary import Code, Verdict
from fscreen_cli.reports import phrases
from fscreen_cli.reports.formats import Context
from fscreen_cli.reports.safety import visible

_LEVELS = {
    Code.INVALID.value: "error",
    Verdict.OVERTURNED.value: "warning",
    Verdict.BORDERLINE.value: "warning",
    Code.MISMATCH.value: "warning",
    Code.SPREAD_LOOKS_SWAPPED.value: "warning",
    Code.F_LOOKS_LIKE_MODEL_F.value: "warning",
    Code.SCREEN_BORDERLINE.value: "notice",
    Code.SPREAD_ASSUMED.value: "notice",
    Code.SKIPPED.value: "notice",
}
_LINE_ENDS = "\r\n"
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = {**_IN_MESSAGE, ord(":"): "%3A", ord(","): "%2C"}


def write(results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    for analysis in results:
        for what, source, message in _events(analysis):
            if level := "error" if what in context.fail_on else _LEVELS.get(what):
                out.write(_annotation(level, source, f"{analysis.id}: {what}", message))
    level = "notice" if context.tally.checked else "error"
    out.write(_annotation(level, Source(), "fscreen", phrases.summary_line(context.tally)))


def _events(analysis: Analysis) -> Iterator[tuple[str, Source, str]]:
    summary, source = analysis.summary, analysis.source
    for position, test in enumerate(analysis.tests):
        if test.verdict:
            line = summary.terms[position].line if isinstance(summary, Regression) else None
            message = f"{analysis.id}, {test.name}: {phrases.finding_line(analysis, test)}."
            yield test.verdict, source._replace(line=line or source.line), message
    for note in analysis.notes:
        yield note.code, source, f"{analysis.id}: {note.message}"


def _annotation(level: str, source: Source, title: str, message: str) -> str:
    properties = {"file": source.file, "line": source.line, "title": title}
    listed = ",".join(
        f"{key}={visible(str(value), keep=_LINE_ENDS).translate(_IN_PROPERTY)}"
        for key, value in properties.items()
        if value
    )
    return f"::{level} {listed}::{visible(message, keep=_LINE_ENDS).translate(_IN_MESSAGE)}\n"
