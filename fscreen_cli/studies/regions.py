"""Rejection regions of the screen and of both tests, for two coefficients (geometry appendix)."""

from collections.abc import Iterator

import numpy as np

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.analysis.study import Entry, Listing, Panel, Region, Study
from fscreen_cli.core import known_variance, pvalues
from fscreen_cli.core.arrays import Flags, Floats, blocks
from fscreen_cli.core.tails import critical_t
from fscreen_cli.studies.designs import Design, Regression
from fscreen_cli.studies.sampling import chunks, threshold
from fscreen_cli.studies.tallies import FEWEST, Average, Run, rarely_passes

_NAMES = ("screen", "standard", "selective")


def study(design: Design, run: Run, is_known: bool) -> Study:
    """With `is_known`, the paper's picture: two observations, X = I and a known variance."""
    if design.q != 2:
        raise InputError(
            f"The screen has {design.q} term(s), but regions needs --p 2 or three --groups."
        )
    nu = None if is_known else design.nu
    overall, given = ({name: Average() for name in _NAMES} for _ in range(2))
    for w2, d in _statistics(design, run, is_known):
        rejected = _rejects(w2, d, nu, run)
        for name, rejects in zip(_NAMES, rejected, strict=True):
            overall[name].add(rejects)
            given[name].add(rejects[rejected[0]])
        run.progress(overall["screen"].count / run.reps)
    if given["screen"].count < FEWEST:
        raise rarely_passes(given["screen"].count, run.reps, "use more --reps")
    rows: list[list[Entry]] = [[name, overall[name].mean(), given[name].mean()] for name in _NAMES]
    columns = {
        "region": "Region",
        "probability": "Of all data sets",
        "given_screen": "Given the screen",
    }
    listing = Listing("regions", "How often the data fall in each rejection region", columns, rows)
    facts, shown = run.facts(design), str(design)
    if is_known:
        facts["n"], shown = None, f"known variance, {shown.partition(', ')[2]}"
    note = "" if run.wants_plot else "Add --plot FILE to see the regions."
    panels = [_panels(design, nu, run)] if run.wants_plot else []
    return Study("regions", run.describe(shown), facts, [listing], note, panels)


def _statistics(design: Design, run: Run, is_known: bool) -> Iterator[tuple[Floats, Floats]]:
    """The squared test statistics of the tested direction and of the other one."""
    rng = run.generator()
    if is_known and isinstance(design, Regression):
        for block in blocks(run.reps, 200_000):
            z = rng.normal(np.divide(design.beta, design.sigma), 1, (block.stop - block.start, 2))
            yield z[:, 0] ** 2, z[:, 1] ** 2
    else:
        for _, draws in chunks(design, run.reps, rng):
            yield draws.t**2, draws.remainder * design.nu


def _rejects(w2: Floats, d: Floats, nu: int | None, run: Run) -> tuple[Flags, Flags, Flags]:
    if nu is None:
        c = known_variance.critical(run.alpha0, 2)
        selective = known_variance.selective_p(w2, d, c)
        return w2 + d >= c, known_variance.standard_p(w2) < run.alpha, selective < run.alpha
    found = pvalues.p_values((w2 + d) / 2, 2, nu, w2, 1, run.alpha0)
    level = np.log(run.alpha)
    return found.passed, found.log_standard < level, found.log_selective < level


def _panels(design: Design, nu: int | None, run: Run) -> list[Panel]:
    radius = np.sqrt(
        threshold(design, run.alpha0) * nu if nu else known_variance.critical(run.alpha0, 2)
    )
    reach = 1.3 * max(radius, float(critical_t(run.alpha * run.alpha0, nu or 1e7)[0]))
    axis = np.linspace(-1, 1, 601) * min(reach, 6 * radius)
    x, y = np.meshgrid(axis, axis)
    passed, *tests = _rejects(x * x, y * y, nu, run)
    letter = "t" if nu else "z"
    return [
        Panel(
            f"{name} test",
            f"{letter} of the tested coefficient",
            f"{letter} of the other direction",
            regions=[
                Region("Screen passed", axis, passed, None),
                Region(f"{name} test rejects", axis, inside, colour),
            ],
        )
        for name, inside, colour in zip(("Standard", "Selective"), tests, (1, 0), strict=True)
    ]
