"""Requests and submissions: their states, their record, and who sees them."""

import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction
from django.urls import reverse

from analyses.record.access import visible_conditions
from analyses.record.versions import create_analysis
from fleets.models import DataFile, Response, Submission
from fleets.record import files, intake, snapshots, submissions
from fleets.record.errors import Refused, Stale
from tests.support.files import case
from tests.support.fleets import (
    LIST,
    condition_of,
    fleet_of,
    post_again,
    request_to,
    submission_of,
    table,
    upload,
)

WITH_FINDINGS = "serial,cycles,finding\n001,31000,cracked\n002,21000,clean\nA03,11000,\n"


@pytest.fixture
def asked(ase, dah):
    return request_to(dah, ase, fleet=fleet_of(ase, dah.organization))


@pytest.fixture
def sent(dah, asked):
    sending = [table(WITH_FINDINGS), files.attachment(name="report.pdf", content=b"%PDF")]
    return submission_of(dah, request=asked, files=sending, events=3, exposure=8.64e6, unit="hours")


def test_only_acceptance_makes_data(ase, dah, asked, sent):
    assert (asked.fleet.snapshots.count(), asked.fleet.finding_sets.count()) == (1, 0)
    assert list(submissions.awaiting_acceptance(ase)) == [sent]
    assert not submissions.open_requests_for(dah)
    assert submissions.accept(actor=ase, submission=sent) == submissions.accept(
        actor=ase, submission=sent
    )
    snapshot, found = asked.fleet.snapshots.get(number=2), asked.fleet.finding_sets.get()
    assert snapshot.airplanes[0] == {"serial": "001", "cycles": 31000}
    assert found.findings["001"] == {"finding": "cracked", "finding_age": 31000}
    assert bytes(snapshot.file.content) == WITH_FINDINGS.encode()
    [accepted] = submissions.accepted_for(asked.condition_id)
    assert accepted.participation == (
        "First DAH supplied a list of 3 airplanes as of 2025-01-01, 2 inspection findings, a count "
        f"of 3 events in 8,640,000 flight hours and 1 attachment on {sent.sent_at:%Y-%m-%d}, "
        f"stating high confidence (submission {sent.pk}, sent by dah)."
    )
    call_command("verify")


def test_a_return_needs_reasons_and_reopens_the_request(ase, ase2, dah, asked, sent):
    with pytest.raises(Refused, match="takes no answer"):
        submission_of(dah, request=asked, files=[table()])
    with pytest.raises(Refused, match="reasons"):
        submissions.send_back(actor=ase, submission=sent, reasons=" ")
    submissions.send_back(actor=ase, submission=sent, reasons="No hours")
    with pytest.raises(Refused, match="ase has already returned"):
        submissions.accept(actor=ase2, submission=sent)
    assert list(submissions.open_requests_for(dah)) == [asked]
    assert not submissions.accepted_for(asked.condition_id)
    assert submission_of(dah, request=asked, files=[table()]).state == "submitted"


def test_what_was_sent_and_answered_is_sealed(ase, sent):
    submissions.accept(actor=ase, submission=sent)
    for model in (Submission, DataFile, Response):
        with pytest.raises(IntegrityError, match="sealed"), transaction.atomic():
            connection.cursor().execute(f"UPDATE {model._meta.db_table} SET id = id")


def test_acceptance_is_refused_if_the_fleet_has_changed_since_the_page(ase, asked, sent):
    base = snapshots.stamp(asked.fleet, asked.condition_id)
    intake.import_files(actor=ase, fleet=asked.fleet, files=[table()])
    with pytest.raises(Stale):
        submissions.accept(actor=ase, submission=sent, base=base)


def test_each_step_is_for_one_role_and_one_organization(ase, dah, dah2, chair, asked):
    for user in (ase, dah2, chair):
        with pytest.raises(PermissionDenied):
            submission_of(user, request=asked, files=[table()])
    with pytest.raises(Refused, match="no such fleet"):
        submission_of(dah2, fleet=asked.fleet, files=[table()])
    unasked = submission_of(dah, fleet=asked.fleet, files=[table()])
    for user in (dah, chair):
        with pytest.raises(PermissionDenied):
            submissions.accept(actor=user, submission=unasked)


@pytest.mark.django_db(transaction=True)
def test_racing_clicks_send_once_and_accept_once(ase, dah, asked):
    def twice(act):
        def run(_):
            try:
                return act().pk
            finally:
                connection.close()

        with ThreadPoolExecutor(2) as pool:
            return set(pool.map(run, range(2)))

    key = uuid.uuid4()
    [pk] = twice(lambda: submission_of(dah, request=asked, files=[table()], key=key))
    assert (
        len(twice(lambda: submissions.accept(actor=ase, submission=Submission.objects.get(pk=pk))))
        == 1
    )
    assert asked.fleet.snapshots.count() == 2


def test_mail_goes_to_the_other_side_and_holds_no_data(ase, dah, dah2, mail_server, run_jobs):
    answer = submission_of(dah, request=request_to(dah, ase), events=0, exposure=5, unit="days")
    submissions.send_back(actor=ase, submission=answer, reasons="Too few")
    run_jobs()
    assert [mail.to for mail in mail_server] == [[dah.email], [ase.email], [dah.email]]
    assert answer.get_absolute_url() in mail_server[1].body
    assert not any("Spar" in mail.body or "Too few" in mail.body for mail in mail_server)


def test_a_rival_sees_nothing(ase, dah, dah2, asked, sent, client_for):
    submissions.accept(actor=ase, submission=sent)
    fleet, found = asked.fleet, asked.fleet.finding_sets.get()
    staged = upload(client_for(dah), reverse("fleets:upload_list", args=[fleet.pk]), LIST)
    paths = [
        staged.wsgi_request.path,
        *(each.get_absolute_url() for each in (fleet, found, asked, sent, *sent.files.all())),
        *(reverse(f"fleets:{name}", args=[fleet.pk, 2]) for name in ("cleaned", "compare")),
        *(reverse(f"fleets:{name}", args=[fleet.pk]) for name in ("send", "upload_findings")),
        reverse("fleets:answer_list", args=[asked.pk]),
        reverse("fleets:file_rows", args=[found.file_id]),
        asked.condition.get_absolute_url(),
    ]
    owner, rival = client_for(dah), client_for(dah2)
    for path in paths:
        assert (owner.get(path).status_code, rival.get(path).status_code) == (200, 404), path
    for path in ("/fleets/", "/fleets/requests/"):
        assert b"First DAH" in owner.get(path).content
        assert b"First DAH" not in rival.get(path).content


def test_a_dah_sees_no_faa_note_or_file_and_learns_of_no_condition(ase, dah, client_for):
    fleet, condition = fleet_of(ase, dah.organization), condition_of(ase, "Quiet study")
    snapshot, found = intake.import_files(
        actor=ase,
        fleet=fleet,
        condition_id=condition.pk,
        files=[table(WITH_FINDINGS)],
        note="Doubt",
    )
    client = client_for(dah)
    page = client.get(fleet.get_absolute_url()).text
    assert "31,000" in page
    assert not any(word in page for word in ("Doubt", "Quiet study", ">cracked<", "/files/"))
    assert not visible_conditions(dah)
    cleaned = reverse("fleets:cleaned", args=[fleet.pk, 2]) + f"?findings={found.pk}"
    for path in (found.get_absolute_url(), snapshot.file.get_absolute_url(), cleaned):
        assert client.get(path).status_code == 404
    request_to(dah, ase, condition)
    page = client.get(found.get_absolute_url()).text
    assert ">cracked<" in page
    assert "Doubt" not in page


def test_an_answer_with_an_error_keeps_its_typing_and_attachments(dah, asked, client_for):
    client = client_for(dah)
    page = client.get(reverse("fleets:answer", args=[asked.pk]))
    report = SimpleUploadedFile("report.html", b"<script>")
    page = post_again(client, page, events="2", statement="Logs", attachments=[report])
    assert page.status_code == 422
    page = post_again(client, page, confidence="low", attachments=None)
    assert "needs the events, the exposure and its unit" in page.text
    for _ in range(2):
        post_again(client, page, exposure="1,200,000", unit="cycles", attachments=None)
    answer = Submission.objects.get()
    assert answer.contents == "a count of 2 events in 1,200,000 flight cycles and 1 attachment"


def test_an_unasked_list_and_findings_file_go_together(ase, dah, client_for):
    client, condition = client_for(dah), request_to(dah, ase).condition
    page = post_again(client, upload(client, "/fleets/new/", LIST, fleet_name="Own"), use="")
    fleet = page.context["fleet"]
    text = "MSN,Result,CSN at inspection\n002,cracked,19000\n"
    page = upload(client, reverse("fleets:upload_findings", args=[fleet.pk]), text)
    page = post_again(client, post_again(client, page, condition=condition.pk), use="")
    page = post_again(client, page, confidence="medium", statement="Logs")
    assert not fleet.snapshots.exists()
    faa = client_for(ase)
    post_again(faa, faa.get(page.wsgi_request.path), accept="")
    assert fleet.snapshots.get().count == 3
    assert fleet.finding_sets.get().findings == {
        "002": {"finding": "cracked", "finding_age": 19000}
    }


def test_an_accepted_draft_offers_a_copy(ase, dah, dah2, asked, client_for):
    document = case("handbook-c1")
    rivals = create_analysis(actor=dah2, document=document)
    with pytest.raises(Refused, match="no such draft"):
        submission_of(dah, request=asked, draft_id=rivals.pk)
    draft = create_analysis(actor=dah, document=document, condition=asked.condition)
    answer = submission_of(dah, request=asked, draft_id=draft.pk)
    client, copy = client_for(ase), reverse("analyses:copy", args=[draft.analysis_id, 1])
    page = client.get(answer.get_absolute_url())
    assert copy not in page.text
    assert copy in post_again(client, page, accept="").text
