import numpy as np
import pytest
from scipy import stats

from analyses.engine import poisson


@pytest.mark.parametrize("share", [0.05, 0.95])
def test_poisson_percentiles(share):
    means = np.geomspace(1e-300, 1e7, 3_000)
    assert poisson.percentile(share, means).tolist() == stats.poisson.ppf(share, means).tolist()
    assert poisson.percentile(share, np.zeros(1)).tolist() == [0]
