import csv
import io
import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from helpers import CESD_FLAGS, OVERTURNED
from markdown_it import MarkdownIt
from rich.cells import cell_len

HOSTILE = [
    "[bold red]x[/]",
    "\x1b[31mred\x07",
    "=HYPERLINK(1)",
    "::error::x\n::warning::y ##[group]z",
    r"\input{/etc/x} 5% $a_b^c$ & #~ ≥ 漢字 Šidák",
    "<script>*a*|`b` [c](d) &amp;",
]


@pytest.fixture
def hostile(save):
    model = {"n": 100, "p": 5, "r2": 0.12}
    analyses = [
        {"id": text, **model, "extra": {text: text}, "tests": [{"name": text, "f": 6.2}]}
        for text in HOSTILE
    ]
    return save("a,b:c%.json", json.dumps(analyses))


def test_json_has_the_documented_shape(report):
    found = report("batch", "examples/keil2023.yaml")
    analysis = found["analyses"][0]
    test = analysis["tests"][0]
    assert found["schema_version"] == 1
    assert analysis["source"] == {"file": "examples/keil2023.yaml", "line": 5}
    assert analysis["groups"][0] == {"name": "<65", "n": 150, "mean": 9.33, "sd": 7.16}
    assert {"id", "kind", "status", "alpha0", "alpha", "adjust", "notes"} <= analysis.keys()
    assert {"f", "df1", "df2", "p", "passed", "reported_p"} <= analysis["screen"].keys()
    assert {"name", "f", "m", "verdict", "min_alpha0"} <= test.keys()
    assert {"p", "log10_p", "p_adjusted", "estimate", "se", "ci"} <= test["standard"].keys()
    assert {"p_adjusted", "p_range", "estimate", "ci", "ci_pieces"} <= test["selective"].keys()
    expected = {
        "analyses": 4,
        "tests": 12,
        "holds": 10,
        "overturned": 0,
        "not_significant": 2,
        "ok": 4,
    }
    assert expected.items() <= found["summary"].items()


@pytest.mark.parametrize("columns", [80, 40])
def test_the_table_fits_and_cuts_nothing(run, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    labels = "a very long name for the youngest of the three age groups,中年組の参加者,old"
    text = run("anova", *CESD_FLAGS, "--labels", labels, "--adjust", "sidak").stdout
    assert max(map(cell_len, text.splitlines())) <= columns
    flat = " ".join(text.split())
    for expected in (
        "youngest",
        "1.52 [0.04, 2.85]",
        "alpha0 = 0.05",
        "only because",
        "not proved",
    ):
        assert expected in flat


def test_a_p_value_that_underflows_is_still_shown(run):
    text = run("lm", "--df", "7130", "--p", "4", "--model-f", "6478", "--t", "80").stdout
    assert re.search(r"\d\.\de-99\d", text)
    assert "0.000" not in text


def test_gaps_are_marked_and_rounding_is_shown_only_when_it_matters(run):
    given = [
        "--model-f",
        "60.749159",
        "--p",
        "2",
        "--df",
        "3",
        "--estimate",
        "-5.5617125",
        "--se",
        "1.00000",
    ]
    text = run("lm", *given).stdout
    assert "[-8.7, 1.8] (gaps)" in text
    assert "rounding allows" not in text
    assert "rounding allows" in run("lm", *given, "--details").stdout


def test_each_analysis_shows_its_levels_when_they_differ(run):
    text = "- {n: 99, p: 5, r2: 0.2, t: 2}\n- {n: 99, p: 5, r2: 0.2, t: 2, alpha0: 0.01}"
    shown = " ".join(run("batch", "-", stdin=text).stdout.split())
    assert "(alpha0 = 0.01," in shown
    assert "Unless shown, alpha0 = 0.05" in shown


@pytest.mark.parametrize("form", ["table", "json", "jsonl", "csv", "markdown", "latex", "junit"])
def test_no_format_carries_escapes_or_ci_commands(run, hostile, form):
    text = run("batch", hostile, "--format", form).stdout
    assert not re.search(r"[\x1b\x07]|##\[|(?m:^\s*::)", text)


def test_text_survives_in_the_table_and_in_json(run, report, hostile):
    assert HOSTILE[0] in run("batch", hostile).stdout
    assert [analysis["id"] for analysis in report("batch", hostile)["analyses"]] == HOSTILE


def test_csv_has_no_formulas_and_keeps_analyses_without_results(run, hostile, save):
    others = save(
        "b.yaml", "- {id: bad, n: 3, r2: 7}\n- {id: neg, n: 99, p: 5, r2: 0.2, estimate: -2, se: 1}"
    )
    header, *rows = csv.reader(io.StringIO(run("batch", hostile, others, "--format", "csv").stdout))
    assert [cell for row in [header, *rows] for cell in row if cell.startswith("=")] == []
    bad, negative = (dict(zip(header, row, strict=True)) for row in rows[-2:])
    assert (len(rows), bad["status"], bad["line"]) == (8, "invalid", "1")
    assert negative["standard_estimate"] == "-2.0"


def test_markdown_renders_users_text_as_text(run, hostile):
    html = MarkdownIt("gfm-like", {"linkify": False}).render(
        run("batch", hostile, "--format", "markdown").stdout
    )
    page = ElementTree.fromstring(f"<body>{html}</body>")
    assert {e.tag for e in page.iter()} == {
        "body",
        "h3",
        "p",
        "table",
        "thead",
        "tbody",
        "tr",
        "th",
        "td",
    }
    assert HOSTILE[5] in [cell.text for cell in page.iter("td")]


def test_latex_escapes_users_text(run, hostile):
    text = run("batch", hostile, "--format", "latex").stdout
    assert r"\textbackslash{}input\{/etc/x\} 5\% \$a\_b\textasciicircum{}c\$ \& \#" in text
    assert r"\toprule" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(run, hostile, save, tmp_path):
    body = run(
        "batch", hostile, "examples/keil2023.yaml", "--format", "latex", "--adjust", "sidak"
    ).stdout
    save(
        "a.tex",
        "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n"
        + body
        + "\\end{document}",
    )
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "a.tex"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0, done.stdout[-1500:]


def test_github_annotations(run, hostile):
    lines = run(
        "batch", hostile, "--format", "github", "--fail-on", "overturned"
    ).stdout.splitlines()
    assert len(lines) == len(HOSTILE) + 1
    assert all(
        re.match(r"::error file=[^,:]*a%2Cb%3Ac%25.json,line=1,title=[^,:]*::", x)
        for x in lines[:-1]
    )
    assert "::error::x%0A::warning::y" in lines[3]
    assert "5%25" in lines[4]


def test_junit_names_are_unique_and_counted(run):
    text = "- {id: a, n: 100, p: 5, r2: 0.12, f: 6.2}\n" * 3 + "- {id: a, r2: 7}"
    root = ElementTree.fromstring(run("batch", "-", "--format", "junit", stdin=text).stdout)
    assert len({case.get("name") for case in root.iter("testcase")}) == 4
    assert (root.get("tests"), root.get("failures"), root.get("errors")) == ("4", "3", "1")


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_plot_formats(run, tmp_path, suffix, start):
    path = tmp_path / f"plot.{suffix}"
    assert run("anova", *CESD_FLAGS, "--labels", r"$\bad$,漢,_c", "--plot", path).exit_code == 0
    assert path.read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "label"),
    [
        (["anova", *CESD_FLAGS], "95% interval"),
        (OVERTURNED, "Screening level"),
        (["batch", "tests/data/p_values.csv"], "Standard p"),
        (["lm", "--n", "100", "--p", "5", "--r2", "0.01", "--t", "0.5"], "screen not passed"),
    ],
)
def test_the_plot_suits_the_results(run, tmp_path, arguments, label):
    run(*arguments, "--plot", tmp_path / "plot.svg")
    assert label in (tmp_path / "plot.svg").read_text()
