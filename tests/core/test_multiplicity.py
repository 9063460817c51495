import numpy as np
import pytest
from statsmodels.stats.multitest import multipletests

from fscreen_cli.core.multiplicity import adjust


@pytest.mark.parametrize("method", ["holm", "bonferroni", "by", "sidak"])
def test_agrees_with_statsmodels(method):
    p = np.random.default_rng(0).random((5, 7)) ** 4
    p[0, :3] = 1.0, 1e-200, 1e-200
    with np.errstate(divide="ignore"):
        expected = [multipletests(row, method=method.replace("by", "fdr_by"))[1] for row in p]
    assert np.exp(adjust(np.log(p), method)) == pytest.approx(np.array(expected), rel=1e-10, abs=0)
