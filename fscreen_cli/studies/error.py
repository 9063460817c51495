"""Type 1 error given the screen (Section 5.1, Appendices A, B and D)."""

from collections import defaultdict

import numpy as np

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.study import Line, Listing, Panel, Study
from fscreen_cli.core import known_variance
from fscreen_cli.core.arrays import Floats
from fscreen_cli.core.tails import log_tail
from fscreen_cli.studies.designs import Design
from fscreen_cli.studies.sampling import Draws, chunks
from fscreen_cli.studies.tallies import FEWEST, Average, Run, rarely_passes

_PLOTTED_DRAWS = 200_000
_TITLES = {
    "selective": "Selective",
    "standard": "Standard",
    "bonferroni_two": "Bonferroni, screen and follow-up",
    "bonferroni": "Bonferroni, every follow-up",
    "scheffe": "Scheffé",
    "closed": "Closed testing",
    "heller_true": "Heller et al., true variance",
    "heller_plug_in": "Heller et al., plug-in variance",
    "heller_conservative": "Heller et al., conservative variance",
}


def study(design: Design, run: Run) -> Study:
    if design.effect:
        raise InputError(
            f"The tested effect is {design.effect:g}, but a Type 1 error needs it to be 0. Start "
            "--beta with 0 (as in 0,0.1), or make the first two --means equal."
        )
    passing, rates = Average(), {method: Average() for method in _TITLES}
    kept: dict[str, list[Floats]] = defaultdict(list)
    drawn = 0
    for size, draws in chunks(design, run.reps, run.generator()):
        passing.add(passed := draws.passes(design, run.alpha0))
        for method, p in _p_values(design, draws.at(passed), run.alpha0).items():
            if run.wants_plot and rates[method].count < _PLOTTED_DRAWS:
                kept[method].append(p)
            rates[method].add(p < run.alpha)
        run.progress((drawn := drawn + size) / run.reps)
    if (count := rates["selective"].count) < FEWEST:
        raise rarely_passes(count, run.reps, "use more --reps")
    listings = [
        Listing(
            "error",
            "Type 1 error given the screen",
            {"method": "", "label": "Test", "rate": "Rejects"},
            [[method, title, rates[method].mean()] for method, title in _TITLES.items()],
        ),
        Listing(
            "screen",
            "",
            {"label": "Screen", "passed": "Data sets", "rate": "Share"},
            [["Passed", count, passing.mean()]],
        ),
    ]
    note = (
        f"The tested effect is truly 0, so a valid test rejects in {run.alpha:g} of these or fewer."
    )
    panels = [_panels(kept)] if run.wants_plot else []
    return Study("error", run.describe(design), run.facts(design), listings, note, panels)


def _p_values(design: Design, draws: Draws, alpha0: float) -> dict[str, Floats]:
    q, nu = design.q, design.nu
    found = draws.p_values(design, alpha0)
    standard, r = np.exp(found.log_standard), draws.t**2 / nu
    g = r + draws.remainder
    variances = {
        "heller_true": design.sigma**2 + 0 * g,
        "heller_plug_in": draws.residual / nu,
        "heller_conservative": draws.residual * (1 + g) / (nu + q),
    }
    c = known_variance.critical(alpha0, q)
    return {
        "selective": np.exp(found.log_selective),
        "standard": standard,
        "bonferroni_two": np.minimum(2 * standard, 1),
        "bonferroni": np.minimum(design.family * standard, 1),
        "scheffe": np.exp(log_tail(r, q, nu)),
        "closed": np.maximum(standard, np.exp(log_tail(g, q, nu))),
    } | {
        method: known_variance.selective_p(
            r * draws.residual / v, draws.remainder * draws.residual / v, c
        )
        for method, v in variances.items()
    }


def _panels(kept: dict[str, list[Floats]]) -> list[Panel]:
    levels = np.linspace(0, 1, 401)
    lines = [
        Line(title, levels, np.nanquantile(np.concatenate(kept[method]), levels), colour)
        for colour, (method, title) in enumerate(_TITLES.items())
    ]
    parts = {
        "Standard and selective": lines[:2],
        "Corrections for multiplicity": [lines[0], *lines[2:6]],
        "Chi-square screening": [lines[0], *lines[6:]],
    }
    return [
        Panel(title, "Uniform quantile", "p-value, given the screen", shown, diagonal=True)
        for title, shown in parts.items()
    ]
