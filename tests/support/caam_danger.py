"""Random CAAM analyses near their guidelines, and changes that add danger or only restate them.

A change takes a file that it may edit, and returns it, or None where it does not apply.
"""

import json
import math
import random

from analyses.record import dotted_paths
from guidelines import hazard_ratios
from tests.analyses.engine.caam.files import document

ROWS = [entry for entry in hazard_ratios.LIBRARY if (entry.ratio(3) or 0) > 0.1]
_IN_CYCLES = {
    "cycles", "part_cycles", "control_part_cycles", "exposure_cycles", "remaining_cycles",
    "control_cycles", "cycles_per_day", "life_limit", "eta", "above_cycles", "within_cycles",
    "first_in", "interval", "mtbf_cycles", "cycles_per_flight",
}  # fmt: skip


def copied(file):
    return json.loads(json.dumps(file))


def _between(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _parts(rng):
    rows = [{"cycles": rng.randrange(11_000), "count": 2 * rng.randint(1, 40)} for _ in range(4)]
    removal = {"above_cycles": rng.choice([0, 4000]), "within_cycles": rng.randrange(100, 4000)}
    removal["younger_parts"] = rng.choice(["exempt", "at_age", "after_grace"])
    use = {"cycles_per_day": rng.uniform(1, 6), "life_limit": rng.choice([12_000, 20_000])}
    return {"parts": rows, "forced_removal": removal, **use}


def _life(rng):
    beta = rng.choice([0.7, 1, 2, 4])
    if rng.random() < 0.2:
        return {"mu": rng.uniform(10.5, 11.5), "sigma": 0.6}
    return {"beta": beta, "eta": 12_000 / _between(rng, 3e-4, 0.05) ** (1 / beta)}


def _base(rng):
    kind, events = rng.choice(["forecast", "mtbf", "life", "life"]), _between(rng, 0.03, 6)
    if kind == "life":
        return {"life": _parts(rng) | {"distribution": _life(rng)}}
    if kind == "forecast":
        cycles, share = _between(rng, 1e4, 1e9), rng.uniform(0.05, 0.4)
        control = {"control_events": events * share, "control_part_cycles": cycles * share}
        timed = {"days": rng.uniform(100, 5000)} if rng.random() < 0.8 else {}
        return {"forecast": {"events": events, "part_cycles": cycles, **control, **timed}}
    parts, count = 2 * rng.randint(2, 900), rng.choice([None, 0, 3])
    mtbf = parts * 9000 / events
    rate = {"cycles": mtbf} if count is None else {"events": count, "exposure_cycles": mtbf}
    use = {"cycles_per_day": rng.uniform(1, 6), "control_cycles": rng.uniform(100, 4000)}
    return {"mtbf": {"parts": parts, "remaining_cycles": 9000, **rate, **use}}


def _simulated(rng):
    return _parts(rng) | {"initiation": _life(rng), "propagation": {"cycles": 1500}}


def analysis(seed, simulated):
    rng, keys = random.Random(seed), {}
    if simulated:
        keys["simulation"] = _simulated(rng) | {"trials": 4000, "seed": seed}
        if seed % 2:
            del keys["simulation"]["forced_removal"]
            keys["simulation"]["inspection"] = {"first_in": 500, "interval": 600, "pod": 0.9}
    elif rng.random() < 0.4:
        keys["subpopulations"] = [{"name": name, **_base(rng)} for name in "AB"]
        keys["same_engines"] = rng.choice([None, True, False])
    else:
        keys |= _base(rng)
    if rng.random() < 0.5:
        keys |= {"hazard_ratios": None, "hazard_library": rng.choice(ROWS).key}
    if rng.random() < 0.25:
        keys["risk_incurred"] = {"level_3": 0.2, "level_4": rng.uniform(0, 0.09), "level_5": 0}
    if rng.random() < 0.5:
        keys["dual_engine"] = {"thrust_loss_share": rng.uniform(0.2, 1)}
    keys["corrected"] = {"part_cycles": 1e8, "mtbf_cycles": _between(rng, 1e8, 1e10)}
    return copied(document(engines_per_airplane=rng.randint(2, 4), cycles_per_flight=1, **keys))


def _first(file):
    """The first population's kind and inputs."""
    base = file.get("subpopulations", [file])[0]
    return next((k, base[k]) for k in ("forecast", "mtbf", "life", "simulation") if k in base)


def more_young_parts(file):
    kind, given = _first(file)
    if kind == "mtbf":
        given["parts"] += 50
    elif kind != "forecast":
        given["parts"].append({"cycles": 0, "count": 500})
    return kind != "forecast" and file


def another_subpopulation(file):
    rng = random.Random(json.dumps(file))
    if "simulation" in file:
        own = {k: v for k, v in _simulated(rng).items() if k != "forced_removal"}
        file["simulation"]["subpopulations"] = [{"name": "More", **own}]
        return file
    kind = _first(file)[0]
    rows = file.get("subpopulations") or [{"name": "A", kind: file.pop(kind)}]
    return file | {"subpopulations": [*rows, {"name": "More", **_base(rng)}]}


def a_longer_program(file):
    kind, given = _first(file)
    if kind == "forecast":
        given["control_events"] *= 2
        given["control_part_cycles"] *= 2
    elif kind == "mtbf":
        given["control_cycles"] *= 2
    elif "inspection" in given:
        given["inspection"]["first_in"] += 1200
    else:
        given["forced_removal"]["within_cycles"] *= 2
    return file


def a_higher_ratio(file):
    if "hazard_ratios" not in file:
        return None
    return file | {"hazard_ratios": {"level_3": 0.9, "level_4": 0.45, "level_5": 0.08}}


def in_hours(file):
    for path, value in list(dotted_paths.leaves(file)):
        if (key := path.rpartition(".")[2]) in _IN_CYCLES or key == "mu":
            dotted_paths.put(file, path, value + math.log(2.5) if key == "mu" else value * 2.5)
    return file


def split(file):
    """By age where ages are given, and else into equal halves."""
    if "subpopulations" in file:
        return None
    kind, given = _first(file)
    if kind == "simulation":
        given["subpopulations"] = [{"name": "Rest", "parts": given["parts"][2:]}]
        del given["parts"][2:]
        return file
    if kind == "life":
        halves = [given | {"parts": given["parts"][at : at + 2]} for at in (0, 2)]
    else:
        shared = ("parts", "events", "exposure_cycles", "part_cycles", "control_events")
        shared += ("control_part_cycles",)
        halves = [{k: v / 2 if k in shared else v for k, v in given.items()}] * 2
    del file[kind]
    return file | {"subpopulations": [{"name": str(n), kind: h} for n, h in enumerate(halves)]}


def typed_in(file):
    if "hazard_library" not in file:
        return None
    entry = hazard_ratios.BY_KEY[file.pop("hazard_library")]
    levels = [n for n, count in enumerate(entry.counts, 3) for _ in range(count)]
    return file | {"event_levels": [0] * (entry.total_events - len(levels)) + levels}


def from_a_list(file):
    kind, given = _first(file)
    if kind not in ("life", "simulation"):
        return None
    ages = [row["cycles"] for row in given.pop("parts") for _ in range(row["count"] // 2)]
    given["airplanes"] = [{"serial": str(n), "hours": age} for n, age in enumerate(ages)]
    given |= {"parts_per_row": 2, "list_unit": "hours"}
    return file


DANGERS = [more_young_parts, another_subpopulation, a_longer_program, a_higher_ratio]
RESTATEMENTS = [in_hours, split, typed_in, from_a_list]
