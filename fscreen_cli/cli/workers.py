"""Reads many small files on several cores. Results and warnings keep the order of the files."""

import copyreg
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from types import MappingProxyType
from typing import TYPE_CHECKING

from fscreen_cli.analysis.summaries import Summary
from fscreen_cli.readers.files import STDIN, Reading
from fscreen_cli.readers.inputs import read_path

if TYPE_CHECKING:
    from concurrent.futures import Future

Read = tuple[list[Summary], list[str]]

_FEWEST_FILES = 16
_MOST_WORKERS = 4
# A larger file would be slow to send back, and would keep Ctrl-C waiting.
_LARGEST_BYTES = 2_000_000


@contextmanager
def read_each(files: Sequence[str], how: Reading) -> Iterator[Iterator[list[Summary]]]:
    """Yields each file's summaries. Enter it before starting any thread, because it forks."""
    # Elsewhere a new process must import SciPy again, which costs more than it saves.
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    small = [path for path in files if _is_small(path)]
    pool, futures = None, {}
    try:
        if cores > 1 and len(small) >= _FEWEST_FILES:
            from concurrent.futures import ProcessPoolExecutor
            from multiprocessing import get_context

            with suppress(OSError, NotImplementedError, RuntimeError), _interrupts_held():
                count = min(cores, _MOST_WORKERS)
                pool = ProcessPoolExecutor(count, get_context("fork"), _start_worker)
                futures = {path: pool.submit(_read_quietly, path, how) for path in small}
        yield (_collect(path, futures.pop(path, None), how) for path in files)
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


def _is_small(path: str) -> bool:
    return path != STDIN and os.path.isfile(path) and os.path.getsize(path) <= _LARGEST_BYTES


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers forked here inherit the block, so Ctrl-C reaches the parent alone."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker() -> None:
    from multiprocessing import parent_process
    from threading import Thread

    def end_with_parent() -> None:
        """A worker that outlived a killed parent would hold its output pipe open for ever."""
        if parent := parent_process():
            parent.join()
            os._exit(1)

    Thread(target=end_with_parent, daemon=True).start()
    copyreg.pickle(MappingProxyType, lambda view: (_read_only, (dict(view),)))


def _read_only(items: dict[str, str]) -> MappingProxyType[str, str]:
    """Pickle cannot name the type itself."""
    return MappingProxyType(items)


def _read_quietly(path: str, how: Reading) -> Read:
    warnings: list[str] = []
    return read_path(path, replace(how, warn=warnings.append)), warnings


def _collect(path: str, future: "Future[Read] | None", how: Reading) -> list[Summary]:
    if future is None or future.exception():  # a lost worker costs only time
        return read_path(path, how)
    summaries, warnings = future.result()
    for warning in warnings:
        how.warn(warning)
    return summaries
