"""CSV: one row for each test, and one for each analysis that has no test.

Rows are joined here, because the csv module would scan the cells that an analysis repeats
once for every test, which took a third of a large run.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import TextIO

from fscreen_cli.analysis.results import Analysis, Finding
from fscreen_cli.reports.formats import Context
from fscreen_cli.reports.safety import inert, visible

_ANALYSIS = ["id", "kind", "status", "file", "line", "table", "row", "alpha0", "alpha", "adjust"]
_SCREEN = ["screen_f", "screen_df1", "screen_df2", "screen_p", "screen_passed", "screen_reported_p"]
_TEST = ["name", "f", "m", "verdict", "min_alpha0"]
_BOTH = ["p", "log10_p", "p_adjusted", "estimate", "ci_low", "ci_high"]
_STANDARD = [f"standard_{key}" for key in [*_BOTH, "se"]]
_SELECTIVE = [f"selective_{key}" for key in [*_BOTH, "p_low", "p_high", "ci_has_gaps"]]
COLUMNS = [*_ANALYSIS, *_SCREEN, *_TEST, *_STANDARD, *_SELECTIVE, "note_codes", "notes"]

_FORMULA = re.compile(r"\s*(?![-+]?[\d.]+$)[-+=@＝＋－＠]|[\t\r]")
# Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
_INNER_FORMULA = re.compile(r"(?<=[;\t\n])(?=[=+@-]\D|[=@])")
_NO_ENDS = (None, None)
_NO_TEST = "," * (len(_TEST) + len(_STANDARD) + len(_SELECTIVE) - 1)


def write(results: Iterable[Analysis], out: TextIO, context: Context) -> None:
    extras = context.extra_columns
    titles = [_text(f"extra_{key}" if key in COLUMNS else key) for key in extras]
    out.write(",".join(COLUMNS + titles) + "\n")
    for analysis in results:
        before, notes = _analysis(analysis), _notes(analysis)
        for test in analysis.tests or (None,):
            after = notes
            if extras:
                facts = {**analysis.extra, **(test.extra if test else {})}
                after += "".join(f",{_text(facts.get(key))}" for key in extras)
            out.write(f"{before},{_test(test) if test else _NO_TEST},{after}\n")


@lru_cache(maxsize=4096)
def _text(text: str | None) -> str:
    """A quoted cell. A leading apostrophe keeps a spreadsheet from running it as a formula."""
    if not text or text.isalnum():
        return text or ""
    safe = _INNER_FORMULA.sub("'", inert(visible(text, keep="\n\t")))
    safe = "'" + safe if _FORMULA.match(text) else safe
    return '"' + safe.replace('"', '""') + '"' if re.search('[",;\n\t]', safe) else safe


def _numbers(*values: float | None) -> str:
    return ",".join(["" if value is None else repr(value) for value in values])


def _notes(analysis: Analysis) -> str:
    if not analysis.notes:
        return ","
    codes, messages = zip(*analysis.notes, strict=True)
    return f"{' '.join(dict.fromkeys(codes))},{_text(' '.join(messages))}"


def _analysis(analysis: Analysis) -> str:
    source, screen, settings = analysis.source, analysis.screen, analysis.settings
    cells = (
        f"{_text(analysis.id)},{analysis.kind or ''},{analysis.status},{_text(source.file)},"
        f"{source.line or ''},{_text(source.table)},{source.row or ''},"
        f"{settings.alpha0},{settings.alpha},{settings.adjust}"
    )
    if screen is None:
        return cells + "," * len(_SCREEN)
    return (
        f"{cells},{screen.f},{screen.df1},{screen.df2},{screen.p},"
        f"{str(screen.passed).lower()},{_text(screen.reported_p)}"
    )


def _test(test: Finding) -> str:
    usual, ours = test.standard, test.selective
    standard = (usual.p, usual.log10_p, usual.p_adjusted, usual.estimate, *(usual.ci or _NO_ENDS))
    cells = (
        f"{_text(test.name)},{test.f},{test.m},{test.verdict or ''},"
        f"{_numbers(test.min_alpha0, *standard, usual.se)}"
    )
    if ours is None:
        return cells + "," * len(_SELECTIVE)
    selective = (ours.p, ours.log10_p, ours.p_adjusted, ours.estimate, *(ours.ci or _NO_ENDS))
    has_gaps = str(len(ours.ci_pieces) > 1).lower() if ours.ci_pieces else ""
    return f"{cells},{_numbers(*selective, *(ours.p_range or _NO_ENDS))},{has_gaps}"
