"""Timing helpers, and the line on which each benchmark reports."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

FSCREEN = [sys.executable, "-m", "fscreen_cli"]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def process(*command):
    """Wall time and peak memory of one whole process (Linux reports memory in kilobytes)."""
    start = time.perf_counter()
    child = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"This failed: {' '.join(map(str, command))}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def fscreen(*arguments):
    return process(*FSCREEN, *arguments)


def fastest(function, repeats=3):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def show(work, value, unit, *, least=None, most=None):
    target = f"at least {least:,}" if least else f"at most {most:,}" if most else ""
    missed = (least and value < least) or (most and value > most)
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    print(f"{work:<48}{shown:>10} {unit:<10}{target}{'  MISSED' if missed else ''}", flush=True)
