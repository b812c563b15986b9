import datetime

import pytest
from django.core.exceptions import PermissionDenied

from analyses.engine import InputError, compute
from analyses.models import Version
from analyses.record import part2, rosters, verification
from analyses.record.first_version import copy_analysis
from analyses.record.sharing import share
from analyses.record.versions import Refused, Stale, create_analysis, save_version
from fleets.models import Snapshot
from fleets.record import snapshots
from guidelines import published
from guidelines.services import publish_set
from tests.support.analyses import analysis_of, resave
from tests.support.files import case, expected

pytestmark = pytest.mark.django_db
TARAM = ["handbook-c1", "handbook-c2", "spar-weibayes", "spar-three-parameter", "localized-threat"]


@pytest.mark.parametrize("name", TARAM)
def test_a_stored_version_has_the_expected_risk_and_gives_its_file_back(ase, name):
    version = Version.objects.get(pk=create_analysis(actor=ase, document=case(name)).pk)
    risk = expected(name)["total_fleet_risk"]
    assert version.results["total_fleet_risk"] == pytest.approx(risk, rel=1e-6, abs=0)
    document = rosters.expanded(version.document)
    assert {key: value for key, value in document.items() if key != "guidelines"} == case(name)
    assert list(verification.check(recompute=True)) == []


def test_an_unchanged_list_is_stored_once(ase):
    analysis = analysis_of(ase, "spar-weibayes")
    save_version(actor=ase, analysis=analysis, document=case("spar-weibayes"), base=1)
    assert Snapshot.objects.count() == 1


def test_a_stale_save_is_refused(ase, ase2):
    analysis = analysis_of(ase)
    resave(ase2, analysis, title="Theirs")
    with pytest.raises(Stale):
        save_version(actor=ase, analysis=analysis, document=case("handbook-c1"), base=1)


def test_only_an_incomplete_save_may_lack_inputs_and_none_may_hold_bad_ones(ase):
    document = case("handbook-c1")
    del document["outcomes"][0]["fir"]
    with pytest.raises(InputError, match=r"outcomes\.0\.fir"):
        create_analysis(actor=ase, document=document)
    draft = create_analysis(actor=ase, document=document, incomplete=True)
    assert (draft.results, [note["field"] for note in draft.missing]) == (None, ["outcomes.0.fir"])
    document["outcomes"][0]["fir"] = 1.5
    with pytest.raises(InputError, match=r"outcomes\.0\.fir"):
        create_analysis(actor=ase, document=document, incomplete=True)


def test_a_changed_input_flags_its_row_until_it_is_confirmed_or_rewritten(ase):
    analysis = analysis_of(ase)
    assert resave(ase, analysis, frequency={"unit": "hours", "rate": 2e-6}).flagged == ["frequency"]
    assert resave(ase, analysis, title="Renamed").flagged == ["frequency"]
    document = analysis.latest.document
    confirmed = save_version(
        actor=ase, analysis=analysis, document=document, base=3, confirmed=["frequency"]
    )
    assert confirmed.flagged == []
    rewritten = document["part2"] | {"frequency": {"assumptions": "Recounted"}}
    version = resave(ase, analysis, frequency={"unit": "hours", "rate": 3e-6}, part2=rewritten)
    assert version.flagged == []
    assert [(row.key, lacks) for row, lacks in part2.gaps(version.document)] == [
        ("frequency", ["source", "confidence"])
    ]


def test_versions_keep_their_guidelines_and_a_file_cannot_bring_its_own(ase, admin_account):
    lax = {"name": "Mine", "effective": "2020-01-01", "values": {"fleet_weighted_events": 9}}
    analysis = analysis_of(ase, guidelines=lax)
    first = analysis.latest
    rows = [
        r._replace(value=0.04) if r.key == "fleet_weighted_events" else r for r in published.ROWS
    ]
    publish_set(actor=admin_account, name="Later", effective=datetime.date.today(), rows=rows)
    second = resave(ase, analysis)

    def judged(results):
        verdict = next(v for v in results["verdicts"] if v["key"] == "total_fleet_risk")
        return verdict["guideline"], verdict["side"]

    assert judged(first.results) == judged(compute(first.document)) == (0.02, "above")
    assert judged(second.results) == (0.04, "below")


def test_a_dah_cannot_use_a_list_that_it_may_not_see(ase, dah):
    document = analysis_of(ase, "spar-weibayes").latest.document
    with pytest.raises(InputError, match="no such airplane list"):
        create_analysis(actor=dah, document=document)


def test_the_faa_and_a_dah_never_edit_each_others_analyses(ase, dah):
    for author, other in ((ase, dah), (dah, ase)):
        with pytest.raises(PermissionDenied):
            resave(other, analysis_of(author))


def test_a_version_with_one_dahs_list_is_not_shared_with_another(ase, dah, dah2):
    draft = analysis_of(dah, "spar-weibayes")
    version = copy_analysis(
        actor=ase, original=draft.latest, condition=draft.condition, title="Ours"
    )
    assert str(dah.organization) in version.document["part2"]["dah"]["source"]
    with pytest.raises(Refused):
        share(actor=ase, version=version, organization=dah2.organization)


def test_a_newer_list_that_lacks_a_cracked_airplane_gives_no_result(ase):
    analysis = analysis_of(ase, "spar-weibayes")
    document = analysis.latest.document
    [source] = rosters.sources(document).values()
    sound, _ = snapshots.split_findings(
        [r for r in source.records() if r.get("finding") != "cracked"]
    )
    snapshots.add_snapshot(
        actor=ase, fleet=source.snapshot.fleet, as_of=source.snapshot.as_of, airplanes=sound
    )
    [offer] = rosters.newer({"list": source}, analysis.condition_id).values()
    subfleets = [document["subfleets"][0] | {"airplanes": offer.reference}]
    with pytest.raises(InputError, match="lacks 3 of the airplanes that have findings"):
        resave(ase, analysis, subfleets=subfleets)


def test_a_later_list_warns_of_its_date_and_of_findings_without_an_age(ase):
    document = analysis_of(ase, "spar-weibayes").latest.document
    [source] = rosters.sources(document).values()
    assert rosters.notices(document, {"list": source}) == []
    airplanes, _ = snapshots.split_findings(source.records())
    later = snapshots.add_snapshot(
        actor=ase, fleet=source.snapshot.fleet, as_of=datetime.date(2026, 3, 1), airplanes=airplanes
    )
    dated, ageless = rosters.notices(document, {"list": rosters.Source.of(later, source.findings)})
    assert "59 days earlier" in dated["message"] and "have no age" in ageless["message"]


def test_finding_ages_are_never_read_in_another_unit(ase):
    document = case("spar-weibayes")
    cracked = next(
        a for a in document["subfleets"][0]["airplanes"] if a.get("finding") == "cracked"
    )
    cracked["finding_age"] = cracked["cycles"] - 100
    analysis = create_analysis(actor=ase, document=document).analysis
    with pytest.raises(InputError, match=r"life\.unit: .*would be read as hours"):
        resave(ase, analysis, life=document["life"] | {"unit": "hours"})


def test_recomputing_reports_a_number_that_the_engine_now_gives_differently(ase, monkeypatch):
    analysis_of(ase)
    monkeypatch.setattr(verification, "compute", lambda model: compute(model) | {"mtcp_days": 400})
    [fault] = verification.check(recompute=True)
    assert "mtcp_days was 4792.5" in fault
    assert list(verification.check(recompute=False)) == []
