"""The layout that the terminal, Markdown and LaTeX reports share. Each supplies a `Page`."""

from collections.abc import Iterable
from typing import Protocol

from fscreen_cli.analysis.results import Analysis
from fscreen_cli.analysis.settings import Settings
from fscreen_cli.analysis.summaries import Unread
from fscreen_cli.reports import phrases
from fscreen_cli.reports.as_read import one_line
from fscreen_cli.reports.formats import Context


class Page(Protocol):
    def title(self, name: str, place: str) -> None: ...
    def lines(self, texts: list[str], *, quiet: bool = False) -> None: ...
    def table(self, grid: phrases.Grid) -> None: ...
    def gap(self) -> None: ...


def lay_out(results: Iterable[Analysis], page: Page, context: Context) -> None:
    used: dict[Settings, None] = {}
    for position, analysis in enumerate(results):
        if position:
            page.gap()
        if analysis.screen:
            used[analysis.settings] = None
        _analysis(analysis, page, context.details, show_levels=len(used) > 1)
    if notes := phrases.footnotes(used, context.tally):
        page.gap()
        if len(used) > 1:
            notes.insert(0, f"Unless shown, {_levels(next(iter(used)))}.")
        page.lines(notes, quiet=True)
    if context.tally.counts["analyses"] > 1:
        page.gap()
        page.lines([phrases.summary_line(context.tally)])


def _levels(settings: Settings) -> str:
    return f"alpha0 = {settings.alpha0:g}, alpha = {settings.alpha:g}, adjust = {settings.adjust}"


def _analysis(analysis: Analysis, page: Page, details: bool, show_levels: bool) -> None:
    page.title(analysis.id, str(analysis.source))
    levels = f" ({_levels(analysis.settings)})" if show_levels and analysis.screen else ""
    page.lines([phrases.screen_line(analysis) + levels])
    if isinstance(analysis.summary, Unread):
        return
    for grid in filter(None, [phrases.verdict_grid(analysis), phrases.estimate_grid(analysis)]):
        page.gap()
        page.table(grid)
    remarks = phrases.remarks(analysis, details)
    was_recognised = details or analysis.source.recognised
    if remarks or was_recognised:
        page.gap()
    page.lines(remarks)
    if was_recognised:
        page.lines([f"Read as: {one_line(analysis.summary)}"], quiet=True)
