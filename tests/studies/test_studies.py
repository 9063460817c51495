from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from fscreen_cli.core.known_variance import leftover_information
from fscreen_cli.studies import sampling
from fscreen_cli.studies.designs import Groups, Regression


@pytest.fixture
def study(report):
    return lambda line: report("simulate", *line.split())["results"]


def rates(results):
    return {row["method"]: row["rate"] for row in results["error"]}


def test_error_at_the_papers_setting(study):
    results = study("error --reps 400000")
    found = rates(results)
    assert found["standard"] == pytest.approx(0.203, abs=0.009)
    assert found["selective"] == pytest.approx(0.05, abs=0.005)
    assert found["heller_conservative"] < 0.05 < found["heller_plug_in"]
    assert results["error"][0]["rate_se"] == pytest.approx(np.sqrt(0.05 * 0.95 / 20_000), rel=0.1)


def test_error_in_three_groups_and_where_the_method_fails(study):
    found = rates(study("error --groups 150,449,227 --reps 200000"))
    assert (found["standard"], found["selective"]) == pytest.approx((0.496, 0.05), abs=0.015)
    assert rates(study("error --groups 5,5,40 --sds 3,3,1"))["selective"] > 0.2


def test_coverage_at_the_papers_setting(study):
    selective, standard = study("coverage --reps 3000")["coverage"]
    assert selective["coverage"] == pytest.approx(0.95, abs=0.012)
    assert standard["coverage"] == pytest.approx(0.72, abs=0.025)


def test_power_against_the_noncentral_f_and_t(study):
    results = study("power --groups 20,20,20 --effects 0.8 --alpha0 0.05")
    (row,) = results["power"]
    passing = stats.ncf.sf(stats.f.isf(0.05, 2, 57), 2, 57, 20 * 0.8**2 * 2 / 3)
    split_power = stats.ncf.sf(stats.f.isf(0.05, 1, 27), 1, 27, 5 * 0.8**2)
    assert row["pass"] == pytest.approx(passing, abs=4 * row["pass_se"])
    assert row["power_split"] == pytest.approx(split_power, abs=4 * row["power_split_se"])
    growing = [row["power"] for row in results["growth"]]
    assert growing == sorted(growing)


@pytest.mark.parametrize(
    "design", [Regression(15, (0.6, -0.4, 0.2), 1.5), Groups((4, 9, 6), (1, 0, 0.5), (1, 2, 1.5))]
)
def test_sufficient_statistics_have_the_law_of_raw_data(design, monkeypatch):
    monkeypatch.setitem(sampling._ERRORS, "raw", lambda rng, shape: rng.standard_normal(shape))
    rng = np.random.default_rng(2)
    quick, raw = (
        next(sampling.chunks(d, 20_000, rng))[1] for d in (design, replace(design, errors="raw"))
    )
    assert min(stats.ks_2samp(a, b).pvalue for a, b in zip(quick, raw, strict=True)) > 0.005


@pytest.mark.parametrize("law", ["laplace", "exponential", "beta", "rademacher"])
def test_error_laws_are_standardised(study, law):
    values = sampling._ERRORS[law](np.random.default_rng(0), (400_000,))
    assert (values.mean(), values.var()) == pytest.approx((0, 1), abs=0.015)
    found = rates(study(f"error --n 30 --p 2 --errors {law} --reps 40000"))
    assert found["selective"] == pytest.approx(0.05, abs=0.016)


@pytest.mark.parametrize(("theta", "d"), [(0, 2), (1.5, 9), (-4, 0.5), (1, 20)])
def test_information_is_the_second_derivative_of_the_log_likelihood(theta, d):
    gap, step = np.sqrt(max(11.07 - d, 0)), 1e-2

    def log_likelihood(at):
        passing = sum(integrate.quad(stats.norm(sign * at).pdf, gap, 30)[0] for sign in (1, -1))
        return stats.norm.logpdf(5.0, at) - np.log(passing)

    low, middle, high = map(log_likelihood, theta + step * np.array([-1, 0, 1]))
    assert leftover_information(theta, d, 11.07) == pytest.approx(
        -(low - 2 * middle + high) / step**2, rel=1e-3
    )


def test_information_against_splitting(study):
    selective, split = study("information --beta 0.25,0.1 --splits 0.5")["information"]
    assert selective["pass"] == pytest.approx(stats.ncx2.sf(stats.chi2.isf(0.05, 5), 5, 10.25))
    assert split["information"] == 50
    assert selective["product"] > split["product"]


@pytest.mark.parametrize("design", ["", "--n 12"])
def test_the_selective_region_holds_alpha_of_the_screens(study, design):
    screen, _, selective = study(f"regions {design}")["regions"]
    assert (screen["probability"], selective["given_screen"]) == pytest.approx(
        (0.05, 0.05), abs=0.007
    )


@pytest.mark.parametrize("name", ["error", "power", "coverage", "information", "regions"])
def test_tables_fit_plots_are_drawn_and_seeds_repeat(run, tmp_path, name):
    arguments = ["simulate", name, "--groups", "9,8,7", "--alpha0", "0.3", "--reps", "100"]
    text = run(*arguments, "--plot", tmp_path / "a.png").stdout
    assert max(map(len, text.splitlines())) <= 80
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    first, again, other = (run(*arguments, "--json", "--seed", seed).stdout for seed in (1, 1, 2))
    assert first == again
    assert first.partition("results")[2] != other.partition("results")[2]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("coverage --alpha0 1e-9", "too few"),
        ("error --alpha0 1e-9", "too few"),
        ("power --alpha0 1e-12 --effects 0 --reps 100", "too few"),
        ("error --beta 0.5", "needs it to be 0"),
        ("error --n 5", "degrees of freedom"),
        ("error --groups 9,9,9 --means 0,0", "3 groups"),
        ("error --groups 9,9 --n 20", "together"),
        ("error --sigma 0", "--sigma"),
        ("error --reps 0", "--reps"),
        ("regions --p 3", "--p 2"),
        ("information --errors beta", "normal errors"),
    ],
)
def test_bad_designs_end_with_a_message(run, line, words):
    result = run("simulate", *line.split())
    assert (result.exit_code, words in result.stderr) == (2, True)
