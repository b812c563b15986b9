"""What is most in doubt: by the uncertainty study, the sensitivity study and the analyst's word."""

import math
from collections.abc import Collection, Iterator

from analyses.engine.arrays import is_above
from analyses.engine.results import Results, figure, known
from analyses.engine.results.uncertainty import UncertaintyStudy
from analyses.record import part2
from analyses.reports.arithmetic import without_interim_credit
from analyses.reports.charts.uncertainty import how_often
from analyses.reports.reading.conclusion import decisive, sentence, share_of
from analyses.reports.words import lowered, one_line, verdicts_by_key
from analyses.worksheet.labels import first_of

# A verdict that goes the other way in fewer trials than this is called firm.
_FIRM = 0.05
_NAMED = 3


def sentences(results: Results, entries: Collection[part2.Entry]) -> list[str]:
    study = results.get("uncertainty")
    found = list(_confidence(entries))
    if study and study["status"] == "done":
        found = [*_studied(results, study), *found]
    elif study and study["status"] == "withheld":
        found.append(f"The uncertainty has not been estimated. {study.get('reason', '')}")
    else:
        found.append("The uncertainty has not been estimated: no input has a range or a count.")
    judged = [each for each in decisive(results) if each["side"] and each["value"]]
    if judged and not (study and study["status"] == "done"):
        closest = min(judged, key=lambda each: abs(math.log(share_of(each) or 1e-300)))
        found.append(f"The closest call: {lowered(sentence([closest]))}")
    rows = results.get("sensitivity") or ()
    if turning := [r for r in rows if any(own["changes_verdict"] for own in r["ranges"].values())]:
        names = first_of([f"“{one_line(row['label'])}”" for row in turning], _NAMED)
        found.append(f"A verdict changes within the range given for {names}.")
    return [*_resting_on_credit(results), *found]


def _resting_on_credit(results: Results) -> Iterator[str]:
    """No study varies an interim action's credit unless it is given a range."""
    final = verdicts_by_key(results).get("control_fleet_risk")
    if results["method"] == "caam" or not final or final["side"] not in ("below", "at"):
        return
    whole, limit = without_interim_credit(results, final), known(final["guideline"])
    if whole and is_above(whole, limit):
        yield (
            "The final program is within its guideline only by the interim action's credit: "
            f"without it, its fleet risk is {figure(whole, limit)} {final['unit']}, above "
            f"{figure(limit)}."
        )


def _studied(results: Results, study: UncertaintyStudy) -> Iterator[str]:
    verdicts = {each["key"]: each for each in decisive(results)}
    # The chance that each verdict is the wrong way round.
    turned = {
        row["key"]: 1 - chance if verdicts[row["key"]]["side"] == "above" else chance
        for row in study["values"]
        if row["key"] in verdicts and row["varies"] and (chance := row["chance_above"]) is not None
    }
    if not turned:
        yield "No value with a guideline depends on an input that has a range or a count."
        return
    row = max((r for r in study["values"] if r["key"] in turned), key=lambda r: turned[r["key"]])
    verdict, inputs = verdicts[row["key"]], study["inputs"]
    if turned[row["key"]] < _FIRM:
        yield (
            "Each studied verdict that the conclusion rests on holds in at least 95 of 100 "
            "plausible cases."
        )
    else:
        often = how_often(known(row["chance_above"]), study["trials_used"])
        yield (
            f"The least sure verdict is {lowered(verdict['label'])}: {verdict['side']} its "
            f"guideline at best estimate, and above it in {often} plausible cases."
        )
    widest = row["shares"][0]["input"] if row["shares"] else inputs[0]["input"]
    label = next(each["label"] for each in inputs if each["input"] == widest)
    name = one_line(label.removesuffix(": Probability"))
    if len(inputs) > 1:
        yield f"Of the {len(inputs)} inputs that were varied, “{name}” gives the most spread."
    else:
        yield f"Only “{name}” was varied."


def _confidence(entries: Collection[part2.Entry]) -> Iterator[str]:
    rated = [each for each in entries if each.row.inputs]
    for level in ("low", "medium"):
        if names := [each.row.label for each in rated if each.confidence == level]:
            shown = "; ".join(names) if level == "low" else first_of(names, _NAMED)
            yield f"The analyst's confidence is lowest ({level}) in: {shown}."
            break
    if stale := [each.row.label for each in rated if each.stale]:
        shown = first_of(stale, _NAMED)
        yield f"Part 2 and its confidence were written for other inputs in: {shown}."
    if unrated := [each.row.label for each in rated if not each.confidence]:
        yield f"Part 2 gives no confidence for: {first_of(unrated, _NAMED)}."
