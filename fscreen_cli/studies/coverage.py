"""Coverage and width of intervals, bias and spread of estimates (Section 5.3, Appendix C)."""

from collections.abc import Iterator

import numpy as np

from fscreen_cli.analysis.study import Entry, Line, Listing, Panel, Study
from fscreen_cli.core.arrays import blocks
from fscreen_cli.core.estimates import conditional_mle
from fscreen_cli.core.intervals import confidence_sets, p_at
from fscreen_cli.core.tails import critical_t, log_t_tail
from fscreen_cli.studies.designs import Design
from fscreen_cli.studies.sampling import Draws, chunks, cost, threshold
from fscreen_cli.studies.tallies import FEWEST, Average, Run, plotted, rarely_passes

_METHODS = ("selective", "standard")
_NOMINAL = np.linspace(0.05, 0.95, 19)
_EFFECTS = (-1, -0.7, -0.5, -0.4, -0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1)
_GROWTH = (0.5, 1, 2, 3, 5)
_PLOT_REPS = 400
# A run is refused if passing is this rare and would take more than this many random numbers.
_RARE, _MOST_WORK = 0.005, 2e8


class _Measures:
    def __init__(self) -> None:
        self.covers, self.width, self.error = Average(), Average(), Average()
        self.covers_at_nominal = np.zeros(_NOMINAL.size)

    def row(self) -> list[Entry]:
        return [self.covers.mean(), self.width.mean(), self.error.mean(), self.error.sd()]


def study(design: Design, run: Run) -> Study:
    rng = run.generator()
    share = 0.4 if run.wants_plot else 1.0
    found = _simulate(design, run._replace(progress=lambda done: run.progress(share * done)), rng)
    columns = {
        "method": "Method",
        "coverage": "Coverage",
        "width": "Mean width",
        "bias": "Bias",
        "sd": "SD",
    }
    rows: list[list[Entry]] = [[method, *found[method].row()] for method in _METHODS]
    title = f"{100 * (1 - run.alpha):g}% intervals and estimates, given the screen"
    note = (
        "Here reps counts data sets that passed. Bias and SD describe the estimates. A selective "
        "set with gaps counts as its hull."
    )
    panels = _panels(design, run, found, rng) if run.wants_plot else []
    listings = [Listing("coverage", title, columns, rows)]
    return Study("coverage", run.describe(design), run.facts(design), listings, note, panels)


def _passing(design: Design, run: Run, rng: np.random.Generator) -> Iterator[Draws]:
    """Exactly `reps` data sets that passed, in small batches."""
    found = drawn = 0
    for size, draws in chunks(design, 10**18, rng):
        draws = draws.at(draws.passes(design, run.alpha0)).at(slice(run.reps - found))
        found, drawn = found + draws.se.size, drawn + size
        hopeful_rate = (found + FEWEST) / drawn
        if hopeful_rate < _RARE and (run.reps - found) / hopeful_rate * cost(design) > _MOST_WORK:
            raise rarely_passes(found, drawn, "ask for fewer --reps")
        yield from (draws.at(block) for block in blocks(draws.se.size, 500))
        if found == run.reps:
            return


def _simulate(design: Design, run: Run, rng: np.random.Generator) -> dict[str, _Measures]:
    measures = {method: _Measures() for method in _METHODS}
    nu, c, truth = design.nu, threshold(design, run.alpha0), design.effect
    margin = critical_t(run.alpha, nu)
    for draws in _passing(design, run, rng):
        t, d, se = draws.t, draws.remainder * nu, draws.se
        theta = truth / se
        selective = confidence_sets(t, d, c, nu, run.alpha).hull()
        results = {
            "selective": (selective, conditional_mle(t, d, c, nu)[0], p_at(theta, t, d, c, nu)),
            "standard": (
                (t - margin, t + margin),
                t,
                2 * np.exp(log_t_tail(np.abs(t - theta), nu)),
            ),
        }
        for method, ((low, high), estimate, p) in results.items():
            measure = measures[method]
            measure.covers.add((low <= theta) & (theta <= high))
            measure.width.add((high - low) * se)
            measure.error.add((estimate * se - truth)[np.isfinite(estimate)])
            measure.covers_at_nominal += (p[:, None] >= 1 - _NOMINAL).sum(axis=0) / run.reps
        run.progress(measures["standard"].covers.count / run.reps)
    return measures


def _panels(
    design: Design, run: Run, found: dict[str, _Measures], rng: np.random.Generator
) -> list[list[Panel]]:
    effects = [design.with_effect(effect * design.sigma) for effect in _EFFECTS]
    sizes = [each for factor in _GROWTH if (each := design.resized(factor)).nu >= 1]
    brief = Run(run.alpha0, run.alpha, min(run.reps, _PLOT_REPS), run.seed)
    swept = {}
    for position, each in enumerate(effects + sizes, 1):
        swept[each] = _simulate(each, brief, rng)
        run.progress(0.4 + 0.6 * position / len(effects + sizes))

    def lines(designs: list[Design], axis: str, column: int) -> list[Line]:
        x = [getattr(each, axis) for each in designs]
        return [
            Line(
                method.title(),
                x,
                [plotted(swept[each][method].row()[column]) for each in designs],
                colour,
            )
            for colour, method in enumerate(_METHODS)
        ]

    calibration = [
        Line(m.title(), _NOMINAL, found[m].covers_at_nominal, i) for i, m in enumerate(_METHODS)
    ]
    return [
        [
            Panel(
                "Coverage", "Nominal level", "Coverage given the screen", calibration, diagonal=True
            ),
            Panel("Width by effect", "Effect", "Mean width", lines(effects, "effect", 1)),
            Panel("Width by sample size", "n", "Mean width", lines(sizes, "n", 1)),
        ],
        [
            Panel(
                "Coverage by effect",
                "Effect",
                "Coverage",
                lines(effects, "effect", 0),
                level=1 - run.alpha,
            ),
            Panel("Bias of the estimate", "Effect", "Bias", lines(effects, "effect", 2), level=0),
            Panel("Spread of the estimate", "Effect", "SD", lines(effects, "effect", 3)),
        ],
    ]
