"""Whole monitored programs, simulated airplane by airplane with none of the engine's formulas.

Each has 200 airplanes or parts, done evenly over 36 monthly reports. `behind` is the true mean of
the count that the forecast was made from, so it sets the true hazard.
"""

import json
from functools import cache

import numpy as np

from analyses.engine import compute
from analyses.engine.monitoring.freezing import freeze
from analyses.engine.monitoring.progress import Observation
from analyses.engine.monitoring.status import Status
from tests.support.taram_files import HEAD, airplane, constant, listed, program, wear_out

SIZE, DAYS, BETA, PACE = 200, 1080, 4.0, 4.0
REPORTS = np.arange(30.0, DAYS + 1, 30)
AGES = np.linspace(5_000, 45_000, SIZE)
FAILED_AT = AGES * np.exp(-1 / BETA)  # typical of one that has failed by its present age
HOURS = np.linspace(2, 14, SIZE)  # a day. For a constant rate, "oldest" means busiest.
FOUND, DETECTABLE, ND, LEFT = 2_000, 8_000, 0.3, 0.1
INTERVAL, POD = 1_500, 0.7
ORDERS = {
    "oldest first": np.arange(SIZE)[::-1],
    "youngest first": np.arange(SIZE),
    "random": np.random.default_rng(0).permutation(SIZE),
}
CAAM = HEAD | {"method": "caam", "engines_per_airplane": 2, "hazard_ratios": {"level_3": 0.5}}


def cracked(events):
    """The rows that had cracked before the analysis: spread as the hazard is."""
    hazard = np.cumsum(AGES**BETA) / np.sum(AGES**BETA)
    return np.isin(np.arange(SIZE), np.searchsorted(hazard, (np.arange(events) + 0.5) / events))


def _list(events=0, growth=0):
    rows = [airplane(f"A{n}", age, hours_per_day=HOURS[n]) for n, age in enumerate(AGES.tolist())]
    for n in np.flatnonzero(cracked(events)):
        rows[n] |= {"finding": "cracked", "finding_age": FAILED_AT[n] - growth}
    return rows


def _past(events):
    return np.where(cracked(events), FAILED_AT, AGES)


def _lives(random, behind, beta, past, known):
    """Weibull lives that had lasted until `known`, where `behind` were due in the ages `past`."""
    scale = behind / ((past / 1e4) ** beta).sum(axis=-1, keepdims=True)
    draws = random.standard_exponential((len(behind), SIZE))
    return 1e4 * ((known / 1e4) ** beta + draws / scale) ** (1 / beta)


def _first_find(random, first, start, life):
    """The age of the first inspection that finds each crack, or infinity."""
    number = np.maximum(np.ceil((start - first) / INTERVAL), 0) + random.geometric(POD, life.shape)
    age = first + (number - 1) * INTERVAL
    return np.where(age < life, age, np.inf)


def _by_report(ages):
    """Running totals of what happens at these ages."""
    days = (ages - AGES) / PACE
    report = np.ceil(np.clip(days / 30 - 1e-9, 1e-9, len(REPORTS) + 1)).astype(int) - 1
    bins = report + (len(REPORTS) + 1) * np.arange(len(days))[:, None]
    counts = np.bincount(bins.ravel(), minlength=len(days) * (len(REPORTS) + 1))
    return counts.reshape(len(days), -1).cumsum(axis=1)[:, :-1]


class ConstantRate:
    name, fitted = "Constant rate", True

    def document(self, events):
        frequency = {"unit": "hours", "events": events, "exposure": 4e5}
        action = program(0, DAYS, remaining_risk=LEFT)
        return constant(listed(*_list()), frequency=frequency, control_program=action)

    def to_do(self, events):
        return np.ones(SIZE, bool)

    def findings(self, random, events, behind, beta, done):
        hours = (np.minimum(REPORTS[:, None], done) * HOURS).sum(axis=1)
        later = (REPORTS * HOURS.sum() - hours) * LEFT
        rate = behind / 4e5
        return {
            key: random.poisson(rate * np.diff(flown, prepend=0)).cumsum(axis=1)
            for key, flown in (("events", hours), ("events_after", later))
        }


class WearOut:
    name, fitted, action = "Wear-out", True, {}

    def document(self, events):
        life = {"unit": "cycles", "beta": BETA}
        life |= {"growth_from_found": FOUND, "growth_from_detectable": DETECTABLE}
        action = program(0, DAYS, **self.action)
        return wear_out(
            listed(*_list(events, FOUND)), life=life, not_detected=ND, control_program=action
        )

    def to_do(self, events):
        return ~cracked(events)

    def lives(self, random, events, behind, beta):
        """The age at accident size, and that at which it shows with no inspection."""
        life = _lives(random, behind, beta, _past(events), AGES)
        life[:, cracked(events)] = np.inf
        missed = random.random(life.shape) < ND
        return life, missed, np.where(~missed & (life > AGES + FOUND), life - FOUND, life)

    def findings(self, random, events, behind, beta, done):
        life, missed, shows = self.lives(random, events, behind, beta)
        at = AGES + PACE * np.minimum(done, 1e6)
        seen = np.where(shows <= at, shows, np.where(life <= at + DETECTABLE, at, np.inf))
        large = _by_report(np.where(missed & (life <= at), life, np.inf))
        return {"cracks": _by_report(seen) - large, "events": large, "events_after": 0 * large}


class RepeatInspections(WearOut):
    name, action = (
        "Wear-out, repeat inspections",
        {"inspection": {"interval": INTERVAL, "pod": POD}},
    )

    def findings(self, random, events, behind, beta, done):
        life, missed, shows = self.lives(random, events, behind, beta)
        life, first = np.minimum(life, 1e9), AGES + PACE * np.minimum(done, 1e6)
        found = _first_find(random, first, life - DETECTABLE, life)
        large = missed & np.isinf(found)
        return {
            "cracks": _by_report(np.where(large, np.inf, np.minimum(found, shows))),
            "events": _by_report(np.where(large & (life <= first), life, np.inf)),
            "events_after": _by_report(np.where(large & (life > first), life, np.inf)),
        }


class CaamRemoval:
    name, fitted = "CAAM, forced removal", True

    def document(self, events):
        life = {"airplanes": _list(events), "parts_per_row": 1, "cycles_per_day": PACE}
        life |= {"list_unit": "cycles", "distribution": {"beta": BETA}, "weibayes": True}
        return CAAM | {"life": life | {"forced_removal": {"within_cycles": PACE * DAYS}}}

    def to_do(self, events):
        return ~cracked(events)

    def findings(self, random, events, behind, beta, done):
        life = _lives(random, behind, BETA, _past(events), AGES)
        failed = (life <= AGES + PACE * done) & ~cracked(events)
        return {"events": _by_report(np.where(failed, life, np.inf))}


class CaamInspection:
    """Its life is given, and was calibrated to the cracks on record."""

    name, fitted = "CAAM simulation, repeat inspections", False

    def document(self, events):
        eta = ((AGES**BETA).sum() / events) ** (1 / BETA)
        simulation = {"airplanes": _list(events), "parts_per_row": 1, "cycles_per_day": PACE}
        simulation |= {"initiation": {"beta": BETA, "eta": eta}, "trials": 20_000}
        simulation |= {"propagation": {"cycles": 3_000}}
        simulation["inspection"] = {"first_in": PACE * DAYS - 200, "interval": INTERVAL, "pod": POD}
        return CAAM | {"fleet_life_years": 5, "simulation": simulation}

    def to_do(self, events):
        return ~cracked(events)

    def findings(self, random, events, behind, beta, done):
        start = _lives(random, behind, BETA, AGES, AGES - 3_000)
        start[:, cracked(events)] = 1e9
        found = _first_find(random, AGES + PACE * np.minimum(done, 1e6), start, start + 3_000)
        failed = np.where(np.isinf(found), start + 3_000, np.inf)
        return {"cracks": _by_report(found), "events": _by_report(failed)}


KINDS = [ConstantRate(), WearOut(), RepeatInspections(), CaamRemoval(), CaamInspection()]


@cache
def forecast_of(kind, events):
    document = json.loads(json.dumps(kind.document(events)))
    return freeze(document, compute(document, studies=False), 0)


def schedule(kind, events, order):
    """The rows in the order done, and each row's day."""
    rows = ORDERS[order][kind.to_do(events)[ORDERS[order]]]
    done = np.full(SIZE, np.inf)
    done[rows] = (np.arange(len(rows)) + 0.5) * DAYS / len(rows)
    return rows, done


@cache
def status_of(kind, events, order, by_serial):
    rows, done = schedule(kind, events, order)
    lists = [[f"A{row}" for row in rows if done[row] <= day] for day in REPORTS]
    reports = [
        Observation(day, len(names), serials=names if by_serial else ())
        for day, names in zip(REPORTS.tolist(), lists, strict=True)
    ]
    return Status(forecast_of(kind, events), reports, len(rows))


def flagged(kind, events, order, behind, random, beta=BETA):
    """Whether each program is ever flagged: reported by count alone, and by serial."""
    done = schedule(kind, events, order)[1]
    seen = kind.findings(random, events, behind[:, None], beta, done)
    ever = np.zeros((2, len(behind)), bool)
    for by_serial in (False, True):
        status = status_of(kind, events, order, by_serial)
        for count in status.forecast.counts:
            total = sum(seen[name] for name in count.fields)
            ever[int(by_serial)] |= (total >= status.outlook(count, REPORTS).limit).any(axis=1)
    return ever


def false_alarms(kind, order, programs, random, events=3):
    """The true hazard is any that the events allow, and a wear-out slope is off by up to half."""
    beta = BETA * 1.5 ** (random.standard_normal((programs, 1)) / 1.645)
    behind = random.gamma(events + 0.5, size=programs)
    return flagged(kind, events, order, behind, random, beta).mean(axis=1)


def false_alarms_by_luck(kind, order, programs, random):
    """The true hazard is fixed, and the forecast rests on a Poisson count whose mean is three."""
    counts = np.bincount(np.minimum(random.poisson(3, programs), 7))
    each = [flagged(kind, r, order, np.full(n, 3.0), random) for r, n in enumerate(counts) if n]
    return np.hstack(each).mean(axis=1)


def caught(kind, order, times, programs, random, events=3):
    """The true hazard is some times the approved best estimate."""
    return flagged(kind, events, order, np.full(programs, 1.0 * times * events), random).mean(
        axis=1
    )
