"""A population's failures and survivors to date, and the Weibayes fit to them (AC 39-8A E.2.2)."""

from dataclasses import dataclass

import numpy as np

from analyses.engine.arrays import Floats, Mask, Values, is_many, where
from analyses.engine.caam.cohorts import like_rows
from analyses.engine.caam.fields import Life
from analyses.engine.caam.inputs import LifeForecast
from analyses.engine.errors import InputError, Path
from analyses.engine.life.known_slope import ASSUMED_FAILURES, log_sum_of_powers


@dataclass(frozen=True)
class History:
    """Every part that has flown, in rows of like parts."""

    ages: Floats
    counts: Floats
    failed: Mask

    @property
    def failures(self) -> int:
        return round(self.counts[self.failed].sum())


def history(given: LifeForecast, *, inspected_only: bool = False) -> History:
    """A cracked row of the list is one failed part. Its other parts had lasted until then.

    With `inspected_only`, a row of the list counts only up to its finding, as for time to crack.
    """
    typed = [(each.cycles, each.count, False) for each in given.parts]
    typed += [(each.cycles, each.count, each.failed) for each in given.removed_parts]
    rows = [np.array(typed, dtype=float).reshape(-1, 3)]
    if (roster := given.roster) is not None:
        today, cracked = np.nan_to_num(roster.cycles), roster.cracked
        found, growth = today, 0.0 * today
        if given.weibayes:  # Only then is the unit of the findings checked.
            found = np.where(np.isnan(roster.finding_age), today, roster.finding_age)
            growth = np.nan_to_num(roster.growth)
        lasted = np.where(cracked, found, found * roster.clean if inspected_only else today)
        rows.append(np.column_stack((lasted, (given.parts_per_row or 0) - cracked, 0 * today)))
        rows.append(np.column_stack((found + growth, cracked, cracked)))
    table = np.concatenate(rows)
    table = table[table[:, 1] > 0]
    like, counts = like_rows(table[:, ::2], table[:, 1])
    return History(like[:, 0], counts, like[:, 1] > 0)


def counted(events: Values, assume_one: bool) -> Values:
    return where(events == 0, 1.0 if assume_one else ASSUMED_FAILURES, events)


@np.errstate(divide="ignore", over="ignore", invalid="ignore")
def weibayes_eta(life: Life, past: History, failures: Values) -> Values:
    ages, beta = np.maximum(past.ages - life.gamma, 0.0), life.beta
    eta = np.exp((log_sum_of_powers(ages, past.counts, beta) - np.log(failures)) / beta)
    return eta if is_many(eta) else float(eta)


def life_of(given: LifeForecast, assume_one: bool) -> Life:
    """The distribution, with its eta fitted unless a study has put one in."""
    life = given.distribution
    if not given.weibayes or life.eta is not None:
        return life
    past = history(given)
    eta = weibayes_eta(life, past, counted(past.failures, assume_one))
    return life.model_copy(update={"eta": eta})


def require_fit(given: LifeForecast, path: Path) -> None:
    past, gamma = history(given), given.distribution.gamma
    if (past.ages[past.failed] <= gamma).any():
        if gamma:
            message = "Must be below every age at which a part failed or was found cracked."
            raise InputError.at((*path, "distribution", "gamma"), message)
        raise InputError.at((*path, "weibayes"), "A failed or cracked part has no age above 0.")
    if not 0 < weibayes_eta(given.distribution, past, 1.0) < 1e30:
        message = "No life can be fitted: no part has flown past γ, or the slope is too extreme."
        raise InputError.at((*path, "weibayes"), message)


def likelier_slope(life: Life, past: History) -> float | None:
    """The maximum likelihood slope, where the failures rule out the assumed one at 95%."""
    if past.failures < 2:
        return None
    slopes = np.append(np.geomspace(0.1, 100, 121), life.beta or 1.0)
    flown = past.ages > life.gamma
    ages, counts, failed = past.ages[flown] - life.gamma, past.counts[flown], past.failed[flown]
    sums = np.array([log_sum_of_powers(ages, counts, slope) for slope in slopes.tolist()])
    logs = float(counts[failed] @ np.log(ages[failed]))
    likelihood = past.failures * (np.log(slopes) - sums) + slopes * logs
    best = int(likelihood.argmax())
    return float(f"{slopes[best]:.2g}") if likelihood[best] - likelihood[-1] > 1.92 else None
