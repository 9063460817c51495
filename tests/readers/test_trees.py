"""YAML and JSON input, and files that earlier runs wrote."""

import json
import zipfile

import pytest
from helpers import numbers

GROUPS = """groups:
  - {name: No, n: 20, mean: 7.60, sd: 1.0}
  - {name: null, n: 21, mean: 8.1, sd: 1.10}
  - {name: 010, n: "1,007", mean: −9, sd: 1.2e0}
"""


def test_scalars_stay_text(read):
    (analysis,) = read("a.yaml", GROUPS)
    assert [group.name for group in analysis.groups] == ["No", "null", "010"]
    assert numbers(analysis) == ["20 7.60 1.0", "21 8.1 1.10", "1007 -9 1.2e0"]


def test_json_keeps_digits_and_lines(read):
    text = '[\n\t{"n": 9, "mean": [1.50, 2],\n "sd": [1, 1]},\n{"n": 9, "mean": [NaN, 2], "sd": [1, 1]}]'
    good, bad = read("a.json", text)
    assert (numbers(good), good.source.line) == (["9 1.50 1", "9 2 1"], 2)
    assert (bad.status, bad.source.line) == ("invalid", 4)


def test_keys_are_the_flags_names(read):
    text = "n: 9\nmean: 1,2,4\nsd: [1, 1, 1]\nlabels: a,b,c\ncontrol: a\ncontrast: {mix: [1, 1, -2]}\n---\n"
    first, second = read("a.yaml", text + "<<: {n: 50, p: 4}\nAdj-R2: 0.28\nterm: ['x=0.41,0.20']")
    assert [test.name for test in first.tests + second.tests] == ["b vs a", "c vs a", "mix", "x"]


@pytest.mark.parametrize(
    ("name", "text", "line", "words"),
    [
        ("a.yaml", "n: 9\np: 2\nr22: 0.5\nt: 2", 3, "Did you mean 'r2'"),
        ("a.yaml", "n: 9\np: 2\nr2: 0.5\nt: 2\nr2: 0.6", 5, "'r2' is repeated"),
        ("a.json", '{"n": 9, "n": 10}', 1, "'n' is repeated"),
        ("a.yaml", GROUPS.replace("sd: 1.10", "sd: -1"), 3, "negative"),
        ("a.yaml", GROUPS.replace("mean: 8.1", "mean: 8,1"), 3, "Unknown key '1'"),
        ("a.yaml", GROUPS + "r2: 0.5", 1, "one or the other"),
        ("a.yaml", GROUPS + "pairs: []", 5, "empty"),
        ("a.yaml", "alpah0: 0.1\nanalyses: []", 1, "Did you mean 'alpha0'"),
        ("a.yaml", "analyses:\n- 7", 2, "set of keys"),
        ("a.yaml", "n: [1\np: 2", 2, "not valid YAML"),
        ("a.yaml", "n: !!python/object/apply:os.getcwd []\np: 1\nr2: 0.1", 1, "single number"),
        ("a.yaml", "a: &a [*a]", 1, "alias"),
        ("a.json", '{"n": 1,\np: 2}', 2, "not valid JSON"),
        ("a.json", "[" * 100_000, 1, "Nesting"),
        ("a.yaml", "[" * 100_000, 1, "Nesting"),
        ("a.yaml", "n: 5\nsd: 1\nmean: " + "1," * 300 + "1", 2, "301"),
        ("a.yaml", "n: 5\nsd: " + "1," * 300 + "1\nmean: " + "1," * 300 + "1", 1, "limit of 200"),
        ("a.pdf", "%PDF-1.7", None, "DOCX"),
        ("a.xlsx", "PK\x03\x04 cut short", None, "damaged"),
        ("a.yaml", "", None, "empty"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_files_are_reported_with_their_line(read, name, text, line, words):
    (analysis,) = read(name, text)
    assert (analysis.status, analysis.source.line) == ("invalid", line)
    assert words in analysis.notes[0].message


def test_alias_expansion_is_limited(read):
    levels = [f"k{i}: &k{i} [{', '.join([f'*k{i - 1}'] * 10)}]" for i in range(1, 12)]
    assert "Aliases expand" in read("a.yaml", "\n".join(["k0: &k0 x", *levels]))[0].notes[0].message


def test_file_and_archive_sizes_are_limited(run, tmp_path, monkeypatch):
    monkeypatch.setattr("fscreen_cli.readers.limits.UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(tmp_path / "a.docx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", b" " * 2**21)
    with (tmp_path / "b.csv").open("wb") as sparse:
        sparse.truncate(201 * 2**20)
    messages = run("batch", tmp_path).stderr
    assert "unpacks to more" in messages
    assert "limit of 200 MB" in messages


def without_sources(found):
    return [analysis | {"source": None} for analysis in found["analyses"]]


@pytest.mark.parametrize("flags", [["--json"], ["--format", "jsonl"], ["--extract"]])
def test_stored_results_and_extracts_give_the_same_results_again(run, report, save, flags):
    odd = {
        "id": 'a: "b" #c\n\x1b ##[d',
        "labels": ["No", "[x]", "é, 1"],
        "contrast": ["k=1/3,2/3,-1"],
    }
    path = save("odd.json", json.dumps(odd | {"n": 9, "mean": "1.0,2.50,4", "se": "0.30,0.4,0.3"}))
    inputs = [
        path,
        *(f"examples/{name}" for name in ("groups.csv", "savings_r.txt", "manuscript.md")),
    ]
    settings = ["--alpha0", "0.1", "--adjust", "holm"]
    again = report("batch", "-", stdin=run("batch", *inputs, *settings, *flags).stdout)
    for a, b in zip(
        without_sources(again), without_sources(report("batch", *inputs, *settings)), strict=True
    ):
        assert a | {"input": None} == b | {"input": None}


def test_a_version_1_report_still_opens_whole(report):
    path = "tests/data/report_v1.json"
    with open(path) as stream:
        stored = json.load(stream)
    assert report("batch", path)["summary"].items() >= stored["summary"].items()
