import mpmath
import numpy as np
import pytest

from fscreen_cli.core import tails


def exact_log_tail(x, m, nu):
    """By 40-digit quadrature of the density of log(1 + x), scaled so that nothing underflows."""
    with mpmath.workdps(40):
        a, b, start = mpmath.mpf(nu) / 2, mpmath.mpf(m) / 2, mpmath.log1p(x)

        def log_density(y):
            return -a * y + (b - 1) * mpmath.log(-mpmath.expm1(-y))

        edges = [start + k / a for k in (0, 0.01, 1, 5, 20, 80, 400, 4000)]
        area = mpmath.quad(lambda y: mpmath.exp(log_density(y) - log_density(start)), edges)
        return float(log_density(start) + mpmath.log(area / mpmath.beta(a, b)))


@pytest.mark.parametrize("nu", [1, 30, 5000, 10**7])
@pytest.mark.parametrize("m", [1, 2, 7, 300])
def test_log_tail_matches_mpmath_on_both_sides_of_underflow(m, nu):
    x = np.array([3, 50, 2000, 1e6]) * m / nu
    expected = [exact_log_tail(value, m, nu) for value in x]
    assert tails.log_tail(x, m, nu) == pytest.approx(expected, rel=1e-10)


def test_critical_values_match_a_printed_f_table():
    m, nu = np.array([1, 2, 5, 2]), np.array([10, 20, 30, 20])
    assert tails.critical_ratio(0.05, m, nu) * nu / m == pytest.approx(
        [4.96, 3.49, 2.53, 3.49], abs=0.005
    )


@pytest.mark.parametrize(
    ("m", "nu", "x"), [(1, 20, 0.3), (1, 1e7, 3e-4), (300, 900, 40), (3, 80, 1e9)]
)
def test_inverse_recovers_x_from_the_exact_tail(m, nu, x):
    arrays = (np.array([float(value)]) for value in (exact_log_tail(x, m, nu), m, nu))
    assert tails.inverse_log_tail(*arrays) == pytest.approx([x], rel=1e-9)
