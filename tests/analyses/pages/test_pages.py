import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from analyses.models import Analysis, Condition
from analyses.record.sharing import share
from tests.support.analyses import analysis_of, form_of, resave
from tests.support.files import case
from tests.support.fleets import condition_of, fleet_of

pytestmark = pytest.mark.django_db


def save(client, analysis, form):
    return client.post(analysis.get_absolute_url(), form)


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("outcomes.0.fir", "1.2", "1"),
        ("outcomes.0.fir", "NaN", "number"),
        ("frequency.rate", "1,5", "1.5"),
        ("subfleets.0.summary.life_days", "-3", "0"),
    ],
)
def test_bad_input_is_refused_at_its_field_and_kept(ase, client_for, field, text, cause):
    analysis = analysis_of(ase)
    form = form_of(ase, analysis) | {field: text, "title": "Typed meanwhile"}
    response = save(client_for(ase), analysis, form)
    [fault] = response.context["faults"]
    assert (response.status_code, fault["name"], response.context["results"]) == (422, field, None)
    assert cause in fault["message"]
    assert f'value="{text}"' in response.text and "Typed meanwhile" in response.text
    assert analysis.versions.count() == 1


def test_unreadable_text_in_an_optional_field_shows_no_numbers(ase, client_for):
    analysis = analysis_of(ase)
    form = form_of(ase, analysis) | {"subfleets.0.affected_share": "half"}
    response = client_for(ase).post(reverse("analyses:recalculate", args=[analysis.pk]), form)
    assert response.context["results"] is None


def test_a_draft_with_a_blank_point_saves_and_says_what_is_missing(ase, client_for):
    analysis = analysis_of(ase, "growing-fleet-two-outcomes")
    save(client_for(ase), analysis, form_of(ase, analysis) | {"subfleets.0.size_by_day.1.1": ""})
    analysis.refresh_from_db()
    assert [note["field"] for note in analysis.latest.missing] == ["subfleets.0.size_by_day.1.1"]
    page = client_for(ase).get(analysis.latest.get_absolute_url())
    assert "Sub-fleet 1 › Point 2 › Airplanes" in page.text


def test_the_second_editor_sees_what_changed_and_both_changes_survive(ase, ase2, client_for):
    analysis = analysis_of(ase)
    mine = form_of(ase, analysis) | {"outcomes.0.fir": "0.9"}
    resave(ase2, analysis, frequency={"unit": "hours", "rate": 2e-6})
    response = save(client_for(ase), analysis, mine)
    [row] = response.context["changes"]
    assert response.status_code == 409
    assert (row["change"].before, row["change"].after) == ("1.04E-6 per unit", "2E-6 per unit")
    save(client_for(ase), analysis, response.context["typed"])
    analysis.refresh_from_db()
    document = analysis.latest.document
    assert (document["outcomes"][0]["fir"], document["frequency"]["rate"]) == (0.9, 2e-6)


def test_a_double_click_saves_one_version(ase, client_for):
    analysis = analysis_of(ase)
    form = form_of(ase, analysis) | {"outcomes.0.fir": "0.9"}
    assert [save(client_for(ase), analysis, form).status_code for _ in range(2)] == [302, 302]
    assert analysis.versions.count() == 2


def test_a_dah_sees_only_the_version_shared_with_it(ase, dah, dah2, client_for):
    analysis = analysis_of(ase)
    shared = resave(ase, analysis, reason="The board doubted CP")
    share(actor=ase, version=shared, organization=dah.organization)
    later = resave(ase, analysis, title="Later thoughts")
    for url in (analysis.get_absolute_url(), analysis.condition.get_absolute_url()):
        page = client_for(dah).get(url, follow=True).text
        assert "With the FAA" in page and "Handbook example C.1" in page
        assert "Later thoughts" not in page and "doubted" not in page
    assert client_for(dah).get(later.get_absolute_url()).status_code == 404
    assert client_for(dah2).get(shared.get_absolute_url()).status_code == 404


def test_a_downloaded_file_imports_with_the_same_results(ase, client_for):
    first = analysis_of(ase, "spar-three-parameter")
    content = client_for(ase).get(reverse("analyses:download", args=[first.pk, 1])).content
    client_for(ase).post(
        reverse("analyses:import"), {"file": SimpleUploadedFile("a.json", content)}
    )
    second = Analysis.objects.exclude(pk=first.pk).get()
    assert second.latest.results == first.versions.get().results


def test_an_import_names_the_place_of_a_fault_and_stores_nothing(ase, client_for):
    content = json.dumps(case("handbook-c1") | {"frequncy": {}}).encode()
    response = client_for(ase).post(
        reverse("analyses:import"), {"file": SimpleUploadedFile("a.json", content)}
    )
    assert "frequncy" in response.text
    assert not Condition.objects.exists()


def test_a_dah_cannot_recalculate_with_findings_that_it_may_not_see(ase, dah, client_for):
    hidden = condition_of(ase)
    text = "serial,delivered,hours,cycles,finding\n001,2005-04-27,36000,20000,cracked\n"
    fleet = fleet_of(ase, dah.organization, text, condition=hidden)
    snapshot, findings = fleet.snapshots.get(), fleet.finding_sets.get()
    draft = analysis_of(dah, "spar-weibayes")

    def faults(findings_id):
        form = form_of(dah, draft) | {"subfleets.0.airplanes": f"{snapshot.pk}:{findings_id}"}
        response = client_for(dah).post(reverse("analyses:recalculate", args=[draft.pk]), form)
        return [fault["message"] for fault in response.context["faults"]]

    assert faults(findings.pk) == faults(999_999) == ["There is no such airplane list."]
    assert faults("") == []
