"""Messages and progress, which go to stderr."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from fscreen_cli.reports.safety import inert, visible

_QUIET_SECONDS = 0.5


def complain(message: str, label: str = "error: ") -> None:
    """One line, however long, so that editors and grep can use it."""
    with suppress(OSError):
        if sys.stderr:
            print(inert(f"fscreen: {label}{visible(message)}"), file=sys.stderr)


def warn(message: str) -> None:
    complain(message, label="warning: ")


@contextmanager
def progress(
    label: str, total: int | None, *, wanted: bool = True
) -> Iterator[Callable[[float], None]]:
    """Yields a function that takes the amount done. A bar appears on a terminal if work lasts."""
    if not (wanted and sys.stderr and sys.stderr.isatty()):
        yield lambda done: None
        return
    import threading

    from rich.console import Console
    from rich.progress import Progress

    bar: Any = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(label, total=total)
    timer = threading.Timer(_QUIET_SECONDS, bar.start)
    last = 0.0

    def update(done: float) -> None:
        nonlocal last
        if (now := time.monotonic()) - last > 0.05:
            bar.update(task, completed=done)
            last = now

    timer.start()
    try:
        yield update
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
