import pytest
from helpers import CESD, codes, message

from fscreen_cli import anova, lm


def test_the_rounding_range_of_a_coarse_r2():
    found = lm(n=100, p=5, r2="0.12", f="6.2").tests[0].selective
    assert (found.p, *found.p_range) == pytest.approx((0.529, 0.39, 0.72), abs=0.005)


def test_borderline_needs_rounding():
    coarse = CESD | {"mean": ["9.3", "7.6", "8.8"]}
    assert anova(**coarse).tests[0].verdict == "borderline"
    assert anova(**coarse, exact=True).tests[0].verdict == "holds"


@pytest.mark.parametrize(("r2", "status"), [("0.11", "ok"), ("0.1", "not_screened")])
def test_rounding_can_leave_the_screen_open(r2, status):
    result = lm(n=100, p=5, r2=r2, t="2.0")  # the screen needs R-squared = 0.1095
    assert (result.status, "screen_borderline" in codes(result)) == (status, True)


def test_impossible_as_typed_but_possible_within_rounding():
    given = {"n": 100, "p": 5, "r2": "0.12", "f": "13.0"}  # 0.12 allows 12.8, and 0.125 allows 13.4
    assert codes(lm(**given)) == ["within_rounding"]
    with pytest.raises(ValueError, match="explains more than the whole model"):
        lm(**given, exact=True)


@pytest.mark.parametrize(
    ("model_f", "effect"), [("2.6", None), ("3.5", "does not change"), ("1.5", "This changes")]
)
def test_r2_against_model_f(model_f, effect):
    result = lm(n=100, p=5, r2="0.12", model_f=model_f, t="2.0")
    assert effect in message(result, "mismatch") if effect else "mismatch" not in codes(result)


@pytest.mark.parametrize(
    ("given", "is_mismatch"),
    [
        ({"se": "0.20", "t": "2.09"}, False),
        ({"se": "0.20", "t": "2.50"}, True),
        ({"se": "0.20", "t": "-2.05"}, True),
        ({"ci": ["0.01", "0.80"]}, False),
        ({"ci": ["0.10", "0.90"]}, True),
    ],
)
def test_redundant_numbers_of_a_coefficient(given, is_mismatch):
    assert (
        "mismatch" in codes(lm(n=50, p=4, r2="0.3385", estimate="0.41", **given))
    ) == is_mismatch


def test_the_most_precise_number_is_used():
    (test,) = lm(n=200, p=3, r2="0.897", estimate="0.0458", se="0.001", t="32.809").tests
    assert (test.f, test.standard.se) == pytest.approx((32.809**2, 0.0458 / 32.809))


@pytest.mark.parametrize(
    ("printed", "effect"),
    [
        (".003", None),
        ("P < 0.01", None),
        ("0.00", None),
        ("2.9 × 10⁻³", None),
        ("<0.001", "does not change"),
        (".03", "does not change"),
        ("NS", "This changes"),
        (">0.05", "This changes"),
    ],
)
def test_printed_p(printed, effect):
    result = anova(**CESD, reported_p=printed)
    assert effect in message(result, "mismatch") if effect else not result.notes


def test_a_swapped_spread_is_reported_and_never_swapped():
    as_sd = anova(n=CESD["n"], mean=CESD["mean"], sd=["0.58", "0.28", "0.38"], reported_p="0.003")
    as_se = anova(n=CESD["n"], mean=CESD["mean"], se=CESD["sd"], reported_p="0.003")
    assert "SDs are really SEs" in message(as_sd, "spread_looks_swapped")
    assert "SEs are really SDs" in message(as_se, "spread_looks_swapped")
    assert as_sd.screen.p < 1e-100 < 0.9 < as_se.screen.p


def test_the_models_own_f_given_as_the_follow_up():
    assert "f_looks_like_model_f" in codes(lm(n=100, p=5, r2="0.12", f="2.56"))
    assert "f_looks_like_model_f" not in codes(lm(n=100, p=5, r2="0.12", f="6.2"))


@pytest.mark.parametrize(
    ("n", "sd", "matters"),
    [(20, [1, 2, 1.5], True), (20, [1.0, 1.8, 1.4], False), ([5, 5, 90], [1.8, 1.8, 1.0], True)],
)
def test_unequal_variances(n, sd, matters):
    assert ("unequal_variances" in codes(anova(n=n, mean=[1, 2, 3], sd=sd))) == matters
