"""Turns the core's arrays into results, with verdicts and the notes that follow from them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from fscreen_cli.analysis.compute import LARGEST_STEPWISE_FAMILY, Screens, Tests, has_min_alpha0
from fscreen_cli.analysis.numbers import Span
from fscreen_cli.analysis.printed import check_printed
from fscreen_cli.analysis.problem import Problem
from fscreen_cli.analysis.results import Analysis, Finding, Interval, Screen, Selective, Standard
from fscreen_cli.analysis.settings import Settings
from fscreen_cli.analysis.summaries import NO_EXTRA, Anova, Note
from fscreen_cli.analysis.vocabulary import Adjust, Code, Status, Verdict

_LN10 = math.log(10)
_NOT_ADJUSTED: list[Any] = [None] * 6


def assemble(problems: Sequence[Problem], screens: Screens, tests: Tests) -> Iterator[Analysis]:
    rows = enumerate(_rows(tests))
    for problem, p, log_p, passed, undecided in zip(
        problems,
        np.exp(screens.log_p).T.tolist(),
        screens.log_p[0].tolist(),
        screens.passed.tolist(),
        screens.undecided.tolist(),
        strict=True,
    ):
        summary, settings, heading = problem.summary, problem.settings, problem.summary.heading
        is_anova = isinstance(summary, Anova)
        findings = []
        for position, name in enumerate(problem.names):
            index, row = next(rows)
            extra = NO_EXTRA if isinstance(summary, Anova) else summary.terms[position].extra
            findings.append(_finding(name, row, tests.pieces.get(index), settings, passed, extra))
        printed = summary.reported_p.text if summary.reported_p else None
        f = problem.g.value * problem.nu / problem.q
        notes = [*heading.notes]
        if undecided or not passed:
            notes[:0] = _screen_notes(settings, Span(*p), passed, undecided)
        if printed or not isinstance(summary, Anova) or summary.reported_test:
            notes += check_printed(problem, Span(*p))
        notes += problem.notes
        if settings.adjust is not Adjust.NONE or not settings.p_only:
            notes += _gaps_in_results(findings, settings)
        yield Analysis(
            heading.id,
            "anova" if is_anova else "lm",
            Status.OK if passed else Status.NOT_SCREENED,
            heading.source,
            settings,
            Screen(f, problem.q, problem.nu, p[0], log_p / _LN10, passed, printed),
            tuple(findings),
            tuple(notes),
            summary,
        )


def _rows(tests: Tests) -> list[list[Any]]:
    """Plain Python values for each test, in the order in which `_finding` takes them."""
    min_alpha0 = np.where(tests.log_min_alpha0 <= 0, np.exp(tests.log_min_alpha0), np.nan)
    columns = [tests.f, tests.m, min_alpha0, tests.estimate, tests.se, tests.margin]
    columns.append(tests.selective_estimate)
    for log_p in (tests.log_p, tests.log_adjusted):
        columns += [*np.exp(log_p), *log_p[:2] / _LN10]
    rows: list[list[Any]] = np.stack(columns, axis=1).tolist()
    return rows


def _finding(
    name: str,
    row: list[Any],
    pieces: list[Interval] | None,
    settings: Settings,
    passed: bool,
    extra: Mapping[str, str],
) -> Finding:
    f, m, min_alpha0, estimate, se, margin, selective_estimate = row[:7]
    standard_p, selective_p, low, high, standard_log10, selective_log10 = row[7:13]
    is_adjusted, is_rounded = settings.adjust is not Adjust.NONE, not settings.exact
    adjusted = row[13:] if is_adjusted else _NOT_ADJUSTED
    min_alpha0 = None if math.isnan(min_alpha0) else min_alpha0
    ci = None if math.isnan(se) else (estimate - margin, estimate + margin)
    standard = Standard(
        standard_p, standard_log10, adjusted[0], adjusted[4], ci and estimate, ci and se, ci
    )
    if not passed:
        return Finding(name, f, int(m), None, min_alpha0, standard, None, extra)
    selective = Selective(
        selective_p,
        selective_log10,
        adjusted[1],
        adjusted[5],
        (low, high) if is_rounded else None,
        (adjusted[2], adjusted[3]) if is_rounded and is_adjusted else None,
        None if math.isnan(selective_estimate) else selective_estimate,
        (pieces[0][0], pieces[-1][1]) if pieces else None,
        tuple(pieces) if pieces else None,
    )
    verdict = _verdict(settings.alpha, *row[13:17])
    return Finding(name, f, int(m), verdict, min_alpha0, standard, selective, extra)


def _verdict(alpha: float, standard: float, selective: float, low: float, high: float) -> Verdict:
    if standard >= alpha:
        return Verdict.NOT_SIGNIFICANT
    if low < alpha <= high:
        return Verdict.BORDERLINE
    return Verdict.HOLDS if selective < alpha else Verdict.OVERTURNED


def _screen_notes(settings: Settings, p: Span, passed: bool, undecided: bool) -> Iterator[Note]:
    if not passed:
        yield Note(
            Code.NOT_SCREENED,
            f"No selective value exists, because the screen was not passed at alpha0 = "
            f"{settings.alpha0:g} and selective values are conditional on passing it.",
        )
    if undecided:
        yield Note(
            Code.SCREEN_BORDERLINE,
            f"Rounding leaves it open whether the screen was passed: its p could be anything "
            f"from {p.low:.3g} to {p.high:.3g}. More digits would settle it.",
        )


def _gaps_in_results(findings: list[Finding], settings: Settings) -> Iterator[Note]:
    if not has_min_alpha0(len(findings), settings.adjust):
        yield Note(
            Code.NOT_COMPUTED,
            f"min_alpha0 is not computed for a stepwise adjustment of more than "
            f"{LARGEST_STEPWISE_FAMILY} tests.",
        )
    for finding in findings:
        if finding.selective and finding.selective.ci and finding.selective.estimate is None:
            message = f"The selective estimate of {finding.name} did not converge."
            yield Note(Code.NOT_COMPUTED, message)
