import pytest
from django.db import OperationalError, transaction
from playwright.sync_api import expect

from taram_site.accounts.models import Organization
from taram_site.jobs.mail import notify
from taram_site.jobs.services import run_chunk, start_job
from tests.support import plan


def start(owner, chunks=4, **payload):
    payload["chunks"] = chunks
    return start_job(kind=plan.__name__, owner=owner, payload=payload, title="Squares")


def finishes():
    return Organization.objects.filter(name__startswith="Finished").count()


def test_chunks_merge_in_order_and_once_however_they_arrive(ase):
    job = start(ase)
    for number in (3, 1, 1, 0, 2, 2):
        run_chunk(job.pk, number)
    job.refresh_from_db()
    assert (job.state, job.percent, job.result["squares"]) == ("done", 100, [0, 1, 4, 9])
    assert (finishes(), job.chunks.count()) == (1, 0)


@pytest.mark.parametrize(
    ("fault", "error"),
    [("input", "trials: too few"), ("finish", "has changed"), ("bug", "An internal error")],
)
def test_a_failure_stores_nothing(ase, run_jobs, fault, error):
    job = start(ase, fault=fault, secret="MSN 1234")
    run_jobs()
    job.refresh_from_db()
    assert (job.state, job.result, finishes()) == ("failed", None, 0)
    assert error in job.error
    assert "MSN" not in job.error


def test_a_lost_database_does_not_fail_the_job(ase, run_jobs, monkeypatch):
    def away(job, outputs):
        raise OperationalError

    job = start(ase)
    with monkeypatch.context() as patch, pytest.raises(OperationalError):
        patch.setattr(plan, "finish", away)
        run_jobs()
    assert run_jobs() == 1
    job.refresh_from_db()
    assert job.result["squares"] == [0, 1, 4, 9]


@pytest.mark.parametrize("chunks", [0, 10_001])
def test_refuses_too_few_or_too_many_chunks(ase, chunks):
    with pytest.raises(ValueError, match="1 to 10,000 chunks"):
        start(ase, chunks)


def test_nothing_is_queued_by_a_transaction_that_fails(ase, run_jobs):
    with transaction.atomic():
        start(ase)
        transaction.set_rollback(True)
    assert run_jobs() == 0


def test_who_sees_and_cancels(dah, dah2, ase, carb1, admin_account, client_for, run_jobs):
    job = start(dah)
    url = job.get_absolute_url()
    for user, see, cancel in [
        (dah2, 404, 404), (ase, 200, 403), (carb1, 200, 403), (dah, 200, 302),
        (admin_account, 404, 302),
    ]:  # fmt: skip
        client = client_for(user)
        assert client.get(url).status_code == client.get(f"{url}progress/").status_code == see
        assert client.post(f"{url}cancel/").status_code == cancel
    run_jobs()
    job.refresh_from_db()
    assert (job.state, finishes()) == ("cancelled", 0)


def test_progress_bar_cancels_and_leads_to_the_result(sign_in, ase, run_jobs):
    page = sign_in(ase)
    page.goto(start(ase).get_absolute_url())
    run_jobs(limit=1)
    expect(page.get_by_text("25% done")).to_be_visible(timeout=30_000)
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Squares was cancelled")).to_be_visible(timeout=30_000)
    page.goto(start(ase, url="/accounts/profile/").get_absolute_url())
    run_jobs()
    page.wait_for_url("**/accounts/profile/")


def test_mail_goes_to_each_active_address_with_a_safe_subject(
    ase, ase2, carb1, chair, mail_server, run_jobs
):
    ase2.is_active, carb1.email = False, ""
    notify([ase, ase, ase2, carb1, chair], "Spar\r\nBcc: x@example.org\u2028β", "Body")
    assert mail_server == []
    run_jobs()
    assert [message.recipients() for message in mail_server] == [[ase.email], [chair.email]]
    assert mail_server[0].subject == "[TARAM] Spar Bcc: x@example.org β"


def test_no_mail_is_queued_without_a_server(ase, run_jobs):
    notify([ase], "Subject", "Body")
    assert run_jobs() == 0
