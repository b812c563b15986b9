"""What was found, each link from there to harm, and the credit taken, with Part 2's confidence."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count, groupby
from typing import NamedTuple

from analyses.engine.results import CaamResults, Results, TaramResults, Variable, figure, in_full
from analyses.engine.results.life import LifeSummary
from analyses.record import dotted_paths, part2, rosters
from analyses.record.dotted_paths import Document
from analyses.reports.arithmetic import without_interim_credit
from analyses.reports.tree_words import link_words, trees_of
from analyses.reports.words import lowered, verdicts_by_key
from analyses.review.service_data import count_of, counted, place_of
from analyses.worksheet import labels

_LINKS = {"latent": "a latent failure", "mel": "an MEL dispatch"}
# Other inputs that can lower a risk value, by their paths.
_CREDITS = {
    "Ruled out for a time": r"\.cannot_occur\.",
    "Risk without the condition, taken off": r"\.without_condition\.",
    "Only a batch is affected": r"\.affected_share$",
    "Only some occupants are exposed": r"^outcomes\.\d+\.exposed_occupants$",
    "Other values in one period": r"by_period\.",
    "MEL procedure": r"\.mel\.remaining_risk$",
    "Inspections": r"^simulation\.(shop_)?inspection\.(pod$|pod_curve\.\d+\.|dual)",
    "Events under the program, as entered": r"forecast\.control_events$",
    "The corrected part": r"^corrected\.(events|mtbf)",
    "Events that lose thrust": r"thrust_loss_share$",
}
# By a part of the formula of base events.
_HOW = {
    "As entered": "as entered",
    "trials": "by simulation",
    "F(age": "from the parts' ages and their life",
}
_LISTED_INPUTS = 6


class Item(NamedTuple):
    """`confidence` is the lowest that Part 2 gives it, or empty where a row gives none."""

    name: str
    text: str
    confidence: str
    # What a comment on it is about, as a key of `review.comments.targets_of`.
    about: str = ""


def percent(share: float) -> str:
    return f"{figure(100 * share, 100)}%"


def listed(variables: list[Variable]) -> str:
    """Such as "lead time 120 days, compliance time 540 days"."""
    return ", ".join(
        f"{lowered(each['label'])} {value if isinstance(value, str) else in_full(value)} "
        f"{each['unit']}".rstrip()
        for each in variables
        if (value := each["value"]) is not None
    )


@dataclass
class Evidence:
    document: Document
    results: Results
    sources: dict[str, rosters.Source]
    flagged: Collection[str] = ()

    @cached_property
    def part2(self) -> dict[str, part2.Entry]:
        entries = part2.entries(self.document, self.flagged).items()
        return {key: each for key, each in entries if each.applies and not each.row.computed}

    @cached_property
    def inputs(self) -> list[labels.Entry]:
        return labels.entries(self.document)

    def groups(self) -> dict[str, list[Item]]:
        results = self.results
        if results["method"] == "caam":
            found, chain, credit = self._caam_found(results), self._ratios(results), []
        else:
            found, chain = self._taram_found(results), self._chain(results)
            credit = list(self._actions(results))
        credit += self._other_credit()
        return {
            "What was found": list(found),
            "From there to harm": list(chain),
            "Credit taken": credit,
        }

    def given(self, pattern: str) -> list[labels.Entry]:
        """An input that is a "No" takes no credit."""
        return [
            each
            for each in self.inputs
            if re.search(pattern, each.path)
            and dotted_paths.get(self.document, each.path) is not False
        ]

    def in_words(self, entries: list[labels.Entry]) -> str:
        texts = [f"{each.label}: {each.text}" for each in entries]
        return labels.first_of(texts, _LISTED_INPUTS, "and {:,} more under Inputs")

    def _item(self, name: str, text: str, *keys: str) -> Item:
        given = {self.part2[key].confidence for key in keys if key in self.part2}
        order = ["high", "medium", "", "low"]
        about = next((f"part2:{key}" for key in keys if key in self.part2), "")
        lowest = max(given or {""}, key=order.index)
        return Item(name, f"{text[0].upper()}{text[1:]}.", lowest, about)

    def _rows_about(self, *paths: str) -> list[str]:
        given = dict.fromkeys(paths)
        return [key for key, each in self.part2.items() if each.row.among(given)]

    def _in_service(self) -> str:
        counts = sorted(counted(self.document, self.sources).items(), key=lambda c: c[0].place)
        return "; ".join(
            f"{place}: " * bool(place) + ", ".join(count_of(n, key.noun) for key, n in own)
            for place, own in groupby(counts, lambda each: each[0].place)
        )

    def _taram_found(self, results: TaramResults) -> Iterator[Item]:
        document, fleets = self.document, results["subfleets"]
        if results["method"] == "wear_out":
            yield from self._wear_out(results)
        own = [f"subfleets.{n}.frequency" for n in range(len(fleets))]
        paths = [p if dotted_paths.get(document, p) else "frequency" for p in own]
        for path in dict.fromkeys(paths if results["method"] == "constant_rate" else ()):
            rate = fleets[paths.index(path)]["variables"][0]
            name = ", ".join(filter(None, ["Events", place_of(document, path)]))
            yield self._item(name, _frequency(dotted_paths.get(document, path), rate), "frequency")
        sizes, facts = [each["airplanes_now"] for each in fleets], []
        if None not in sizes:
            facts.append(f"{count_of(sum(filter(None, sizes)), 'airplane')} at risk now")
        if (days := results["fleet_life_days"]) is not None:
            facts.append(f"{figure(days / 365.25)} years until the last retires")
        if results["method"] == "constant_rate" and len(fleets) == 1:
            facts += _flying(fleets[0]["variables"])
        facts.append(f"{figure(results['exposed_occupants'], 150)} occupants exposed")
        rows = ("airplanes", "utilization", "fleet_size", "time", "exposed_occupants")
        yield self._item("Fleet", ", ".join(facts), *rows)

    def _wear_out(self, results: TaramResults) -> Iterator[Item]:
        if self.sources:
            yield self._item("Cracks found", self._in_service(), "defect_airplanes")
        if shared := results["life"]:
            lives = (shared, *shared.get("others", ()))
            life, text = self.document["life"], ". ".join(_fitted(results, each) for each in lives)
            if (growth := life.get("growth_from_found")) and not shared.get("hidden_damage"):
                text += (
                    f". A crack as found reaches accident size in {in_full(growth)} {life['unit']}"
                )
            yield self._item("Life", text, "defect_airplanes", "hazard")
        if forecast := self.given(r"\.forecast\.defect_airplanes\.life$"):
            text = f"Entered from another tool. {self.in_words(forecast)}"
            yield self._item("Forecast", text, "defect_airplanes", "hazard")

    def _chain(self, results: TaramResults) -> Iterator[Item]:
        ratio = "injury ratio" if self.document.get("non_fatal_injury") else "fatal injury ratio"
        for outcome, given in zip(results["outcomes"], self.document["outcomes"], strict=True):
            trees, places = trees_of(results, outcome["name"]), count()
            for link, entered in zip(outcome["chain"], given.get("chain", ()), strict=True):
                text = f"Probability {figure(link['p'], 1)}"
                if cases := entered.get("out_of"):
                    text += f", from {figure(link['p'] * cases)} of {in_full(cases)} cases"
                if kind := _LINKS.get(link["kind"]):
                    text += f", {kind}"
                own = ["conditional_probability"]
                if trees and link["kind"] == "tree":
                    text += f", {link_words(trees, next(places))}"
                    own.insert(0, "fault_trees")
                yield self._item(link["name"], text, *own)
            cp = outcome["cp"]
            share = "every occurrence" if cp == 1 else f"{percent(cp)} of occurrences"
            text = f"The unsafe outcome of {share}, with a {ratio} of {figure(outcome['fir'])}"
            rows = ["outcomes", "conditional_probability"] + ["fault_trees"] * bool(trees)
            yield self._item(outcome["name"], text.replace("a injury", "an injury"), *rows)

    def _actions(self, results: TaramResults) -> Iterator[Item]:
        document = self.document
        for each in self.given(r"^(subfleets\.\d+\.)?not_detected$"):
            if (missed := dotted_paths.get(document, each.path)) < 1:
                name = ", ".join(filter(None, ["Detection", place_of(document, each.path)]))
                text = f"{percent(1 - missed)} of defects are taken to be found in time anyway"
                yield self._item(name, f"{text} (ND {figure(missed)})", "not_detected")
        if interim := document.get("interim_action"):
            text = _leaves(interim)
            final = verdicts_by_key(results).get("control_fleet_risk")
            if final and final["value"] and (whole := without_interim_credit(results, final)):
                text += (
                    f". That cuts the final program's fleet risk from {figure(whole)} "
                    f"to {figure(final['value'])} {final['unit']}"
                )
            yield self._item("Interim action", text, "interim_action")
        program = document.get("control_program")
        if program and (inspection := program.get("inspection")):
            rows = self._rows_about("control_program.inspection.interval")
            yield self._item("Repeat inspections", self._inspections(results, inspection), *rows)
            if inspection.get("modification"):
                yield self._item("Terminating modification", _leaves(program), "control_fleet_risk")
        elif program:
            name = "Final program" if interim else "Control program"
            yield self._item(name, _leaves(program), "control_fleet_risk")

    def _inspections(self, results: TaramResults, inspection: Document) -> str:
        pod = inspection.get("pod")
        if pod is None:
            pods = [point["pod"] for point in inspection["pod_curve"]]
            chance = f"{figure(min(pods), 1)} to {figure(max(pods), 1)}, by its size"
        else:
            chance = figure(pod, 1)
        every = f"{in_full(inspection['interval'])} {self.document['life']['unit']}"
        text = f"One every {every} finds a crack with a probability of {chance}"
        missed = next(v for v in results["variables"][-1]["variables"] if v["symbol"] == "DA_R")
        return f"{text}. They miss {figure(float(missed['value'] or 0))} defect airplanes"

    def _other_credit(self) -> Iterator[Item]:
        for name, pattern in _CREDITS.items():
            if entries := self.given(pattern):
                rows = self._rows_about(*(each.path for each in entries))
                yield self._item(name, self.in_words(entries), *rows)

    def _caam_found(self, results: CaamResults) -> Iterator[Item]:
        if words := self._in_service():
            rows = ["suspect_parts", "calibration"] + ["hazard_ratios"] * ("past event" in words)
            yield self._item("In service", words, *rows)
        steps = results["trace"]["uncorrected_risk_factor_3"]
        for step in steps:
            if step["label"].startswith("Base events E: ") and step["value"] is not None:
                how = next(
                    (h for k, h in _HOW.items() if k in step["formula"]), f"by {step['formula']}"
                )
                name = step["label"].replace(" E: ", ", ")
                yield self._item(name, f"{figure(step['value'])} expected, {how}", "base_events")
        lives = [
            each
            for group in results["variables"][2:]
            for each in group["variables"]
            if isinstance(each["value"], str) and re.search("[βμ] = ", each["value"])
        ]
        if lives:
            text = "; ".join(listed([each]) for each in lives[:_LISTED_INPUTS])
            yield self._item("Lives", text, "base_events")
        checks = [
            (each["name"], each["predicted"], each["actual"], each["finding"])
            for each in results.get("experience", ())
        ]
        if past := results["calibration"]:
            kinds = {"failures": past["failures"], "cracks": past["cracks"]}
            checks += [
                (name, c["predicted"], c["actual"], c["finding"]) for name, c in kinds.items()
            ]
        if checks:
            text = "; ".join(
                f"{name}: {figure(predicted)} predicted and {actual:,} seen "
                f"({found.replace('_', ' ')})"
                for name, predicted, actual, found in checks
            )
            yield self._item("The model against experience", text, "calibration")

    def _ratios(self, results: CaamResults) -> Iterator[Item]:
        shares = [
            f"{percent(ratio)} reach level {key[-1]} or higher"
            for key, ratio in results["hazard_ratios"].items()
            if ratio is not None
        ]
        group = next(each for each in results["variables"] if each["title"] == "Hazard ratios")
        text = f"Of base events, {', '.join(shares)}. Source: {group['variables'][0]['value']}"
        yield self._item("Hazard ratios", text, "hazard_ratios")


def _frequency(given: Document, rate: Variable) -> str:
    """The rate is the one that was used, after any latency, dispatch or batch."""
    used = f"{figure(float(rate['value'] or 0))} {rate['unit']}"
    if given.get("exposure") is None:
        return f"No count is given. The frequency is taken as {used}"
    unit = {"hours": "flight hours", "cycles": "flights", "days": "airplane days"}[given["unit"]]
    events = given.get("events") or 0
    text = f"{count_of(events, 'event')} in {in_full(given['exposure'])} {unit}"
    if not events:
        text += f", so {1 if given.get('assume_one_event') else 0.693} is assumed"
    persists = given.get("latent_time") or given.get("mel")
    return f"{text}: {used}" + ", counting latent or dispatched flights" * bool(persists)


def _flying(variables: list[Variable]) -> Iterator[str]:
    """With the frequency and the years, these give the expected occurrences."""
    by_symbol = {each["symbol"]: each for each in variables}
    for symbol, words in (("Σ", "{} on average until then"), ("U", "each flying {} {}")):
        if (each := by_symbol.get(symbol)) and each["value"] and "days" not in each["unit"]:
            yield words.format(figure(float(each["value"])), each["unit"])


def _leaves(action: Document) -> str:
    if not (left := action.get("remaining_risk")) and not action.get("remaining_individual_risk"):
        return "Taken to remove all of the risk from each airplane that has it"
    text = f"Taken to leave {percent(left or 0)} of the fleet risk"
    own = action.get("remaining_individual_risk")
    return text if own is None else f"{text} and {percent(own)} of the individual risk"


def _fitted(results: TaramResults, life: LifeSummary) -> str:
    whose = ", ".join(life.get("subfleets", ()))
    title = f"Life model of {whose}" if whose else "Life model"
    source, *rest = next(g for g in reversed(results["variables"]) if g["title"] == title)[
        "variables"
    ]
    shown = [
        f"{v['symbol']} {figure(v['value'])} {v['unit']}".rstrip()
        for v in rest
        if v["symbol"] not in ("", "r") and isinstance(v["value"], int | float) and v["value"]
    ]
    if life["fit"] == "weibayes":
        shown[0] += " (assumed)"
    if assumed := life["assumed_failures"]:
        shown.append(f"with no crack to fit, so {figure(assumed)} is assumed")
    return f"{whose}, by " * bool(whose) + f"{source['value']}: {', '.join(shown)}"
