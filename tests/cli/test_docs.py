"""The commands and output in the README, the docs and the CI examples are real."""

import re
import shlex
from pathlib import Path

import pytest
import yaml

from fscreen_cli.analysis.vocabulary import Code

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
TEXT = "\n".join(page.read_text("utf-8") for page in PAGES)
SESSIONS = re.findall(r"(?s)```console\n\$ fscreen (.*?)(?<!\\)\n(.*?)```", TEXT)


@pytest.mark.parametrize(("command", "shown"), SESSIONS, ids=[command for command, _ in SESSIONS])
def test_shown_output_is_real(run, command, shown):
    result = run(*shlex.split(command.replace("\\\n", "")))
    for part in shown.split("...\n"):
        assert part in result.stdout


def test_the_python_example_runs():
    (code,) = re.findall(r"(?s)```python\n(.*?)```", TEXT)
    names = {}
    exec(code, names)
    assert names["test"].selective.p == pytest.approx(0.040233, abs=1e-6)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_note_code_is_documented():
    page = (ROOT / "docs" / "json.md").read_text("utf-8")
    assert [code for code in Code if f"`{code}`" not in page] == []


@pytest.mark.parametrize("name", ["github.yml", "gitlab.yml", "pre-commit.yaml"])
def test_ci_examples_fail_on_the_example_manuscript(run, tmp_path, monkeypatch, name):
    text = (ROOT / "examples" / "ci" / name).read_text()
    assert isinstance(yaml.safe_load(text), dict)
    (command,) = re.findall(r"fscreen (batch .*)", text)
    (tmp_path / "manuscript").mkdir()
    path = tmp_path / "manuscript" / "paper.md"
    path.write_bytes((ROOT / "examples" / "manuscript.md").read_bytes())
    monkeypatch.chdir(tmp_path)
    assert run(*shlex.split(command)).exit_code == 1
