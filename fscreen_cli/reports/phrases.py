"""Numbers and sentences for people, shared by every readable report."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from fscreen_cli.analysis.results import Analysis, Finding, Interval, Selective, Standard, Tally
from fscreen_cli.analysis.settings import Settings
from fscreen_cli.analysis.vocabulary import Adjust, Code, Status, Verdict

_MEANINGS = {
    Verdict.HOLDS: "is still significant once the screen is allowed for",
    Verdict.OVERTURNED: "is significant only if the screen is ignored",
    Verdict.BORDERLINE: "could go either way within rounding",
}
_ADJUSTMENTS = {
    Adjust.HOLM: "Holm's method, which controls the family-wise error rate",
    Adjust.BONFERRONI: "Bonferroni's method, which controls the family-wise error rate",
    Adjust.BY: "the Benjamini-Yekutieli method, which controls the false discovery rate",
    Adjust.SIDAK: "Šidák's method, whose control of the family-wise error rate needs a "
    "dependence assumption that is not proved here",
}


class Grid(NamedTuple):
    """A table as text. `right` holds the positions of right-aligned columns."""

    header: list[str]
    rows: list[list[str]]
    right: frozenset[int]


def words(name: str) -> str:
    return name.replace("_", " ")


def p_text(p: float, log10_p: float | None = None, near: float | None = None) -> str:
    """Three digits, or more where fewer would make p look equal to the level `near`."""
    if p >= 1e-4:
        digits = 3
        while near is not None and p != near and digits < 9 and float(f"{p:.{digits}g}") == near:
            digits += 1
        return f"{p:#.{digits}g}"
    if log10_p is None:
        if p < 1e-300:
            return "<1e-300"
        log10_p = math.log10(p)
    exponent = math.floor(log10_p)
    if (mantissa := round(10 ** (log10_p - exponent), 1)) >= 10:
        mantissa, exponent = 1.0, exponent + 1
    return f"{mantissa:.1f}e{exponent}"


def statistic_text(value: float) -> str:
    return f"{value:.2f}" if 1 <= value < 1e7 else f"{value:.3g}"


def value_text(value: float, se: float) -> str:
    """To about a hundredth of the standard error, and never 0.00 for what is not zero."""
    decimals = max(0, 1 - math.floor(math.log10(se)))
    if value == 0:
        return "0"
    if abs(value) < 0.5 * 10.0**-decimals:
        return f"{value:.1g}"
    if decimals > 7 or abs(value) >= 1e10:
        digits = max(1, math.floor(math.log10(abs(value))) - math.floor(math.log10(se)) + 1)
        return f"{value:.{min(digits, 15)}e}"
    return f"{value:.{decimals}f}"


def interval_text(ends: Interval, se: float) -> str:
    return f"[{value_text(ends[0], se)}, {value_text(ends[1], se)}]"


def judged_p(values: Standard | Selective, alpha: float) -> str:
    """The p-value on which the verdict rests: the adjusted one, if there is one."""
    if values.p_adjusted is None:
        return p_text(values.p, values.log10_p, alpha)
    return p_text(values.p_adjusted, values.log10_p_adjusted, alpha)


def range_text(selective: Selective, alpha: float) -> str:
    ends = selective.p_adjusted_range or selective.p_range
    return " to ".join(p_text(end, near=alpha) for end in ends) if ends else ""


def screen_line(analysis: Analysis) -> str:
    if (screen := analysis.screen) is None:
        return f"{words(analysis.status).capitalize()}: {analysis.notes[0].message}"
    return (
        f"Screen {'passed' if screen.passed else 'not passed'}: "
        f"F({screen.df1}, {screen.df2}) = {statistic_text(screen.f)}, "
        f"p = {p_text(screen.p, screen.log10_p, analysis.alpha0)}"
    )


def finding_line(analysis: Analysis, test: Finding) -> str:
    """One test in one sentence, for reports that have no table."""
    adjusted = "" if analysis.adjust is Adjust.NONE else f" ({analysis.adjust}-adjusted)"
    line = f"standard p = {judged_p(test.standard, analysis.alpha)}"
    if test.selective is None or test.verdict is None:
        return f"{line}{adjusted}; the screen was not passed"
    line += f", selective p = {judged_p(test.selective, analysis.alpha)}{adjusted}"
    if test.verdict is Verdict.BORDERLINE:
        line += f" ({range_text(test.selective, analysis.alpha)} within rounding)"
    return (
        f"{words(test.verdict)}: {line}, if it was reported only because the screen passed at "
        f"alpha0 = {analysis.alpha0:g}"
    )


def verdict_grid(analysis: Analysis) -> Grid:
    star, alpha = "" if analysis.adjust is Adjust.NONE else "*", analysis.alpha
    header = [_label(analysis), f"Standard p{star}"]
    rows = [[test.name, judged_p(test.standard, alpha)] for test in analysis.tests]
    if analysis.status is Status.OK:
        header += [f"Selective p{star}", "Verdict", "Min alpha0"]
        for row, test in zip(rows, analysis.tests, strict=True):
            if test.selective and test.verdict:
                row += [judged_p(test.selective, alpha), words(test.verdict)]
                row.append("-" if test.min_alpha0 is None else p_text(test.min_alpha0))
    return Grid(header, rows, frozenset([1, 2, 4]))


def estimate_grid(analysis: Analysis) -> Grid | None:
    if analysis.settings.p_only:
        return None
    level = f"[{100 * (1 - analysis.alpha):.10g}% CI]"
    header, rows = [_label(analysis), f"Standard est. {level}"], []
    if analysis.status is Status.OK:
        header.append(f"Selective est. {level}")
    for test in analysis.tests:
        if se := test.standard.se:
            sides = [test.standard] + ([test.selective] if test.selective else [])
            rows.append([test.name, *(_estimate_text(side, se) for side in sides)])
    return Grid(header, rows, frozenset()) if rows else None


def _label(analysis: Analysis) -> str:
    return "Comparison" if analysis.kind == "anova" else "Test"


def _estimate_text(values: Standard | Selective, se: float) -> str:
    estimate = "-" if values.estimate is None else value_text(values.estimate, se)
    if values.ci is None:
        return estimate
    has_gaps = isinstance(values, Selective) and len(values.ci_pieces or ()) > 1
    return f"{estimate} {interval_text(values.ci, se)}{' (gaps)' * has_gaps}"


def remarks(analysis: Analysis, details: bool) -> list[str]:
    """What changes the reading of the tables: rounding at the border, gaps, and the notes."""
    lines = []
    for test in analysis.tests:
        if (selective := test.selective) is None:
            continue
        if selective.p_range and (details or test.verdict is Verdict.BORDERLINE):
            ends = range_text(selective, analysis.alpha)
            lines.append(f"{test.name}: rounding allows a selective p from {ends}.")
        if len(pieces := selective.ci_pieces or ()) > 1 and (se := test.standard.se):
            shown = " and ".join(interval_text(piece, se) for piece in pieces)
            lines.append(f"{test.name}: the selective interval has gaps. Its pieces are {shown}.")
    for note in analysis.notes if analysis.screen else ():
        is_plain = note.code in (Code.NOT_SCREENED, Code.READING)
        lines.append(f"Note{'' if is_plain else f' ({note.code})'}: {note.message}")
    return lines


def footnotes(used: Iterable[Settings], tally: Tally) -> list[str]:
    used = list(used)
    if not used:
        return []
    alpha0 = " or ".join(dict.fromkeys(f"{settings.alpha0:g}" for settings in used))
    alpha = " or ".join(dict.fromkeys(f"{settings.alpha:g}" for settings in used))
    text = (
        "Selective values assume that the follow-up was reported only because the screen passed "
        f"at alpha0 = {alpha0}."
    )
    if tally.counts[Status.OK]:
        meanings = [f"'{v}' {_MEANINGS[v]}" for v in _MEANINGS if tally.counts[v]]
        text += f" At alpha = {alpha}, {'; '.join(meanings) or 'nothing is significant'}."
        text += " Min alpha0 is the smallest screening level at which a finding stands."
    methods = dict.fromkeys(s.adjust for s in used if s.adjust is not Adjust.NONE)
    return [text] + [
        f"* Adjusted within the analysis by {_ADJUSTMENTS[method]} (given the screen, for the "
        "selective column). Intervals are not adjusted."
        for method in methods
    ]


def summary_line(tally: Tally) -> str:
    counts = tally.counts
    tests = ", ".join(f"{counts[v]:,} {words(v)}" for v in Verdict if counts[v])
    others = [Status.NOT_SCREENED, Status.INVALID, Status.SKIPPED]
    analyses = [f"{counts[Status.OK]:,} passed the screen"]
    analyses += [f"{counts[status]:,} {words(status)}" for status in others if counts[status]]
    if counts[Code.MISMATCH]:
        analyses.append(f"{counts[Code.MISMATCH]:,} with a mismatch")
    noun = "analysis" if counts["analyses"] == 1 else "analyses"
    line = f"Summary: {counts['analyses']:,} {noun} ({', '.join(analyses)})."
    return f"{line} Verdicts: {tests}." if tests else line
