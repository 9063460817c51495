"""Software output and regression tables. statsmodels prints its own; the rest are set from a fit."""

import re
from pathlib import Path

import pandas as pd
import pytest
import statsmodels.formula.api as smf
from helpers import codes, message

ROOT = Path(__file__).parents[2]
R = (ROOT / "examples" / "savings_r.txt").read_text()
DATA = pd.read_csv(ROOT / "examples" / "seedlings.csv")
FIT = smf.ols("height ~ soil + light", DATA).fit()
NAMES = ["loam", "sand", "light"]
TERMS = list(zip(["_cons", *NAMES], FIT.params, FIT.bse, FIT.tvalues, FIT.pvalues, strict=True))


def stata(errors=""):
    rows = [
        f"{name:>12} | {b:10.6f} {se:10.6f} {t:8.2f} {p:7.3f}   -1.0   1.0"
        for name, b, se, t, p in TERMS
    ]
    return f"""      Source |       SS       df       MS      Number of obs   =        36
-------------+----------------------------   F(3, 32)        = {FIT.fvalue:9.2f}
       Model |  1.0     3   1.0              Prob > F        = {FIT.f_pvalue:9.4f}
    Residual |  1.0    32   1.0              R-squared       = {FIT.rsquared:9.4f}

------------------------------------------------------------------------------
             |               {errors}
      height | Coefficient  Std. err.      t    P>|t|     [95% conf. interval]
-------------+----------------------------------------------------------------
        soil |
{rows[1][1:].replace(" |", "  |")}
{rows[2][1:].replace(" |", "  |")}
             |
{rows[3]}
{rows[0]}
------------------------------------------------------------------------------
"""


def sas():
    rows = [
        f"  {name.replace('_cons', 'Intercept')}   Label 1 of 2   1 {b:10.5f} {se:10.5f} {t:8.2f}   "
        + (f"{p:.4f}" if p > 1e-4 else "<.0001")
        for name, b, se, t, p in TERMS
    ]
    return f"""The REG Procedure
Dependent Variable: height
  Source            DF   Squares    Square   F Value   Pr > F
  Model              3   1.00000   1.00000   {FIT.fvalue:.2f}   {FIT.f_pvalue:.4f}
  Error             32   1.00000   1.00000
  Corrected Total   35   1.00000
  Root MSE   1.4   R-Square   {FIT.rsquared:.4f}
Parameter Estimates
""" + "\n".join(rows)


def model_table(*closing, terms=TERMS, title="OLS"):
    rows = [("", title)]
    for name, b, se, _, p in terms:
        rows += [
            (name.replace("_cons", "Constant"), f"{b:.3f}{'*' * int(p < 0.05)}"),
            ("", f"({se:.3f})"),
        ]
    rows += [("Observations", "36"), ("R2", f"{FIT.rsquared:.3f}"), *closing]
    lines = [f"| {label} | {cell} |" for label, cell in rows]
    return "\n".join([lines[0], "|-|-|", *lines[1:]])


def text_table():
    """As stargazer prints it, with an empty line under each standard error."""
    rows = [f"{n:8}{b:20.3f}\n{f'({se:.3f})':>29}\n   " for n, b, se, *_ in TERMS]
    closing = [("Observations", "36"), ("R2", f"{FIT.rsquared:.3f}"), WITH_DF]
    fit = [f"{label:14}{cell:^24}" for label, cell in closing]
    return "\n".join(["=" * 38, f"{'height':>28}", "-" * 38, *rows, "-" * 38, *fit, "=" * 38, ""])


def latex_table(opening, closing):
    rows = [rf"{n} & {b:.3f}\\ & ({se:.3f})\\" + "\n[1em]" for n, b, se, *_ in TERMS]
    body = "\n".join(rows).replace("_", r"\_")
    return rf"{opening} & (1)\\ {body} \(N\) & 36\\ \(R^2\) & {FIT.rsquared:.4f}\\ {closing}"


TABULARRAY = r"\begin{talltblr}[entry=none, note{}={NOTE},]{colspec={Q[]Q[]},}", r"\end{talltblr}"
WITH_DF = ("F Statistic", f"{FIT.fvalue:.3f}*** (df = 3; 32)")
BARE_F = ("F", f"{FIT.fvalue:.3f}")
OUTPUTS = {
    "statsmodels.txt": str(FIT.summary()),
    "summary2.txt": str(FIT.summary2()),
    "statsmodels.html": FIT.summary().as_html(),
    "stata.log": stata(),
    "sas.lst": sas(),
    "stargazer.md": model_table(WITH_DF),
    "stargazer.txt": text_table() + "Note:     *p<0.1; **p<0.05",
    "from_a_web_page.txt": text_table().replace(" ", "\u00a0"),
    "modelsummary.md": model_table(BARE_F),
    "modelsummary.tex": latex_table(*TABULARRAY),
    "esttab.tex": latex_table(r"\begin{tabular}{lc}", r"\end{tabular}"),
}


@pytest.mark.parametrize("name", OUTPUTS)
def test_each_program_gives_the_fit_without_its_intercept(read, name):
    (analysis,) = read(name, OUTPUTS[name])
    assert (analysis.screen.df1, analysis.screen.df2, "mismatch" in codes(analysis)) == (
        3,
        32,
        False,
    )
    assert analysis.screen.f == pytest.approx(FIT.fvalue, rel=1e-3)
    assert [test.f for test in analysis.tests] == pytest.approx(FIT.tvalues.iloc[1:] ** 2, rel=0.01)
    assert all(word in test.name for word, test in zip(NAMES, analysis.tests, strict=True))


@pytest.mark.parametrize("prefix", ["", "## ", "#> "])
def test_r_from_stdin(report, prefix):
    text = "".join(prefix + line for line in R.splitlines(keepends=True))
    (analysis,) = report("lm", "-", stdin=text)["analyses"]
    assert (analysis["screen"]["f"], analysis["notes"]) == (pytest.approx(5.756, abs=1e-3), [])
    assert [test["name"] for test in analysis["tests"]] == ["pop15", "pop75", "dpi", "ddpi"]
    assert analysis["tests"][3]["standard"]["p"] == pytest.approx(0.042471, abs=1e-6)


def test_r_without_an_intercept_with_na_rows_and_a_wrapped_table(read):
    text = """Coefficients: (1 not defined because of singularities)
          Estimate Std. Error t value
g a         5.0320     0.2202   22.85
g b         4.6610     0.2202   21.16
I(x - 1)        NA         NA      NA
          Pr(>|t|)
g a       9.55e-15 ***
g b       3.62e-14 ***
I(x - 1)        NA
---
F-statistic: 485.1 on 2 and 18 DF,  p-value: < 2.2e-16
"""
    (analysis,) = read("a.txt", text)
    assert ([test.name for test in analysis.tests], codes(analysis)) == (
        ["g a", "g b"],
        ["reading"],
    )


def test_several_models_keep_their_order(read):
    found = read("a.txt", "\n".join([sas(), R, stata(), R]))
    assert [analysis.screen.df2 for analysis in found] == [32, 45, 32, 45]


def test_the_number_of_terms_is_inferred_when_some_are_not_shown(read):
    (analysis,) = read("a.md", model_table(BARE_F, terms=TERMS[:2]))
    assert (analysis.screen.df1, "inferred" in message(analysis, "reading")) == (3, True)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (stata("Robust"), "Robust"),
        (str(FIT.model.fit(cov_type="HC3").summary()), "Robust"),
        (str(smf.poisson("height ~ light", DATA).fit(disp=0).summary()), "Poisson"),
        (str(smf.ols("height ~ 0 + soil", DATA).fit().summary()), "not nested"),
        (R.replace("lm(", "glm(").replace("t value", "z value"), "glm"),
        (R.partition("Residual standard")[0], "not found"),
        (model_table(WITH_DF) + "\n\nNote: Clustered standard errors in parentheses.", "clustered"),
        (model_table(BARE_F, ("Std.Errors", "HC3")), "Robust"),
        (model_table(BARE_F, title="Logit"), "Logit"),
        (model_table(("Controls", "Yes"), terms=TERMS[:2]), "degrees of freedom"),
        (model_table(WITH_DF, terms=[(n, b, t, t, p) for n, b, _, t, p in TERMS]), "stars"),
    ],
    ids=range(11),
)
def test_models_outside_the_method_are_skipped(read, text, reason):
    (analysis,) = read("a.md", text)
    assert reason in message(analysis, "skipped")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", text_table() + "Note: Clustered standard errors."),
        ("a.tex", latex_table(*TABULARRAY).replace("NOTE", "Clustered standard errors.")),
    ],
)
def test_notes_are_found_where_each_program_puts_them(read, name, text):
    (analysis,) = read(name, text)
    assert analysis.status == "skipped"
    assert "clustered" in analysis.notes[0].message


def test_square_brackets_hold_standard_errors_but_not_intervals(read):
    text = re.sub(r"\((\d\.\d+)\)", r"[\1]", model_table(WITH_DF))
    assert read("a.md", text)[0].tests[0].standard.se == pytest.approx(FIT.bse.iloc[1], abs=1e-3)
    (analysis,) = read("b.md", text.replace("[", "[-0.5, "))
    assert "does not give coefficients with their standard errors" in analysis.notes[0].message


def test_terms_are_not_counted_when_a_note_says_that_some_are_hidden(read):
    (analysis,) = read("a.md", model_table(terms=TERMS[:2]) + "\n\nControls are not shown.")
    assert "cannot be inferred" in analysis.notes[0].message
