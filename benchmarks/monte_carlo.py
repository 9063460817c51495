"""The baseline: the paper's Monte Carlo p-value (Proposition 2.1), in NumPy."""

from scipy import stats


def selective_p(screen_f, q, nu, f, m, rng, alpha0=0.05, draws=10**6):
    g, r = screen_f * q / nu, f * m / nu
    c = stats.f.isf(alpha0, q, nu) * q / nu
    d = (g - r) / (1 + g)  # as a share of the total sum of squares
    w, z = rng.chisquare(m, draws), rng.chisquare(nu, draws)
    return (w >= r * z)[w + d * z >= c * (1 - d) * z].mean()
