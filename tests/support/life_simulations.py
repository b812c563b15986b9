"""Seeded fleets of a known life, to count how often an interval holds or a test cries wolf."""

from contextlib import suppress

import numpy as np

from analyses.engine import InputError, parse
from analyses.engine.life import LifeData, NoEstimate
from analyses.engine.life.fitting import fit_data
from analyses.engine.life.prediction import forecast
from analyses.engine.taram.life_model import life_model
from analyses.engine.taram.pooling import PLAINLY, odd_one_out
from tests.support.taram_files import airplane, listed, wear_out


def coverage(fleets, failures, *, beta=None, inspections=False, confidence=0.9, seed=1):
    """How often the interval holds the count, is under it, and a plug-in Poisson one holds it.

    300 units of slope 3 are from 0.3 to 1 old, expect so many failures, and run 0.5 more.
    """
    from scipy.stats import poisson

    rng, tally = np.random.default_rng(seed), []
    ages = np.linspace(0.3, 1, 30).repeat(10)
    eta = ((ages**3).sum() / failures) ** (1 / 3)
    while len(tally) < fleets:
        life = eta * rng.weibull(3, len(ages))
        failed = life < ages
        if inspections:  # at half its age, and now
            early = life < ages / 2
            seen, since = np.where(early, ages / 2, ages), ages / 2 * (failed & ~early)
            data = LifeData.of(seen, failed & False, None, failed, since)
        else:
            data = LifeData.of(np.minimum(life, ages), failed)
        try:
            ahead = forecast(fit_data(data, beta=beta), 0.5, confidence)
        except NoEstimate:
            continue
        count = (~failed & (life < ages + 0.5)).sum()
        low, high = poisson.interval(confidence, ahead["failures"])
        held = ahead["lower"] <= count <= ahead["upper"]
        tally.append((held, count > ahead["upper"], low <= count <= high))
    return np.mean(tally, axis=0)


def hidden_fleet(rng, size, eta, beta=4.0, growth=8_000, series="A"):
    """Damage is detectable `growth` before accident size. Half are inspected, up to twice."""
    ages = rng.uniform(10_000, 40_000, size).round()
    detectable, rows = eta * rng.weibull(beta, size) - growth, []
    for number, (age, since) in enumerate(zip(ages.tolist(), detectable, strict=True)):
        row = airplane(f"{series}{number}", age)
        for look in (0.7 * age, age) if number % 2 else ():
            if since < look:
                row |= {"finding": "cracked", "last_clean_age": row.get("finding_age")}
                row["finding_age"] = look
                break
            row |= {"finding": "clean", "finding_age": look}
        rows.append(row)
    life = {"unit": "cycles", "beta": 4, "hidden_damage": True, "growth_from_detectable": growth}
    return wear_out(listed(*rows), life=life)


def false_alarms(fleets, subfleets, cracks, life, *, shorter=1.0, seed=1):
    """How often the sub-fleets are said to differ. The true slope is 4, and each is older.

    With `shorter`, the first has a life that many times shorter, so the alarms are true.
    """
    rng, alarms = np.random.default_rng(seed), []
    size = 180 // subfleets
    ages = np.array(
        [np.linspace(8e3, 25e3, size) + 1e4 * n / (subfleets - 1) for n in range(subfleets)]
    )
    scale = np.where(np.arange(subfleets) == 0, 1 / shorter, 1.0)[:, None]
    eta = scale * (((ages / scale) ** 4).sum() / cracks) ** 0.25
    while len(alarms) < fleets:
        lives = eta * rng.weibull(4, ages.shape)
        lists = [
            listed(
                *(
                    airplane(f"{n}-{k}", age, **(_found(at, age, life)))
                    for k, (age, at) in enumerate(
                        zip(ages[n].tolist(), lives[n].tolist(), strict=True)
                    )
                ),
                name=f"Fleet {n}",
            )
            for n in range(subfleets)
        ]
        analysis = parse(wear_out(*lists, life={"unit": "cycles"} | life))
        with suppress(InputError):
            odd = odd_one_out(analysis, life_model(analysis))
            alarms.append(bool(odd and odd.p_value < PLAINLY))
    return np.mean(alarms)


def _found(cracks_at, age, life):
    if life.get("hidden_damage"):
        return {"finding": "cracked" if cracks_at < age else "clean"}
    return {"finding": "cracked", "finding_age": cracks_at} if cracks_at < age else {}
