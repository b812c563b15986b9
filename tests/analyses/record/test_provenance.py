"""Each way by which one DAH's data or one engineer's work gets into a version.

Each is tried as it is recorded on saving, and as it is worked out for a store without that record.
"""

from datetime import timedelta

import pytest
from django.utils import timezone

from analyses.models import Share
from analyses.monitoring import services as monitoring
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.follow_on import start_follow_on
from analyses.record import rosters
from analyses.record.first_version import copy_analysis
from analyses.record.sharing import share
from analyses.record.versions import Refused, save_version
from analyses.review import workflow
from analyses.review.rules import Case
from fleets.record import snapshots
from fleets.record.errors import Refused as DataRefused
from taram_site.audit.verification import problems
from tests.support import review
from tests.support.analyses import analysis_of, form_of
from tests.support.api import api_for
from tests.support.files import case
from tests.support.fleets import condition_of, fleet_of, request_to
from tests.support.origins import (
    accepted,
    copied,
    downloaded,
    draft,
    edited,
    imported,
    start,
    summary_fleet,
)


def prefilled(o):
    sent = accepted(o)
    return start(o), f"submission {sent.pk}"


def prefilled_then_reworded_and_copied(o):
    version, name = prefilled(o)
    frequency = version.document["frequency"] | {"events": 4}
    return copied(o, edited(o, version, part2={}, frequency=frequency)), name


def participation_added_later(o):
    version, sent = start(o), accepted(o)
    form = form_of(o.ase, version.analysis) | {"part2.dah.source": sent.participation}
    o.client.post(version.analysis.get_absolute_url(), form)
    return review.fresh(version.analysis).latest, f"submission {sent.pk}"


def copy_of_a_copy_of_a_draft(o):
    original = draft(o)
    return copied(o, edited(o, copied(o, original), part2={})), f"analysis {original.analysis_id}"


def summary_figures_of_a_fleet_since_renamed(o):
    fleet = summary_fleet(o, o.dah.organization)
    version = start(o, fleet)
    snapshots.amend_fleet(actor=o.ase, fleet=fleet, name="Cargo", organization=fleet.organization)
    return version, "Cargo"


def summary_figures_for_wear_out(o):
    return start(o, summary_fleet(o, o.dah.organization), method="wear_out"), "Freighters"


def a_dahs_condition(o):
    condition = condition_of(o.dah)
    return copied(o, start(o, condition=condition)), f"condition {condition.pk}"


def draft_downloaded_edited_and_imported(o):
    original = draft(o)
    document = downloaded(o.client, original) | {"title": "Mine", "as_of": "2026-05-05"}
    document["frequency"] = {"unit": "hours", "rate": 3e-7}
    document["part2"].pop("dah")
    return imported(o.client, document), f"analysis {original.analysis_id}"


def draft_read_and_put_through_the_api(o):
    original, ours, api = draft(o), start(o), api_for(o.ase)
    document = api.get(f"/api/v1/analyses/{original.analysis_id}").json()["analysis"]
    url, tag = f"/api/v1/analyses/{ours.analysis_id}", f'"{ours.analysis_id}-v1"'
    assert api.put(url, document, "application/json", headers={"If-Match": tag}).status_code == 200
    return review.fresh(ours.analysis).latest, f"analysis {original.analysis_id}"


def condition_recorded_by_an_import(o):
    version, name = draft_downloaded_edited_and_imported(o)
    return start(o, condition=version.analysis.condition), name


def fleet_made_by_an_import(o):
    original = draft(o, "spar-weibayes")
    (source,) = rosters.sources(
        imported(o.client, downloaded(o.client, original)).document
    ).values()
    return start(o, source.snapshot.fleet), f"analysis {original.analysis_id}"


def list_lifted_into_another_file(o):
    theirs = downloaded(o.client, draft(o, "spar-weibayes"))["subfleets"][0]
    document = case("handbook-c1") | {"as_of": case("spar-weibayes")["as_of"]}
    rates = {"hours_per_day": 7.5, "exposed_occupants": 4}
    rates["retirement"] = {"years": 90}
    document["subfleets"] = [{"name": "Others", "airplanes": theirs["airplanes"], **rates}]
    return imported(o.client, document), f"“{theirs['name']}”"


def follow_on_that_credits_a_report(o):
    today = timezone.localdate()
    analysis = review.approved(analysis_of(o.ase), decided_on=today - timedelta(60))
    on = {"baseline": baseline_of(analysis.latest.decision.pk)}
    monitoring.arrange(actor=o.ase, organization=o.dah.organization, subject="Fix", fleet=9, **on)
    monitoring.report(actor=o.dah, as_of=today, done=3, **on)
    return start_follow_on(actor=o.ase, as_of=today, reason="Late", **on), "monitoring report"


@pytest.mark.parametrize(
    "way",
    [
        prefilled,
        prefilled_then_reworded_and_copied,
        participation_added_later,
        copy_of_a_copy_of_a_draft,
        summary_figures_of_a_fleet_since_renamed,
        summary_figures_for_wear_out,
        a_dahs_condition,
        draft_downloaded_edited_and_imported,
        draft_read_and_put_through_the_api,
        condition_recorded_by_an_import,
        fleet_made_by_an_import,
        list_lifted_into_another_file,
        follow_on_that_credits_a_report,
    ],
)
def test_a_dahs_data_is_shared_with_that_dah_alone(office, traced, way):
    version, source = way(office)
    version = traced(version)
    with pytest.raises(Refused, match=f"{source}[^,]* of First DAH"):
        share(actor=office.ase, version=version, organization=office.dah2.organization)
    share(actor=office.ase, version=version, organization=office.dah.organization)
    assert Share.objects.get().organization == office.dah.organization


def test_what_holds_nothing_of_a_rivals_is_shared(office, traced):
    o, second = office, office.dah2.organization
    downloaded(o.client, draft(o, "handbook-c2"))
    before = start(o)
    accepted(o), accepted(o, o.dah2, events=5)
    chosen = start(o, leave_out=[o.dah.organization])
    assert chosen.document["frequency"]["events"] == 5
    theirs = rosters.latest_source(fleet_of(o.ase, o.dah.organization).snapshots.get(), 0)
    picked = edited(o, chosen, subfleets=[{"name": "All", "airplanes": theirs.reference}])
    dropped = edited(o, picked, subfleets=[{"name": "All"}])
    asked = request_to(o.dah2, o.ase, condition_of(o.dah)).condition
    for version in (
        before,
        chosen,
        dropped,
        start(o, condition=asked),
        imported(o.client, case("handbook-c1")),
    ):
        share(actor=o.ase, version=traced(version), organization=second)
    assert Share.objects.count() == 5
    with pytest.raises(Refused, match="Freighters"):
        share(actor=o.ase, version=traced(picked), organization=second)


@pytest.mark.parametrize("make", [summary_fleet, lambda o, holder: fleet_of(o.ase, holder)])
def test_giving_a_fleet_to_a_dah_ends_its_shares_with_others(office, client_for, make):
    o, fleet = office, make(office, None)
    version, unrelated = copied(o, start(o, fleet)), start(o)
    for each, dah in ((version, o.dah), (version, o.dah2), (unrelated, o.dah2)):
        share(actor=o.ase, version=each, organization=dah.organization)
    given = {"name": fleet.name, "organization": o.dah.organization_id}
    page = o.client.post(f"/fleets/{fleet.pk}/edit/", given, follow=True)
    assert "no longer shared with Second DAH" in page.text
    assert client_for(o.dah).get(version.get_absolute_url()).status_code == 200
    assert client_for(o.dah2).get(unrelated.get_absolute_url()).status_code == 200
    assert api_for(o.dah2).get(f"/api/v1/analyses/{version.analysis_id}").status_code == 404
    assert "because it holds" in o.client.get(f"/analyses/{version.analysis_id}/history/").text
    assert list(problems()) == []


def test_a_fleet_made_from_one_dahs_file_is_not_given_to_another(office):
    version, _ = fleet_made_by_an_import(office)
    (source,) = rosters.sources(version.document).values()
    terms = {"actor": office.ase, "fleet": source.snapshot.fleet, "name": "Given"}
    with pytest.raises(DataRefused, match="First DAH"):
        snapshots.amend_fleet(organization=office.dah2.organization, **terms)
    snapshots.amend_fleet(organization=office.dah.organization, **terms)


def test_an_author_cannot_check_their_work_after_a_download_and_import(office, traced, client_for):
    o, third = office, review.person("ase3")
    document = downloaded(o.client, analysis_of(o.ase).latest) | {"title": "New"}
    second = imported(client_for(o.ase2), document)
    version = traced(imported(client_for(third), downloaded(o.client, second)))
    for author in (o.ase, o.ase2):
        with pytest.raises(Refused, match="has not worked on"):
            workflow.submit(actor=third, version=version, checker=author)
    assert Case(version.analysis).workers == {o.ase.pk, o.ase2.pk, third.pk}


def test_a_save_through_the_api_does_not_take_in_the_authors_of_its_copies(office):
    o, ours = office, analysis_of(office.ase).latest
    theirs = copy_analysis(actor=o.ase2, original=ours, condition=o.condition, title="Theirs")
    downloaded(o.client, theirs)
    save_version(actor=o.ase, analysis=ours.analysis, document=ours.document, base=1)
    assert Case(review.fresh(ours.analysis)).workers == {o.ase.pk}


def test_the_refusal_names_the_source_and_a_dah_is_shown_no_provenance(office, client_for):
    version, source = prefilled(office)
    url, rival = version.get_absolute_url(), {"organization": office.dah2.organization_id}
    preview = office.client.get(url + "share/", rival).text
    assert source.capitalize() in preview and 'id="preview"' not in preview
    assert source in office.client.post(url + "share/", rival, follow=True).text
    share(actor=office.ase, version=version, organization=office.dah.organization)
    assert 'id="provenance"' in office.client.get(url).text
    assert 'id="provenance"' not in client_for(office.dah).get(url).text
