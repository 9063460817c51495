"""Values for the paper's Tables 1 and 2, computed independently of this package."""

import pytest
from helpers import CESD, codes

import fscreen_cli

TABLE_2 = {
    "CES-D": ([0.040233, 0.39721, 0.022539], [0.11806, 0.39721, 0.10002]),
    "Sleep": ([0.0012024, 0.00088510, 0.060252], [0.0012025, 0.0024850, 0.060252]),
    "MMSE": ([1.1520e-5, 1.9255e-24, 8.5772e-17], [1.1521e-5, 1.9331e-24, 8.5924e-17]),
    "MDRS": ([0.0032597, 3.5237e-24, 9.5522e-23], [0.0032598, 3.5373e-24, 9.5844e-23]),
}


def selective_p(analysis):
    return [test.selective.p for test in analysis.tests]


def test_table_2_in_both_forms():
    analyses = fscreen_cli.batch("examples/keil2023.yaml")
    assert [analysis.id for analysis in analyses] == list(TABLE_2)
    for analysis in analyses:
        calibrated, as_in_paper = TABLE_2[analysis.id]
        assert selective_p(analysis) == pytest.approx(calibrated, rel=5e-5, abs=0)
        g = analysis.screen.f * 2 / 823
        tests = [{"t": test.f**0.5} for test in analysis.tests]
        regression = fscreen_cli.lm(n=826, p=3, r2=g / (1 + g), tests=tests)
        assert selective_p(regression) == pytest.approx(as_in_paper, rel=5e-5, abs=0)
    assert ["unequal_variances" in codes(a) for a in analyses] == [False, False, True, True]


@pytest.mark.parametrize(
    ("pair", "estimates", "interval", "box", "min_alpha0"),
    [
        (0, (1.73, 1.521847), (0.040240, 2.847606), (0.03646, 0.04436), 0.041723),
        (1, (0.54, 0.54), (-0.711322, 1.791322), (0.38814, 0.40639), None),
        (2, (-1.19, -1.170528), (-2.158488, -0.158754), (0.01887, 0.02614), 0.032728),
    ],
)
def test_cesd_in_full(pair, estimates, interval, box, min_alpha0):
    test = fscreen_cli.anova(**CESD).tests[pair]
    assert (test.standard.estimate, test.selective.estimate) == pytest.approx(estimates, abs=1e-6)
    assert test.selective.ci == pytest.approx(interval, abs=1e-6)
    assert test.min_alpha0 == pytest.approx(min_alpha0, abs=1e-6)
    low, high = test.selective.p_range
    assert low <= box[0] + 5e-6
    assert high >= box[1] - 5e-6
    assert high - low <= 1.5 * (box[1] - box[0])


def test_the_example_shows_the_calibrated_value_and_the_papers():
    found = [selective_p(analysis)[0] for analysis in fscreen_cli.batch("examples/cesd_paper.yaml")]
    assert found == pytest.approx([0.040233, 0.11806], rel=5e-5)


def test_table_1_from_its_summaries():
    papers, usual = fscreen_cli.batch("examples/nhanes_bmd.yaml")
    standard = [test.standard.p for test in papers.tests]
    assert [round(p, 3) for p in standard] == [0.423, 0.473, 0, 0.923, 0, 0]
    assert selective_p(papers) == standard
    for test, p, values in (
        (usual.tests[2], 0.0010110, (-0.019580, -0.029426, -0.010542)),
        (usual.tests[5], 0.00065623, (-0.016508, -0.025454, -0.008551)),
    ):
        assert test.selective.p == pytest.approx(p, rel=5e-5)
        assert (test.selective.estimate, *test.selective.ci) == pytest.approx(values, abs=1e-6)
