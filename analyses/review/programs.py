"""Tying a decision's actions to the programs of its worksheet."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db import transaction

from analyses.engine.taram.control import lead_days
from analyses.engine.taram.schema.programs import ControlProgram
from analyses.models import Version
from analyses.record.versions import Refused
from analyses.review.models import MANDATORY, Action, DecidedAction, Decision, Program
from taram_site.audit.log import record
from taram_site.jobs.tasks import defer_each

MOST_ACTIONS = 4
LONGEST_DESCRIPTION = 300
_KEYS = {Program.INTERIM: "interim_action", Program.FINAL: "control_program"}
_HALVES = (Program.INSPECTION, Program.REMOVAL)


class Chosen(NamedTuple):
    """An AD with no `program` takes the control program, or else one that is left."""

    kind: str
    program: str = ""
    description: str = ""


def offered(version: Version) -> list[Program]:
    """The programs whose risk the version's verdicts judge. A candidate is not among them."""
    document, results = version.document, version.results
    if not results or results["method"] != "caam":
        return [program for program, key in _KEYS.items() if document.get(key)]
    if not results["control_program"]:
        return []
    run = document.get("simulation") or {}
    removes = run.get("forced_removal") or run.get("replace_at_shop_visit")
    return [Program.FINAL, *(_HALVES if run.get("inspection") and removes else ())]


def name_of(version: Version, program: str) -> str:
    """What the worksheet calls it, if anything."""
    return _inputs(version, program).get("name") or ""


def assessed(version: Version) -> list[tuple[str, float | None, float | None]]:
    """Each TARAM program's label, with the lead and compliance days that its risk rests on."""
    times = {each.label: _assumed(version, each) for each in offered(version)}
    return [
        (label, days["lead_days"], days["compliance_days"])
        for label, days in times.items()
        if "compliance_days" in days
    ]


def tied(version: Version, chosen: Sequence[Chosen]) -> list[DecidedAction]:
    """The actions of a decision on the version, not yet saved."""
    available = offered(version)
    _check(chosen, available)
    taken = [each.program for each in chosen if each.program]
    free = [] if set(taken) & set(_HALVES) else [Program.FINAL]
    free = [each for each in (*free, Program.INTERIM) if each in available and each not in taken]
    untied = sum(each.kind in MANDATORY and not each.program for each in chosen)
    if untied > 1 and available:
        raise Refused("Say which program of the worksheet each AD carries out.")
    made = []
    for number, (kind, program, description) in enumerate(chosen, 1):
        if kind in MANDATORY and not program and free:
            program = free.pop(0)
        words = " ".join(description.split()) or name_of(version, program)[:LONGEST_DESCRIPTION]
        terms = {"kind": kind, "program": program, "description": words}
        made.append(DecidedAction(number=number, **terms, **_assumed(version, program)))
    return made


def left_out(version: Version, actions: Sequence[DecidedAction]) -> str:
    """A sentence, where the risk values count on a program that none of the ADs carries out."""
    taken = {each.program for each in actions} - {""}
    expected = _HALVES if taken & set(_HALVES) else [p for p in offered(version) if p in _KEYS]
    missing = [each.label.lower() for each in expected if each not in taken]
    if not (taken and missing):
        return ""
    return f"The risk values count on the {missing[0]}, to which no action is tied."


@transaction.atomic
def adopt_decisions() -> None:
    """Give each decision of release 0.1.0 its one action. Safe to repeat."""
    bare = Decision.objects.filter(actions=None).select_related("version__result")
    made = []
    for decision in bare.iterator(chunk_size=100):
        try:
            [action] = tied(decision.version, [Chosen(decision.action)])
        except (Refused, ValueError, KeyError):  # A damaged store must open, for `verify`.
            action = DecidedAction(number=1, kind=decision.action)
        action.decision_id = decision.pk
        made.append(action)
    if made:
        DecidedAction.objects.bulk_create(made, batch_size=1000)
        timed = ({"decision_id": each.decision_id} for each in made if each.program)
        defer_each("analyses.monitoring.baselines.publish_slips", timed)
        record(actor=None, action="actions.adopted", subject=made[0], seals=made)


def _check(chosen: Sequence[Chosen], available: Sequence[str]) -> None:
    if len(chosen) > MOST_ACTIONS:
        raise Refused(f"A decision holds at most {MOST_ACTIONS} actions.")
    taken: set[str] = set()
    for number, (kind, program, description) in enumerate(chosen, 1):
        if kind not in Action.values:
            raise Refused("Pick one of the listed actions.")
        if kind == Action.NO_ACTION and len(chosen) > 1:
            raise Refused("“No action” cannot stand beside another action.")
        if len(description) > LONGEST_DESCRIPTION:
            raise Refused(f"Describe action {number} in {LONGEST_DESCRIPTION} characters or fewer.")
        if program and program not in available:
            raise Refused(f"Action {number}: the worksheet has no such program.")
        if program and kind not in MANDATORY:
            raise Refused(f"Action {number} mandates nothing, so it cannot carry out a program.")
        parts = {Program.FINAL, *_HALVES} if program == Program.FINAL else {program} - {""}
        if parts & taken:
            raise Refused(f"Action {number}: another action carries out that program already.")
        taken |= parts


def _inputs(version: Version, program: str) -> dict[str, Any]:
    key = _KEYS.get(Program(program)) if program else None
    return version.document.get(key) or {}


def _assumed(version: Version, program: str) -> dict[str, float | None]:
    """A CAAM program has no lead time: its deadlines run from the start."""
    if not (inputs := _inputs(version, program)):
        return {"lead_days": 0.0} if program else {}
    action = ControlProgram.model_validate(inputs)
    return {
        "lead_days": float(lead_days(action)),
        "development_days": action.development_days or None,
        "following_days": 0.0 if action.concurrent else action.rulemaking_days or 0.0,
        "parts_days": action.parts_days,
        "compliance_days": action.compliance_days,
    }
