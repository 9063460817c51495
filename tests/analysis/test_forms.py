"""Every way of giving the screen and the follow-up, against fits by statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from helpers import CESD
from scipy import stats

from fscreen_cli import anova, lm

RNG = np.random.default_rng(8)
DATA = pd.DataFrame(RNG.normal(size=(40, 4)), columns=list("abce")).eval(
    "y = 0.5 * a + 0.2 * b + e"
)
FIT = smf.ols("y ~ a + b + c", DATA).fit()
B, SE, T = FIT.params["a"], FIT.bse["a"], FIT.tvalues["a"]


def expected_p(screen_f, q, nu, f, m=1):
    g, r, c = screen_f * q / nu, f * m / nu, stats.f.isf(0.05, q, nu) * q / nu
    r0 = max(0, c - (1 + c) * (g - r) / (1 + g))
    return stats.f.sf(f, m, nu) / stats.f.sf(r0 * nu / m, m, nu)


@pytest.mark.parametrize(
    "screen",
    [
        {"n": 40, "r2": FIT.rsquared, "rse": 1.1},
        {"n": 40, "adj_r2": FIT.rsquared_adj},
        {"df": 36, "model_f": FIT.fvalue},
        {"n": 40, "df": 36, "r2": FIT.rsquared, "adj_r2": FIT.rsquared_adj, "model_f": FIT.fvalue},
    ],
)
@pytest.mark.parametrize(
    "follow_up",
    [
        {"f": T**2},
        {"t": -T},
        {"estimate": B, "se": SE},
        {"estimate": B, "t": T},
        {"estimate": B, "ci": FIT.conf_int().loc["a"].tolist()},
        {"ci": FIT.conf_int(0.1).loc["a"].tolist(), "ci_level": 0.9},
        {"term": {"a": (B, SE)}},
    ],
)
def test_one_coefficient(screen, follow_up):
    result = lm(p=3, **screen, **follow_up, exact=True)
    (test,) = result.tests
    assert result.notes == ()
    assert (result.screen.p, test.standard.p) == pytest.approx((FIT.f_pvalue, FIT.pvalues["a"]))
    assert test.selective.p == pytest.approx(expected_p(FIT.fvalue, 3, 36, T**2))
    if len(follow_up) == 1 and "term" not in follow_up:
        assert test.selective.ci is None
    else:
        assert test.standard.ci == pytest.approx(FIT.conf_int().loc["a"].tolist())


def test_joint_test():
    joint = FIT.f_test("a = 0, b = 0")
    (test,) = lm(n=40, p=3, r2=FIT.rsquared, f=joint.fvalue, m=2).tests
    assert test.standard.p == pytest.approx(joint.pvalue)
    assert test.selective.p == pytest.approx(expected_p(FIT.fvalue, 3, 36, joint.fvalue, 2))


@pytest.mark.parametrize("key", ["r2", "adj_r2"])
def test_no_intercept(key):
    fit = smf.ols("y ~ 0 + a + b", DATA).fit()
    screen = {key: fit.rsquared if key == "r2" else fit.rsquared_adj}
    result = lm(n=40, p=2, no_intercept=True, t=fit.tvalues["a"], **screen)
    assert (result.screen.f, result.screen.df2) == pytest.approx((fit.fvalue, 38))


def test_a_test_of_the_whole_screen_is_divided_by_alpha0():
    (test,) = lm(n=40, p=3, model_f=FIT.fvalue, f=FIT.fvalue, m=3, alpha0=0.2).tests
    assert test.selective.p == pytest.approx(FIT.f_pvalue / 0.2)


def test_control_contrasts_and_chosen_pairs():
    named = CESD | {"labels": ["a", "b", "c"]}
    everything = anova(**named).tests
    control = anova(
        **named, control="a", contrast={"a-c": [2, 0, -2], "mix": ["1", "-1/2", "-1/2"]}
    )
    assert [test.name for test in control.tests] == ["b vs a", "c vs a", "a-c", "mix"]
    assert [t.standard.estimate for t in control.tests] == pytest.approx(
        [-1.73, -0.54, 1.08, 1.135]
    )
    assert control.tests[2].selective.p == pytest.approx(everything[1].selective.p)
    assert anova(**named, pair=[("b", "c")]).tests[0].standard == everything[2].standard


def test_se_in_place_of_sd_and_one_n_for_all():
    by_se = anova(n=16, mean=[1, 3, 2], se=[0.5, 0.6, 0.4], exact=True)
    assert by_se.tests == anova(n=[16] * 3, mean=[1, 3, 2], sd=[2, 2.4, 1.6], exact=True).tests


def test_a_screen_that_fails_gives_standard_values_only():
    result = lm(n=100, p=5, r2=0.05, estimate=2.0, se=1.0)
    (test,) = result.tests
    assert (result.status, test.verdict, test.selective) == ("not_screened", None, None)
    assert test.standard.p == pytest.approx(2 * stats.t.sf(2, 94))
    assert "conditional on passing" in result.notes[0].message


def test_p_only_skips_intervals_and_exact_skips_ranges():
    found = anova(**CESD, p_only=True, exact=True).tests[0].selective
    assert (found.ci, found.estimate, found.ci_pieces, found.p_range) == (None,) * 4


def test_adjustment_applies_to_both_columns_and_decides_the_verdict():
    first = anova(**CESD, adjust="bonferroni").tests[0]
    assert first.standard.p_adjusted == pytest.approx(3 * 0.00254, rel=1e-4)
    assert first.selective.p_adjusted == pytest.approx(3 * 0.040233, rel=1e-4)
    assert first.verdict == "overturned"
