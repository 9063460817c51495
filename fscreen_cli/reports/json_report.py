"""The JSON report. docs/json.md describes its fields."""

import json
from collections.abc import Iterable
from typing import Any, TextIO

from fscreen_cli.analysis.results import Analysis, Finding, Tally
from fscreen_cli.analysis.summaries import Group, Unread
from fscreen_cli.reports.as_read import as_input
from fscreen_cli.reports.formats import Context

SCHEMA_VERSION = 1
# Indenting makes the json module several times slower, and nobody reads a huge report by eye.
_INDENTED_ANALYSES = 200


def write(results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    out.write(f'{{"schema_version": {SCHEMA_VERSION},\n"analyses": [')
    for position, analysis in enumerate(results):
        indent = 2 if position < _INDENTED_ANALYSES else None
        out.write((",\n" if position else "\n") + dumps(analysis_dict(analysis), indent))
    out.write(f'\n],\n"summary": {dumps(context.tally.summary())}}}\n')


def dumps(value: Any, indent: int | None = None) -> str:
    # "##[" starts a command anywhere in a CI log line; the escape reads back as the same text.
    return json.dumps(value, allow_nan=False, indent=indent).replace("##", "#\\u0023")


def report_dict(results: Iterable[Analysis]) -> dict[str, Any]:
    tally, analyses = Tally(), []
    for analysis in results:
        tally.add(analysis)
        analyses.append(analysis_dict(analysis))
    return {"schema_version": SCHEMA_VERSION, "analyses": analyses, "summary": tally.summary()}


def analysis_dict(analysis: Analysis) -> dict[str, Any]:
    source, summary, groups = analysis.source, analysis.summary, analysis.groups
    within = {key: value for key in ("table", "row") if (value := getattr(source, key))}
    return {
        "id": analysis.id,
        "kind": analysis.kind,
        "status": analysis.status.value,
        "source": {"file": source.file, "line": source.line, **within},
        **analysis.settings._asdict(),
        "adjust": analysis.adjust.value,
        "groups": None if groups is None else [_group(group) for group in groups],
        "screen": _fields(analysis.screen),
        "tests": [_test(test) for test in analysis.tests],
        "notes": [{"code": code.value, "message": message} for code, message in analysis.notes],
        "extra": dict(analysis.extra),
        "input": None if isinstance(summary, Unread) else as_input(summary),
    }


def _group(group: Group) -> dict[str, Any]:
    as_read = {"se": group.spread.value} if group.spread_is_se else {}
    return {"name": group.name, "n": group.n, "mean": group.mean.value, "sd": group.sd, **as_read}


def _test(test: Finding) -> dict[str, Any]:
    return {
        "name": test.name,
        "f": test.f,
        "m": test.m,
        "verdict": test.verdict and test.verdict.value,
        "min_alpha0": test.min_alpha0,
        "standard": _fields(test.standard),
        "selective": _fields(test.selective),
        "extra": dict(test.extra),
    }


def _fields(part: Any) -> dict[str, Any] | None:
    return None if part is None else {key: _lists(getattr(part, key)) for key in part.__slots__}


def _lists(value: Any) -> Any:
    return [_lists(item) for item in value] if type(value) is tuple else value
