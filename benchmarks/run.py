"""Measures fscreen against its targets: python benchmarks/run.py [NAME ...] [--articles FOLDER]."""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

import monte_carlo
import numpy as np
from harness import fastest, fscreen, process, show
from scipy import stats

import fscreen_cli

RNG = np.random.default_rng(0)


def core(_):
    size = 1_000_000
    q, nu = RNG.integers(2, 12, size), RNG.integers(10, 2000, size)
    screen_f = 4.2 + RNG.exponential(2, size)  # every screen passes
    f = screen_f * q * RNG.random(size)
    each = fastest(lambda: fscreen_cli.p_values(screen_f, q, nu, f)) / size
    baseline = fastest(lambda: monte_carlo.selective_p(2.5636, 5, 94, 6.2, 1, RNG))
    show("Core p-values", 1 / each, "a second", least=500_000)
    show("  against Monte Carlo with 10^6 draws", baseline / each, "times")


def write_sheet(path, analyses, *, all_pass=False):
    """Three-group analyses, from null to strong effects, with numbers rounded as papers do."""
    n = RNG.integers(10, 200, (4 * analyses, 3))
    sd = RNG.uniform(0.8, 1.2, n.shape).round(2) * 10
    mean = (
        50 + RNG.normal(size=n.shape) * (sd / np.sqrt(n) + RNG.uniform(0, 4, (len(n), 1)))
    ).round(2)
    between = (n * (mean - np.average(mean, 1, n, keepdims=True)) ** 2).sum(1)
    nu = n.sum(1) - 3
    passes = between / 2 / (((n - 1) * sd**2).sum(1) / nu) > stats.f.isf(0.05, 2, nu)
    with path.open("w") as out:
        out.write("id,group,n,mean,sd\n")
        for i in np.flatnonzero(passes | (not all_pass))[:analyses]:
            out.writelines(
                f"s{i},{'abc'[j]},{n[i, j]},{mean[i, j]:.2f},{sd[i, j]:.2f}\n" for j in range(3)
            )
    return path


def batch(folder):
    output = folder / "out.csv"
    small, large = (
        fscreen("batch", write_sheet(folder / "in.csv", size), "--p-only", "-o", output)
        for size in (10_000, 100_000)
    )
    baseline = fastest(lambda: monte_carlo.selective_p(2.5636, 5, 94, 6.2, 1, RNG))
    show("100,000 analyses, CSV to CSV, --p-only", 300_000 / large.seconds, "tests/s", least=10_000)
    show("  against Monte Carlo with 10^6 draws", baseline * 300_000 / large.seconds, "times")
    show("  peak memory", large.megabytes, "MB", most=500)
    show("  time for ten times the rows", large.seconds / small.seconds, "times", most=11)
    full = fscreen("batch", write_sheet(folder / "in.csv", 5000, all_pass=True), "-o", output)
    show(
        "5,000 that pass, with intervals and estimates",
        15_000 / full.seconds,
        "tests/s",
        least=1000,
    )


def startup(_):
    flags = ["--n", "150,449,227", "--mean", "9.33,7.60,8.79", "--sd", "7.16,5.84,5.68"]
    imports = [sys.executable, "-c", "import scipy.special, typer, rich.console, rich.table"]
    ratios = [fscreen("anova", *flags).seconds / process(*imports).seconds for _ in range(21)]
    show("CES-D one-liner over bare imports", statistics.median(ratios), "times", most=1.25)


def fit(folder):
    names = [f"x{j}" for j in range(20)]
    costs = []
    for rows in (100_000, 1_000_000):
        with (folder / "data.csv").open("w") as out:
            out.write(",".join(["y", *names]) + "\n")
            for _ in range(rows // 10_000):
                block = RNG.normal(size=(10_000, 21))
                block[:, 0] += 0.02 * block[:, 1]
                np.savetxt(out, block, "%.17g", ",")
        costs.append(fscreen("fit", folder / "data.csv", "y ~ " + " + ".join(names)))
    show("fit, 1,000,000 rows by 20, 17-digit CSV", costs[1].seconds, "s", most=15)
    show("  peak memory", costs[1].megabytes, "MB", most=1500)
    show("  time for ten times the rows", costs[1].seconds / costs[0].seconds, "times", most=11)


def simulate(folder):
    show("simulate error, 100,000 data sets", fscreen("simulate", "error").seconds, "s", most=3)
    for study in ("error", "power", "coverage", "information", "regions"):
        seconds = fscreen("simulate", study, "--plot", folder / "plot.png").seconds
        show(f"simulate {study}, with its plot", seconds, "s", most=20)


def main():
    known = {function.__name__: function for function in (core, batch, startup, fit, simulate)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(known)}; all by default")
    parser.add_argument("--articles", type=Path, help="a folder of JATS articles to time")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - known.keys():
        parser.error(f"unknown benchmark: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.names or known:
            known[name](Path(folder))
    if articles := arguments.articles:
        seconds = min(fscreen("batch", articles, "--p-only").seconds for _ in range(3))
        show("Articles, --p-only", len(list(articles.iterdir())) / seconds, "a second", least=20)


if __name__ == "__main__":
    main()
