"""Telling another random sample of the same model from a different model.

Sampled figures are compared by their standard errors. Whatever follows from them is worked out
again from the stored sample, so that it can still be compared exactly.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from analyses.engine import caam
from analyses.engine.caam.deadline import FEWEST_TRIALS
from analyses.engine.caam.simulation.size import BATCHES

#: Standard errors of the difference. Two honest samples are this far apart once in 500 million.
WIDTH = 6.0
# The parts of an uncertainty study that depend on its draws.
_DRAWN = ("values", "trials_used", "notes", "other_basis", "check")


@dataclass(frozen=True)
class Figure:
    path: str
    then: float
    now: float
    noise: float  # the largest difference that sampling explains

    @property
    def differs(self) -> bool:
        return not math.isclose(self.then, self.now, rel_tol=1e-9, abs_tol=self.noise)

    def __str__(self) -> str:
        return (
            f"{self.path} was {self.then:.6g} and is now {self.now:.6g}, "
            f"where sampling explains {self.noise:.2g}"
        )


def with_stored_sample(model: Any, then: Any, now: Any) -> tuple[Any, list[Figure]]:
    """Today's results had the draws been the stored ones, and the sampled figures of both."""
    figures: list[Figure] = []
    if then.get("simulation") and now.get("simulation") and (keys := _paired_runs(then, now)):
        stored, fresh = then["simulation"], now["simulation"]
        for old, new in keys:
            place = f"simulation.runs.{old}"
            figures += _run(place, stored["runs"][old], fresh["runs"][new], stored["trials"])
        figures += _deadlines(then, now, min(stored["trials"], FEWEST_TRIALS))
        runs = {new: stored["runs"][old] for old, new in keys}
        sample = {"simulation": fresh | {"runs": runs}, "deadlines": then.get("deadlines", [])}
        if replayed := caam.recompute(model, now | sample):
            now = now | replayed | {"simulation": fresh | {"runs": stored["runs"]}}
    before, after = (results.get("uncertainty") or {} for results in (then, now))
    if before.get("status") == after.get("status") == "done":
        values = {value["key"]: value for value in after["values"]}
        if all(value["key"] in values for value in before["values"]):
            figures += _study(before, after, values)
            now = now | {"uncertainty": after | {k: before[k] for k in _DRAWN if k in before}}
    return now, figures


def _paired_runs(then: Any, now: Any) -> list[tuple[str, str]]:
    """A run's key may change with the engine, so runs are matched by what they are of."""

    def by_purpose(results: Any) -> dict[tuple[str, str], str]:
        keys = {(each["role"], each["name"]): each["run"] for each in results["programs"]}
        for other in results["simulation"]["runs"].keys() - keys.values():
            keys["calibration", ""] = other
        return keys

    old, new = by_purpose(then), by_purpose(now)
    return sorted({(old[each], new[each]) for each in old}) if old.keys() == new.keys() else []


def _deadlines(then: Any, now: Any, trials: int) -> Iterator[Figure]:
    """The simulations that both searches for a deadline have tried. They keep only populations."""
    old, new = (
        {
            key: {"populations": populations, "totals": {}, "cumulative": {}, "monthly": {}}
            for deadline in results.get("deadlines", [])
            for key, populations in deadline["tried"].items()
        }
        for results in (then, now)
    )
    for key in sorted(old.keys() & new.keys()):
        yield from _run(f"deadlines.tried.{key}", old[key], new[key], trials)


def _run(run: str, then: Any, now: Any, trials: int) -> Iterator[Figure]:
    from scipy.special import ndtr, stdtrit

    # The errors are themselves estimated, from batches of trials, so this is Student's t.
    width = -float(stdtrit(2 * (min(trials, BATCHES) - 1), ndtr(-WIDTH)))

    def figure(path: str, one: float, other: float, *errors: float) -> Figure:
        # What is too rare to be seen has no estimated error, so a few counts are allowed as well.
        noise = width * math.hypot(*errors) + WIDTH / trials
        return Figure(f"{run}.{path}", one, other, noise)

    for name, one in then["totals"].items():
        other = now["totals"][name]
        errors = one["standard_error"], other["standard_error"]
        yield figure(f"totals.{name}", one["mean"], other["mean"], *errors)
    for number, (one, other) in enumerate(
        zip(then["populations"], now["populations"], strict=False)
    ):
        place, errors = f"populations.{number}", (one["standard_error"], other["standard_error"])
        yield figure(f"{place}.events", one["events"], other["events"], *errors)
        # These two have no stored error. One is a count; the other varies by less than its mean.
        early = one["replacement_events_60_days"], other["replacement_events_60_days"]
        yield figure(f"{place}.replacement_events_60_days", *early, (sum(early) / trials) ** 0.5)
        flown = one["part_cycles"], other["part_cycles"]
        yield figure(f"{place}.part_cycles", *flown, max(flown) / trials**0.5)
    for kind in ("cumulative", "monthly"):
        for name, one in then[kind].items():
            other = now[kind][name]
            columns = one["mean"], other["mean"], one["standard_error"], other["standard_error"]
            yield figure(f"{kind}.{name}.months", len(one["mean"]), len(other["mean"]))
            for month, row in enumerate(zip(*columns, strict=False)):
                yield figure(f"{kind}.{name}.{month}", *row)


def _study(then: Any, now: Any, values: dict[str, Any]) -> Iterator[Figure]:
    def share(path: str, one: float, other: float) -> Figure:
        size, mean = min(then["trials_used"], now["trials_used"]), (one + other) / 2
        return Figure(
            path, one, other, WIDTH * (math.sqrt(2 * mean * (1 - mean) / size) + 1 / size)
        )

    yield share("uncertainty.trials_used", *(s["trials_used"] / s["trials"] for s in (then, now)))
    for one in then["values"]:
        other, place = values[one["key"]], f"uncertainty.{one['key']}"
        yield share(f"{place}.chance_no_value", one["chance_no_value"], other["chance_no_value"])
        for name, error in one["errors"].items():
            # A percentile that borders on having no number is covered by the chance above.
            if None not in (error, other["errors"].get(name)):
                noise = WIDTH * math.hypot(error, other["errors"][name])
                yield Figure(f"{place}.{name}", one[name], other[name], noise)
        shares = {each["input"]: each for each in other["shares"]}
        for each in one["shares"]:
            if fresh := shares.get(each["input"]):
                noise = WIDTH * math.hypot(each["error"], fresh["error"]) + 0.01
                yield Figure(f"{place}.{each['input']}", each["share"], fresh["share"], noise)
