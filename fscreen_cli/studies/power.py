"""The chance of passing the screen, and power given it (Section 5.2, Proposition 2.2)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fscreen_cli.analysis.study import Entry, Line, Listing, Panel, Study
from fscreen_cli.studies.designs import Design
from fscreen_cli.studies.sampling import chunks
from fscreen_cli.studies.tallies import Average, Run, plotted, rarely_passes

_EFFECTS = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8)
_GROWTH = (1, 2, 4, 8, 16)
_COLUMNS = {
    "pass": "Passes",
    "pass_split": "Passes, split",
    "power": "Power",
    "power_split": "Power, split",
}


class _Rates(NamedTuple):
    passing: Average
    passing_split: Average
    power: Average
    power_split: Average


def study(design: Design, run: Run, levels: Sequence[float], effects: Sequence[float]) -> Study:
    effects = sorted(
        set(effects or [design.effect, *(round(e * design.sigma, 12) for e in _EFFECTS)])
    )
    held = design.effect or 0.2 * design.sigma
    growing = [design.with_effect(held).resized(factor) for factor in _GROWTH]
    designs = [design.with_effect(effect) for effect in effects] + growing
    rng, results = run.generator(), []
    for position, each in enumerate(designs):
        results.append(_simulate(each, run, levels, rng))
        run.progress((position + 1) / len(designs))
    by_effect, by_size = results[: len(effects)], results[len(effects) :]
    if not any(result[level].power.mean() for result in by_effect for level in levels):
        passed = max(result[level].power.count for result in by_effect for level in levels)
        raise rarely_passes(passed, run.reps, "use more --reps")
    rows: list[list[Entry]] = [
        [level, effect, *(average.mean() for average in result[level])]
        for level in levels
        for effect, result in zip(effects, by_effect, strict=True)
    ]
    growth: list[list[Entry]] = [
        [each.n, *(average.mean() for average in result[levels[0]])]
        for each, result in zip(growing, by_size, strict=True)
    ]
    listings = [
        Listing(
            "power",
            "Power given the screen",
            {"alpha0": "alpha0", "effect": "Effect"} | _COLUMNS,
            rows,
        ),
        Listing(
            "growth",
            f"As n grows, at effect {held:g} and alpha0 = {levels[0]:g}",
            {"n": "n"} | _COLUMNS,
            growth,
        ),
    ]
    note = (
        "Power is the selective test's. 'Split' screens on half of the data and tests on the other "
        "half. A dash means too few data sets passed, or halves too small to fit."
    )
    facts = run.facts(design) | {"alpha0": list(levels), "effects": effects}
    description = run.describe(design, ",".join(f"{level:g}" for level in levels))
    return Study("power", description, facts, listings, note, [_panels(rows, levels, run.alpha)])


def _simulate(
    design: Design, run: Run, levels: Sequence[float], rng: np.random.Generator
) -> dict[float, _Rates]:
    # The second half is independent of the first, so its power is the same at every level.
    power_split = Average()
    rates = {level: _Rates(Average(), Average(), Average(), power_split) for level in levels}
    for _, draws in chunks(design, run.reps, rng):
        for level, rate in rates.items():
            rate.passing.add(passed := draws.passes(design, level))
            rate.power.add(
                draws.at(passed).p_values(design, level).log_selective < np.log(run.alpha)
            )
    if halves := design.halves():
        for _, draws in chunks(halves[0], run.reps, rng):
            for level, rate in rates.items():
                rate.passing_split.add(draws.passes(halves[0], level))
        for _, draws in chunks(halves[1], run.reps, rng):
            power_split.add(draws.p_values(halves[1], run.alpha0).log_standard < np.log(run.alpha))
    return rates


def _panels(rows: list[list[Entry]], levels: Sequence[float], alpha: float) -> list[Panel]:
    table = np.array([[plotted(entry) for entry in row] for row in rows])

    def line(name: str, level: float, column: int, colour: int, style: str = "-") -> Line:
        own = table[table[:, 0] == level]
        return Line(name, own[:, 1], own[:, column], colour, style)

    passing, power = [], []
    for colour, level in enumerate(levels):
        passing.append(line(f"All data, alpha0 = {level:g}", level, 2, colour))
        passing.append(line(f"Split, alpha0 = {level:g}", level, 3, colour, "--"))
        power.append(line(f"Selective, alpha0 = {level:g}", level, 4, colour))
    power.append(line("Split, any alpha0", levels[0], 5, 6, "--"))
    return [
        Panel("Passing the screen", "Effect", "Probability", passing),
        Panel("Power given the screen", "Effect", "Probability", power, level=alpha),
    ]
