"""Freezing the forecast of each action of a decision."""

from datetime import date

from django.db import transaction

from analyses.engine import ENGINE_VERSION
from analyses.engine.monitoring.freezing import freeze
from analyses.monitoring.models import Baseline, Flag, Watch
from analyses.monitoring.slips import Slips
from analyses.monitoring.standing import Standing
from analyses.record.evaluating import model_of
from analyses.record.events import record_on
from analyses.record.versions import locked
from analyses.review import programs
from analyses.review.models import Decision
from analyses.review.records import decision_in_force


def baseline_of(decision_id: int, number: int = 1) -> Baseline:
    """That of one action. All are made at once, by the decision's job or by whoever is first."""
    stored = Baseline.objects.select_related("decision__version")
    stored = stored.filter(decision=decision_id, number=number)
    if baseline := stored.first():
        return baseline
    decision = Decision.objects.select_related("version__result").get(pk=decision_id)
    made = _frozen(decision)
    with transaction.atomic():
        analysis = locked(decision.version.analysis_id)
        if not decision.baselines.exists():
            Baseline.objects.bulk_create(made)
            if decision_in_force(analysis) == decision:
                for model in (Flag, Watch):
                    model.objects.filter(analysis=analysis).delete()
                for baseline in made:
                    Standing(baseline).publish()
                Slips(decision).publish()
            record_on(decision.version, None, "monitoring.forecast_frozen", *made)
    return stored.get()


def publish_slips(decision_id: int) -> None:
    """The task of a decision that was made before actions had milestones."""
    decision = baseline_of(decision_id).decision
    with transaction.atomic():
        if decision_in_force(locked(decision.version.analysis_id)) == decision:
            Slips(decision).publish()


def _frozen(decision: Decision) -> list[Baseline]:
    version = decision.version
    origin = min(date.fromisoformat(version.document["as_of"]), decision.decided_on)
    model, has_programs = model_of(version.document), bool(programs.offered(version))
    return [
        Baseline(
            decision=decision,
            number=action.number,
            origin=origin,
            tables=freeze(
                model,
                version.result.values,
                (decision.decided_on - origin).days,
                acts=bool(action.program) if has_programs else action.is_mandatory,
                program=action.program,
            ).model_dump(),
            engine_version=ENGINE_VERSION,
        )
        for action in decision.actions.all()
    ]
