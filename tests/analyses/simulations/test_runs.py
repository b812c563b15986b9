"""When a simulation runs at once, is reused, or goes to a job."""

import pytest
from django.urls import reverse

from analyses.engine import caam, compute
from analyses.record import evaluating, simulation_runs, verification
from analyses.record.versions import save_version
from analyses.review.workflow import obstacles
from analyses.simulations import plan
from taram_site.jobs.models import Job
from tests.support.analyses import form_of, resave
from tests.support.api import api_for
from tests.support.caam import disk, latest, saved
from tests.support.files import case, expected


def ask(client, name, analysis, method="post"):
    address = reverse(f"analyses:{name}", args=[analysis.pk, latest(analysis).number])
    return getattr(client, method)(address)


@pytest.fixture(scope="module")
def computed():
    return compute(disk())


def states():
    return list(Job.objects.order_by("pk").values_list("state", flat=True))


def forbid_simulating(monkeypatch):
    monkeypatch.setattr(caam, "run_planned", lambda *_: pytest.fail("It was simulated."))


def test_a_short_simulation_comes_back_from_the_api(ase):
    answer = api_for(ase).post("/api/v1/analyses", case("caam-simulation"), "application/json")
    results, exact = answer.json()["results"], expected("caam-simulation")["risk_factor"]["events"]
    assert abs(results["risk_factor"]["events"] - exact) < 4 * results["standard_error"] < 0.02
    assert states() == []


def test_a_long_one_waits_for_its_job_and_cannot_be_submitted(ase, run_jobs, computed):
    analysis = saved(ase, disk())
    assert obstacles(latest(analysis)) == ["The simulation has not finished."]
    run_jobs()
    assert obstacles(latest(analysis)) == []
    assert latest(analysis).results == computed
    assert analysis.above_guideline
    assert list(verification.check(recompute=True)) == []


def test_new_ratios_reuse_the_stored_simulation(ase, run_jobs, monkeypatch):
    analysis = saved(ase, disk())
    run_jobs()
    events = latest(analysis).results["uncorrected"]["risk_factor"]["events"]
    forbid_simulating(monkeypatch)
    second = resave(ase, analysis, hazard_library=None, hazard_ratios={"level_3": 0.5})
    assert second.results["uncorrected"]["risk_factor"]["level_3"] == events / 2
    assert states() == ["done"]


def test_nothing_is_reused_from_other_inputs_analyses_or_engines(ase, run_jobs, monkeypatch):
    analysis = saved(ase, disk())
    run_jobs()
    assert latest(saved(ase, disk())).results is None
    assert resave(ase, analysis, **disk(cycles_per_day=5)).results is None
    assert resave(ase, analysis, **disk()).results is not None
    monkeypatch.setattr(evaluating, "ENGINE_VERSION", "next")
    assert resave(ase, analysis).results is None


def test_typing_runs_only_a_very_cheap_simulation(ase, client_for, monkeypatch):
    analysis = saved(ase, disk())
    client, form = client_for(ase), form_of(ase, analysis)
    address = reverse("analyses:recalculate", args=[analysis.pk])
    assert "result-uncorrected" in client.post(address, form | {"simulation.trials": "500"}).text
    forbid_simulating(monkeypatch)
    assert "Saving a version starts it" in client.post(address, form).text


def test_typing_reuses_the_stored_simulation(ase, client_for, run_jobs, monkeypatch):
    analysis = saved(ase, disk())
    run_jobs()
    forbid_simulating(monkeypatch)
    address = reverse("analyses:recalculate", args=[analysis.pk])
    shown = client_for(ase).post(address, form_of(ase, analysis) | {"engines_per_airplane": "4"})
    twin = latest(analysis).results["uncorrected"]["per_flight_risk"]["events"]
    assert shown.context["results"]["uncorrected"]["per_flight_risk"]["events"] == 2 * twin


def test_a_newer_save_adopts_a_job_that_has_its_runs(ase, ase2, run_jobs, computed):
    analysis = saved(ase, disk())
    run_jobs(limit=2)
    unfinished = disk() | {"engines_per_airplane": None}
    save_version(actor=ase, analysis=analysis, document=unfinished, base=1, incomplete=True)
    newer = disk() | {"engines_per_airplane": 4}
    newer["simulation"]["candidates"] = disk()["simulation"]["candidates"][::-1]
    resave(ase2, analysis, **newer)
    run_jobs()
    assert states() == ["done"]
    stored = [version.results for version in analysis.versions.order_by("number")]
    assert stored == [computed, None, compute(newer)]


@pytest.mark.parametrize(("change", "later"), [({"seed": 2}, ["done"]), ({"trials": 500}, [])])
def test_a_newer_save_cancels_a_job_that_it_has_no_use_for(ase, ase2, run_jobs, change, later):
    analysis = saved(ase, disk())
    resave(ase2, analysis, **disk(**change))
    run_jobs()
    assert states() == ["cancelled", *later]
    assert analysis.versions.get(number=1).results is None
    assert latest(analysis).results == compute(disk(**change))


def test_a_job_about_to_be_cancelled_is_not_adopted(ase, run_jobs):
    analysis = saved(ase, disk())
    resave(ase, analysis, **disk(trials=500))
    resave(ase, analysis, **disk())
    run_jobs()
    assert states() == ["cancelled", "done"]
    assert latest(analysis).results is not None


def test_a_cancelled_run_starts_again_once(ase, ase2, carb1, dah, client_for, run_jobs):
    analysis = saved(ase, disk())
    assert ask(client_for(ase2), "cancel_simulation", analysis).status_code == 403
    assert "was cancelled" in ask(client_for(ase), "cancel_simulation", analysis).text
    assert ask(client_for(carb1), "restart_simulation", analysis).status_code == 403
    assert ask(client_for(dah), "simulation", analysis, "get").status_code == 404
    for _ in range(2):
        assert "<progress" in ask(client_for(ase2), "restart_simulation", analysis).text
    run_jobs()
    assert states() == ["cancelled", "done"]
    assert ask(client_for(ase), "simulation", analysis, "get")["HX-Trigger"] == "simulated"


def test_an_upgrade_fails_a_run_which_can_then_start_again(ase, client_for, run_jobs, monkeypatch):
    analysis = saved(ase, disk())
    run_jobs(limit=1)
    for module in (plan, simulation_runs):
        monkeypatch.setattr(module, "ENGINE_VERSION", "next")
    run_jobs()
    page = client_for(ase).get(latest(analysis).get_absolute_url()).text
    assert "engine was upgraded" in page
    assert "Run it again" in page
    ask(client_for(ase), "restart_simulation", analysis)
    run_jobs()
    assert states() == ["failed", "done"]


def test_too_large_a_run_is_refused_at_its_field(ase, client_for):
    large = disk(trials=10_000_000, parts=[{"cycles": 5000, "count": 50_000}])
    answer = api_for(ase).post("/api/v1/analyses?incomplete=true", large, "application/json")
    assert answer.status_code == 422
    assert "simulation.trials" in answer.text
    analysis = saved(ase, disk(trials=500))
    typed = {"simulation.trials": "1E7", "simulation.parts.0.count": "50,000"}
    page = client_for(ase).post(analysis.get_absolute_url(), form_of(ase, analysis) | typed)
    assert page.status_code == 422
    assert 'id="simulation.trials-error">This simulation needs about' in page.text
    assert states() == []


def test_a_stale_tab_does_not_cancel_a_later_versions_simulation(ase, client_for):
    analysis = saved(ase, disk())
    resave(ase, analysis, title="Later")
    page = client_for(ase).post(reverse("analyses:cancel_simulation", args=[analysis.pk, 1]))
    assert "A later version" in page.text
    assert Job.objects.get().is_open
