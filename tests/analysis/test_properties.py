from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

import fscreen_cli


@st.composite
def layouts(draw):
    size = draw(st.integers(2, 5))

    def values(low, high):
        return draw(st.lists(st.integers(low, high), min_size=size, max_size=size))

    means, sds = values(-25, 25), values(8, 25)
    return {"n": values(2, 25), "mean": [m / 10 for m in means], "sd": [s / 10 for s in sds]}


def by_formula(g, r, q, m, nu):
    """The method as written, on scipy.stats. NaN outside the inputs that pass the screen."""
    c = stats.f.isf(0.05, q, nu) * q / nu
    r0 = np.maximum(0, c - (1 + c) * (g - r) / (1 + g))
    p = stats.f.sf(r * nu / m, m, nu) / stats.f.sf(r0 * nu / m, m, nu)
    return np.where((g >= c) & (r <= g * (1 + 1e-12)), p, np.nan)


def assert_within(p, test):
    low, high = test.selective.p_range
    assert not (p < low * (1 - 1e-9)).any()
    assert not (p > high * (1 + 1e-9)).any()


@given(layouts(), st.sampled_from([-1.0, 1e-7, -3e9]))
def test_results_scale_and_flip_with_the_outcome(layout, factor):
    original = fscreen_cli.anova(**layout, exact=True)
    assume(original.screen.passed)
    scaled = {
        "mean": np.multiply(layout["mean"], factor),
        "sd": np.multiply(layout["sd"], abs(factor)),
    }
    for a, b in zip(
        original.tests, fscreen_cli.anova(**layout | scaled, exact=True).tests, strict=True
    ):
        assert b.selective.p == pytest.approx(a.selective.p, rel=1e-8)
        assert b.selective.estimate / factor == pytest.approx(a.selective.estimate, abs=1e-6)
        assert sorted(np.divide(b.selective.ci, factor)) == pytest.approx(a.selective.ci, abs=1e-6)


@given(layouts(), st.sampled_from([0.01, 0.05, 0.3]))
def test_zero_is_outside_the_set_exactly_when_p_is_below_alpha(layout, alpha):
    analysis = fscreen_cli.anova(**layout, alpha=alpha)
    assume(analysis.screen.passed)
    for test in analysis.tests:
        has_zero = any(low <= 0 <= high for low, high in test.selective.ci_pieces)
        assert has_zero == (test.selective.p >= alpha)
        assert test.selective.p >= test.standard.p


@given(layouts())
def test_no_anova_inside_the_rounding_box_leaves_the_range(layout):
    analysis = fscreen_cli.anova(**layout, p_only=True)
    assume(analysis.screen.passed)
    n, size = np.array(layout["n"]), len(layout["n"])
    corners = np.array(list(product([-1, 1], repeat=2 * size)))
    shifts = 0.05 * np.vstack([corners, np.random.default_rng(0).uniform(-1, 1, (500, 2 * size))])
    mean, sd = layout["mean"] + shifts[:, :size], layout["sd"] + shifts[:, size:]
    within = sd**2 @ (n - 1)
    g = (mean - (mean @ n / n.sum())[:, None]) ** 2 @ n / within
    pairs = [(a, b) for a in range(size) for b in range(a + 1, size)]
    for (a, b), test in zip(pairs, analysis.tests, strict=True):
        r = (mean[:, a] - mean[:, b]) ** 2 / (1 / n[a] + 1 / n[b]) / within
        assert_within(by_formula(g, r, size - 1, 1, n.sum() - size), test)


@given(
    st.integers(3, 60),
    st.integers(2, 6),
    st.integers(1, 5),
    st.integers(20, 90),
    st.floats(0.01, 1),
)
def test_no_regression_inside_the_rounding_box_leaves_the_range(nu, q, m, percent, share):
    assume(m < q)
    r2 = percent / 100
    f = round(share * r2 / (1 - r2) * nu / m, 1)
    analysis = fscreen_cli.lm(df=nu, p=q, r2=f"{r2:.2f}", f=f"{f:.1f}", m=m)
    assume(analysis.screen.passed)
    r2s, fs = np.meshgrid(r2 + np.linspace(-0.005, 0.005, 21), f + np.linspace(-0.05, 0.05, 101))
    assert_within(by_formula(r2s / (1 - r2s), np.abs(fs) * m / nu, q, m, nu), analysis.tests[0])


@given(layouts(), st.sampled_from(["none", "holm", "bonferroni", "by", "sidak"]))
def test_min_alpha0_is_where_the_verdict_turns(layout, adjust):
    settings = {"adjust": adjust, "exact": True, "p_only": True}
    for position, test in enumerate(fscreen_cli.anova(**layout, **settings).tests):
        if test.min_alpha0 is None:
            assert (test.standard.p_adjusted or test.standard.p) >= 0.05
        elif 1e-14 < test.min_alpha0 < 0.99:
            above, below = (
                fscreen_cli.anova(**layout, **settings, alpha0=test.min_alpha0 * factor).tests[
                    position
                ]
                for factor in (1.001, 0.999)
            )
            assert (above.verdict, below.verdict == "holds") == ("holds", False)
