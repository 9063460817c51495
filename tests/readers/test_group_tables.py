"""The recogniser, on small tables in the layouts that papers use."""

import pytest
from helpers import codes, message, numbers

HEAD = " | A (n = 20) | B (n = 21) | C (n = 22)"
AGE = "Age | 51.2 (9.1) | 48.0 (8.7) | 55.3 (9.6)"
SIGNED = "Age | 51.2 ± 9.1 | 48.0 ± 8.7 | 55.3 ± 9.6"
EXPECTED = ["20 51.2 9.1", "21 48.0 8.7", "22 55.3 9.6"]
AS_SE = ["20 51.2 se9.1", "21 48.0 se8.7", "22 55.3 se9.6"]
SD = "Values are mean (SD)."


@pytest.fixture
def table(read):
    """Reads rows of cells parted by |. A cell that ends in @2 spans two columns."""

    def cell(text):
        content, _, span = text.strip().partition("@")
        return f'<td colspan="{span or 1}">{content}</td>'

    def build(*rows, note=SD, text=""):
        body = "\n".join(f"<tr>{''.join(map(cell, row.split('|')))}</tr>" for row in rows)
        return read("t.html", f"<p>{text}</p><h2>Results</h2><table>{body}</table><p>{note}</p>")

    return build


@pytest.mark.parametrize(
    "rows",
    [
        [HEAD, AGE],
        [HEAD, "Cost | $51.2 ($9.1) | $48.0 ($8.7) | $55.3 ($9.6)"],
        [HEAD, "Fat | 51.2% (9.1%) | 48.0% (8.7%) | 55.3% (9.6%)"],
        [HEAD, "Age | 51.2 ± 9.1 | 48.0 ± 8.7$ | 55.3 ± 9.6&amp;"],
        [HEAD, AGE.replace(")", ") range: 19-89")],
        [" | A | B | C", "Patients, n (%) | 20 (31.7) | 21 (33.3) | 22 (34.9)", AGE],
        [" | A | B | C", " | n = 20 (31.7%) | n = 21 (33.3%) | n = 22 (34.9%)", AGE],
        [HEAD, "Age | 51.2 ± 9.1 years | 48.0 ± 8.7 years | 55.3 ± 9.6 years"],
        [
            " | | Age",
            *("Control | n | 20", " | Mean | 51.2", " | SD | 9.1"),
            *("Low | n | 21", " | Mean | 48.0", " | SD | 8.7"),
            *("High | n | 22", " | Mean | 55.3", " | SD | 9.6"),
        ],
        [" | A, N=20 | B (n 21) | C<br>(N = 22<sup>1</sup>)", AGE],
        [" | A | B | C", " | (n = 20) | (n = 21) | (n = 22)", AGE],
        [" | A | B | C", "n | 20 | 21 | 22", AGE],
        [" | A | B | C", AGE, "No. of patients | 20 | 21 | 22"],
        [" | Arm (N = 63)@3", HEAD, AGE],
        [" | 1995 | 2000 | 2005", " | n = 20 | n = 21 | n = 22", AGE],
        [" | Low (n = 20) | Average (n = 21) | N (n = 22)", AGE],
        [HEAD + " | Total (n = 63)", AGE + " | 51.6 (9.5)"],
        [HEAD + " | Both doses (n = 43)", AGE + " | 51.7 (9.8)"],
        [HEAD + " | Difference, A vs C", AGE + " | -4.1 (2.9)"],
        [HEAD, "Age | 51.2±9.1<sup>a</sup> | 48·0 (±8·7)** | 55.3\u2009+/-\u20099.6 (31–70) b"],
        [HEAD, "Age | 51,2 (9,1) | 48,0 (8,7)ª | 55,3† (9,6)"],
        [
            " | A (n = 20)@2 | B (n = 21)@2 | C (n = 22)@2",
            " | Mean | SD | M | sd | Mean | SD",
            "Age | 51.2 | 9.1 | 48.0 | 8.7 | 55.3 | 9.6",
        ],
        [
            " | A@3 | B@3 | C@3",
            " | n | M | SD" * 1 + " | n | M | SD" * 2,
            "Age | 20 | 51.2 | 9.1 | 21 | 48.0 | 8.7 | 22 | 55.3 | 9.6",
        ],
        [
            " | A mean | A SD | A n | B mean | B SD | B n | C mean | C SD | C n",
            "Age | 51.2 | 9.1 | 20 | 48.0 | 8.7 | 21 | 55.3 | 9.6 | 22",
        ],
        [" | n | A | n | B | n | C", "Age | 20 | 51.2 (9.1) | 21 | 48.0 (8.7) | 22 | 55.3 (9.6)"],
        [
            HEAD,
            "Age | | |",
            "Mean (SD) | 51.2 (9.1) | 48.0 (8.7) | 55.3 (9.6)",
            "Median (IQR) | 50.0 (12.0) | 47.5 (11.0) | 55.0 (9.0)",
        ],
        [
            " | | A | B | C",
            "Age | n | 20 | 21 | 22",
            " | Mean | 51.2 | 48.0 | 55.3",
            " | SD | 9.1 | 8.7 | 9.6",
        ],
        [HEAD, "Age | 51.2 | 48.0 | 55.3", " | (9.1) | (8.7) | (9.6)"],
        [
            " | A (n = 30) | B (n = 30) | C (n = 22)",
            "Age | 51.2 ± 9.1 (n = 20) | 48.0 ± 8.7 n=21 | 55.3 ± 9.6",
        ],
        [" | A (n = 23) | B (n = 21) | C (n = 24)", AGE, "Missing | 3 | 0 | 2 (8.3%)"],
        [" | A (n = 30) | B (n = 30) | C (n = 30)", "Completers | n = 20 | n = 21 | n = 22", AGE],
        [
            "Group | Age",
            "A (n = 20) | 51.2 (9.1)",
            "B (n = 21) | 48.0 (8.7)",
            "C (n = 22) | 55.3 (9.6)",
        ],
        [
            "Group | N | Mean | SD",
            "A | 20 | 51.2 | 9.1",
            "B | 21 | 48.0 | 8.7",
            "C | 22 | 55.3 | 9.6",
            "Total | 63 | 51.6 | 9.5",
        ],
        [
            " | n (%) | Mean ± SD | p",
            "Region | | | 0.04",
            "A | 20 (32) | 51.2 ± 9.1 |",
            "B | 21 (33) | 48.0 ± 8.7 |",
            "C | 22 (35) | 55.3 ± 9.6 |",
        ],
        [
            HEAD,
            "Site | North | South | East",
            "Smoker | | |",
            "Yes | 5 (25) | 7 (33) | 2 (9)",
            "No | 15 (75) | 14 (67) | 20 (91)",
            AGE,
        ],
    ],
    ids=str,
)
def test_layouts(table, rows):
    (analysis,) = table(*rows)
    assert numbers(analysis) == EXPECTED


def test_names_places_and_thousands(table):
    header = " | A, N = 1,007<sup>1</sup> | B (n = 1 200) | C (n = 22)"
    (analysis,) = table(
        header, "Energy (kJ/m<sup>2</sup>) | −11 186 (3,934) | 10,220 (2869) | 533.5 (41.9)"
    )
    assert numbers(analysis) == ["1007 -11186 3934", "1200 10220 2869", "22 533.5 41.9"]
    assert [group.name for group in analysis.groups] == ["A", "B", "C"]
    assert (analysis.id, analysis.source.line, analysis.source.row) == ("Energy (kJ/m²)", 2, 2)


def test_comparisons_side_by_side_keep_their_own_p(table):
    men, women = table(
        " | Men@4 | Women@4", f"{HEAD} | P{HEAD} | P", f"{AGE} | 0.04{AGE[3:]} | 0.3"
    )
    assert (numbers(men), numbers(women)) == (EXPECTED, EXPECTED)
    assert (men.id, codes(men), codes(women)) == ("Age, Men", [], ["mismatch"])


def test_groups_by_times_are_compared_at_each_time(table):
    header = [" | A (n = 20)@2 | B (n = 21)@2 | C (n = 22)@2", " | Pre | Post" * 3]
    before, after = table(
        *header, "Age | 51.2 (9.1) | 1.0 (2.0) | 48.0 (8.7) | 1.1 (2.0) | 55.3 (9.6) | 1.2 (2.0)"
    )
    assert (numbers(before), after.id) == (EXPECTED, "Age, Post")


def test_a_table_that_starts_again_uses_its_new_sizes(table):
    _, second = table(" | A (n = 50) | B (n = 50) | C (n = 50)", AGE, "Extension" + HEAD, AGE)
    assert numbers(second) == EXPECTED


@pytest.mark.parametrize(
    "row",
    [
        "Women | 11 (55.0) | 7 (33.3) | 21 (95.5)",
        "Women | 11 (55) | 7 (35) | 21 (95)",
        "Women | 55.0 (11) | 33.3 (7) | 95.5 (21)",
        "Women | 11 (55%) | 7 (33%) | 21 (95%)",
        "Lesions, n (%) | 110 (55.0) | 70 (33.3) | 210 (95.5)",
        "Stay | 5.1 (3.0–8.2) | 4.0 (2.1, 7.0) | 6.0 [4.4; 9.0]",
        "Glucose | 98 (69,132) | 97 (70,140) | 99 (71,150)",
    ],
)
def test_counts_and_ranges_are_not_means(table, row):
    assert [analysis.id for analysis in table(HEAD, row, AGE, note="Mean (SD) or n (%).")] == [
        "Age"
    ]


@pytest.mark.parametrize(
    ("rows", "note", "reason"),
    [
        ([HEAD, AGE], "Values are median (IQR).", "medians"),
        ([HEAD, AGE.replace("Age", "Age, median (IQR)")], SD, "medians"),
        ([HEAD, AGE], "Mean (SD) or median (IQR).", "both means and medians"),
        ([HEAD, AGE], "Least squares means (SE).", "model-based"),
        ([HEAD, SIGNED], "Mean ± 95% CI.", "half-width"),
        ([HEAD, AGE], "", "Nothing says"),
        ([HEAD + " | df", AGE + " | 2, 51"], SD, "degrees of freedom"),
        ([HEAD, AGE.replace("Age", "Age*")], SD + " *MRI cohort only.", "footnote"),
        (
            [
                " | Age | BMI | Pulse",
                "n | 20 | 20 | 19",
                "Mean | 51.2 | 28.0 | 65.3",
                "SD | 9.1 | 4.7 | 9.6",
            ],
            "",
            "several measures",
        ),
        ([" | A | B | C | SEM", "Gain | 51.2 | 48.0 | 55.3 | 2.1"], "Means.", "serve all"),
        ([HEAD, "Stay | 5.2 ± 1.1 days | 1.0 ± 0.7 weeks | 5.3 ± 1.6 days"], SD, "units"),
        ([HEAD, SIGNED], "Mean ± SD or mean ± SE.", "both SDs and SEs"),
        ([" | A | B | C", AGE], SD, "size"),
        ([" | Patients (n = 60)@3", " | A | B | C", AGE], SD, "size"),
        ([" | Baseline (n = 20) | Week 4 (n = 20) | 3 months (n = 19)", AGE], SD, "same people"),
        (
            [" | A (n = 9) | B (n = 9) | C (n = 9)", AGE],
            SD + " Repeated-measures ANOVA.",
            "repeated",
        ),
        ([HEAD + " | All (n = 22)", AGE + " | 51.6 (9.5)"], SD, "overlap"),
        ([" | Model 1 (n = 90) | Model 2 (n = 80) | Model 3 (n = 70)", AGE], SD, "coefficients"),
        ([" | A (n = 20) | B (n = 21)", "Age | 51.2 (9.1) | 48.0 (8.7)"], SD, "Fewer than three"),
        ([HEAD, AGE.replace("Age", "Age (n = 50)")], SD, "n = 50"),
        (
            [HEAD, AGE.replace("Age", "Age<sup>a</sup>")],
            SD + " <sup>a</sup>Missing for 5.",
            "footnote",
        ),
        ([HEAD, SIGNED.replace("48.0 ± 8.7", "ND")], SD, "'ND'"),
        ([HEAD, SIGNED.replace("48.0", "<img src='minus.gif'>48.0")], SD, "not a mean"),
        (
            [
                " | n | Mean ± SD",
                "Age | 20 | 51.2 ± 9.1",
                "BMI | 21 | 28.0 ± 4.7",
                "Pulse | 22 | 65.3 ± 9.6",
            ],
            SD,
            "independent",
        ),
    ],
    ids=str,
)
def test_what_cannot_be_read_safely_is_skipped_with_its_reason(table, rows, note, reason):
    (analysis,) = table(*rows, note=note)
    assert analysis.status == "skipped"
    assert reason in message(analysis, "skipped")


@pytest.mark.parametrize(
    ("row", "note"),
    [
        (SIGNED, "Data are means ± S.E.M. SD, sleep duration."),
        (AGE.replace("Age", "Age, mean (SE)"), SD),
        (SIGNED.replace("Age", "Age<sup>b</sup>"), SD + " <sup>b</sup> Mean ± standard error."),
    ],
)
def test_the_most_specific_statement_says_sd_or_se(table, row, note):
    (analysis,) = table(HEAD, row, note=note)
    assert (numbers(analysis), "spread_assumed" in codes(analysis)) == (AS_SE, False)


@pytest.mark.parametrize(
    ("p", "text", "expected", "basis"),
    [
        ("0.04", "", EXPECTED, "printed p"),
        ("0.85", "", AS_SE, "printed p"),
        ("", "Results are expressed as mean ± SEM.", AS_SE, "the text"),
        ("", "", EXPECTED, "usual meaning"),
    ],
)
def test_an_unlabelled_spread_is_inferred_and_noted(table, p, text, expected, basis):
    (analysis,) = table(HEAD + " | P", f"{SIGNED} | {p}", note="", text=text)
    assert numbers(analysis) == expected
    assert basis in message(analysis, "spread_assumed")


@pytest.mark.parametrize(
    ("row", "note"),
    [
        (AGE.replace("(9.1)", "(9.1)<sup>2</sup>"), "<sup>2</sup>One withdrew (n = 20)."),
        (AGE.replace("Age", "Age*"), "*A, n = 20; B, n = 21."),
        (AGE.replace("Age", "Age (n = 20, 21, 22)"), ""),
    ],
)
def test_sizes_from_footnotes_and_labels(table, row, note):
    (analysis,) = table(HEAD.replace("20", "25"), row, note=f"{SD} {note}")
    assert (numbers(analysis), "reading" in codes(analysis)) == (EXPECTED, True)


@pytest.mark.parametrize(
    ("title", "note", "code"),
    [
        ("P", "", "mismatch"),
        ("P", "One-way ANOVA, then t-tests adjusted for multiple comparisons.", "mismatch"),
        ("P*", "*Kruskal–Wallis test.", "other_test"),
        ("P", "Welch's ANOVA.", "other_test"),
        ("P", "P values are adjusted for age and sex.", "other_test"),
        ("P for trend", "", "other_test"),
        ("P (A vs B)", "", None),
    ],
)
def test_a_p_from_another_test_is_not_called_an_error(table, title, note, code):
    (analysis,) = table(f"{HEAD} | {title}", f"{AGE} | 0.31", note=f"{SD} {note}")
    assert codes(analysis) == [code] * bool(code)


def test_fail_on_skipped(run, save):
    path = save("t.md", "| | A | B | C |\n|-|-|-|-|\n| Age | 1.0 ± 2 | 2.0 ± 2 | 3.0 ± 2 |")
    assert run("batch", "examples/manuscript.md", path, "--fail-on", "skipped").exit_code == 1
    assert "# skipped: " in run("batch", path, "--extract").stdout


def test_one_size_for_each_group_applies_only_along_the_groups(table):
    rows = [
        "Control | 5.1 ± 1.0 | 20.1 ± 2.0 | 9.0 ± 1.0",
        "Low | 6.2 ± 1.1 | 21.0 ± 2.0 | 9.1 ± 1.0",
        "High | 7.3 ± 1.2 | 22.0 ± 2.0 | 9.2 ± 1.0",
    ]
    liver, *_ = table(" | Liver | Lung | Heart", *rows, note="Mean ± SD, n = 8 per group.")
    assert (liver.id, numbers(liver)) == ("Liver", ["8 5.1 1.0", "8 6.2 1.1", "8 7.3 1.2"])


@pytest.mark.parametrize(
    ("note", "n"),
    [
        ("Values are means ± SE of five replicates.", 5),
        ("Data are mean ± SEM for 12 rats per group.", 12),
        ("Values are the mean ± SD (n = 6).", 6),
        ("Values are the mean ± SD (n = 60).", None),
        ("Values are the mean ± SD (n = 6-8).", None),
        ("Mean ± SD (n = 6), but n = 5 at the high dose.", None),
        ("Means ± SE of three replicates of ten plants.", None),
        ("Growth of the plants (n = 9). Mean ± SD.", None),
    ],
)
def test_a_size_for_every_mean_is_taken_only_when_it_is_plain(table, note, n):
    (analysis,) = table(" | Control | Low | High", SIGNED, note=note)
    assert [group.n for group in analysis.groups or ()] == ([n] * 3 if n else [])
    assert ("reading" in codes(analysis), analysis.status == "skipped") == (bool(n), not n)


def test_means_with_unknown_marks_are_listed_as_skipped(table):
    (analysis,) = table(HEAD, "Age | 51.2↑ (9.1) | 48.0↓ (8.7) | 55.3↑ (9.6)")
    assert analysis.status == "skipped"
    assert "51.2↑" in analysis.notes[0].message


@pytest.mark.parametrize(
    ("title", "cell"),
    [("B + C (n = 43)", "51.7"), ("A/C (n = 42)", "53.3"), ("A and B (n = 41)", "49.6")],
)
def test_a_column_that_joins_two_groups_is_left_out(table, title, cell):
    (analysis,) = table(f"{HEAD} | {title}", f"{AGE} | {cell} (9.8)")
    assert numbers(analysis) == EXPECTED


def test_a_combined_treatment_is_a_group(table):
    (analysis,) = table(f"{HEAD} | B + C (n = 43)", f"{AGE} | 57.0 (9.8)")
    assert numbers(analysis) == [*EXPECTED, "43 57.0 9.8"]


def test_all_patients_is_no_total_of_the_controls(table):
    (analysis,) = table(
        HEAD.replace("A", "Healthy") + " | All patients (n = 43)", AGE + " | 52 (9)"
    )
    assert numbers(analysis) == EXPECTED


@pytest.mark.parametrize(
    ("header", "last", "words"),
    [
        ("Men (n=40) | Women (n=50) | Young (n=45) | Old (n=45)", "25.3", "same people twice"),
        ("Men (n=40) | Women (n=50) | Boys (n=45) | Girls (n=45)", "21.0", None),
        ("A (n=45) | B (n=45) | C (n=45) | D (n=45)", "25.3", None),
        ("Left eye (n=9) | Right eye (n=9) | C (n=8) | D (n=7)", "25.3", "two sides"),
        ("Rater 1 (n=9) | Rater 2 (n=9) | Rater 3 (n=9) | Rater 4 (n=9)", "25.3", "raters"),
    ],
)
def test_columns_that_share_their_people_are_skipped(table, header, last, words):
    (analysis,) = table(f" | {header}", f"BMI | 25.2 ± 3 | 24.1 ± 3 | 23.9 ± 3 | {last} ± 3")
    assert (analysis.status == "skipped") == bool(words)
    assert not words or words in analysis.notes[0].message


@pytest.mark.parametrize(
    ("rows", "note", "words"),
    [
        ([HEAD, SIGNED], "Values are mean ± 2 SD.", "multiple"),
        ([HEAD, AGE.replace("Age", "Age, mean (variance)")], SD, "variance"),
        ([HEAD, SIGNED.replace("Age", "Age, mean ± 95% CI")], SD, "interval"),
        ([HEAD, AGE.replace("Age", "Mean rank")], SD, "not plain group means"),
        ([HEAD, "Cured, % | 25.0 ± 9.7 | 33.3 ± 10.3 | 50.0 ± 10.7"], SD, "percentages of people"),
        ([HEAD, AGE.replace("Age", "Age at menopause (women)")], SD, "part of each group"),
        ([HEAD, AGE.replace("Age", "Pack-years among smokers")], SD, "part of each group"),
        ([HEAD, "Waist, cm | | |", AGE.replace("Age", "Men")], SD, "part of each group"),
        ([" | A | B | C", "n | 20 | 21 | 22", "Women | | |", AGE], SD, "part of each group"),
        ([HEAD.replace("21", "18–21"), AGE], SD, "more than one size"),
        ([HEAD.replace("21", "21 cells from 5 mice"), AGE], SD, "more than one size"),
        ([" | A | B | C", " | n = 20 | n = 21/25 | n = 22", AGE], SD, "more than one size"),
        ([HEAD, "Age | 51.2 ± 9.1 (18) | 48.0 ± 8.7 (19) | 55.3 ± 9.6 (17)"], SD, "third number"),
        ([HEAD, "Age | 18: 51.2 (9.1) | 19: 48.0 (8.7) | 17: 55.3 (9.6)"], SD, "18: 51.2"),
    ],
)
def test_look_alikes_of_a_row_of_means_are_skipped(table, rows, note, words):
    (analysis,) = table(*rows, note=note)
    assert analysis.status == "skipped"
    assert words in analysis.notes[0].message


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ([HEAD, SIGNED], "Mean ± SD. Values beyond the mean ± 3 SD were checked."),
        ([HEAD, SIGNED.replace("Age", "Body fat, %")], SD),
        ([HEAD.replace("21", "21, 12 women"), AGE], SD),
        ([" | A | B | C", "Women | | |", "n | 20 | 21 | 22", AGE], SD),
        ([HEAD + " | B - A | C - A", AGE + " | -3.2 (2.8) | 4.1 (2.9)"], SD),
        (
            [" | A | B | C", "Age | 51.2 ± 9.1 (20) | 48.0 ± 8.7 (21) | 55.3 ± 9.6 (22)"],
            "Mean ± SD, with the number of animals in parentheses.",
        ),
        (
            [
                " | A (n = 30) | B (n = 30) | C (n = 30)",
                "Age, mean (SD); n | 51.2 (9.1); 20 | 48.0 (8.7); 21 | 55.3 (9.6); 22",
            ],
            "",
        ),
    ],
)
def test_their_near_neighbours_are_read(table, rows, note):
    (analysis,) = table(*rows, note=note)
    assert numbers(analysis) == EXPECTED
