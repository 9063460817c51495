"""The plot of results: forest plots or p against alpha0, and a scatter for a large batch."""

import textwrap
from array import array
from collections import defaultdict
from collections.abc import Callable
from typing import TYPE_CHECKING, BinaryIO

import numpy as np

from fscreen_cli.analysis.results import Analysis, Finding
from fscreen_cli.analysis.vocabulary import Adjust, Verdict
from fscreen_cli.core.pvalues import p_values
from fscreen_cli.reports.figures import GUIDE, PALETTE, SELECTIVE, STANDARD, figure
from fscreen_cli.reports.phrases import words
from fscreen_cli.reports.safety import visible

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Panel = tuple[Callable[["Axes", Analysis, list[Finding]], None], Analysis, list[Finding], float]
_MOST_ANALYSES, _MOST_TESTS = 8, 45
_LOWEST_LOG10 = -8.0
_VERDICT_COLOURS = {
    Verdict.NOT_SIGNIFICANT: "#BBBBBB",
    Verdict.HOLDS: SELECTIVE,
    Verdict.OVERTURNED: STANDARD,
    Verdict.BORDERLINE: "#000000",
}


class Plot:
    """Collects results as they stream past, keeping only what the plot will show."""

    def __init__(self) -> None:
        self.analyses: list[Analysis] = []
        self.tests = 0
        self.levels: set[float] = set()
        self.is_adjusted = False
        self.points: dict[Verdict, array[float]] = defaultdict(lambda: array("d"))

    def add(self, analysis: Analysis) -> None:
        self.tests += len(analysis.tests)
        if analysis.tests and len(self.analyses) <= _MOST_ANALYSES:
            self.analyses.append(analysis)
        for test in analysis.tests:
            if test.selective and test.verdict:
                self.levels.add(analysis.alpha)
                self.is_adjusted |= analysis.adjust is not Adjust.NONE
                for side in (test.standard, test.selective):
                    adjusted = side.log10_p_adjusted
                    self.points[test.verdict].append(side.log10_p if adjusted is None else adjusted)

    def save(self, out: BinaryIO, suffix: str) -> None:
        with figure(out, suffix) as drawn:
            if not 0 < len(self.analyses) <= _MOST_ANALYSES or self.tests > _MOST_TESTS:
                drawn.set_size_inches(6.5, 6)
                self._scatter(drawn.subplots())
                return
            panels = [panel for analysis in self.analyses for panel in _panels(analysis)]
            heights = [height for *_, height in panels]
            drawn.set_size_inches(7.5, sum(heights) + 0.3)
            axes = drawn.subplots(len(panels), squeeze=False, height_ratios=heights)[:, 0]
            for ax, (draw, analysis, tests, _) in zip(axes, panels, strict=True):
                passed = analysis.screen and analysis.screen.passed
                ax.set_title(_label(analysis.id, 60) + ("" if passed else " (screen not passed)"))
                draw(ax, analysis, tests)

    def _scatter(self, ax: "Axes") -> None:
        for verdict, colour in _VERDICT_COLOURS.items():
            if values := self.points.get(verdict):
                x, y = np.maximum(np.reshape(values, (-1, 2)).T, _LOWEST_LOG10)
                label, size = f"{words(verdict)} ({x.size:,})", 14 if x.size < 2000 else 3
                ax.scatter(x, y, size, colour, alpha=0.6, lw=0, label=label, rasterized=size < 14)
        for level in self.levels:
            ax.axhline(np.log10(level), color=GUIDE, ls="--", lw=0.8)
            ax.axvline(np.log10(level), color=GUIDE, ls="--", lw=0.8)
        ax.plot([_LOWEST_LOG10, 0], [_LOWEST_LOG10, 0], color=GUIDE, lw=0.8, zorder=0)
        _log_ticks(ax.set_xticks)
        _log_ticks(ax.set_yticks)
        adjusted = " (adjusted)" if self.is_adjusted else ""
        ax.set(xlabel=f"Standard p{adjusted}", ylabel=f"Selective p{adjusted}")
        ax.set_title("Tests whose screen was passed (dashed: alpha)")
        if self.points:
            ax.legend(loc="lower center", markerscale=2)


def _label(text: str, width: int) -> str:
    return "\n".join(textwrap.wrap(visible(text), width, max_lines=3, placeholder="..."))


def _log_ticks(set_ticks: Callable[..., object], lowest: int = int(_LOWEST_LOG10)) -> None:
    powers = range(lowest, 1)
    labels = [f"{10.0**power:g}" if power > -4 else f"1e{power}" for power in powers]
    set_ticks(powers, ["≤" * (lowest == _LOWEST_LOG10) + labels[0], *labels[1:]])


def _panels(analysis: Analysis) -> list[Panel]:
    has_interval = [t for t in analysis.tests if t.standard.ci and not analysis.settings.p_only]
    others = [test for test in analysis.tests if test not in has_interval]
    panels: list[Panel] = []
    if has_interval:
        panels.append((_forest, analysis, has_interval, 0.9 + 0.42 * len(has_interval)))
    for start in range(0, len(others), len(PALETTE)):
        panels.append((_curves, analysis, others[start : start + len(PALETTE)], 3.2))
    return panels


def _forest(ax: "Axes", analysis: Analysis, tests: list[Finding]) -> None:
    errors = [test.standard.se or 1.0 for test in tests]
    # Coefficients on very different scales would flatten one another on a common axis.
    in_errors = max(errors) > 15 * min(errors)
    for row, (test, se) in enumerate(zip(tests, errors, strict=True)):
        unit = se if in_errors else 1.0
        sides = [("Standard", test.standard, STANDARD, -0.16, "s")]
        for name, side, colour, shift, marker in [
            *sides,
            ("Selective", test.selective, SELECTIVE, 0.16, "o"),
        ]:
            if side is None or side.ci is None:
                continue
            ax.plot(np.divide(side.ci, unit), [row + shift] * 2, color=colour, lw=1, ls=":")
            for piece in getattr(side, "ci_pieces", None) or [side.ci]:
                ax.plot(np.divide(piece, unit), [row + shift] * 2, color=colour, lw=2)
            if side.estimate is not None:
                label = name if row == 0 else None
                ax.plot(side.estimate / unit, row + shift, marker, color=colour, label=label)
    ax.axvline(0, color=GUIDE, lw=0.8)
    names = [_label(t.name, 32) + (f"\n({words(t.verdict)})" if t.verdict else "") for t in tests]
    ax.set_yticks(range(len(tests)), names)
    ax.set_ylim(len(tests) - 0.5, -0.5)
    scale = ", in standard errors" if in_errors else ""
    ax.set_xlabel(f"Estimate and {100 * (1 - analysis.alpha):g}% interval{scale}")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _curves(ax: "Axes", analysis: Analysis, tests: list[Finding]) -> None:
    if (screen := analysis.screen) is None:
        return
    start = max(screen.log10_p, min(-6.0, np.log10(analysis.alpha0) - 1)) * (1 - 1e-9)
    log_alpha0 = np.linspace(start, start * 1e-6, 400)
    handles, lowest = [], np.log10(analysis.alpha)
    for test, colour in zip(tests, PALETTE, strict=False):
        f = min(test.f, screen.f * screen.df1 / test.m)  # rounding can push it just past
        found = p_values(screen.f, screen.df1, screen.df2, f, test.m, 10**log_alpha0)
        curve = np.maximum(found.log_selective / np.log(10), _LOWEST_LOG10)
        handles += ax.plot(log_alpha0, curve, color=colour)
        standard = max(test.standard.log10_p, _LOWEST_LOG10)
        ax.axhline(standard, color=colour, ls=":", lw=1)
        lowest = min(lowest, standard)
    handles.append(ax.axhline(np.log10(analysis.alpha), color=GUIDE, ls="--", lw=0.8))
    handles.append(ax.axvline(np.log10(analysis.alpha0), color=GUIDE, lw=0.8))
    _log_ticks(ax.set_xticks, int(np.floor(min(start, np.log10(analysis.alpha0)))))
    _log_ticks(ax.set_yticks, int(np.floor(lowest)))
    ax.set(xlabel="Screening level, alpha0", ylabel="Selective p (dotted: standard p)")
    names = [_label(test.name, 22) for test in tests]
    names += [f"alpha = {analysis.alpha:g}", f"alpha0 = {analysis.alpha0:g}"]
    ax.legend(handles, names, loc="upper left", bbox_to_anchor=(1, 1))
