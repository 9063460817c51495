"""Reduces a regression's reported numbers to a problem, checking those that say the same thing."""

import math
from functools import lru_cache
from typing import NamedTuple

from fscreen_cli.analysis.coefficients import Statistic, statistic
from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.analysis.numbers import SLACK, Span
from fscreen_cli.analysis.problem import LARGEST_RATIO, FollowUp, Problem
from fscreen_cli.analysis.settings import Settings
from fscreen_cli.analysis.summaries import Note, Regression, Term
from fscreen_cli.analysis.vocabulary import Code
from fscreen_cli.core.tails import critical_ratio


class _Reading(NamedTuple):
    """g according to one reported number."""

    label: str
    g: Span
    typed_width: float


def reduce_regression(model: Regression, settings: Settings) -> Problem:
    notes: list[Note] = []
    screen = _screen(model, settings, notes)
    follow_ups = []
    for term in model.terms:
        found = statistic(term, model.df, settings.exact, notes)
        follow_ups.append(_follow_up(model, settings, screen, term, found, notes))
    names = [term.name for term in model.terms]
    return Problem(model, settings, model.p, model.df, screen.g, names, follow_ups, notes)


def _odds(r2: float) -> float:
    return max(r2, 0.0) / (1 - r2) if r2 < 1 else LARGEST_RATIO


def _readings(model: Regression, exact: bool) -> list[_Reading]:
    q, nu = model.p, model.df
    conversions = {
        "model_f": lambda f: max(f, 0.0) * q / nu,
        "r2": _odds,
        "adj_r2": lambda adjusted: _odds((q + adjusted * nu) / (q + nu)),
    }
    return [
        _Reading(
            f"{model.heading.source.spell(key)} {number.text}",
            number.span(exact).mapped(to_g),
            number.span().mapped(to_g).width,
        )
        for key, to_g in conversions.items()
        if (number := getattr(model, key)) is not None
    ]


def _screen(model: Regression, settings: Settings, notes: list[Note]) -> _Reading:
    """The most precise reading if all agree. Otherwise the first, which is the most direct."""
    readings = _readings(model, settings.exact)
    if all(a.g.meets(b.g) for a in readings for b in readings):
        return min(readings, key=lambda reading: reading.typed_width)
    used, *others = readings
    to_f = model.df / model.p
    implied = ", and ".join(f"{o.label} implies F = {o.g.value * to_f:.4g}" for o in others)
    notes.append(
        Note(
            Code.MISMATCH,
            f"These cannot all be true within rounding: {used.label} was used "
            f"(F = {used.g.value * to_f:.4g}), but {implied}. "
            + _effect_on_screen(model, settings, [reading.g for reading in readings]),
        )
    )
    return used


@lru_cache(maxsize=1024)
def _critical(alpha0: float, q: int, nu: int) -> float:
    return float(critical_ratio(alpha0, q, nu)[0])


def _effect_on_screen(model: Regression, settings: Settings, ratios: list[Span]) -> str:
    c = _critical(settings.alpha0, model.p, model.df)
    changes = len({g.value >= c for g in ratios}) > 1
    return f"This {'changes' if changes else 'does not change'} the screen's decision."


def _follow_up(
    model: Regression,
    settings: Settings,
    screen: _Reading,
    term: Term,
    found: Statistic,
    notes: list[Note],
) -> FollowUp:
    g, q, nu = screen.g, model.p, model.df
    r = found.f.mapped(lambda f: min(f * term.m / nu, LARGEST_RATIO))
    if r.low > g.high * (1 + SLACK):
        raise _too_large(model, screen, term, found)
    if term.m == q:
        if not r.meets(g):
            message = (
                f"{quoted(term.name)} covers all {q} screened term(s), so its F = "
                f"{found.f.value:.4g} should equal the screen's {g.value * nu / q:.4g} within "
                f"rounding. {_effect_on_screen(model, settings, [g, r])}"
            )
            notes.append(Note(Code.MISMATCH, message))
        return FollowUp(term.m, *r, 0.0, 0.0, 0.0, found.estimate, found.se)
    if r.value > g.value * (1 + SLACK):
        message = (
            f"As typed, {quoted(term.name)} explains more than the whole model, which rounding "
            "can account for. It is taken to carry the screen alone."
        )
        notes.append(Note(Code.WITHIN_ROUNDING, message))
    if term.f is not None and term.f.error and _same_f(found.f, g.scaled(nu / q)):
        message = (
            f"{model.heading.source.spell('f')} {term.f.text} matches the model's own F "
            f"({g.value * nu / q:.4g}). It should be the follow-up test's F (t squared for one "
            f"coefficient); the model's belongs in {model.heading.source.spell('model_f')}."
        )
        notes.append(Note(Code.F_LOOKS_LIKE_MODEL_F, message))
    remainder = max(g.value - r.value, 0.0)
    return FollowUp(term.m, *r, remainder, 0.0, LARGEST_RATIO, found.estimate, found.se)


def _same_f(follow_up: Span, screen: Span) -> bool:
    return follow_up.meets(screen) or math.isclose(follow_up.value, screen.value, rel_tol=1e-3)


def _too_large(model: Regression, screen: _Reading, term: Term, found: Statistic) -> InputError:
    spell = model.heading.source.spell
    given = [key for key in ("f", "t", "estimate", "se", "ci") if getattr(term, key) is not None]
    return InputError(
        f"{quoted(term.name)} explains more than the whole model: its F is {found.f.value:.5g} "
        f"(from {', '.join(map(spell, given))}), but {screen.label} allows at most "
        f"{screen.g.high * model.df / term.m:.5g}. Check that both come from the same fit, that "
        "the term is covered by the screen, and that its standard error is the ordinary one.",
        term.line,
    )
