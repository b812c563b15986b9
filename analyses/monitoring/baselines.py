"""Freezing a decision's forecast."""

from datetime import date

from django.db import transaction

from analyses.engine import ENGINE_VERSION
from analyses.engine.monitoring.freezing import freeze
from analyses.monitoring.models import Baseline
from analyses.monitoring.standing import Standing
from analyses.record.evaluating import model_of
from analyses.record.events import record_on
from analyses.record.versions import locked
from analyses.review.models import Decision
from analyses.review.records import decision_in_force


def baseline_of(decision_id: int) -> Baseline:
    """Made once, by the job that a decision queues or by whoever needs it before that has run."""
    stored = Baseline.objects.select_related("decision__version").filter(decision=decision_id)
    if baseline := stored.first():
        return baseline
    decision = Decision.objects.select_related("version__result").get(pk=decision_id)
    version = decision.version
    origin = min(date.fromisoformat(version.document["as_of"]), decision.decided_on)
    forecast = freeze(
        model_of(version.document),
        version.result.values,
        (decision.decided_on - origin).days,
        acts=decision.is_mandatory,
    )
    made = {"origin": origin, "tables": forecast.model_dump(), "engine_version": ENGINE_VERSION}
    with transaction.atomic():
        analysis = locked(version.analysis_id)
        baseline, is_new = Baseline.objects.get_or_create(decision=decision, defaults=made)
        if is_new:
            if decision_in_force(analysis) == decision:
                Standing(baseline).publish()
            record_on(version, None, "monitoring.forecast_frozen", baseline)
    return baseline
