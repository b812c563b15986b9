"""Who is served next, and what an administrator sees and may stop."""

from datetime import timedelta
from itertools import groupby

import pytest
from django.utils import timezone

from taram_site.accounts.models import Organization
from taram_site.audit.models import AuditEvent
from taram_site.jobs import errands, lanes, parcels, services
from taram_site.jobs.models import Job, Parcel
from tests.support import plan
from tests.support.errand import errand


@pytest.fixture
def served(monkeypatch):
    """Whose chunks ran, in order. Each takes its payload's seconds, on a clock of the test's."""
    order, clock = [], type("Clock", (), {"now": 0.0, "monotonic": lambda self: self.now})()

    def run_chunk(payload, number):
        order.append(payload["who"])
        clock.now += payload["seconds"]

    monkeypatch.setattr(services, "time", clock)
    monkeypatch.setattr(plan, "run_chunk", run_chunk)
    return order


def start(owner, chunks, seconds=1, title="T"):
    payload = {"chunks": chunks, "who": owner.username, "seconds": seconds}
    return services.start_job(kind=plan.__name__, owner=owner, payload=payload, title=title)


def runs(order):
    return [(who, len(list(group))) for who, group in groupby(order)]


def test_eight_large_jobs_hold_another_person_up_for_one_chunk(ase, dah, served, run_jobs):
    for _ in range(8):
        start(ase, 10, seconds=10)
    run_jobs(limit=3)
    start(dah, 6, seconds=1)
    run_jobs(limit=12)
    assert runs(served) == [("ase", 4), ("dah", 6), ("ase", 5)]


def test_time_is_shared_equally_however_many_jobs_and_chunks(ase, ase2, dah, served, run_jobs):
    for _ in range(8):
        start(ase, 5, seconds=4)
    start(ase2, 40, seconds=1)
    run_jobs(limit=10)
    served.clear()
    start(dah, 40, seconds=2)
    start(ase, 5, seconds=4)  # Another job is no way to the front.
    run_jobs(limit=35)  # 20 seconds each
    spent = [served.count(who) * each for who, each in (("ase", 4), ("ase2", 1), ("dah", 2))]
    assert spent == pytest.approx([20] * 3, abs=4)


@pytest.fixture
def queued(later):
    """Order errands, and leave them in the queue."""
    return lambda owner, key, **payload: errands.order(errand(owner, key, **payload))


def done(job):
    Job.objects.filter(pk=job.pk).update(state="done")


def test_errands_go_by_turns_and_one_of_each_person_at_a_time(ase, ase2, dah, queued):
    first, second, _ = (queued(ase, key) for key in "abc")
    assert (lanes.claim(), lanes.claim()) == (first, None)
    others = [queued(ase2, "d"), queued(dah, "e")]
    done(first)
    assert lanes.claim(most_running=1) == others[0]
    assert lanes.claim(most_running=1) is None
    assert [lanes.claim() for _ in range(3)] == [others[1], second, None]


def test_two_who_ask_for_the_same_get_one_making_and_neither_can_cancel_the_others(
    ase, ase2, carb1, queued
):
    mine, theirs, third = (queued(user, "same") for user in (ase, ase2, carb1))
    assert queued(ase, "same") == mine
    assert (lanes.claim(), lanes.claim()) == (mine, None)
    services.cancel_job(mine, actor=ase)
    assert lanes.claim() == theirs and not errands.settle(theirs)
    parcels.put("same", b"made", errands.KEPT)
    assert errands.settle(third)
    third.refresh_from_db()
    assert errands.output_of(third) == b"made"


def test_an_errand_whose_worker_died_is_taken_again_and_writes_once(ase, monkeypatch):
    perform = errands.perform
    monkeypatch.setattr(errands, "perform", lambda job: None)
    job = errands.order(errand(ase, "a", write="First"))
    assert (lanes.claim(), lanes.claim()) == (job, None)
    Job.objects.update(held_until=timezone.now() - timedelta(seconds=1))
    assert lanes.claim() == job
    perform(job)
    job.payload["write"] = "Second"
    perform(job)  # The first lane was only slow.
    assert list(Organization.objects.values_list("name", flat=True)) == ["First"]


def test_the_queue_and_what_it_keeps_are_bounded(ase, queued, monkeypatch):
    monkeypatch.setattr(errands, "MOST_OPEN", 2)
    old, new = queued(ase, "a"), queued(ase, "b")
    with pytest.raises(errands.Failed, match="2 files waiting"):
        queued(ase, "c")
    Job.objects.filter(pk=old.pk).update(created_at=timezone.now() - timedelta(minutes=61))
    parcels.put("old", b"", timedelta(seconds=-1))
    parcels.put("new", b"", timedelta(hours=1))
    errands.sweep()
    assert dict(Job.objects.values_list("pk", "state")) == {old.pk: "failed", new.pk: "queued"}
    assert [parcel.key for parcel in Parcel.objects.all()] == ["new"]


def test_an_errand_is_seen_by_its_owner_alone(ase, dah, client_for, queued):
    url = queued(dah, "a").get_absolute_url()
    assert [client_for(user).get(url).status_code for user in (dah, ase)] == [200, 404]


def test_an_administrator_sees_and_cancels_jobs_but_not_what_they_are_about(
    ase, dah, admin_account, client_for, queued
):
    failed, long, short = start(ase, 1), start(ase, 3, title="Secret spar"), queued(dah, "secret")
    services.fail_job(failed.pk, "Secret cause")
    Job.objects.filter(pk=short.pk).update(stage="Secret stage")
    admin = client_for(admin_account)
    page = admin.get("/jobs/")
    assert [job for job, _ in page.context["rows"]] == [short, long, failed]
    assert "No worker is running" in page.text and "secret" not in page.text.lower()
    for job in (long, short, failed, long):
        answer = admin.post(f"/jobs/{job.pk}/cancel/", follow=True, headers={"HX-Request": "true"})
        assert answer.status_code == 200 and "secret" not in answer.text.lower()
    assert [job.state for job in Job.objects.order_by("pk")] == ["failed", "cancelled", "cancelled"]
    assert AuditEvent.objects.filter(action="job.cancelled", actor=admin_account).count() == 2
    assert "An administrator cancelled it" in client_for(ase).get(long.get_absolute_url()).text


def test_each_kind_of_job_has_a_label():
    kinds = {
        "analyses.simulations.plan": "CAAM simulation",
        "analyses.studies.monte_carlo": "Monte Carlo study",
        "analyses.reports.exports.make_approved": "PDF or spreadsheet",
        "taram_site.jobs.offload.answer": "Large import",
        "gone.since": "Other",
    }
    assert {kind: services.label_of(kind) for kind in kinds} == kinds
