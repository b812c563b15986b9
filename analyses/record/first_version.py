"""The first version of an analysis: from a condition and its fleets, or from an earlier one."""

import copy
from collections.abc import Collection, Sequence
from dataclasses import replace

from django.utils import timezone

from analyses.engine.document import FORMAT
from analyses.models import Condition, Method, Version
from analyses.record import dotted_paths, fleet_reuse, part2, rosters
from analyses.record.dotted_paths import Document
from analyses.record.libraries import LIBRARIES
from analyses.record.part2 import citations
from analyses.record.provenance import started_from
from analyses.record.versions import create_analysis
from fleets.models import Snapshot, Submission
from fleets.record.submissions import accepted_for
from taram_site.accounts.models import Organization, User
from taram_site.numbers import show_number


def start_analysis(
    *,
    actor: User,
    condition: Condition,
    method: str,
    title: str,
    snapshots: Sequence[Snapshot],
    leave_out: Collection[Organization] = (),
    afresh: bool = False,
) -> Version:
    """Nothing is filled in from the submissions of the DAHs in `leave_out`.

    Unless `afresh`, the fleets' figures and their text come from the fleets' last analysis.
    """
    lists = [snapshot for snapshot in snapshots if snapshot.is_list]
    as_of = max((snapshot.as_of for snapshot in lists), default=timezone.localdate())
    document = {
        "format": FORMAT,
        "method": method,
        "title": title,
        "condition": condition.description,
        "as_of": as_of.isoformat(),
        **citations.blank(method),
    }
    if method == Method.CAAM:
        document |= _caam_inputs(condition, snapshots)
    else:
        document |= _taram_inputs(method, condition, snapshots)
    _cite_the_record(document, condition, snapshots)
    reused, flagged = fleet_reuse.reuse(actor, document, [] if afresh else snapshots, leave_out)
    accepted = contributions(actor, condition.pk)
    _add_contributions(document, [each for each in accepted if each.organization not in leave_out])
    return create_analysis(
        actor=actor,
        document=document,
        condition=condition,
        reason="Started",
        incomplete=True,
        origin=replace(started_from(snapshots), reused=reused),
        flagged=flagged,
    )


def copy_analysis(*, actor: User, original: Version, condition: Condition, title: str) -> Version:
    """Under another condition the copy takes that condition's wording and findings.

    It then has no recommendation, and each row of Part 2 that is not about the fleet is flagged.
    """
    document = copy.deepcopy(original.document) | {"title": title}
    flagged = original.flagged
    if condition.pk != original.analysis.condition_id:
        document["condition"] = condition.description
        for path, source in rosters.sources(document).items():
            dotted_paths.put(
                document, path, rosters.latest_source(source.snapshot, condition.pk).reference
            )
        document.pop("recommendation", None)
        row = document.get("part2", {}).get("condition", {})
        cited = "{source} {reference}".format(**original.subject)
        if row.get("source", "").strip() == cited.strip():
            row["source"] = _source_of(condition)
        flagged = list(dict.fromkeys([*flagged, *part2.of_one_condition(document)]))
    if (organization := original.analysis.organization) and actor.is_ase:
        document.setdefault("part2", {}).setdefault("dah", {})["source"] = (
            f"{organization} drafted this analysis (analysis {original.analysis_id}, "
            f"version {original.number})."
        )
    return create_analysis(
        actor=actor,
        document=document,
        condition=condition,
        reason=f"Copied from analysis {original.analysis_id}, version {original.number}",
        incomplete=True,
        copied_from=original,
        flagged=flagged,
    )


def _caam_inputs(condition: Condition, snapshots: Sequence[Snapshot]) -> Document:
    """A list has ages, so it opens a simulation; summary figures open an MTBF."""
    if not snapshots:
        return {"hazard_ratios": {}, "forecast": {}}
    snapshot = snapshots[0]
    known = {key: value for key, value in snapshot.figures.items() if key == "cycles_per_day"}
    if not snapshot.is_list:
        return {"hazard_ratios": {}, "mtbf": known}
    known["airplanes"] = rosters.latest_source(snapshot, condition.pk).reference
    return {"hazard_ratios": {}, "simulation": known | {"trials": 100_000, "seed": 1}}


def contributions(user: User, condition_id: int) -> list[Submission]:
    """The accepted submissions on a condition that the user may see, oldest first."""
    accepted = accepted_for(condition_id)
    return list(accepted if user.is_faa else accepted.filter(organization=user.organization))


def _add_contributions(document: Document, accepted: list[Submission]) -> None:
    """Part 2 records the DAH's part (5.8), and the newest event count starts the frequency."""
    if accepted:
        document["part2"]["dah"] = {"source": "\n".join(each.participation for each in accepted)}
    counted = [each for each in accepted if each.events is not None]
    if counted and "frequency" in document:
        last = counted[-1]
        document["frequency"] = {
            "unit": last.unit,
            "events": last.events,
            "exposure": last.exposure,
        }
        document["part2"]["frequency"] = {"source": last.participation}


def _taram_inputs(method: str, condition: Condition, snapshots: Sequence[Snapshot]) -> Document:
    # The blank link makes the analyst give CP, or remove the link to say that it is 1.
    outcomes = [
        {"name": outcome.name, "chain": [{}]}
        | ({} if outcome.fir is None else {"fir": outcome.fir})
        for outcome in condition.outcomes.all()
    ]
    unnamed = {"name": condition.airplane_models} if condition.airplane_models else {}
    inputs: Document = {
        "outcomes": outcomes or [{"chain": [{}]}],
        "subfleets": [_subfleet(method, condition, snapshot) for snapshot in snapshots]
        or [unnamed],
    }
    if method == Method.CONSTANT_RATE:
        inputs["frequency"] = {"unit": "hours"}
    elif any(snapshot.is_list for snapshot in snapshots):
        found = rosters.sources(inputs).values()
        units = [source.findings.unit for source in found if source.findings]
        inputs["life"] = {"unit": next(filter(None, units), "cycles")}
    return inputs


def _subfleet(method: str, condition: Condition, snapshot: Snapshot) -> Document:
    subfleet = {"name": snapshot.fleet.name, **snapshot.figures}
    if snapshot.is_list:
        subfleet["airplanes"] = rosters.latest_source(snapshot, condition.pk).reference
    elif method == Method.WEAR_OUT:
        summary = subfleet.pop("summary")
        subfleet["forecast"] = {key: summary[key] for key in ("airplanes_now", "life_days")}
    return subfleet


def _cite_the_record(
    document: Document, condition: Condition, snapshots: Sequence[Snapshot]
) -> None:
    """The sources in Part 2 that the record already holds."""
    method = document["method"]
    subfleets = document.get("subfleets", [None])
    document[part2.SOURCES] += [
        citations.of_snapshot(method, snapshot, subfleet)
        for snapshot, subfleet in zip(snapshots, subfleets, strict=False)
    ]
    outcomes = [
        {"fir": show_number(o.fir), "name?": o.name}
        for o in condition.outcomes.all()
        if o.fir is not None and method != Method.CAAM
    ]
    known = {
        "outcomes": "\n".join(
            pick.citation for pick in LIBRARIES["injury_ratios"]() if pick.fill in outcomes
        ),
        "condition": _source_of(condition),
    }
    for key, source in known.items():
        if source:
            document["part2"].setdefault(key, {})["source"] = source


def _source_of(condition: Condition) -> str:
    return " ".join(filter(None, [condition.get_source_display(), condition.reference]))
