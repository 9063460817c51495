import json
from pathlib import Path

import pytest
from hypothesis import settings
from typer.testing import CliRunner

import fscreen_cli
from fscreen_cli.cli.app import app

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


def refuse_constant(name):
    raise AssertionError(f"{name} is not strict JSON")


@pytest.fixture(autouse=True)
def in_root(monkeypatch):
    monkeypatch.chdir(ROOT)
    for name in ("COLUMNS", "NO_COLOR", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def run():
    """Runs fscreen in this process. A traceback fails the test."""

    def invoke(*arguments, stdin=None):
        words = [str(argument) for argument in arguments]
        return CliRunner().invoke(app, words, input=stdin, catch_exceptions=False)

    return invoke


@pytest.fixture
def report(run):
    def invoke(*arguments, status=0, stdin=None):
        result = run(*arguments, "--json", stdin=stdin)
        assert result.exit_code == status, result.stderr
        return json.loads(result.stdout, parse_constant=refuse_constant)

    return invoke


@pytest.fixture
def save(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read(save):
    """The analyses in a file with this name and content."""
    return lambda name, content, **more: fscreen_cli.batch(save(name, content), p_only=True, **more)
