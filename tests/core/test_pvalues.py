import numpy as np
import pytest
from scipy import stats

from fscreen_cli import p_values


def test_all_400_reference_cases(report):
    path = "tests/data/p_values.csv"
    analyses = report("batch", path, "--exact")["analyses"]
    assert len(analyses) == 400
    for analysis in analyses:
        for side in ("standard", "selective"):
            expected = float(analysis["extra"][f"log10_p_{side}"])
            assert analysis["tests"][0][side]["log10_p"] == pytest.approx(
                expected, rel=1e-9, abs=1e-9
            )


def f_statistic(y, full, reduced):
    """By explicit projection of raw data, one data set in each column of y."""
    rss_full, rss_reduced = (
        ((y - x @ np.linalg.pinv(x) @ y) ** 2).sum(axis=0) for x in (full, reduced)
    )
    return (
        (rss_reduced - rss_full)
        / (full.shape[1] - reduced.shape[1])
        / rss_full
        * (len(y) - full.shape[1])
    )


def assert_only_selective_is_uniform(y, full, reduced):
    q, nu, m = full.shape[1] - 1, len(y) - full.shape[1], full.shape[1] - reduced.shape[1]
    found = p_values(f_statistic(y, full, full[:, :1]), q, nu, f_statistic(y, full, reduced), m)
    assert found.passed.sum() > 2000
    assert stats.kstest(np.exp(found.log_selective[found.passed]), "uniform").pvalue > 0.01
    assert stats.kstest(np.exp(found.log_standard[found.passed]), "uniform").pvalue < 1e-20


@pytest.mark.parametrize("m", [1, 3])
def test_selective_p_is_uniform_given_the_screen_in_regression(m):
    rng = np.random.default_rng(m)
    x = np.column_stack([np.ones(30), rng.normal(size=(30, 5)) + rng.normal(size=(30, 1))])
    y = 2 + 0.15 * x[:, [1]] + rng.normal(size=(30, 60_000))
    assert_only_selective_is_uniform(y, x, x[:, :-m])


def test_selective_p_is_uniform_given_the_screen_with_unequal_groups():
    group = np.repeat([0, 1, 2], [5, 23, 11])
    full = np.column_stack([np.ones(39), group == 2, group == 1])
    assert_only_selective_is_uniform(
        np.random.default_rng(5).normal(size=(39, 60_000)), full, full[:, :2]
    )


@pytest.mark.parametrize(
    ("n", "p", "r2", "f", "m"), [(100, 5, 0.12, 6.2, 1), (25, 4, 0.42, 4.0, 3)]
)
def test_agrees_with_monte_carlo_of_proposition_2_1(n, p, r2, f, m):
    nu, rng = n - p - 1, np.random.default_rng(1)
    w, z = rng.chisquare(m, 3_000_000), rng.chisquare(nu, 3_000_000)
    r, c = f * m / nu, stats.f.isf(0.05, p, nu) * p / nu
    d = r2 - r * (1 - r2)  # with a = 1
    hits = (w / z >= r)[(w + d * z) / ((1 - d) * z) >= c]
    found = np.exp(p_values(r2 / (1 - r2) * nu / p, p, nu, f, m).log_selective[0])
    assert found == pytest.approx(hits.mean(), abs=4 * hits.std() / np.sqrt(hits.size))


def test_no_selective_value_when_the_screen_fails():
    found = p_values([1.0, 5.0], 3, 40, 2.0)
    assert found.passed.tolist() == [False, True]
    assert np.isnan(found.log_selective).tolist() == [True, False]


def test_no_selective_value_for_a_follow_up_that_the_screen_cannot_contain():
    assert np.isnan(p_values(5.0, 3, 40, [16.0, 1.0], [1, 4]).log_selective).all()
