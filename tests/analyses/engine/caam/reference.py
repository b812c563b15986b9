"""The simulation as part 4 of the course tells it: one part at a time, one occasion at a time.

It shares no code with the engine, and reads the analysis file's `simulation` directly.
"""

import math
import random

import numpy as np

QUANTITIES = (
    "events", "cracks_found", "inspections", "shop_visits", "added_shop_visits", "parts_needed",
)  # fmt: skip
# At the same cycle, the lower number comes first.
FRACTURE, SHOP, REMOVAL, END, ON_WING = range(5)


def draw(life, rng):
    if "beta" in life:
        return life.get("gamma", 0) + rng.weibullvariate(life["eta"], life["beta"])
    if "mu" in life:
        return rng.lognormvariate(life["mu"], life["sigma"])
    if "points" in life:
        share, points = rng.random(), life["points"]
        low, high = next(p for p in zip(points, points[1:]) if share <= p[1]["probability"])  # noqa: B905, RUF007
        part = (share - low["probability"]) / (high["probability"] - low["probability"])
        return low["cycles"] + part * (high["cycles"] - low["cycles"])
    return life["cycles"]


def finds(detection, share_grown, size, rng):
    pod = detection.get("pod")
    if pod is None:
        first, last = size["initial"], size["critical"]
        length = first * math.exp(share_grown * math.log(last / first))
        if size.get("growth") == "linear":
            length = first + share_grown * (last - first)
        curve = detection["pod_curve"]
        pod = np.interp(length, [p["size"] for p in curve], [p["pod"] for p in curve], left=0)
    if rng.random() < pod:
        return True
    return rng.random() < detection.get("dual_independence", 0) and rng.random() < pod


def removal_age(given, age, is_original):
    limit, forced = given.get("life_limit") or math.inf, given.get("forced_removal")
    if not forced:
        return limit
    above, within = forced["above_cycles"], forced["within_cycles"]
    if is_original and age >= above:
        return min(limit, age + within)
    younger = {
        "exempt": limit,
        "at_age": max(above, age + within) if is_original else above,
        "after_grace": above + within,
    }
    return min(limit, younger[forced.get("younger_parts", "exempt")])


def shop_visit_times(given, horizon, rng):
    """Starts the engine's visits long ago, so that today falls at random between two."""
    times = []
    if interval := given.get("shop_visits"):
        time = -rng.uniform(20_000, 50_000)  # a whole number of the fixed intervals in the tests
        while (time := time + draw(interval, rng)) <= horizon:
            times.append(time)
    return times


def fly_part(given, now, age, is_original, visits, horizon, count, rng):
    """Returns when the part came off, or None if the fleet life ended first."""
    while True:
        start, growth = draw(given["initiation"], rng), draw(given["propagation"], rng)
        if start + growth > age:
            break
    new = now - age
    occasions = [(new + start + growth, FRACTURE), (horizon, END)]
    occasions += [(new + removal_age(given, age, is_original), REMOVAL)]
    occasions += [(time, SHOP) for time in visits if time > now]
    if wing := given.get("inspection"):
        interval = wing.get("interval", math.inf)
        time = max(
            now + (wing["first_in"] if is_original else interval), new + wing.get("from_age", 0)
        )
        while time < horizon:
            occasions.append((time, ON_WING))
            time += interval
    for time, what in sorted(occasions):
        happened = {
            FRACTURE: ["events", "shop_visits", "added_shop_visits", "parts_needed"],
            REMOVAL: ["shop_visits", "added_shop_visits", "parts_needed"],
            SHOP: ["shop_visits"],
        }.get(what, [])
        detection = {ON_WING: wing, SHOP: given.get("shop_inspection")}.get(what)
        if detection:
            happened.append("inspections")
            grown = time - new - start
            if grown >= 0 and finds(detection, grown / growth, given.get("crack_size"), rng):
                happened += ["cracks_found", "parts_needed"]
                happened += ["shop_visits", "added_shop_visits"] * (what == ON_WING)
        if what == SHOP and given.get("replace_at_shop_visit") and "parts_needed" not in happened:
            happened.append("parts_needed")
        for quantity in happened:
            count(quantity, time)
        if what == END or "parts_needed" in happened:
            return time


def simulate(given, years, trials, cut_month):
    """Per trial: each quantity in all and before `cut_month`, then the suspect parts' cycles."""
    rng, pace = random.Random(11), given["cycles_per_day"]
    horizon, cut = years * 365.25 * pace, cut_month * 365.25 / 12 * pace
    rows = []
    for _ in range(trials):
        row = [0.0] * (2 * len(QUANTITIES) + 1)

        def count(quantity, time, row=row):
            place = 2 * QUANTITIES.index(quantity)
            row[place] += 1
            row[place + 1] += time < cut

        for parts in given["parts"]:
            for _ in range(parts["count"]):
                visits = shop_visit_times(given, horizon, rng)
                now = fly_part(given, 0, parts["cycles"], True, visits, horizon, count, rng)
                while given.get("replacement") == "same" and now < horizon:
                    now = fly_part(given, now, 0, False, visits, horizon, count, rng)
                row[-1] += now
        rows.append(row)
    return np.array(rows)
