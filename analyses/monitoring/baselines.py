"""Freezing the forecast of each action of a decision."""

from contextlib import suppress
from datetime import date

from django.db import transaction

from analyses.engine import ENGINE_VERSION, InputError
from analyses.engine.monitoring.forecast import Forecast
from analyses.engine.monitoring.freezing import freeze
from analyses.monitoring.models import Baseline, Detail, Flag, Watch
from analyses.monitoring.slips import Slips
from analyses.monitoring.standing import Standing
from analyses.record.evaluating import model_of
from analyses.record.events import record_on
from analyses.record.versions import locked
from analyses.review import programs
from analyses.review.models import DecidedAction, Decision
from analyses.review.records import decision_in_force


def baseline_of(decision_id: int, number: int = 1) -> Baseline:
    """That of one action. All are made at once, by the decision's job or by whoever is first."""
    stored = Baseline.objects.select_related("decision__version", "detail")
    stored = stored.filter(decision=decision_id, number=number)
    if baseline := stored.first():
        if hasattr(baseline, "detail"):
            return baseline
        _add_detail(baseline)
        return stored.get()
    decision = Decision.objects.select_related("version__result").get(pk=decision_id)
    frozen = {action.number: _frozen(action) for action in decision.actions.all()}
    made = [_baseline(decision, *each) for each in frozen.items()]
    with transaction.atomic():
        analysis = locked(decision.version.analysis_id)
        if not decision.baselines.exists():
            Baseline.objects.bulk_create(made)
            details = Detail.objects.bulk_create(_detail(b, frozen[b.number]) for b in made)
            if decision_in_force(analysis) == decision:
                for model in (Flag, Watch):
                    model.objects.filter(analysis=analysis).delete()
                for baseline in made:
                    Standing(baseline).publish()
                Slips(decision).publish()
            record_on(decision.version, None, "monitoring.forecast_frozen", *made, *details)
    return stored.get()


def baseline_for(action: DecidedAction) -> Baseline:
    """`baseline_of`, without reading again the decision and the version that the action holds."""
    stored = action.decision.baselines.select_related("detail").filter(number=action.number)
    found = [each for each in stored if hasattr(each, "detail")]
    baseline = found[0] if found else baseline_of(action.decision_id, action.number)
    baseline.action = action
    return baseline


def publish_slips(decision_id: int) -> None:
    """The task of a decision that was made before actions had milestones."""
    decision = baseline_of(decision_id).decision
    with transaction.atomic():
        if decision_in_force(locked(decision.version.analysis_id)) == decision:
            Slips(decision).publish()


def _add_detail(baseline: Baseline) -> None:
    """To a forecast that was sealed without it, if this engine still gives the same tables."""
    forecast = baseline.forecast
    with suppress(InputError):  # A later engine may refuse the file.
        again = _frozen(baseline.action)
        forecast = again if again.agrees_with(forecast) else forecast
    version = baseline.decision.version
    with transaction.atomic():
        analysis = locked(version.analysis_id)
        if not Detail.objects.filter(baseline=baseline).exists():
            detail = _detail(baseline, forecast)
            detail.save()
            if decision_in_force(analysis) == baseline.decision:
                Standing(Baseline.objects.get(pk=baseline.pk)).publish()
            record_on(version, None, "monitoring.forecast_detailed", detail)


def _origin(decision: Decision) -> date:
    return min(date.fromisoformat(decision.version.document["as_of"]), decision.decided_on)


def _frozen(action: DecidedAction) -> Forecast:
    decision, version = action.decision, action.decision.version
    return freeze(
        model_of(version.document),
        version.result.values,
        (decision.decided_on - _origin(decision)).days,
        acts=bool(action.program) if programs.offered(version) else action.is_mandatory,
        program=action.program,
    )


def _baseline(decision: Decision, number: int, forecast: Forecast) -> Baseline:
    return Baseline(
        decision=decision,
        number=number,
        origin=_origin(decision),
        tables=forecast.model_dump(exclude={"rows": True, "counts": {"__all__": {"doubt"}}}),
        engine_version=ENGINE_VERSION,
    )


def _detail(baseline: Baseline, forecast: Forecast) -> Detail:
    return Detail(
        baseline=baseline,
        rows=forecast.rows and forecast.rows.model_dump(),
        doubts={each.key: each.doubt.model_dump() for each in forecast.counts if each.doubt},
        engine_version=ENGINE_VERSION,
    )
