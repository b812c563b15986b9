"""Seeded TARAM analysis files that, between them, use every option."""

import datetime
import math
import random

from analyses.engine import variable_inputs
from tests.support.taram_files import HEAD
from tests.support.trees import random_tree

PERIODS = ("days_90", "control", "individual", "control_individual")
SHAPES = ("lognormal", "normal", "uniform", "log_uniform", "triangular")


class Dice(random.Random):
    def log(self, low, high):
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def some(self, chance=0.25, **options):
        return {key: value for key, value in options.items() if self.random() < chance}

    def by_period(self, low, high):
        return self.some(0.5, **{period: self.log(low, high) for period in PERIODS})


def random_analysis(seed, *, studies=True, most_airplanes=25):
    """Some are refused, such as one with an airplane past its limit."""
    dice = Dice(seed)
    wear_out = dice.random() < 0.5
    forecast = wear_out and dice.random() < 0.15
    document = HEAD | {"method": "wear_out" if wear_out else "constant_rate"}
    document["outcomes"] = [_outcome(dice, n) for n in range(dice.choice((1, 1, 2, 3)))]
    document["subfleets"] = [
        _subfleet(dice, n, wear_out, forecast and (n == 0 or dice.random() < 0.5), most_airplanes)
        for n in range(dice.choice((1, 1, 2, 3)))
    ]
    if wear_out:
        document |= {"not_detected": dice.log(1e-3, 1), "life": _life(dice)}
        document |= dice.some(not_detected_by_period=dice.by_period(1e-3, 1))
        document |= dice.some(0.3 * forecast, forecast_mtcp_days=dice.log(50, 3000))
    else:
        document["frequency"] = _frequency(dice)
    document |= dice.some(0.8, control_program=_program(dice, wear_out))
    document |= dice.some(
        special_conditions=[_special(dice, document, n) for n in range(dice.randint(1, 3))],
        risk_incurred={"fatalities": (lost := dice.log(0.01, 4)), "weighted_events": lost / 160},
        observed_outcomes=dice.randint(0, 3),
    )
    document |= dice.some(0.04, non_fatal_injury="Burns")
    if not forecast:
        document |= dice.some(
            interim_action=_action(dice, 0.2) | {"remaining_risk": dice.random()},
            candidates=[_program(dice, wear_out) for _ in range(dice.randint(1, 2))],
        )
    if wear_out and not forecast and "control_program" in document:
        _inspect(Dice(seed + 1_000_003), document["control_program"])
    _with_trees(Dice(f"trees {seed}"), document)
    if wear_out:
        _other_readings(Dice(document["not_detected"]), document)
    return document | (_studies(dice, document) if studies else {})


def _other_readings(dice, document):
    """Hidden damage and lives of their own, from dice that leave the other draws as they were."""
    life, lists = document["life"], [s for s in document["subfleets"] if "airplanes" in s]
    if life.get("fit") in (None, "weibayes", "maximum_likelihood"):
        life |= dice.some(0.2, hidden_damage=True)
    for subfleet in lists:
        subfleet |= dice.some(0.2 * (not life.keys() & {"eta", "mu"}), own_life=True)
        for airplane in subfleet["airplanes"]:
            if airplane.get("finding") == "cracked":
                airplane |= dice.some(0.5, last_clean_age=dice.uniform(500, 2_500))


def _outcome(dice, number):
    chain = [_link(dice, f"Link {n}") for n in range(dice.randint(0, 3))]
    fir = dice.uniform(0.05, 1)
    return {"name": f"Outcome {number}", "fir": fir, "chain": chain} | dice.some(
        0.15,
        exposed_occupants=dice.randint(1, 3),
        cp_by_period=dice.by_period(1e-3, 0.3),
        without_condition=dice.choice([{"fir": fir * dice.random()}, {"cp": 1e-12}]),
        cannot_occur=dice.some(0.5, days_90=True, control=True, mtcp=True),
    )


def _with_trees(dice, document):
    """Now and then an outcome gains two trees, whose events are shared with any others."""
    events = [{"name": "e0", "given": True}, *(_link(dice, f"e{n}") for n in range(1, 4))]
    for outcome in document["outcomes"]:
        for number in range(2 * (dice.random() < 0.06)):
            tree = random_tree(dice, events, ("and", "or", "at_least"))
            outcome["chain"].append({"name": f"Tree {number}", "tree": tree})


def _link(dice, name):
    exposed = {"rate": dice.log(1e-6, 1e-3), "max_time": dice.log(10, 3000)}
    cases = dice.randint(2, 30)
    kinds = [
        {"p": dice.log(1e-3, 1)},
        {"p": dice.log(1e-2, 1)},
        {"p": dice.randint(0, cases) / cases, "out_of": cases},
        {"latent": exposed},
        {"mel": exposed | {"probability": dice.random(), "flight_time": dice.uniform(1, 5)}},
    ]
    return {"name": name} | dice.choice(kinds)


def _frequency(dice):
    counted = {"events": dice.choice((0, 1, 3, 12)), "exposure": dice.log(1e5, 1e8)}
    given = dice.choice([{"rate": dice.log(1e-8, 1e-4)}, counted])
    mel = {"probability": dice.random(), "max_time": dice.log(5, 200)}
    persistence = dice.some(
        latent_time=dice.choice((0, 40, 900)), mel=mel | dice.some(0.5, remaining_risk=0.3)
    )
    return (
        {"unit": dice.choice(("hours", "cycles", "days")), **given}
        | (persistence or dice.some(0.1, always_present_trigger="Lightning"))
        | dice.some(by_period=dice.by_period(1e-8, 1e-4), past_exposure=1e7, assume_one_event=True)
    )


def _life(dice):
    beta, shift = dice.choice((0.7, 1, 2.2, 4, 4, 6)), dice.some(gamma=dice.uniform(0, 400))
    kinds = [
        {"beta": beta, **shift},
        {"beta": beta, "fit": "weibayes", "assume_one_event": True},
        {"beta": beta, "eta": dice.log(3e4, 5e5), **shift},
        {"distribution": "lognormal", "mu": dice.uniform(10.5, 13), "sigma": dice.log(0.2, 1.5)},
        {"fit": dice.choice(("maximum_likelihood", "rank_regression"))}
        | dice.choice([shift, {"distribution": "lognormal"}]),
        {"fit": "maximum_likelihood_3p"},
    ]
    return (
        {"unit": dice.choice(("cycles", "cycles", "hours", "days"))}
        | dice.choices(kinds, (6, 2, 4, 2, 2, 0.3))[0]
        | dice.some(0.5, growth_from_found=dice.log(500, 8e3), growth_from_detectable=9e3)
    )


def _batch(dice, wear_out):
    return dice.some(
        0.6,
        batch_airplanes=dice.choice(("known", "unknown")),
        batch_exposure="batch" if wear_out else dice.choice(("batch", "whole_fleet")),
    )


def _subfleet(dice, number, wear_out, forecast, most_airplanes):
    fleet = {
        "name": f"Fleet {number}",
        "exposed_occupants": dice.choice((3, 90, 140, 150, 180, 300)),
        "hours_per_day": dice.uniform(4, 14),
        "cycles_per_day": dice.uniform(1, 4),
    } | dice.some(0.12, passenger_service=False, affected_share=dice.uniform(0.05, 1))
    fleet |= _batch(Dice(fleet["affected_share"]), wear_out) if "affected_share" in fleet else {}
    own = {"not_detected": dice.log(1e-3, 1)} if wear_out else {"frequency": _frequency(dice)}
    fleet |= dice.some(0.2, **own)
    if forecast:
        defects, hazard = dice.log(0.1, 30), dice.log(1e-8, 1e-4)
        counts = {"life": defects, "days_90": defects / 90, "control": defects / 9}
        given = {"defect_airplanes": counts | dice.some(past=defects / 2)}
        given |= {"hazard_per_hour": {"life": hazard, "control": hazard / 2}}
        return fleet | {"forecast": given | {"airplanes_now": 60, "life_days": 6000}}
    form = "airplanes" if wear_out else dice.choice(("summary", "size_by_day", "airplanes"))
    size = dice.log(5, 2000)
    for period in dice.some(0.15, days_90=0, control=0):
        fleet[period] = dice.some(0.6, hours_per_day=dice.uniform(4, 14), cycles_per_day=2.5)
        fleet[period] |= dice.some(0.5 * (form != "airplanes"), airplanes=size * dice.log(0.5, 2))
    if form == "summary":
        figures = {"airplanes_now": size, "average_airplanes": size * dice.log(0.4, 1.5)}
        return fleet | {form: figures | {"life_days": dice.log(300, 12_000)}}
    if form == "size_by_day":
        days = [0, *sorted(dice.sample(range(1, 12_000), dice.randint(1, 4)))]
        return fleet | {form: [[day, size * dice.choice((0, 0.5, 1, 1, 2))] for day in days]}
    count = dice.randint(most_airplanes // 5, most_airplanes)
    fleet[form] = [_airplane(dice, f"{number}-{n}", wear_out) for n in range(count)]
    limits = dice.some(0.3, years=dice.uniform(25, 45), hours=1.2e5, lov_cycles=4e4, lov_hours=1e5)
    limits |= dice.choice([{}, {"cycles": 45_000}, {"cycles": 60_000, "ignore_years": True}])
    deliveries = {"airplanes": dice.choice((0, 3, 40, 40, 260)), "last_day": dice.uniform(50, 3e3)}
    return fleet | dice.some(
        retirement=limits | dice.some(0.85, overdue_days=dice.uniform(0, 900)),
        production=deliveries | dice.some(0.5, first_day=40),
    )


def _airplane(dice, serial, wear_out):
    days, pace = dice.randint(-300, 11_000), dice.uniform(1, 4)
    delivered = datetime.date.fromisoformat(HEAD["as_of"]) - datetime.timedelta(days)
    airplane = {"serial": serial, "delivered": str(delivered)}
    if days <= 0:
        return airplane
    airplane |= {"cycles": round(days * pace), "hours": round(days * pace * 2.5)}
    use = dice.choices(({}, {"cycles_per_day": pace, "hours_per_day": pace * 2.5}), (2, 1))[0]
    airplane |= use | dice.some(0.05, retired=True)
    if dice.random() < 0.02:
        airplane |= {"cycles_per_day": 0, "hours_per_day": 0}
    if wear_out and days > 3_000 and dice.random() < 0.35:
        airplane["finding"] = dice.choice(("cracked", "clean"))
        airplane |= dice.some(finding_age=days * 0.9, growth=dice.uniform(100, 5_000))
    return airplane


def _action(dice, scale=1.0):
    allowed = scale * dice.choice((0, *(dice.log(30, 3000) for _ in range(9))))
    stages = {"development_days": scale * dice.log(10, 400), "rulemaking_days": scale * 90}
    lead = dice.choice([{"lead_days": scale * dice.choice((0, 30, 200))}] * 2 + [stages])
    paces = [{"average_incorporation_days": allowed * dice.random()}]
    paces += [{"incorporation_per_day": dice.log(0.01, 5)}, {}, {}, {}]
    left = {"remaining_risk": dice.random()} | dice.some(0.4, remaining_individual_risk=0.2)
    return (
        {"compliance_days": allowed, **lead, **dice.choice(paces), **dice.choice([left, {}, {}])}
        | dice.some(0.15, concurrent=True, parts_days=20, prevents_second_accident=True)
        | dice.some(name="Named")
    )


def _program(dice, wear_out):
    return _action(dice) | dice.some(0.4 * wear_out, threshold=dice.log(5e3, 5e4))


def _inspect(dice, program):
    if dice.random() > 0.35:
        return
    curve = [{"size": size, "pod": pod} for size, pod in ((dice.log(0.02, 0.4), 0.3), (1, 0.9))]
    sizes = {"initial": 0.05, "critical": 2} | dice.some(0.5, growth="linear")
    constant = {"pod": dice.uniform(0.1, 0.95)}
    inspection = dice.choice([constant, constant, {"pod_curve": curve, "crack_size": sizes}])
    if "remaining_risk" in program or dice.random() < 0.3:
        limits = {"within_days": dice.log(500, 6e3)} | dice.some(0.5, threshold=dice.log(1e4, 6e4))
        inspection["modification"] = limits
    program["inspection"] = inspection | {"interval": dice.log(1e3, 2e4)}
    program["inspection"] |= dice.some(0.6, counted_in_nd=False)


def _special(dice, document, number):
    links = [link["name"] for outcome in document["outcomes"] for link in outcome["chain"]]
    raised = {"link": dice.choice(links), **dice.some(0.6, p=dice.random())} if links else {}
    condition = {"name": f"Condition {number}"}
    frequency = document.get("frequency", {})
    if (frequency.get("latent_time") or "mel" in frequency) and dice.random() < 0.5:
        return condition | {"condition_present": True} | dice.choice([raised, {}])
    effect = dice.choice([raised, {}]) or {"frequency_factor": dice.log(1, 100)}
    return (condition | {"per_flight": dice.log(1e-7, 0.02), **effect}) | dice.some(
        latent_flights=30, mel_flights=10, mel_probability=0.5, subfleet="Fleet 0"
    )


def _studies(dice, document):
    def at(path):
        links = (link for outcome in document["outcomes"] for link in outcome["chain"])
        events = (event for link in links for event in link.get("tree", {}).get("events", ()))
        value = document | {"basic_events": {event["name"]: event for event in events}}
        for key in path.split("."):
            value = value[int(key)] if isinstance(value, list) else value.get(key)
        return value

    def ends(path):
        return {"low": at(path) * dice.uniform(0.5, 1), "high": at(path)}

    paths = [path for path, _ in variable_inputs(document) if at(path)]
    one, other, *_ = chosen = dice.sample(paths, min(len(paths), dice.randint(2, 6)))
    second = {f"second_{key}": value for key, value in ({"input": other} | ends(other)).items()}
    ranges = [{"input": p, "distribution": dice.choice(SHAPES), **ends(p)} for p in chosen]
    if len(ranges) % 3 == 0:
        ranges[:2] = [row | {"quantity": "One quantity"} for row in ranges[:2]]
    asked = {"inputs": ranges, "trials": 200, "seed": dice.randint(0, 99)}
    return dice.some(
        0.6,
        sensitivity=[{"input": one, **ends(one), **dice.choice([second, {}])}],
        uncertainty=asked | dice.some(from_counts=False),
    )
