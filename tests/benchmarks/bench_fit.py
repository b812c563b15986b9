"""The censored Weibull fit with standard errors, against the fastest of four other libraries.

Install them with the `benchmark` extra. SciPy gives no standard errors, so it is timed without.
"""

import importlib.util
import math
import time
import warnings

import numpy as np

from analyses.engine.life import fit_weibull

SIZES = (1_000, 10_000, 100_000)


def ours(ages, failed):
    found = fit_weibull(ages, failed)
    return found.beta, found.beta_se


def surpyval(ages, failed):
    from surpyval import Weibull

    found = Weibull.fit(ages, (~failed).astype(int))
    return found.beta, math.sqrt(found.hess_inv[1, 1])


def reliability(ages, failed):
    from reliability.Fitters import Fit_Weibull_2P

    found = Fit_Weibull_2P(
        ages[failed], ages[~failed], show_probability_plot=False, print_results=False
    )
    return found.beta, found.beta_SE


def lifelines(ages, failed):
    from lifelines import WeibullFitter

    found = WeibullFitter().fit(ages, failed, timeline=[1.0])  # No curve at every age.
    return found.rho_, math.sqrt(found.variance_matrix_.iloc[1, 1])


def scipy(ages, failed):
    from scipy import stats

    return stats.weibull_min.fit(stats.CensoredData.right_censored(ages, ~failed), floc=0)[0], None


RIVALS = (surpyval, reliability, lifelines, scipy)


def fleet(size):
    """Distinct ages, of which about one in ten is a failure."""
    random = np.random.default_rng(size)
    lives, ages = 40_000 * random.weibull(3, size), random.uniform(100, 30_000, size)
    return np.minimum(lives, ages), lives < ages


def best_time(function, data):
    """The quickest of as many runs as fit in a second, and the answer."""
    times, end = [], time.perf_counter() + 1
    while time.perf_counter() < end:
        start = time.perf_counter()
        answer = function(*data)
        times.append(time.perf_counter() - start)
    return min(times), answer


def compare(size):
    data = fleet(size)
    seconds, (beta, error) = best_time(ours, data)
    results = {rival.__name__: best_time(rival, data) for rival in RIVALS}
    name = min(results, key=lambda rival: results[rival][0])
    their_seconds, (their_beta, their_error) = results[name]
    same = np.allclose([their_beta, their_error or error], [beta, error], rtol=1e-2, atol=0)
    ratio = their_seconds / seconds
    measured = f"{ratio:.0f} times: {seconds * 1e3:.2f} ms against {their_seconds * 1e3:.1f} ms"
    measured += f" for {name}" + ("" if same else ", whose answer differs")
    return f"Weibull fit, {size:,} units", measured


def run():
    missing = [rival.__name__ for rival in RIVALS if not importlib.util.find_spec(rival.__name__)]
    if missing:
        return [("Weibull fit", f"not run: install {', '.join(missing)}")]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for function in (ours, *RIVALS):
            function(*fleet(200))  # Keeps imports out of the timings.
        return [compare(size) for size in SIZES]
