"""Each file is made once, and is never served stale or to the wrong reader."""

import re
from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from django.template.loader import render_to_string
from django.urls import reverse
from playwright.sync_api import expect

from analyses.engine.wear_out_methods.scenario import make_scenario
from analyses.record import rosters, sharing
from analyses.reports import brief, exports, worksheet
from analyses.reports.spreadsheet import workbook
from analyses.review import comments
from analyses.studies.monte_carlo import start_study
from taram_site.jobs import errands
from taram_site.jobs.models import Job
from tests.support import review
from tests.support.analyses import analysis_of, resave
from tests.support.api import api_for

KINDS = ("pdf", "brief", "spreadsheet")


@pytest.fixture
def made(monkeypatch):
    """Files that hold their HTML or their cover, and a serial number."""
    files = []

    def file(text):
        files.append(f"{text} <file {len(files)}>".encode())
        return files[-1]

    def lay_out(template, context, *args, **options):
        html = render_to_string(template, context)
        return SimpleNamespace(pages=[html], write_pdf=lambda **_: file(html))

    printer = SimpleNamespace(lay_out=lay_out, weasyprint=SimpleNamespace(Attachment=dict))
    for module in (worksheet, brief):
        monkeypatch.setattr(module, "press", lambda: nullcontext(printer))
    monkeypatch.setattr(workbook, "workbook", lambda analysis, results, cover: file(cover))
    return files


def url(version, kind="pdf"):
    return reverse(f"reports:{kind}", args=[version.analysis_id, version.number])


def words(content):
    """Less what differs between two printings of the same."""
    return re.sub(rb'<file \d+>|<dt>Printed.*|<meta name="dcterms.*|base64,[^"]*', b"", content)


def afresh(user, version, kind):
    return exports.EXPORTS[kind].make(user, type(version).objects.get(pk=version.pk))


def test_each_file_is_made_once_for_all_of_the_faa(ase, carb1, client_for, made):
    analysis = analysis_of(ase)
    version = analysis.latest
    for kind in KINDS:
        served = {client_for(user).get(url(version, kind)).content for user in (ase, carb1, ase)}
        assert served == {made[-1]}
    resave(ase, analysis, title="Later")
    api = api_for(carb1).get(f"/api/v1/analyses/{analysis.pk}/versions/1/pdf")
    assert (api.content, api["Content-Type"], len(made)) == (made[0], "application/pdf", 3)


def test_after_every_change_each_reader_gets_what_a_new_printing_would_give(
    ase, carb1, dah, dah2, client_for, made, run_jobs
):
    analysis = analysis_of(ase, "spar-weibayes")
    version = analysis.latest
    for user in (dah, dah2):
        sharing.share(actor=ase, version=version, organization=user.organization)
    (source,) = rosters.sources(version.document).values()
    scenario = make_scenario(
        ages=list(range(1000, 41_000, 1000)), retirement_ages=[60_000] * 40, found=3,
        undiscovered=2, inspected=0.25, trials=100,
    )  # fmt: skip

    def rename(row, **names):
        type(row).objects.filter(pk=row.pk).update(**names)

    def comment():
        target, *_ = next(iter(comments.targets_of(version).values()))
        return comments.add_comment(actor=carb1, version=version, target=target, text="Why?")

    changes = {
        "nothing": lambda: None,
        "author": lambda: rename(ase, first_name="Renamed"),
        "fleet": lambda: rename(source.snapshot.fleet, name="Renamed fleet"),
        "study": lambda: (start_study(actor=ase, version=version, scenario=scenario), run_jobs()),
        "submission": lambda: review.submitted(analysis, recommended="saib"),
        "comment": comment,
        "resolution": lambda: comments.resolve_comment(actor=carb1, comment=comment()),
        "vote": lambda: review.cast(carb1, analysis, "dissent", "Understated."),
        "return": lambda: review.returned(analysis),
    }
    readers = [(ase, kind) for kind in KINDS] + [(dah, "pdf"), (dah, "spreadsheet")]
    clients, copies, drafts = {user: client_for(user) for user in (ase, dah)}, {}, set()
    for name, change in changes.items():
        change()
        for user, kind in readers:
            served = clients[user].get(url(version, kind)).content
            assert words(served) == words(afresh(user, version, kind)), (name, user, kind)
            if kind == "pdf" and user == dah:
                copies[name] = served
            elif kind == "pdf":
                drafts.add(words(served))
    assert len(drafts) == len(changes)
    # Not even the time of printing tells a DAH of the review, or of a rival's interest.
    assert len({copies[name] for name in list(changes)[2:]}) == 1
    assert b"Monte Carlo study" not in copies["return"]
    assert client_for(dah2).get(url(version)).content != copies["return"]


def test_approval_changes_the_faas_files_and_not_a_dahs(ase, dah, client_for, made):
    version = analysis_of(ase).latest
    sharing.share(actor=ase, version=version, organization=dah.organization)
    asked = [(ase, kind) for kind in KINDS] + [(dah, "pdf"), (dah, "spreadsheet")]
    before = [client_for(user).get(url(version, kind)).content for user, kind in asked]
    review.approved(version.analysis)
    after = [client_for(user).get(url(version, kind)).content for user, kind in asked]
    assert all(b"APPROVED 20" in file for file in after[:3]) and after[3:] == before[3:]
    assert after[0] == bytes(version.decision.pdf.content)


BROWSER = {"headers": {"Sec-Fetch-Dest": "document"}}


def test_a_file_made_after_its_reader_changed_is_kept_for_nobody(ase, dah, client_for, made, later):
    version = analysis_of(ase).latest
    sharing.share(actor=ase, version=version, organization=dah.organization)
    client, accounts = client_for(dah), type(dah).objects.filter(pk=dah.pk)
    assert [client.get(url(version), **BROWSER).status_code for _ in range(3)] == [202] * 3
    accounts.update(role="ase", organization=None)
    assert len(later()) == 1 and b"Review record" in made[0]
    accounts.update(role="dah", organization=dah.organization)
    assert client.get(url(version), **BROWSER).status_code == 202
    version.shares.all().delete()
    later()
    assert (len(made), Job.objects.latest("pk").error) == (1, "It is no longer shared with you.")


@pytest.mark.parametrize("kind", KINDS)
def test_a_refusal_reaches_scripts_and_stands_for_a_while(ase, client_for, monkeypatch, kind):
    def too_long(user, version):
        raise errands.Failed("It needs more than the limit.", 422)

    monkeypatch.setitem(exports.EXPORTS, kind, exports.EXPORTS[kind]._replace(make=too_long))
    version = analysis_of(ase).latest
    for _ in range(2):
        assert "more than the limit" in client_for(ase).get(url(version, kind), follow=True).text
    if kind == "pdf":
        answer = api_for(ase).get(f"/api/v1/analyses/{version.analysis_id}/versions/1/pdf")
        assert (answer.status_code, answer.json()["detail"][:8]) == (422, "It needs")
    assert Job.objects.count() == 1


def test_a_browser_sees_progress_and_then_gets_the_file_once(sign_in, ase, made, later):
    page, downloads = sign_in(ase), []
    page.on("download", lambda download: downloads.append(download))
    page.goto(url(analysis_of(ase).latest, "spreadsheet"))
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()
    Job.objects.update(state="running", stage="Laying out page 3")
    expect(page.get_by_text("Laying out page 3")).to_be_visible()
    with page.expect_download() as download:
        later()
    assert download.value.path().read_bytes() == made[0]
    expect(page.get_by_text("version 1 is done")).to_be_visible()
    assert page.locator("[hx-trigger]").count() == 0 and len(downloads) == 1


def test_a_cancelled_file_is_no_longer_promised(sign_in, ase, made, later):
    page = sign_in(ase)
    page.goto(url(analysis_of(ase).latest))
    expect(page.get_by_text("It opens by itself")).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("was cancelled")).to_be_visible()
    expect(page.get_by_text("It opens by itself")).to_have_count(0)
