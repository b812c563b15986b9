"""What the demo's accounts do again and again."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings

from analyses.demo.clock import in_days
from analyses.issues import handling
from analyses.models import Analysis, Condition, Source
from analyses.monitoring import milestones
from analyses.record import dotted_paths, rosters
from analyses.record.conditions import record_condition
from analyses.record.dotted_paths import Document
from analyses.record.provenance import Origin
from analyses.record.versions import create_analysis
from analyses.review import board, cautions, workflow
from analyses.review.models import Choice, DecidedAction, Round
from fleets.record import snapshots
from fleets.record.submissions.services import request_data
from taram_site.accounts.models import User

People = dict[str, User]
BOARD = ("carb1", "carb2", "carb3", "chair")


def can_decide() -> bool:
    """An installation's quorum may be larger than the demo's board."""
    return len(BOARD) >= settings.CARB_QUORUM


def report(
    actor: User, title: str, description: str, models: str, source: str = Source.DAH, **more: Any
) -> Condition:
    more.setdefault("outcomes", ())
    return record_condition(
        actor=actor,
        title=title,
        description=description,
        airplane_models=models,
        source=source,
        **more,
    )


def report_of(actor: User, document: Document, models: str, source: str, **more: Any) -> Condition:
    outcomes = [(outcome["name"], outcome["fir"]) for outcome in document.get("outcomes", ())]
    words = (document["title"], document["condition"], models)
    return report(actor, *words, source, outcomes=outcomes, **more)


def analyse(people: People, owner: str, condition: Condition, document: Document) -> Analysis:
    ase = people[owner]
    handling.take(actor=ase, pk=condition.pk)
    for path, _ in list(rosters.places(document)):
        name = condition.airplane_models
        if len(document.get("subfleets", ())) > 1:
            name += f", {dotted_paths.get(document, path.replace('airplanes', 'name'))}"
        fleet = snapshots.create_fleet(
            actor=ase, name=name, organization=people["dah"].organization
        )
        source_of_list = rosters.store_list(
            document, path, actor=ase, fleet=fleet, condition=condition
        )
        dotted_paths.put(document, path, source_of_list.reference)
    version = create_analysis(
        actor=ase,
        document=document,
        condition=condition,
        reason="First complete version",
        origin=Origin(),
    )
    return version.analysis


def ask(people: People, condition_id: int, days: int, message: str) -> None:
    organization = people["dah"].organization
    assert organization
    request_data(
        actor=people["ase"],
        condition_id=condition_id,
        organization=organization,
        due=in_days(days),
        message=message,
    )


def submit(analysis: Analysis, recommended: str, answer: str) -> Round:
    """Its owner gives `answer` to each caution."""
    version = analysis.latest
    answers = {each.key: answer for each in cautions.notices_of(version).cautions}
    return workflow.submit(
        actor=analysis.owner, version=version, recommended=recommended, answers=answers
    )


def vote(member: User, round: Round, choice: str = Choice.CONCUR, reasons: str = "") -> None:
    board.vote(
        actor=member, round=round, version_hash=round.version_hash, choice=choice, reasons=reasons
    )


def carry(people: People, round: Round, **terms: Any) -> Sequence[DecidedAction]:
    """Every member concurs, and the chair decides."""
    for name in BOARD:
        vote(people[name], round)
    decision = board.decide(
        actor=people["chair"], round=round, version_hash=round.version_hash, **terms
    )
    return list(decision.actions.all())


def reach(actor: User, action: DecidedAction, stage: str, reference: str = "") -> None:
    entry = milestones.Entry(reached_on=in_days(0), reference=reference)
    milestones.record_milestones(actor=actor, action=action, entries={stage: entry})
