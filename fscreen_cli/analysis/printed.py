"""Checks printed p-values against the recomputed ones."""

import math
from collections.abc import Iterator, Sequence

from fscreen_cli.analysis.anova import screen_ratio
from fscreen_cli.analysis.errors import quoted
from fscreen_cli.analysis.numbers import PrintedP, Span
from fscreen_cli.analysis.problem import FollowUp, Problem
from fscreen_cli.analysis.summaries import Anova, Note, Regression
from fscreen_cli.analysis.vocabulary import Code
from fscreen_cli.core.tails import log_tail


def p_span(ratio: Sequence[float], m: float, nu: float) -> Span:
    """The p-value of a ratio given as value, low and high."""
    value, high, low = map(math.exp, log_tail(ratio, m, nu).tolist())
    return Span(value, low, high)


def anova_p(anova: Anova, *, exact: bool = False, swapped: bool = False) -> Span:
    nu = sum(group.n - 1 for group in anova.groups)
    return p_span(screen_ratio(anova, exact=exact, swapped=swapped), len(anova.groups) - 1, nu)


def is_far_closer(claimed: Span, near: Span, far: Span) -> bool:
    """Whether a printed p points to `near`, and not to `far`.

    A near miss counts, since a few missing cases shift p beyond rounding, while an SD in place
    of an SE shifts it by orders of magnitude.
    """
    near_gap, far_gap = (_log_gap(claimed, p) for p in (near, far))
    allowed = 0.25 * max(1.0, -math.log(max(claimed.high, 1e-300)))
    return far_gap > near_gap == 0 or (near_gap < allowed and far_gap > max(1.0, 4 * near_gap))


def _log_gap(a: Span, b: Span) -> float:
    if a.meets(b):
        return 0.0
    return math.log(max(a.low, b.low, 1e-320)) - math.log(max(min(a.high, b.high), 1e-320))


def check_printed(problem: Problem, screen_p: Span) -> Iterator[Note]:
    summary = problem.summary
    if isinstance(summary, Anova) and summary.reported_test:
        yield _other_test(summary.reported_test, summary.reported_p)
    elif summary.reported_p is not None:
        yield from _check_screen(problem, summary.reported_p, screen_p)
    if isinstance(summary, Regression):
        for term, row in zip(summary.terms, problem.follow_ups, strict=True):
            if term.reported_p is not None:
                yield from _check_term(problem, term.name, term.reported_p, FollowUp(*row))


def _other_test(test: str, printed: PrintedP | None) -> Note:
    subject = f"The printed p ({printed.text}) is" if printed else "The authors' comparison is"
    return Note(
        Code.OTHER_TEST,
        f"{subject} attributed to another test ({test}), so it was not checked against the "
        "F-test. The selective values apply only if an F-test was the screen.",
    )


def _disagreement(subject: str, printed: PrintedP, recomputed: Span) -> str:
    shown = f"{recomputed.value:.3g}" if recomputed.value > 1e-300 else "below 1e-300"
    return (
        f"The printed p of {subject} is {printed.text}, but the other numbers give {shown}, "
        "and rounding cannot explain the difference."
    )


def _effect(claimed: Span, recomputed: Span, level: float, decision: str) -> str:
    if claimed.low < level < claimed.high:
        return f"The printed value leaves {decision} open."
    changes = (claimed.high <= level) != (recomputed.value <= level)
    return f"This {'changes' if changes else 'does not change'} {decision}."


def _check_screen(problem: Problem, printed: PrintedP, recomputed: Span) -> Iterator[Note]:
    alpha0, summary = problem.settings.alpha0, problem.summary
    claimed = printed.span(alpha0)
    if claimed.meets(recomputed):
        return
    effect = _effect(claimed, recomputed, alpha0, "the screen's decision")
    yield Note(Code.MISMATCH, f"{_disagreement('the screen', printed, recomputed)} {effect}")
    if isinstance(summary, Anova):
        swapped = anova_p(summary, exact=problem.settings.exact, swapped=True)
        if is_far_closer(claimed, swapped, recomputed):
            given, other = ("SEs", "SDs") if summary.groups[0].spread_is_se else ("SDs", "SEs")
            yield Note(
                Code.SPREAD_LOOKS_SWAPPED,
                f"The printed p fits only if the {given} are really {other} (p would be about "
                f"{swapped.value:.3g}). They were used as {given}; check which they are.",
            )


def _check_term(problem: Problem, name: str, printed: PrintedP, test: FollowUp) -> Iterator[Note]:
    alpha = problem.settings.alpha
    claimed = printed.span(alpha)
    recomputed = p_span((test.r, test.r_low, test.r_high), test.m, problem.nu)
    if not claimed.meets(recomputed):
        yield Note(
            Code.MISMATCH,
            f"{_disagreement(quoted(name), printed, recomputed)} "
            f"{_effect(claimed, recomputed, alpha, 'the standard test result')} "
            "It does not change the screen's decision.",
        )
