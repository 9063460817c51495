import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import fscreen_cli
from fscreen_cli.core.estimates import conditional_mle
from fscreen_cli.core.intervals import confidence_sets, p_at
from fscreen_cli.core.tails import critical_ratio

LINES = (Path(__file__).parent.parent / "data" / "intervals.jsonl").read_text().splitlines()


@pytest.mark.parametrize("case", [json.loads(line) for line in LINES])
def test_reference_sets_and_estimates(case):
    given = {key: case[key] for key in ("model_f", "p", "df", "alpha0", "alpha")}
    found = fscreen_cli.lm(**given, estimate=case["t"], se=1, exact=True).tests[0].selective
    assert np.array(found.ci_pieces) == pytest.approx(np.array(case["ci_pieces"]), abs=1e-6)
    assert found.ci == (found.ci_pieces[0][0], found.ci_pieces[-1][1])
    assert found.estimate == pytest.approx(case["estimate"], abs=1e-5)


def test_coverage_given_the_screen_on_raw_data():
    rng = np.random.default_rng(3)
    x = np.column_stack([np.ones(100), rng.normal(size=(100, 5))])
    y = rng.normal(size=(100, 50_000))
    beta, rss, *_ = np.linalg.lstsq(x, y)
    t = beta[1] / np.sqrt(rss / 94 * np.linalg.inv(x.T @ x)[1, 1])
    f = (y.var(axis=0) * 100 - rss) / 5 / (rss / 94)
    critical = stats.f.isf(0.05, 5, 94)
    t, f = t[f >= critical], f[f >= critical]
    sets = confidence_sets(t, 5 * f - t**2, critical * 5 / 94, 94, 0.05)
    assert ((sets.low <= 0) & (sets.high >= 0)).sum() / t.size == pytest.approx(0.95, abs=0.013)
    assert (np.abs(t) < stats.t.isf(0.025, 94)).mean() == pytest.approx(0.72, abs=0.027)


def extremes():
    grid = product([1, 2, 30, 1e4, 1e7], [1, 2, 3000], [0.05, 1e-6], [1e-12, 0.3, 1e3], [0, 0.5, 1])
    nu, q, alpha0, excess, share = np.array(list(grid)).T
    c = critical_ratio(alpha0, q, nu)
    total = c * nu * (1 + excess)
    t = np.sqrt(total * np.where(q == 1, 1, share))
    t = np.where(q == 1, t, np.minimum(t, 1e4))
    keep = t <= 1e4
    return t[keep], np.maximum(total - t * t, 0)[keep], c[keep], nu[keep]


def test_extremes_are_finite_and_sensible():
    t, d, c, nu = extremes()
    low, high = confidence_sets(t, d, c, nu, 0.05).hull()
    theta, sigma = conditional_mle(t, d, c, nu)
    assert np.isfinite([low, high, theta, sigma]).all()
    assert ((low < t) & (t < high)).all()
    assert ((theta > -1e-6) & (theta < t + 1e-6)).all()


def test_the_scan_misses_no_piece_that_a_dense_grid_finds():
    for t, d, c, nu in zip(*extremes(), strict=True):
        sets = confidence_sets(t, d, c, nu, 0.05)
        grid = np.append(
            t + np.sinh(np.linspace(-12, 12, 2000)), np.linspace(-t - 5, 2 * t + 5, 2000)
        )
        within = ((grid[:, None] >= sets.low) & (grid[:, None] <= sets.high)).any(axis=1)
        assert (within == (p_at(grid, t, d, c, nu) >= 0.05)).all()


@pytest.mark.parametrize(("q", "nu", "share"), [(3000, 10, 0.001), (2, 1, 0.9), (40, 4000, 0.3)])
def test_estimate_solves_the_likelihood_equations_by_simulation(q, nu, share):
    c = critical_ratio(0.05, q, nu)[0]
    t = np.sqrt(1.001 * c * nu * share)
    d = 1.001 * c * nu - t * t
    (theta,), (sigma,) = conditional_mle(t, d, c, nu)
    rng = np.random.default_rng(0)
    w, z = rng.normal(theta, sigma, 2_000_000), sigma**2 * rng.chisquare(nu, 2_000_000)
    passed = w * w + d >= c * z
    for values, observed in ((w[passed], t), ((w * w + z)[passed], t * t + nu)):
        assert values.mean() == pytest.approx(observed, abs=4 * stats.sem(values))


def test_a_gap_far_narrower_than_the_scan_is_found():
    t, d, c, nu = 402.0, 0.0, 161.45, 1.0
    grid = np.linspace(196, 206, 200_001)
    alpha = p_at(grid, t, d, c, nu).min() * 1.0001
    sets = confidence_sets(t, d, c, nu, alpha)
    gap = grid[p_at(grid, t, d, c, nu) < alpha]
    assert (sets.high[0], sets.low[1]) == pytest.approx((gap[0], gap[-1]), abs=1e-4)
