"""What only a real process shows: imports, pipes, terminals and signals."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from helpers import CESD_FLAGS, OVERTURNED

import fscreen_cli

FSCREEN = [sys.executable, "-m", "fscreen_cli"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs pseudo-terminals and signals")


def allow_ctrl_c():
    """A suite that runs as a background job passes on an ignored SIGINT."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def launch(*arguments, **variables):
    environment = os.environ | variables
    return subprocess.run([*FSCREEN, *arguments], env=environment, capture_output=True, text=True)


def imported(*arguments, **variables):
    lines = launch(*arguments, PYTHONPROFILEIMPORTTIME="1", **variables).stderr.splitlines()
    return {line.rpartition("|")[2].strip() for line in lines}


def large_sheet(save, analyses):
    rows = (f"{i},{g},20,{g}.{i % 10},2.1\n" for i in range(analyses) for g in range(3))
    flat = "last,a,20,1.0,2.1\nlast,b,20,1.0,2.1\n"  # only the final analysis fails its screen
    return str(save("large.csv", "id,group,n,mean,sd\n" + "".join(rows) + flat))


def test_version():
    assert launch("--version").stdout == f"fscreen {fscreen_cli.__version__}\n"


def test_help_and_completion_import_neither_numpy_nor_scipy():
    completing = {
        "_FSCREEN_COMPLETE": "complete_bash",
        "COMP_WORDS": "fscreen lm --adj",
        "COMP_CWORD": "2",
    }
    assert launch(**completing).stdout.split() == ["--adj-r2", "--adjust"]
    for modules in (
        imported("--help"),
        imported("simulate", "error", "-h"),
        imported(**completing),
    ):
        assert "typer" in modules
        assert modules.isdisjoint(["numpy", "scipy"])


def test_a_one_liner_imports_nothing_heavy():
    modules = imported("anova", *CESD_FLAGS)
    assert "numpy" in modules
    heavy = ("scipy.stats", "scipy.optimize", "pandas", "matplotlib", "yaml", "lxml")
    assert [name for name in modules if name.startswith(heavy)] == []


@pytest.mark.parametrize(
    ("shell", "name"), [("bash", "fscreen.bash"), ("zsh", "_fscreen"), ("fish", "fscreen.fish")]
)
def test_completion_scripts_are_current(shell, name):
    current = launch(_FSCREEN_COMPLETE=f"source_{shell}").stdout
    assert Path("completions", name).read_text() == current.strip() + "\n"


def test_an_ascii_terminal_gets_escapes_instead_of_a_traceback():
    result = launch("anova", *CESD_FLAGS, "--labels", "α,β,γ", PYTHONIOENCODING="ascii")
    assert (result.returncode, "\\u03b1" in result.stdout) == (0, True)


@pytest.mark.parametrize(("flags", "status"), [([], 0), (["--fail-on", "not_screened"], 1)])
def test_a_closed_pipe_ends_quietly(save, flags, status):
    command = [*FSCREEN, "batch", large_sheet(save, 2000), "--p-only", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", status)


def on_terminal(*arguments, interrupt_at=None, **variables):
    import pty

    screen, device = pty.openpty()
    environment = os.environ | {"TERM": "xterm"} | variables
    shown = b""
    with subprocess.Popen(
        [*FSCREEN, *arguments],
        stdout=device,
        stderr=device,
        env=environment,
        preexec_fn=allow_ctrl_c,
    ) as process:
        os.close(device)
        with suppress(OSError):
            while chunk := os.read(screen, 4096):
                shown += chunk
                if interrupt_at and interrupt_at in shown:
                    process.send_signal(signal.SIGINT)
                    interrupt_at = None
    os.close(screen)
    return process.returncode, shown


@posix
def test_colour_only_on_a_terminal_that_wants_it():
    assert b"\x1b[" in on_terminal(*OVERTURNED)[1]
    assert b"\x1b" not in on_terminal(*OVERTURNED, NO_COLOR="1")[1]
    assert "\x1b" not in launch(*OVERTURNED).stdout


@posix
def test_a_long_run_shows_progress_and_ends_cleanly_on_ctrl_c(save, tmp_path):
    arguments = ["batch", large_sheet(save, 20_000), "-o", str(tmp_path / "out.csv")]
    status, shown = on_terminal(*arguments, interrupt_at=b"Analysing")
    assert (status, b"Traceback" in shown) == (130, False)
    assert [path.name for path in tmp_path.iterdir()] == ["large.csv"]


def many_files(save, copies):
    """Every example that batch reads, with a bad file and one that earns a warning."""
    texts = {path.name: path.read_text() for path in Path("examples").glob("*.*")}
    texts |= {"seedlings.csv": "id,group,n\n", "notes.md": "No tables."}
    return [
        str(save(f"in/{i}_{name}", text)) for i in range(copies) for name, text in texts.items()
    ]


def test_many_files_give_what_each_gives_alone_and_in_order(save):
    files = many_files(save, 2)
    with pytest.warns(UserWarning, match="No comparison"):
        expected = fscreen_cli.to_dict(fscreen_cli.batch(*files, p_only=True))
    result = launch("batch", *files, "--p-only", "--json")
    assert len(files) >= 16
    assert json.loads(result.stdout) == expected
    assert (result.returncode, result.stderr.count("No comparison")) == (2, 2)


@posix
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_no_worker_outlives_an_interrupted_run(save, name, status):
    folder = Path(many_files(save, 150)[0]).parent
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "start_new_session": True}
    with subprocess.Popen([*FSCREEN, "batch", folder], preexec_fn=allow_ctrl_c, **pipes) as process:
        assert b"No comparison" in process.stderr.readline()  # reading has begun
        (os.killpg if name == "SIGINT" else os.kill)(process.pid, getattr(signal, name))
        _, errors = process.communicate(timeout=60)  # ends only once every worker has
    assert (process.returncode, b"Traceback" in errors) == (status, False)
