"""When a forecast is frozen, and those that were sealed before there were reports by serial."""

from unittest import mock

import pytest
from django.core.management import call_command

from analyses.monitoring import baselines, services
from analyses.monitoring.models import Baseline, Detail, Flag
from analyses.monitoring.standing import ABOVE_GUIDELINE, FINDINGS, OVERDUE
from analyses.record.versions import create_analysis
from tests.analyses.monitoring.test_monitoring import (
    DOCUMENT,
    ask,
    day,
    decided,
    flags_on,
    url,
)
from tests.analyses.monitoring.test_serials import DOCUMENT as LISTED
from tests.support.analyses import justified
from tests.support.review import approved, on_day


@pytest.fixture(autouse=True)
def today():
    with on_day(day(320)):
        yield


def test_a_decision_queues_the_freezing_of_its_forecast(ase, run_jobs, monkeypatch):
    monkeypatch.setattr("analyses.reports.exports.order_approved", lambda decision_id: None)
    approved(create_analysis(actor=ase, document=justified(DOCUMENT)).analysis, decided_on=day(20))
    run_jobs()
    assert Baseline.objects.get().forecast.decision_day == 20
    # Nobody was asked to report, and that is not good news.
    assert (flags_on(240), flags_on(241)) == ([], [[ABOVE_GUIDELINE, OVERDUE]])


@pytest.mark.parametrize("engine_agrees", [True, False])
def test_a_forecast_sealed_without_its_detail(ase, dah, client_for, engine_agrees):
    with (
        mock.patch.object(Detail.objects, "bulk_create", return_value=[]),
        mock.patch.object(baselines, "_add_detail"),
    ):
        baseline = ask(ase, decided(ase, LISTED), dah)
        services.report(actor=dah, baseline=baseline, as_of=day(130), done=10, cracks=5)
    assert Flag.objects.filter(label=FINDINGS).exists()

    with mock.patch.object(baselines.Forecast, "agrees_with", return_value=engine_agrees):
        page = client_for(ase).get(url("monitoring", baseline))
    assert page.context["forecast"].lists_serials == engine_agrees
    assert Flag.objects.filter(label=FINDINGS).exists() != engine_agrees
    assert Baseline.objects.get().tables == baseline.tables and Detail.objects.count() == 1
    call_command("verify")
