"""CSV: one row for each test, and one for each analysis that has no test."""

import csv
import re
from collections.abc import Iterable
from typing import Any, TextIO

from fscreen_cli.analysis.results import Analysis, Finding
from fscreen_cli.reports.formats import Context
from fscreen_cli.reports.safety import inert, visible

_ANALYSIS = ["id", "kind", "status", "file", "line", "table", "row", "alpha0", "alpha", "adjust"]
_SCREEN = ["screen_f", "screen_df1", "screen_df2", "screen_p", "screen_passed", "screen_reported_p"]
_TEST = ["name", "f", "m", "verdict", "min_alpha0"]
_BOTH = ["p", "log10_p", "p_adjusted", "estimate", "ci_low", "ci_high"]
_STANDARD = [f"standard_{key}" for key in [*_BOTH, "se"]]
_SELECTIVE = [f"selective_{key}" for key in [*_BOTH, "ci_has_gaps", "p_low", "p_high"]]
COLUMNS = [*_ANALYSIS, *_SCREEN, *_TEST, *_STANDARD, *_SELECTIVE, "note_codes", "notes"]

_FORMULA = re.compile(r"\s*(?![-+]?[\d.]+$)[-+=@＝＋－＠]|[\t\r]")
# Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
_INNER_FORMULA = re.compile(r"(?<=[;\t\n])(?=[=+@-]\D|[=@])")
_NO_ENDS = (None, None)


def write(results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    writer = csv.writer(out, lineterminator="\n")
    extras = context.extra_columns
    writer.writerow(COLUMNS + [_text(f"extra_{key}" if key in COLUMNS else key) for key in extras])
    no_test = [None] * (len(_TEST) + len(_STANDARD) + len(_SELECTIVE))
    for analysis in results:
        before = _analysis(analysis)
        codes = " ".join(dict.fromkeys(note.code for note in analysis.notes))
        notes = [codes, _text(" ".join(note.message for note in analysis.notes))]
        for test in analysis.tests or (None,):
            row = before + (_test(test) if test else no_test) + notes
            if extras:
                facts = {**analysis.extra, **(test.extra if test else {})}
                row += [_text(facts.get(key)) for key in extras]
            writer.writerow(row)


def _text(text: str | None) -> str | None:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    if not text:
        return text
    safe = _INNER_FORMULA.sub("'", inert(visible(text, keep="\n\t")))
    return "'" + safe if _FORMULA.match(text) else safe


def _analysis(analysis: Analysis) -> list[Any]:
    source, screen = analysis.source, analysis.screen
    cells: list[Any] = [_text(analysis.id), analysis.kind, analysis.status, _text(source.file)]
    cells += [source.line, _text(source.table), source.row]
    # Formatted here, once, as they are repeated on every test's row.
    cells += [repr(analysis.alpha0), repr(analysis.alpha), analysis.adjust]
    if screen is None:
        return cells + [None] * len(_SCREEN)
    cells += [repr(screen.f), screen.df1, screen.df2, repr(screen.p), _truth(screen.passed)]
    return [*cells, _text(screen.reported_p)]


def _truth(value: bool) -> str:
    return "true" if value else "false"


def _test(test: Finding) -> list[Any]:
    cells: list[Any] = [_text(test.name), test.f, test.m, test.verdict, test.min_alpha0]
    usual, ours = test.standard, test.selective
    cells += [usual.p, usual.log10_p, usual.p_adjusted, usual.estimate]
    cells += [*(usual.ci or _NO_ENDS), usual.se]
    if ours is None:
        return cells + [None] * len(_SELECTIVE)
    cells += [ours.p, ours.log10_p, ours.p_adjusted, ours.estimate, *(ours.ci or _NO_ENDS)]
    has_gaps = _truth(len(ours.ci_pieces) > 1) if ours.ci_pieces else None
    return [*cells, has_gaps, *(ours.p_range or _NO_ENDS)]
