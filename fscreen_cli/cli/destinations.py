"""Where output goes: stdout, or a file that appears whole or not at all."""

import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import BinaryIO, TextIO

from fscreen_cli.analysis.errors import InputError, quoted
from fscreen_cli.reports.formats import BY_SUFFIX, PLOT_SUFFIXES, Format


def suffix(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def choose_format(stated: Format | None, json: bool, output: str | None) -> Format:
    if json and stated not in (None, Format.JSON):
        raise InputError(f"--json and --format {stated} were given together. Keep one of them.")
    if json or stated:
        return stated or Format.JSON
    if output and suffix(output) and suffix(output) not in BY_SUFFIX:
        raise InputError(
            f"--output is {quoted(output)}, whose extension names no format. "
            f"Use one of {', '.join(BY_SUFFIX)}, or give --format."
        )
    return BY_SUFFIX.get(suffix(output or ""), Format.TABLE)


def check(output: str | None, plot: str | None, inputs: Sequence[str] = ()) -> None:
    """Refuses, before any work is done, destinations that would fail or would destroy an input."""
    if plot is not None:
        if suffix(plot) not in PLOT_SUFFIXES:
            raise InputError(f"--plot is {quoted(plot)}, but it must end in .png, .svg or .pdf.")
        if output and os.path.realpath(output) == os.path.realpath(plot):
            raise InputError(f"--output and --plot are both {quoted(plot)}. Give two files.")
        from fscreen_cli.reports.figures import require_matplotlib

        require_matplotlib()
    for flag, path in (("--output", output), ("--plot", plot)):
        if path is None or path == "-":
            continue
        if not path or os.path.isdir(path):
            raise InputError(f"{flag} is {quoted(path)}, but it must name a file, not a folder.")
        if not os.path.isdir(os.path.dirname(path) or "."):
            raise InputError(f"{flag} is {quoted(path)}, but its folder does not exist. Create it.")
        if os.path.isfile(path) and any(_same_file(path, other) for other in inputs):
            raise InputError(f"{flag} is {quoted(path)}, which is an input. Choose another file.")


def _same_file(path: str, other: str) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(0) if other == "-" else os.stat(other))
    except OSError:
        return False


@contextmanager
def binary_file(path: str) -> Iterator[BinaryIO]:
    is_device = os.path.exists(path) and not os.path.isfile(path)
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".fscreen-{os.urandom(6).hex()}.tmp")
    try:
        with open(path, "wb") if is_device else open(draft, "xb") as stream:
            yield stream
        if not is_device:
            with suppress(FileNotFoundError):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    except OSError as error:
        raise InputError(f"Cannot write {quoted(path)}: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            os.unlink(draft)


@contextmanager
def text_output(path: str | None, *, utf8: bool) -> Iterator[TextIO]:
    """A closed pipe ends the block quietly. Without `utf8`, stdout keeps the locale's encoding."""
    if path not in (None, "-"):
        with binary_file(str(path)) as raw, io.TextIOWrapper(raw, "utf-8", newline="\n") as text:
            yield text
        return
    if utf8 and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        yield sys.stdout or io.StringIO()
        if sys.stdout:
            sys.stdout.flush()
    except OSError as error:
        # Python flushes stdout again on exit, and would complain about the same failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"Cannot write the output: {error.strerror}.") from None
