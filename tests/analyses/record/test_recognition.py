"""Which files are known when they come back, and what a refusal then says."""

import re

import pytest
from django.db.migrations.recorder import MigrationRecorder
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from analyses.models import Condition, Download, Share
from analyses.record import holdings, provenance, rosters
from analyses.record.adoption import adopt
from analyses.record.libraries import LIBRARIES
from analyses.record.sharing import share
from analyses.record.versions import Refused
from analyses.review import workflow
from analyses.review.rules import Case
from taram_site.audit.verification import problems
from tests.support import review
from tests.support.analyses import justified
from tests.support.api import api_for
from tests.support.fleets import condition_of, fleet_of
from tests.support.origins import accepted, copied, downloaded, draft, edited, imported, start
from tests.support.printed import Printed


def refusal(o, version):
    with pytest.raises(Refused) as raised:
        share(actor=o.ase, version=version, organization=o.dah2.organization)
    return str(raised.value)


def small(**changes):
    link = {"name": "Loss of control", "p": 0.02}
    summary = {"airplanes_now": 5, "average_airplanes": 4, "life_days": 900}
    rates = {"hours_per_day": 6, "exposed_occupants": 120}
    fill = LIBRARIES["injury_ratios"]()[0].fill
    return {
        "format": "taram-analysis/1",
        "method": "constant_rate",
        "title": "Small",
        "condition": "The relay sticks.",
        "as_of": "2025-01-01",
        "frequency": {"unit": "hours", "rate": 4e-7},
        "outcomes": [{"name": fill["name?"], "fir": float(fill["fir"]), "chain": [link]}],
        "subfleets": [{"name": "Mine", "summary": summary, **rates}],
    } | changes


def on_their_list(o):
    fleet = fleet_of(o.ase, o.dah.organization)
    version = start(o, fleet)
    rates = {"hours_per_day": 6, "exposed_occupants": 120, "retirement": {"years": 40}}
    subfleet = version.document["subfleets"][0] | rates
    frequency = {"unit": "hours", "rate": 7e-7}
    changes = {"title": "Theirs", "subfleets": [subfleet], "frequency": frequency}
    return edited(o, version, **small(**changes))


@pytest.mark.parametrize("way", ["draft PDF", "approved PDF", "saving by API"])
def test_a_file_is_known_however_it_left(office, client_for, way):
    o = office
    version = copied(o, draft(o))
    if way == "saving by API":
        url, tag = f"/api/v1/analyses/{version.analysis_id}", f'"{version.analysis_id}-v1"'
        sent = version.document | {"title": "Again"}
        answer = api_for(o.ase).put(url, sent, "application/json", headers={"If-Match": tag})
        file = answer.json()["analysis"]
    else:
        if way == "approved PDF":
            version = edited(o, version, **justified(version.document))
            review.approved(review.fresh(version.analysis))
        url = reverse("reports:pdf", args=[version.analysis_id, version.number])
        file = Printed(o.client.get(url).content).attached
    back = imported(client_for(o.ase2), file)
    said = refusal(o, back)
    assert "of First DAH" in said and "resemblance" not in said
    assert o.ase not in workflow.checkers(Case(back.analysis))
    assert list(problems()) == []


def test_a_version_from_before_pdfs_were_noted_counts_as_downloaded(office):
    o = office
    old = draft(o)
    MigrationRecorder.Migration.objects.update(applied=timezone.now())
    draft(o, "handbook-c2")
    adopt(), adopt()
    assert Download.objects.get().version == old
    assert "of First DAH" in refusal(o, imported(o.client, rosters.expanded(old.document)))
    assert list(problems()) == []


def test_the_condition_the_date_and_the_libraries_make_no_match(office, traced, client_for):
    o = office
    downloaded(o.client, on_their_list(o))
    ours = provenance.of(traced(imported(client_for(o.ase2), small())))
    assert (ours.parents, ours.sources, ours.authors) == ([], [], [o.ase2.pk])


def test_an_exact_match_wins_and_a_resemblance_is_called_one(office, client_for):
    o, other = office, client_for(office.ase2)
    theirs = on_their_list(o)
    for each in (start(o), copied(o, theirs)):
        downloaded(o.client, each)
    file = downloaded(o.client, theirs)
    same = imported(other, file)
    assert (provenance.of(same).parents, provenance.of(same).resembled) == ([theirs.pk], [])
    file["subfleets"][0]["airplanes"].pop()
    file["subfleets"][0]["name"], file["part2"] = "Renamed", {}
    alike = imported(other, file)
    assert provenance.of(alike).parents == [theirs.pk]
    said = f"resemblance: .* analysis {theirs.analysis_id}, version 2"
    assert re.search(said, refusal(o, copied(o, alike)))
    with pytest.raises(Refused, match=said):
        workflow._require_independent(Case(alike.analysis), o.ase)


def test_a_list_that_the_file_does_not_hold_is_no_source(office):
    o = office
    theirs = on_their_list(o)
    file = downloaded(o.client, theirs) | {"subfleets": small()["subfleets"], "part2": {}}
    del file["part2_sources"]
    ours = imported(o.client, file)
    assert (provenance.of(ours).parents, holdings.of(ours.provenance.sources)) == ([theirs.pk], [])


@pytest.mark.parametrize("sealed", ["with the source", "without it"])
def test_affected_models_from_a_file_keep_their_source(office, monkeypatch, sealed):
    o = office
    condition = imported(o.client, downloaded(o.client, on_their_list(o))).analysis.condition
    assert condition.airplane_models == "Freighters"
    with monkeypatch.context() as patch:
        if sealed == "without it":
            patch.setattr(provenance, "behind_models", lambda version: {})
        version = start(o, condition=condition)
    assert re.search("“Freighters” of First DAH.*“Affected models”", refusal(o, version))
    Condition.objects.filter(pk=condition.pk).update(airplane_models="All")
    condition.refresh_from_db()
    share(actor=o.ase, version=start(o, condition=condition), organization=o.dah2.organization)


def test_the_click_records_the_submission_whatever_is_saved(office, sign_in):
    o = office
    sent = accepted(o)
    version = start(o, leave_out=[o.dah.organization])
    page = sign_in(o.ase)
    page.goto(version.analysis.get_absolute_url())
    expect(page.locator(".alert-warning").first).to_contain_text(
        "started without it. Adding it bars sharing with any DAH but First DAH"
    )
    page.get_by_role("button", name="Add to DAH participation").click()
    page.locator('[name="part2.dah.source"]').fill("A count of 3 events")
    page.get_by_role("button", name="Save version").click()
    expect(page.get_by_text("Saved version 2")).to_be_visible()
    assert f"submission {sent.pk} of" in refusal(o, review.fresh(version.analysis).latest)


def test_each_refusal_advises_what_fits_its_source(office):
    o = office
    fleet = fleet_of(o.ase, o.dah.organization)
    picked = {"name": "All", "airplanes": rosters.latest_source(fleet.snapshots.get(), 0).reference}
    worded = imported(o.client, downloaded(o.client, draft(o))).analysis.condition
    advice = {
        "Pick another list": edited(o, start(o), subfleets=[picked]),
        "without this fleet": start(o, fleet),
        "or ask Second DAH for data": start(o, condition=condition_of(o.dah)),
        "words of an imported file": start(o, condition=worded),
        "nothing from this draft": copied(o, draft(o)),
    }
    accepted(o)
    advice["tick First DAH under “Leave out the submissions of”"] = start(o)
    for words, version in advice.items():
        rival = {"organization": o.dah2.organization_id}
        page = o.client.get(version.get_absolute_url() + "share/", rival).text
        for said in (page, refusal(o, version)):
            assert [each for each in advice if each in said] == [words]


def test_giving_a_fleet_names_the_shares_first(office):
    o, fleet = office, fleet_of(office.ase)
    version, url = start(o, fleet), f"/fleets/{fleet.pk}/edit/"
    seen = o.client.get(url).context["form"]["seen"].value()
    share(actor=o.ase, version=version, organization=o.dah2.organization)
    named = f"analysis {version.analysis_id}, version 1 with Second DAH"
    assert named in o.client.get(url).text
    stale = o.client.post(url, {"name": "F", "organization": o.dah.organization_id, "seen": seen})
    assert (stale.status_code, named in stale.text, Share.objects.count()) == (409, True, 1)


def test_fleets_on_offer_can_be_told_apart(office):
    o = office
    file = downloaded(o.client, on_their_list(o))
    imported(o.client, file), imported(o.client, file | {"title": "Again"})
    form = o.client.get(reverse("analyses:start", args=[o.condition.pk])).context["form"]
    held, *others = [label for _, label in form.fields["snapshots"].choices]
    assert "First DAH; 3 airplanes" in held and len(set(others)) == 2
    assert all("no holder" in each and "imported" in each for each in others)
