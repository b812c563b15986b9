"""The stand-ins for what is slow to import from SciPy, against SciPy."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from analyses.engine import poisson
from analyses.engine.roots import root
from tests.support.taram_files import close


@pytest.mark.parametrize(
    ("function", "start", "end"),
    [
        (lambda x: x**9 - 5, 0, 100),
        (lambda x: math.exp(-x) - 1e-6, 300, 0),
        (lambda x: x - 1e-200, 0, 365),
        (lambda x: max(x - 7, 0) ** 2 - 1e-9, 0, 10),
        (lambda x: 2.0 if x > math.pi else -1.0, 0, 10),
        (lambda x: x, 0, 1),
    ],
)
def test_a_root_is_that_of_brentq(function, start, end):
    expected = optimize.brentq(function, start, end, xtol=1e-300, maxiter=2000)
    assert root(function, start, end) == close(expected, 1e-14)


@pytest.mark.parametrize("function", [math.cos, lambda x: math.nan if 0 < x < 1 else x - 0.5])
def test_no_root_is_made_up(function):
    with pytest.raises(ValueError):
        root(function, 0, 1)


@pytest.mark.parametrize("share", [0.05, 0.95])
def test_poisson_percentiles(share):
    means = np.geomspace(1e-300, 1e7, 3_000)
    assert poisson.percentile(share, means).tolist() == stats.poisson.ppf(share, means).tolist()
    assert poisson.percentile(share, np.zeros(1)).tolist() == [0]
