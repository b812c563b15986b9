"""Which keys need or exclude one another.

These rules look only at what is given, in the raw file, so they also serve a half-filled draft.
"""

from dataclasses import dataclass
from typing import Any

from analyses.engine.errors import Path, Problem, Problems
from analyses.engine.messages import REQUIRED

_WEAR_OUT_ONLY = "Applies only to a wear-out analysis."
_CONSTANT_ONLY = "Applies only to a constant-failure-rate analysis."


@dataclass(frozen=True)
class Node:
    """A group of keys in a file that may have any shape."""

    value: Any
    path: Path = ()

    def get(self, key: str) -> Any:
        return self.value.get(key) if isinstance(self.value, dict) else None

    def has(self, *keys: str) -> bool:
        return any(self.get(key) is not None and self.get(key) is not False for key in keys)

    def part(self, key: str) -> "Node":
        return Node(self.get(key), (*self.path, key))

    def rows(self, key: str) -> list["Node"]:
        rows = self.get(key) if isinstance(self.get(key), list) else []
        return [Node(row, (*self.path, key, index)) for index, row in enumerate(rows[:100])]

    def need(self, *keys: str, why: str = REQUIRED) -> Problems:
        if self.value is None or isinstance(self.value, dict):
            yield from (Problem((*self.path, key), why, True) for key in keys if not self.has(key))

    def forbid(self, *keys: str, why: str) -> Problems:
        yield from (Problem((*self.path, key), why) for key in keys if self.has(key))

    def at_most_one(self, *keys: str, of: str) -> Problems:
        given = [key for key in keys if self.has(key)]
        yield from self.forbid(*given[1:], why=f"Give only one of these: {of}.")


def gaps_and_clashes(document: dict[str, Any]) -> Problems:
    root = Node(document)
    wear_out = root.get("method") == "wear_out"
    yield from _wear_out(root) if wear_out else _constant_rate(root)
    for subfleet in root.rows("subfleets"):
        yield from _subfleet(subfleet)
    for outcome in root.rows("outcomes"):
        yield from _outcome(outcome)
    for condition in root.rows("special_conditions"):
        yield from _special_condition(condition, wear_out)
    for program in (root.part("control_program"), *root.rows("candidates")):
        yield from _action(program)
        if not wear_out:
            yield from program.forbid("threshold", "inspection", why=_WEAR_OUT_ONLY)
        elif program.has("inspection"):
            yield from _inspection(program)
    if root.has("interim_action"):
        yield from _action(root.part("interim_action"))
        yield from root.part("interim_action").need("remaining_risk")
    for variation in root.rows("sensitivity"):
        if variation.has("second_input", "second_low", "second_high"):
            yield from variation.need("second_input", "second_low", "second_high")


def _constant_rate(root: Node) -> Problems:
    keys = ("life", "not_detected", "not_detected_by_period", "forecast_mtcp_days", "comparison")
    yield from root.forbid(*keys, why=_WEAR_OUT_ONLY)
    subfleets = root.rows("subfleets")
    if root.has("frequency") or not (subfleets and all(s.has("frequency") for s in subfleets)):
        yield from _frequency(root.part("frequency"))
    for subfleet in subfleets:
        yield from subfleet.forbid("forecast", "not_detected", "own_life", why=_WEAR_OUT_ONLY)
        if not subfleet.has("summary", "size_by_day", "airplanes", "forecast"):
            why = "Give summary figures, the fleet's size over time or a list of airplanes."
            yield from subfleet.need("summary", why=why)
        if subfleet.has("frequency"):
            yield from _frequency(subfleet.part("frequency"))
        frequency = (subfleet if subfleet.has("frequency") else root).part("frequency")
        if not subfleet.has("airplanes"):
            yield from _utilization(subfleet, frequency, root)


def _utilization(subfleet: Node, frequency: Node, root: Node) -> Problems:
    yield from subfleet.need("hours_per_day")
    if frequency.get("unit") == "cycles":
        yield from subfleet.need(
            "cycles_per_day", why="A frequency per cycle needs cycles per day."
        )
    elif frequency.has("latent_time", "mel") or root.rows("special_conditions"):
        yield from subfleet.need("cycles_per_day", why="Needed to count flights.")


def _frequency(frequency: Node) -> Problems:
    yield from frequency.need("unit")
    if frequency.has("rate"):
        why = "Give a rate, or events and exposure, but not both."
        yield from frequency.forbid("events", "exposure", why=why)
    elif frequency.has("events", "exposure"):
        yield from frequency.need("events", "exposure")
    else:
        yield from frequency.need("rate", why="Give a rate, or events and exposure.")
    if frequency.has("always_present_trigger"):
        why = "An always-present condition is neither latent nor dispatched: use a link for that."
        yield from frequency.forbid("latent_time", "mel", why=why)


def _wear_out(root: Node) -> Problems:
    yield from root.forbid("frequency", why=_CONSTANT_ONLY)
    subfleets = root.rows("subfleets")
    if not (subfleets and all(subfleet.has("not_detected") for subfleet in subfleets)):
        yield from root.need("not_detected")
    if any(subfleet.has("airplanes") for subfleet in subfleets):
        yield from _life(root.part("life"))
    if not any(subfleet.has("forecast") for subfleet in subfleets):
        why = "Applies only with a forecast from another tool. Here MTCP is calculated."
        yield from root.forbid("forecast_mtcp_days", why=why)
    for subfleet in subfleets:
        yield from subfleet.forbid("summary", "size_by_day", "frequency", why=_CONSTANT_ONLY)
        if not subfleet.has("summary", "size_by_day", "airplanes", "forecast"):
            why = "Give a list of airplanes, or a forecast from another tool."
            yield from subfleet.need("airplanes", why=why)
        if subfleet.get("batch_exposure") == "whole_fleet":
            why = "A life or forecast of the whole fleet already holds the batch. Remove the share."
            yield from subfleet.forbid("batch_exposure", why=why)
        if subfleet.has("forecast"):
            yield from _forecast(subfleet, root)


def _forecast(subfleet: Node, root: Node) -> Problems:
    forecast = subfleet.part("forecast")
    if root.has("control_program"):
        yield from forecast.part("defect_airplanes").need("control")
        yield from forecast.part("hazard_per_hour").need("control")
    if root.rows("special_conditions"):
        yield from forecast.need("airplanes_now", "life_days", why="Needed to count flights.")
        yield from subfleet.need("cycles_per_day", why="Needed to count flights.")
    if root.part("control_program").has("incorporation_per_day"):
        yield from forecast.need("airplanes_now", why="Needed with an incorporation rate.")
    why = "A forecast from another tool already holds this period's fleet and utilization."
    yield from subfleet.forbid("days_90", "control", why=why)
    why = "Needs DA on any day, which a forecast from another tool does not give."
    yield from root.forbid("interim_action", why=why)
    yield from root.part("control_program").forbid("inspection", why=why)
    if root.rows("candidates"):
        yield from root.forbid("candidates", why=why)


def _life(life: Node) -> Problems:
    yield from life.need("unit")
    fit = life.get("fit")
    fitted = "The fit gives this value. Remove it, or use given parameters."
    if life.get("distribution") == "lognormal":
        yield from life.forbid("beta", "eta", why="Belongs to the Weibull distribution.")
        if fit is not None:
            yield from life.forbid("mu", "sigma", why=fitted)
        else:
            yield from life.need("mu", "sigma", why="Give μ and σ, or choose a fit.")
        if fit in ("weibayes", "maximum_likelihood_3p"):
            yield from life.forbid("fit", why="This fit belongs to the Weibull distribution.")
        return
    yield from life.forbid("mu", "sigma", why="Belongs to the lognormal distribution.")
    if fit is not None:
        yield from life.forbid("eta", why=fitted)
    if fit in (None, "weibayes"):
        yield from life.need("beta")
    else:
        yield from life.forbid("beta", why=fitted)


def _subfleet(subfleet: Node) -> Problems:
    forms = "summary figures, the size over time, a list of airplanes or a forecast"
    yield from subfleet.at_most_one("summary", "size_by_day", "airplanes", "forecast", of=forms)
    if subfleet.has("summary", "size_by_day", "forecast"):
        why = "Applies only to a list of airplanes."
        yield from subfleet.forbid("retirement", "production", "own_life", why=why)
    retirement = subfleet.part("retirement")
    if retirement.has("ignore_years") and not retirement.has("hours", "lov_hours", "lov_cycles"):
        yield from retirement.need("cycles", why="Give a limit in cycles or hours.")
    for period in (subfleet.part("days_90"), subfleet.part("control")):
        if subfleet.has("airplanes"):
            yield from period.forbid("airplanes", why="The list of airplanes gives this number.")
        for key in ("hours_per_day", "cycles_per_day"):
            if period.has(key):
                yield from subfleet.need(key, why="Needed beside the value for one period.")


def _outcome(outcome: Node) -> Problems:
    for link in outcome.rows("chain"):
        forms = "a probability, a latent failure, an MEL dispatch or a fault tree"
        yield from link.at_most_one("p", "latent", "mel", "tree", of=forms)
        if link.has("latent", "mel", "tree"):
            yield from link.forbid("out_of", why="Applies only to a probability that is counted.")
        else:
            yield from link.need("p")
    baseline = outcome.part("without_condition")
    if outcome.has("without_condition") and not baseline.has("cp"):
        yield from baseline.need("fir", why="Give the CP or the FIR without the condition.")


def _special_condition(condition: Node, wear_out: bool) -> Problems:
    if condition.has("condition_present"):
        if wear_out:
            yield from condition.forbid("condition_present", why=_CONSTANT_ONLY)
        keys = ("per_flight", "latent_flights", "mel_flights", "frequency_factor")
        yield from condition.forbid(
            *keys, why="The frequency of the condition under study sets this."
        )
        return
    yield from condition.need("per_flight")
    if not condition.has("link"):
        why = "Give a factor on the frequency, or name the link that becomes more likely."
        yield from condition.need("frequency_factor", why=why)


def _inspection(program: Node) -> Problems:
    inspection = program.part("inspection")
    if inspection.rows("pod_curve"):
        yield from inspection.forbid("pod", why="Give a POD or a POD curve, but not both.")
        why = "Needed to read a POD curve."
        yield from inspection.part("crack_size").need("initial", "critical", why=why)
    else:
        yield from inspection.need("pod", why="Give a POD, or a POD curve.")
        yield from inspection.forbid("crack_size", why="Applies only with a POD curve.")
    if not inspection.has("modification"):
        why = (
            "What the inspections leave is calculated, so this would count them twice. Remove it, "
            "or enter the terminating modification that leaves this share."
        )
        yield from program.forbid("remaining_risk", why=why)
    elif not (modification := inspection.part("modification")).has("threshold"):
        yield from modification.need("within_days", why="Give the days, the age, or both.")


def _action(action: Node) -> Problems:
    if action.value is None:
        return
    if action.has("lead_days"):
        why = "Give the lead time, or development and rulemaking times, but not both."
        yield from action.forbid("development_days", "rulemaking_days", why=why)
    elif action.has("development_days", "rulemaking_days"):
        yield from action.need("development_days", "rulemaking_days")
    else:
        yield from action.need("lead_days")
    forms = "the average incorporation time or the airplanes done per day"
    yield from action.at_most_one("average_incorporation_days", "incorporation_per_day", of=forms)
    if action.has("remaining_individual_risk"):
        yield from action.need("remaining_risk")
