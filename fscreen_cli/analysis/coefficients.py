"""One F statistic, estimate and standard error from whatever was reported about a term."""

import math
from functools import lru_cache
from typing import NamedTuple

from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.analysis.numbers import SLACK, Span
from fscreen_cli.analysis.summaries import Note, Term
from fscreen_cli.analysis.vocabulary import Code
from fscreen_cli.core.tails import critical_t

# An estimate is kept as printed unless its rounding span exceeds this share of its size.
_COARSE = 0.04
_SCREEN_UNAFFECTED = "This does not change the screen's decision."


class Statistic(NamedTuple):
    f: Span
    estimate: float = math.nan
    se: float = math.nan


class _Reading(NamedTuple):
    """|t| according to some of the reported numbers."""

    label: str
    size: Span


def statistic(term: Term, nu: int, exact: bool, notes: list[Note]) -> Statistic:
    """The most precise of redundant numbers is used; disagreements are added to `notes`."""
    if term.f is not None and term.t is None and term.estimate is None and term.ci is None:
        return Statistic(term.f.span(exact).size())
    typed = _readings(term, nu, exact=False)
    readings = _readings(term, nu, exact=True) if exact else typed
    best = min(range(len(typed)), key=lambda i: typed[i].size.width)
    used = readings[best]
    if not math.isfinite(used.size.value):
        raise InputError(
            f"{quoted(term.name)} has a standard error of 0. Give more digits, or its t.", term.line
        )
    problems = [
        f"{other.label} gives |t| = {other.size.value:.4g}"
        for other in readings
        if not other.size.meets(used.size)
    ]
    problems += _other_problems(term, exact)
    if problems:
        message = (
            f"For {quoted(term.name)}, |t| = {used.size.value:.4g} from {used.label} was used, but "
            f"{', and '.join(problems)}. Rounding cannot explain that. {_SCREEN_UNAFFECTED}"
        )
        notes.append(Note(Code.MISMATCH, message))
    return Statistic(used.size.mapped(lambda t: t * t), *_scale(term, nu, used.size.value))


@lru_cache(maxsize=1024)
def _interval_width_in_se(level: float, nu: int) -> float:
    return 2 * float(critical_t(1 - level, nu)[0])


def _midpoint(term: Term, exact: bool) -> Span | None:
    if term.ci is None:
        return None
    low, high = (end.span(exact) for end in term.ci)
    return Span(*((a + b) / 2 for a, b in zip(low, high, strict=True)))


def _estimate(term: Term, exact: bool) -> Span | None:
    return term.estimate.span(exact) if term.estimate else _midpoint(term, exact)


def _errors(term: Term, nu: int, exact: bool) -> dict[str, Span]:
    """The standard error, by each source that gives it."""
    errors = {}
    if term.se is not None:
        errors["the SE"] = term.se.span(exact).size()
    if term.ci is not None:
        low, high = (end.span(exact) for end in term.ci)
        width = Span(high.value - low.value, max(high.low - low.high, 0.0), high.high - low.low)
        errors["the interval"] = width.scaled(1 / _interval_width_in_se(term.ci_level, nu))
    return errors


def _readings(term: Term, nu: int, exact: bool) -> list[_Reading]:
    readings = []
    if term.t is not None:
        readings.append(_Reading(f"t = {term.t.text}", term.t.span(exact).size()))
    if term.f is not None:
        readings.append(_Reading(f"F = {term.f.text}", term.f.span(exact).size().mapped(math.sqrt)))
    if (estimate := _estimate(term, exact)) is not None:
        for label, se in _errors(term, nu, exact).items():
            readings.append(_Reading(f"the estimate with {label}", estimate.size().over(se)))
    return readings


def _other_problems(term: Term, exact: bool) -> list[str]:
    problems = []
    estimate, middle = _estimate(term, exact), _midpoint(term, exact)
    if estimate is not None and term.t is not None and estimate.value * term.t.value < 0:
        problems.append("t and the estimate have opposite signs")
    if estimate is not None and middle is not None and term.ci is not None:
        slack = SLACK * max(abs(end.value) for end in term.ci)
        if estimate.low > middle.high + slack or middle.low > estimate.high + slack:
            problems.append(f"the interval is centred on {middle.value:.4g}, not on the estimate")
    return problems


def _scale(term: Term, nu: int, size: float) -> tuple[float, float]:
    """An estimate and a standard error whose ratio is the |t| in use."""
    estimate = _estimate(term, exact=False)
    se = min(_errors(term, nu, False).values(), key=lambda s: s.relative_width, default=None)
    if se is not None and not se.value:
        se = None
    sign = (estimate and estimate.value) or (term.t and term.t.value) or 0.0
    if estimate is not None and se is not None:
        if math.isclose(abs(estimate.value), size * se.value, rel_tol=1e-12):
            return estimate.value, se.value
        if size and estimate.relative_width <= max(se.relative_width, _COARSE):
            return estimate.value, abs(estimate.value) / size
    if se is not None and (sign or not size):
        return math.copysign(size * se.value, sign), se.value
    if estimate is not None and estimate.value and size:
        return estimate.value, abs(estimate.value) / size
    return math.nan, math.nan
