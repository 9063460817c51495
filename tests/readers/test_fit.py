import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from helpers import codes, message

from fscreen_cli import InputError, anova, fit

RNG = np.random.default_rng(4)
DATA = pd.DataFrame({"g": np.repeat(list("abc"), [9, 20, 13]), "k": RNG.integers(1, 5, 42)})
DATA[["x", "z", "y"]] = RNG.normal(size=(42, 3)).round(4)
DATA["y"] = (DATA.y + 0.5 * DATA.x + (DATA.g == "c")).round(4)
CSV = DATA.to_csv(index=False)


def assert_matches(analysis, result):
    expected = pd.concat([result.params, result.bse, result.pvalues, result.conf_int()], axis=1)
    expected = expected.drop(["Intercept", "const"], errors="ignore")
    found = [(s.estimate, s.se, s.p, *s.ci) for t in analysis.tests if (s := t.standard).se]
    assert np.sort(found, axis=0) == pytest.approx(np.sort(expected, axis=0), rel=1e-9, abs=0)
    assert analysis.screen.f == pytest.approx(result.fvalue, rel=1e-9)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("y ~ x + g", None),
        ("y ~ g * x", None),
        ("y ~ 0 + x + z", None),
        ("exp(y) ~ sqrt(k) + I(k^2) + x:z", "np.exp(y) ~ np.sqrt(k) + I(k**2) + x:z"),
        ("y ~ factor(k) + x", "y ~ C(k) + x"),
        ("y ~ . - g", "y ~ k + x + z"),
    ],
)
def test_standard_columns_agree_with_statsmodels(ours, theirs):
    assert_matches(fit(DATA, ours), smf.ols(theirs or ours, DATA).fit())


def test_a_badly_scaled_design():
    scales = np.array([1e-9, 1e9])
    data = DATA.assign(x=DATA.x * scales[0], z=(DATA.z + 2e4) * scales[1])
    # statsmodels is given the same design well scaled, where its own answer is accurate.
    expected = smf.ols("y ~ x + z", DATA).fit()
    found = np.array([(t.standard.estimate, t.standard.se) for t in fit(data, "y ~ x + z").tests])
    assert found.T * scales == pytest.approx(
        np.array([expected.params[1:], expected.bse[1:]]), rel=1e-9
    )


def test_raw_data_and_their_exact_summaries_agree():
    groups = DATA.groupby("g").y
    summaries = anova(
        n=groups.size(), mean=groups.mean(), sd=groups.std(), labels="a,b,c", exact=True
    )
    assert summaries.status == "ok"
    for a, b in zip(fit(DATA, "y ~ g", pairs="g").tests, summaries.tests, strict=True):
        assert (a.name, a.verdict) == (b.name, b.verdict)
        ours, theirs = ((s.p, s.estimate, *s.ci) for s in (a.selective, b.selective))
        assert ours == pytest.approx(theirs, rel=1e-7)


def test_factors_are_tested_jointly_and_covariates_stay_out_of_the_screen():
    full = smf.ols("y ~ g + x + z", DATA).fit()
    analysis = fit(DATA, "y ~ g + x", covariates="z")
    assert [test.name for test in analysis.tests] == ["g[T.b]", "g[T.c]", "g", "x"]
    assert analysis.tests[2].f == pytest.approx(sm.stats.anova_lm(full, typ=2).F["g"])
    assert analysis.screen.f == pytest.approx(full.compare_f_test(smf.ols("y ~ z", DATA).fit())[0])
    (joint,) = fit(DATA, "y ~ g + x + z", test=["x, z"]).tests
    assert (joint.m, joint.f) == (2, pytest.approx(full.f_test("x = 0, z = 0").fvalue))


@pytest.mark.parametrize("formula", ["y ~ 0 + g", "y ~ C(g, contr.sum)"])
def test_pairs_do_not_depend_on_the_coding(formula):
    b = smf.ols("y ~ g + x", DATA).fit().params
    found = [test.standard.estimate for test in fit(DATA, formula, covariates="x", pairs="g").tests]
    assert found == pytest.approx([-b["g[T.b]"], -b["g[T.c]"], b["g[T.b]"] - b["g[T.c]"]])


def test_a_statsmodels_result():
    data = DATA.assign(x=DATA.x.mask(DATA.index == 3))
    from_result = fit(smf.ols("y ~ g + x", data).fit(), covariates="x", pairs="g")
    from_frame = fit(data, "y ~ g", covariates="x", pairs="g")
    assert [t.selective.p for t in from_result.tests] == pytest.approx(
        [t.selective.p for t in from_frame.tests]
    )
    plain = sm.OLS(DATA.y.to_numpy(), sm.add_constant(DATA[["x", "z"]])).fit()
    assert_matches(fit(plain), plain)
    with pytest.raises(InputError, match="HC3"):
        fit(plain.model.fit(cov_type="HC3"))


@pytest.mark.parametrize(
    ("name", "write"),
    [
        (
            "a.csv",
            lambda d, p: p.write_bytes(
                ("Trial 3\n\n" + d.to_csv(index=False, sep=";", decimal=",")).encode("utf-16")
            ),
        ),
        (
            "a.tsv",
            lambda d, p: p.write_text(
                d.to_csv(index=False, sep="\t").replace("-", "−").upper(), "utf-8"
            ),
        ),
        ("a.xlsx", lambda d, p: d.to_excel(p, index=False, startrow=2)),
        (
            "a.dta",
            lambda d, p: d.rename(columns={"body mass": "body_mass"}).to_stata(
                p, write_index=False
            ),
        ),
    ],
)
def test_data_files(tmp_path, name, write):
    write(DATA.rename(columns={"x": "body mass"}), tmp_path / name)
    found = fit(tmp_path / name, "y ~ g + " + ("body_mass" if name == "a.dta" else "`body mass`"))
    assert_matches(found, smf.ols("y ~ g + x", DATA).fit())
    assert found.notes == ()


def test_sas_transport():
    assert_matches(
        fit("tests/data/seedlings.xpt", "height ~ soil + light"),
        smf.ols("height ~ soil + light", pd.read_csv("examples/seedlings.csv")).fit(),
    )


def test_missing_rows_are_counted_and_none_is_a_level(save):
    analysis = fit(
        save("a.csv", CSV.replace("\na,", "\nNone,") + "b,1,NA,1,1\n,,,,\nb,1,1,,1\n"), "y ~ g + x"
    )
    assert (codes(analysis), analysis.screen.df2) == (["rows_dropped"], 39)
    assert "1 of 44 rows" in message(analysis, "rows_dropped")


@pytest.mark.parametrize(
    ("text", "arguments", "words"),
    [
        (CSV + "a,1,oops,1,1\n", ["y ~ x"], [":44:", "'x'", "'oops'"]),
        (CSV + "a,1,1,1,1,5\n", ["y ~ x"], [":44:", "more cells"]),
        (CSV + "a,1,inf,1,1\n", ["y ~ x"], [":44:", "finite"]),
        (CSV, ["y ~ x + z + I(x - 2 * z)"], ["collinear with 'x', 'z'"]),
        (CSV, ["I(0 * y + 3) ~ x"], ["constant"]),
        (CSV, ["I(x + 1e6) ~ x + z"], ["perfect", "'x'"]),
        (CSV, ["y ~ x + I(0 * z + 0.1)"], ["constant"]),
        ("y,x,z\n1,2,3\n2,1,5\n4,4,4\n", ["y ~ x + z"], ["too few rows"]),
        (CSV, ["y ~ log(x)"], ["log(x)", "finite"]),
        (CSV, ["y ~ w"], ["no column 'w'"]),
        (CSV, ["g ~ x"], ["outcome 'g'"]),
        (CSV, ["y ~ x +* ("], ["not a valid formula"]),
        (CSV, ["y ~ x | g"], ["one outcome"]),
        (CSV, ["y ~ nothing(x)"], ["cannot be evaluated"]),
        (CSV, ["y ~ 1"], ["no predictor"]),
        (CSV, ["y ~ g", "--covariates", "x", "--test", "g,x"], ["--test", "not nested"]),
        (CSV, ["y ~ x", "--covariates", "g", "--pairs", "g"], ["--pairs", "not nested"]),
        (CSV, ["y ~ x", "--test", "Intercept"], ["not nested"]),
        (CSV, ["y ~ g * x", "--pairs", "g"], ["interaction"]),
        (CSV, ["y ~ k + x", "--pairs", "k"], ["C(k)"]),
    ],
    ids=range(20),
)
def test_bad_data_and_requests_name_the_cause(run, save, text, arguments, words):
    result = run("fit", save("a.csv", text), *arguments)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert [word for word in words if word not in result.stderr] == []


def test_a_header_is_never_run_as_code(save, tmp_path):
    trap = f"__import__('pathlib').Path('{tmp_path}/ran').touch()"
    path = save("a.csv", DATA.rename(columns={"x": trap, "z": f"`+{trap}+`"}).to_csv(index=False))
    assert len(fit(path, "y ~ . - g").tests) == 3
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("first", "second", "levels", "is_noted"),
    [
        ("caf\u00e9", "cafe\u0301", 3, False),
        ("low dose", "Low-dose.", 4, True),
        ("HER2+", "HER2-", 4, False),
        ("x1.5", "x15", 4, False),
    ],
)
def test_levels_that_are_spelt_nearly_alike(first, second, levels, is_noted):
    analysis = fit(DATA.assign(g=[first] * 4 + [second] * 5 + list(DATA.g[9:])), "y ~ g")
    assert (analysis.screen.df1, "reading" in codes(analysis)) == (levels - 1, is_noted)


def test_a_level_with_one_row_is_noted():
    analysis = fit(DATA.assign(g=["aa", *DATA.g[1:]]), "y ~ g")
    assert "'aa' of g has one row" in message(analysis, "reading")
