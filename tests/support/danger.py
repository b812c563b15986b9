"""Changes to a TARAM file that only add danger, and other ways to write the same fleet."""

import copy
import json
import math
from functools import cache

from analyses.engine import InputError, compute, parse, solve
from tests.support.random_analyses import Dice, random_analysis


def another_subfleet(document, dice):
    donor = next(
        other
        for other in (random_analysis(dice.random(), studies=False) for _ in range(99))
        if other["method"] == document["method"] and "forecast" not in other["subfleets"][0]
    )
    added = donor["subfleets"][0] | {"name": "Added"}
    for airplane in added.get("airplanes", []):
        airplane["serial"] += " added"
    document["subfleets"].append(added)


def a_longer_program(document, dice):
    action = document.get(dice.choice(("control_program", "interim_action")), {})
    keys = ("lead_days", "development_days", "compliance_days", "parts_days", "threshold")
    for key in dice.sample([key for key in keys if key in action], bool(action)):
        longer = action[key] * dice.uniform(1, 3) + 1
        if key == "compliance_days" and "average_incorporation_days" in action:
            # Solving keeps the average's share of the compliance time, which is half where it is 0.
            average = action["average_incorporation_days"]
            action["average_incorporation_days"] = longer * (
                average / action[key] if action[key] else 0.5
            )
        action[key] = longer


def a_higher_probability(document, dice):
    outcome = dice.choice(document["outcomes"])
    places = [(outcome, "fir"), (document, "not_detected")]
    places += [(link, "p") for link in outcome["chain"]]
    places += [(document.get("interim_action", {}), "remaining_risk")]
    owner, key = dice.choice([(owner, key) for owner, key in places if key in owner])
    owner[key] += (1 - owner[key]) * dice.random()


def another_outcome(document, dice):
    added = {"name": "Added", "fir": dice.random(), "chain": [{"name": "Own", "p": dice.random()}]}
    document["outcomes"].append(added | dice.some(0.7, exposed_occupants=1))


def more_occupants(document, dice):
    dice.choice(document["subfleets"])["exposed_occupants"] *= dice.uniform(1, 2)


def split(document, dice):
    """The first sub-fleet as two."""
    whole = document["subfleets"][0]
    other = copy.deepcopy(whole) | {"name": "Other half"}
    if "airplanes" in whole:
        other["airplanes"], whole["airplanes"] = whole["airplanes"][::2], whole["airplanes"][1::2]
        other.pop("production", None)
    for half in (whole, other):
        for group in ("summary", "forecast", "days_90", "control"):
            for key in half.get(group, {}).keys() & {
                "airplanes_now",
                "average_airplanes",
                "airplanes",
            }:
                half[group][key] /= 2
        for point in half.get("size_by_day", []):
            point[1] /= 2
        for key in (defects := half.get("forecast", {}).get("defect_airplanes", {})):
            defects[key] /= 2
    document["subfleets"].append(other)
    for condition in document.get("special_conditions", []):
        condition.pop("subfleet", None)


def in_the_other_unit(document, dice):
    """Every flight lasts 2.5 hours, which `of_one_flight_length` has seen to."""
    owners = [document, *document["subfleets"]]
    for given in (each for owner in owners for each in (owner.get("frequency"), owner.get("life"))):
        if not given or given["unit"] == "days":
            continue
        scale = 2.5 if given["unit"] == "cycles" else 0.4
        given["unit"] = "hours" if given["unit"] == "cycles" else "cycles"
        ages = ["exposure", "past_exposure", "latent_time", "max_time", "eta", "gamma"]
        ages += ["growth_from_found", "growth_from_detectable"]
        holders = [given, given.get("mel", {})]
        if given is document.get("life"):
            ages += ["threshold", "finding_age", "growth", "last_clean_age"]
            holders += [document.get("control_program", {})]
            holders += [each for s in document["subfleets"] for each in s.get("airplanes", [])]
        for holder in holders:
            holder |= {key: holder[key] * scale for key in ages if key in holder}
        given |= {key: given[key] / scale for key in ("rate",) if key in given}
        given |= {key: given[key] + math.log(scale) for key in ("mu",) if key in given}
        for key in (rates := given.get("by_period", {})):
            rates[key] /= scale


def of_one_flight_length(document):
    for fleet in document["subfleets"]:
        for each in (fleet, fleet.get("days_90", {}), fleet.get("control", {})):
            each.pop("hours_per_day", None)
            if "cycles_per_day" in each:
                each["hours_per_day"] = 2.5 * each["cycles_per_day"]
        for each in fleet.get("airplanes", []):
            each |= {"hours": 2.5 * each["cycles"]} if "cycles" in each else {}
    for condition in document.get("special_conditions", []):
        condition.pop("subfleet", None)
    return document


DANGERS = (
    another_subfleet,
    a_longer_program,
    a_higher_probability,
    another_outcome,
    more_occupants,
)


def before_and_after(seed, change, prepare=lambda document: document, solving=False):
    """Both results, with their solved times if `solving`, or None if either file is refused."""
    before = prepare(random_analysis(seed, studies=False, most_airplanes=12))
    before.pop("candidates", None)
    after = copy.deepcopy(before)
    change(after, Dice(seed))
    try:
        return [
            _worked_out(text) | ({"solved": _solved(text)} if solving else {})
            for text in map(json.dumps, (before, after))
        ]
    except InputError:
        return None


@cache
def _parsed(text):
    return parse(json.loads(text))


@cache
def _worked_out(text):
    return compute(_parsed(text), studies=False) | {"file": text}


@cache
def _solved(text):
    try:
        solved = solve(_parsed(text))
    except InputError:
        return None
    days = {"limit": solved["compliance_days"], "none": -1, "any": math.inf}.get(solved["status"])
    return None if "outcomes that are ruled out" in solved["message"] else days
