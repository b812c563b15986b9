"""Reports, flags and follow-on analyses, through the pages."""

from datetime import date, timedelta

import pytest
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from analyses.monitoring import services
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.follow_on import start_follow_on
from analyses.monitoring.models import Report
from analyses.monitoring.standing import ABOVE_GUIDELINE, FINDINGS, OVERDUE, Standing
from analyses.record import sharing
from analyses.record.versions import create_analysis
from analyses.worklists import docket
from tests.support.analyses import justified
from tests.support.files import case
from tests.support.review import approved, fresh, in_effect, on_day, submitted
from tests.support.taram_files import HEAD, close, constant, outcome, program

# 100 airplanes at 5E-5 weighted events a day, decided on day 20 and done from day 120 to day 520.
DOCUMENT = constant(title="Secret title", outcomes=[outcome(p=0.1)], control_program=program())
RISK = 5e-5


def day(number):
    return date(2026, 1, 1) + timedelta(days=number)


def decided(ase, document=DOCUMENT, action="nprm"):
    analysis = create_analysis(actor=ase, document=justified(document)).analysis
    decision = approved(analysis, action, decided_on=day(20)).latest.decision
    if decision.is_mandatory:
        in_effect(analysis)
    return baseline_of(decision.pk)


def ask(ase, baseline, dah):
    with on_day(day(25)):
        services.arrange(
            actor=ase, baseline=baseline, organization=dah.organization, subject="Pumps", fleet=100
        )
    return baseline


@pytest.fixture(scope="module", autouse=True)
def decision_id(module_db):
    ase, dah = module_db
    with on_day(day(320)):
        return ask(ase, decided(ase), dah).decision_id


@pytest.fixture
def baseline(db, decision_id):
    return baseline_of(decision_id)


@pytest.fixture(autouse=True)
def today():
    with on_day(day(320)):
        yield


def analysis_of(baseline):
    return fresh(baseline.decision.version.analysis)


def url(name, baseline, *more):
    return reverse(f"monitoring:{name}", args=[baseline.decision.version.analysis_id, *more])


def send(client, baseline, to=None, /, **changes):
    form = {"baseline": baseline.pk, "as_of": day(320), "done": 50, "retired": 0}
    form |= {"events": 0, "events_after": 0}
    return client.post(to or url("report", baseline), form | changes)


def flags_on(number):
    with on_day(day(number)):
        return [row.flags for row in docket.rows(docket.matching())]


def test_the_page_never_runs_the_engine_again(carb1, baseline, client_for, monkeypatch):
    monkeypatch.setattr("analyses.monitoring.baselines.freeze", None)
    page = client_for(carb1).get(url("monitoring", baseline))
    assert page.context["risks"][0].value == close(RISK * 320)
    assert b"Start a follow-on" not in page.content


def test_a_program_on_plan_stays_off_the_docket_until_it_falls_silent(baseline, dah, client_for):
    assert send(client_for(dah), baseline).status_code == 302
    assert flags_on(320) == []
    assert flags_on(440) == []
    assert OVERDUE in flags_on(441)[0]


def test_flags_reach_the_docket_its_export_and_the_inbox(baseline, ase, dah, client_for):
    send(client_for(dah), baseline, done=10, events=3)
    assert flags_on(320) == [[FINDINGS, ABOVE_GUIDELINE]]
    client = client_for(ase)
    assert url("monitoring", baseline) in client.get(reverse("review:docket") + "?flagged=on").text
    assert f"{FINDINGS}; {ABOVE_GUIDELINE}" in client.get(reverse("review:docket_csv")).text
    assert "Flagged by monitoring" in client.get(reverse("review:inbox")).text
    assert "3 reported against 0.31 forecast" in client.get(url("monitoring", baseline)).text


def test_flags_add_no_queries(baseline, ase, dah, client_for):
    def queries():
        counts = []
        for user, page in ((ase, "review:docket"), (dah, "review:inbox")):
            client = client_for(user)
            with CaptureQueriesContext(connection) as captured:
                client.get(reverse(page))
            counts.append(len(captured))
        return counts

    one = queries()
    ask(ase, decided(ase), dah)
    assert len(flags_on(320)) == 2 and queries() == one


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"as_of": day(321)}, "as_of"),
        ({"as_of": day(19), "done": 0}, "as_of"),
        ({"as_of": day(200), "done": 21}, "as_of"),
        ({"done": 101}, "done"),
        ({"done": 19}, "done"),
        ({"as_of": day(150), "done": 21}, "done"),
        ({"done": "100%"}, "done"),
        ({"done": "30.5"}, "done"),
        ({"retired": 51}, "retired"),
        ({"events": -1}, "events"),
        ({"events": ""}, "events"),
        ({"events": "1e30"}, "events"),
        ({"done": 0, "events_after": 1, "note": "Recount."}, "events_after"),
        ({"baseline": 0}, "__all__"),
    ],
)
def test_bad_input_is_refused_at_its_field(baseline, dah, client_for, changes, field):
    client = client_for(dah)
    send(client, baseline, as_of=day(200), done=20)
    response = send(client, baseline, **changes)
    assert (response.status_code, list(response.context["form"].errors)) == (422, [field])
    assert Report.objects.count() == 1


def test_a_lower_total_is_taken_with_its_reason(baseline, dah, client_for):
    send(client_for(dah), baseline, as_of=day(200), done=20)
    assert send(client_for(dah), baseline, done=19, note="One counted twice.").status_code == 302


def test_a_correction_is_a_new_report_and_a_double_click_makes_one(baseline, dah, client_for):
    client = client_for(dah)
    for _ in range(2):
        assert send(client, baseline, events=30).status_code == 302
    wrong = Report.objects.get()
    assert flags_on(320) == [[FINDINGS]]
    correct = url("correct", baseline, wrong.pk)
    assert list(send(client, baseline, correct).context["form"].errors) == ["note"]
    for _ in range(2):
        assert send(client, baseline, correct, note="Wrong column.").status_code == 302
    assert send(client, baseline, correct, done=60, note="Again.").status_code == 422
    assert Report.objects.count() == 2 and flags_on(320) == []
    with pytest.raises(IntegrityError), transaction.atomic():
        Report.objects.update(events=0)
    call_command("verify")


def test_the_dah_sees_only_what_it_needs(baseline, ase, dah, client_for):
    client = client_for(dah)
    send(client, baseline, done=10, events=3)
    for page in (url("report", baseline), reverse("review:inbox")):
        text = client.get(page).text
        assert "Pumps" in text
        for secret in ("Secret title", "NPRM", "orecast", FINDINGS, ABOVE_GUIDELINE, "/versions/"):
            assert secret not in text
    sharing.share(actor=ase, version=baseline.decision.version, organization=dah.organization)
    assert "/versions/1/" in client.get(url("report", baseline)).text
    for name in ("monitoring", "arrange", "follow_on"):
        assert client.get(url(name, baseline)).status_code == 404


def test_only_the_chosen_dah_and_engineers_report(carb1, baseline, ase, dah, dah2, client_for):
    assert send(client_for(dah2), baseline).status_code == 404
    assert send(client_for(carb1), baseline).status_code == 403
    assert send(client_for(ase), baseline, note="By telephone.").status_code == 302
    report = Report.objects.get()
    assert (report.actor, report.organization) == (ase, dah.organization)
    ask(ase, baseline, dah2)
    assert client_for(dah).get(url("report", baseline)).status_code == 404
    assert "By telephone" not in client_for(dah2).get(url("report", baseline)).text
    assert client_for(dah2).get(url("correct", baseline, report.pk)).status_code == 404


def test_the_fleet_cannot_shrink_below_what_was_reported(baseline, ase, client_for):
    send(client_for(ase), baseline)
    form = {"baseline": baseline.pk, "subject": "Pumps", "fleet": 49, "interval_days": 90}
    response = client_for(ase).post(url("arrange", baseline), form)
    assert list(response.context["form"].errors) == ["fleet"]


def test_follow_ons_keep_adding_up_the_elapsed_exposure(baseline, ase, dah, client_for):
    send(client_for(dah), baseline, done=20)
    form = {"baseline": baseline.pk, "as_of": day(320), "reason": "Kits are late."}
    for _ in range(2):
        assert client_for(ase).post(url("follow_on", baseline), form).status_code == 302
    analysis, run = analysis_of(baseline), RISK * (120 + 200 * 0.9)
    version = analysis.latest
    assert (analysis.state, analysis.revision, version.number) == ("draft", 2, 2)
    assert version.document["as_of"] == str(day(320))
    assert version.results["control_fleet_risk"] == close(
        {"weighted_events": run + RISK * 300, "fatalities": 100 * (run + RISK * 300)}
    )
    source = version.document["part2"]["risk_incurred"]["source"]
    assert source.startswith("Risk incurred:") and "20 of 100 airplanes" in source

    second = baseline_of(approved(analysis).latest.decision.pk)
    assert send(client_for(dah), baseline).status_code == 404
    with on_day(day(350)):
        third = start_follow_on(actor=ase, baseline=second, as_of=day(350), reason="Again.")
        assert "under earlier decisions" in client_for(ase).get(url("monitoring", second)).text
    incurred = third.document["risk_incurred"]
    assert (incurred["weighted_events"], incurred["since"]) == (
        close(run + RISK * 30),
        str(day(20)),
    )
    assert third.document["part2"]["risk_incurred"]["source"].count("Risk incurred:") == 1


def test_a_follow_on_waits_for_a_review_in_progress(baseline, ase, client_for):
    submitted(start_follow_on(actor=ase, baseline=baseline, as_of=day(300), reason="Late").analysis)
    form = {"baseline": baseline.pk, "as_of": day(320), "reason": "Later"}
    assert "in review" in client_for(ase).post(url("follow_on", baseline), form).text


def test_caam_exposure_is_carried_to_the_next_decision(ase):
    document = HEAD | {"method": "caam", "engines_per_airplane": 2}
    document["hazard_ratios"] = {"level_3": 0.5}
    document["mtbf"] = {"cycles": 1e6, "parts": 200, "cycles_per_day": 5, "control_cycles": 1000}
    version = start_follow_on(
        actor=ase, baseline=decided(ase, document), as_of=day(320), reason="Late."
    )
    assert "0.16 level 3 events" in version.document["part2"]["risk_incurred"]["source"]
    # 1E-3 base events a day: 320 days have run, and the program has 200 more.
    assert version.results["control_program"]["risk_factor"]["level_3"] == close(0.5 * 0.52)
    second = baseline_of(approved(version.analysis).latest.decision.pk)
    assert Standing(second).status.run_by(0)["level_3"] == close(0.16)
    assert Standing(second).status.planned_risk == close(0.5 * 0.52, 1e-6)
    with on_day(day(350)):
        for _ in range(2):
            third = start_follow_on(actor=ase, baseline=second, as_of=day(350), reason="Again.")
    incurred = dict(third.document["risk_incurred"])
    assert incurred.pop("since") == str(day(20))
    assert incurred == close({"events": 0.35, "level_3": 0.175})


@pytest.mark.parametrize("action", ["nprm", "no_action"])
@pytest.mark.parametrize("name", ["handbook-c2", "caam-appendix-e", "localized-threat"])
def test_the_page_opens_for_any_forecast(ase, dah, client_for, name, action):
    baseline = ask(ase, decided(ase, case(name), action), dah)
    assert send(client_for(dah), baseline, cracks=1).status_code == 302
    assert "50 of 100" in client_for(ase).get(url("monitoring", baseline)).text
