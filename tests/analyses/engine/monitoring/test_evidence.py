"""The test of findings: against direct integration, and over whole simulated programs."""

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

from analyses.engine.monitoring import evidence
from analyses.engine.monitoring.forecast import Doubt
from analyses.engine.monitoring.progress import Observation
from analyses.engine.monitoring.status import Status
from tests.support import monitored_fleets as fleets
from tests.support.taram_files import close

THREE = Doubt(shape=3.5, mean=3.5 / 3, source="")
HIGHER = {1.25: 0.03, 1.5: 0.05, 2: 0.12, 3: 0.25, 5: 0.3, 10: 0.2, 30: 0.05}


def likelihood(seen, forecast):
    def at(rate):
        return stats.poisson.pmf(seen, rate * forecast) * rate**2.5 * np.exp(-3 * rate)

    return quad(at, 0, 20, points=[seen / forecast / 2], epsabs=0, epsrel=1e-4)[0]


@pytest.mark.parametrize("forecast", [0.3, 6.0])
def test_the_limit_is_where_the_likelihood_ratio_passes_its_bar(forecast):
    limit = int(evidence.limits(np.array([forecast]), THREE, 0.05)[0])
    below, at = (
        sum(w * likelihood(n, k * forecast) for k, w in HIGHER.items()) / likelihood(n, forecast)
        for n in (limit - 1, limit)
    )
    assert below < 0.55 / 0.05 <= at
    chance = stats.nbinom.sf(limit - 1, 3.5, 3 / (3 + forecast))
    assert evidence.chance_of(limit, forecast, THREE) == close(chance)


@pytest.mark.parametrize("doubt", [None, THREE, Doubt(shape=0.1, mean=9, source="")])
def test_a_higher_forecast_never_lowers_the_limit(doubt):
    limits = evidence.limits(np.append(0, np.geomspace(1e-9, 1e7, 2000)), doubt, 0.01)
    assert limits[0] == 1 and (np.diff(limits) >= 0).all()


def test_two_findings_against_a_very_small_forecast_are_flagged():
    assert stats.poisson.sf(1, 0.04) < 0.01 / 10 < stats.poisson.sf(1, 0.05)
    assert evidence.limits(np.array([0.0009, 0.04, 0.05]), None, 0.01).tolist() == [1, 2, 3]


@pytest.mark.parametrize(("level", "programs"), [(0.07, 4000), (0.01, 20_000)])
@pytest.mark.parametrize("shape", [0.2, 1, 1.5, 3.5, 20, 1e6])
def test_a_forecast_watched_without_end_stays_within_its_level(shape, level, programs):
    random, forecast = np.random.default_rng(1), np.geomspace(1e-3, 1e5, 250)
    hazard = random.gamma(shape, 1 / shape, (programs, 1))
    seen = random.poisson(hazard * np.diff(forecast, prepend=0)).cumsum(axis=1)
    limits = evidence.limits(forecast, Doubt(shape=shape, mean=1, source=""), level)
    assert level / 5 < (seen >= limits).any(axis=1).mean() <= level


@pytest.mark.parametrize("order", fleets.ORDERS)
@pytest.mark.parametrize("kind", fleets.KINDS, ids=lambda kind: kind.name)
def test_whole_programs_that_rest_on_three_events(kind, order):
    random = np.random.default_rng(1)
    assert fleets.false_alarms(kind, order, 1000, random).max() <= 0.07
    assert fleets.caught(kind, order, 20, 200, random).min() > 0.7

    done = fleets.schedule(kind, 3, order)[1]
    seen = kind.findings(random, 3, np.full((3000, 1), 3.0), fleets.BETA, done)
    counted, named = (fleets.status_of(kind, 3, order, by_serial) for by_serial in (False, True))
    for count in named.forecast.counts:
        mean = sum(seen[name] for name in count.fields).mean(axis=0)
        noise = 4 * np.sqrt(mean / 3000) + 0.003
        # A CAAM simulation's totals are shared out, which errs on the high side.
        allowed = noise + (0 if kind.fitted else 0.35 * mean)
        assert (abs(named.outlook(count, fleets.REPORTS).expected - mean) <= allowed).all()
        assert (counted.outlook(count, fleets.REPORTS).most >= mean - allowed).all()


def test_each_report_is_judged_by_the_line_that_the_chart_draws_later():
    whole = fleets.status_of(fleets.KINDS[1], 3, "oldest first", True)
    for number in (0, 17):
        then = Status(whole.forecast, whole.reports[: number + 1], whole.fleet).comparisons[0]
        drawn = whole.outlook(then.count, whole.report_days)
        assert (then.expected, then.limit) == (close(drawn.expected[number]), drawn.limit[number])


def test_a_forecast_from_three_events_is_that_uncertain():
    doubt = fleets.forecast_of(fleets.KINDS[0], 3).counts[0].doubt
    assert doubt.range == close(stats.gamma.ppf([0.05, 0.95], 3.5, scale=1 / 3).tolist(), 0.1)
    # Six more events over as much exposure again: nine in twice the exposure, where three were due.
    assert evidence.updated(6, 3.0, THREE) == close(1.5)
    status = Status(fleets.forecast_of(fleets.KINDS[0], 3), [Observation(250, 0, events=6)], 200)
    assert status.multiple == close(1.5, 0.03) and not status.comparisons[0].improbable
