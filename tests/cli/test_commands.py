import json
import shlex
from pathlib import Path

import pytest
from helpers import CESD, CESD_FLAGS, OVERTURNED

import fscreen_cli

MIXED = """analyses:
  - {id: bad, n: 100, p: 5, r2: 12, f: 6.2}
  - {id: good, n: 100, p: 5, r2: 0.12, f: 6.2}
"""
COMMANDS = ["", "lm", "anova", "batch", "fit", "simulate"]
STUDIES = [f"simulate {name}" for name in ("error", "power", "coverage", "information", "regions")]


@pytest.mark.parametrize(
    ("fail_on", "status"), [("holds", 0), ("overturned", 1), ("holds,Not-Screened, overturned", 1)]
)
def test_fail_on(run, fail_on, status):
    assert run(*OVERTURNED, "--fail-on", fail_on).exit_code == status


def test_fail_on_statuses_and_mismatch(run):
    not_screened = ["lm", "--n", "100", "--p", "5", "--r2", "0.05", "--t", "2"]
    assert run(*not_screened).exit_code == 0
    assert run(*not_screened, "--fail-on", "not_screened").exit_code == 1
    assert run("anova", *CESD_FLAGS, "--reported-p", "NS", "--fail-on", "mismatch").exit_code == 1


def test_a_bad_analysis_costs_no_other_and_2_wins_over_1(run, save):
    path = save("mixed.yaml", MIXED)
    result = run("batch", path, "missing.yaml", "--json", "--fail-on", "overturned")
    assert result.exit_code == 2
    assert f"{path}:2: bad: r2 is '12'" in result.stderr
    assert "missing.yaml: Cannot read" in result.stderr
    statuses = [analysis["status"] for analysis in json.loads(result.stdout)["analyses"]]
    assert statuses == ["invalid", "ok", "invalid"]


@pytest.mark.parametrize(("name", "text"), [("a.yaml", "analyses: []"), ("a.md", "No tables.")])
def test_nothing_to_check_is_not_clean(report, save, name, text):
    found = report("batch", save(name, text), status=2)
    assert (found["analyses"], found["summary"]["tests"]) == ([], 0)


def test_settings_flag_beats_analysis_beats_file(report):
    text = "alpha0: 0.1\nalpha: 0.2\nadjust: holm\n"
    text += "analyses:\n- {n: 99, p: 5, r2: 0.2, t: 2, alpha: 0.3, adjust: by}"
    (found,) = report("batch", "-", "--adjust", "sidak", stdin=text)["analyses"]
    assert (found["alpha0"], found["alpha"], found["adjust"]) == (0.1, 0.3, "sidak")


def test_the_api_gives_what_the_commands_print(report):
    assert fscreen_cli.to_dict(fscreen_cli.anova(**CESD)) == report("anova", *CESD_FLAGS)
    assert fscreen_cli.to_dict(fscreen_cli.lm(n=100, p=5, r2=0.12, f=6.2)) == report(*OVERTURNED)
    path = "examples/keil2023.yaml"
    assert fscreen_cli.to_dict(fscreen_cli.batch(path)) == report("batch", path)


def test_lm_skips_what_is_not_a_regression(report):
    found = report("lm", "examples/cesd_paper.yaml")["analyses"]
    assert [analysis["status"] for analysis in found] == ["skipped", "ok"]


def test_folders_are_read_in_order_without_hidden_files(run, save, tmp_path):
    for name in ("b/z.yaml", "a.yaml", ".git/x.yaml"):
        save(name, "{n: 100, p: 5, r2: 0.12, f: 6.2}")
    save("photo.png", b"\x89PNG")
    result = run("batch", tmp_path, tmp_path / "a.yaml", "--json")
    assert [analysis["id"] for analysis in json.loads(result.stdout)["analyses"]] == ["a", "z"]
    assert "photo.png" in result.stderr


@pytest.mark.parametrize("command", COMMANDS + STUDIES)
def test_every_help_example_works(run, command):
    text = run(*command.split(), "--help").stdout
    assert max(map(len, text.splitlines())) <= 80
    lines = [line.strip() for line in text.replace("\\\n", "").splitlines()]
    examples = [shlex.split(line)[1:] for line in lines if line.startswith("fscreen ")]
    assert examples
    assert [run(*example).exit_code for example in examples] == [0] * len(examples)


@pytest.mark.parametrize(
    "name", sorted(p.name for p in Path(__file__).parents[2].glob("examples/*.*"))
)
def test_every_example_runs(report, name):
    path = f"examples/{name}"
    found = (
        report("fit", path, "height ~ soil") if name == "seedlings.csv" else report("batch", path)
    )
    assert found["summary"]["ok"] == found["summary"]["analyses"] > 0


def test_output_is_never_an_input(run, save, tmp_path):
    path = save("in.json", '{"n": 100, "p": 5, "r2": 0.12, "f": 6.2}')
    (tmp_path / "link.json").symlink_to(path)
    before = path.read_bytes()
    for source in (path, tmp_path):
        result = run("batch", source, "--output", tmp_path / "link.json")
        assert (result.exit_code, "is an input" in result.stderr) == (2, True)
    assert path.read_bytes() == before


def test_an_interrupted_run_leaves_the_old_output(run, save, tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("fscreen_cli.reports.json_report.analysis_dict", interrupt)
    path = save("out.json", "old")
    assert run(*OVERTURNED, "--output", path).exit_code == 130
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.parametrize(
    ("suffix", "start"),
    [("json", "{"), ("jsonl", "{"), ("csv", "id,"), ("md", "###"), ("tex", "%"), ("xml", "<?xml")],
)
def test_the_extension_chooses_the_format(run, tmp_path, suffix, start):
    path = tmp_path / f"out.{suffix}"
    assert run(*OVERTURNED, "-o", path).stdout == ""
    assert path.read_text().startswith(start)


@pytest.mark.parametrize(
    ("module", "extra", "arguments"),
    [
        ("matplotlib", "plot", [*OVERTURNED, "--plot", "x.png"]),
        ("formulaic", "data", ["fit", "examples/seedlings.csv", "height ~ soil"]),
    ],
)
def test_a_missing_extra_is_named_in_one_line(run, monkeypatch, module, extra, arguments):
    monkeypatch.setitem(__import__("sys").modules, module, None)
    result = run(*arguments)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert f"[{extra}]" in result.stderr
