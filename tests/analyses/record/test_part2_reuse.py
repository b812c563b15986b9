"""A fleet's reused figures and text, and attached files: what comes along, and who may see it."""

import hashlib
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analyses.engine import InputError
from analyses.record import enclosures, part2, provenance
from analyses.record.first_version import start_analysis
from analyses.record.sharing import share
from analyses.record.versions import Refused, create_analysis
from analyses.review.comparison import compare
from analyses.source_files.models import SourceFile
from fleets.record import corrections
from taram_site.audit.verification import problems
from tests.support.analyses import analysis_of, justified, resave
from tests.support.api import api_for
from tests.support.files import case
from tests.support.fleets import DAY, condition_of
from tests.support.origins import FIGURES, accepted, copied, edited, start, summary_fleet

REPORT = b"<html><script>alert(1)</script>"
DIGEST = hashlib.sha256(REPORT).hexdigest()


@pytest.fixture
def o(ase, dah, client_for):
    return SimpleNamespace(ase=ase, dah=dah, condition=condition_of(ase), client=client_for(ase))


def analysed(o, fleet, confidence="medium", **more):
    version = start(o, fleet)
    subfleets = [version.document["subfleets"][0] | {"exposed_occupants": 3, "hours_per_day": 5}]
    why = {"source": "Timetables", "assumptions": f"{fleet} fly by night", "confidence": confidence}
    rows = version.document["part2"] | {"utilization": why}
    return edited(o, version, subfleets=subfleets, part2=rows, **more)


def again(o, *fleets, actor=None, **more):
    actor = actor or o.ase
    newest = [fleet.snapshots.first() for fleet in fleets]
    options = {"condition": condition_of(actor), "method": "constant_rate", "title": "Next"}
    return start_analysis(actor=actor, snapshots=newest, **options, **more)


def test_the_next_analysis_has_the_fleets_figures_and_text(o):
    fleet = summary_fleet(o, None)
    first = analysed(o, fleet)
    second = again(o, fleet)
    assert second.document["subfleets"] == first.document["subfleets"]
    said = part2.text_of(second.document, "exposed_occupants")
    assert (said["assumptions"], said["confidence"]) == ("Freighters fly by night", "medium")
    assert f"Timetables\nReused from analysis {first.analysis_id}, version 2" in said["source"]
    assert second.flagged == []
    assert not any(row.of_fleet for row, _ in part2.gaps(second.document))
    assert "fly by night" in o.client.get(fleet.get_absolute_url()).text
    assert "hours_per_day" not in again(o, fleet, afresh=True).document["subfleets"][0]


def test_reused_text_is_flagged_where_its_figure_has_changed_and_is_not_reused_so(o):
    fleet = summary_fleet(o, None)
    first = analysed(o, fleet)
    figures = {"summary": FIGURES["summary"] | {"airplanes_now": 60}, "exposed_occupants": 4}
    corrections.set_summary(actor=o.ase, fleet=fleet, as_of=DAY, figures=figures)
    for _ in range(2):
        version = again(o, fleet)
        assert version.document["subfleets"][0]["exposed_occupants"] == 4
        assert version.flagged == ["fleet_size", "exposed_occupants"]
        source = part2.text_of(version.document, "fleet_size")["source"]
        assert "snapshot 2" in source and "snapshot 1" not in source
        assert f"analysis {first.analysis_id}," in source


def test_two_fleets_bring_both_texts_and_the_lower_confidence(o):
    one, other, unknown = (summary_fleet(o, None) for _ in range(3))
    for fleet, name in ((other, "Tankers"), (unknown, "Trainers")):
        fleet.name = name
        fleet.save()
    analysed(o, one, "high"), analysed(o, other, "low")
    said = part2.text_of(again(o, one, other).document, "time")
    assert said["confidence"] == "low"
    assert "Freighters fly" in said["assumptions"] and "Tankers fly" in said["assumptions"]
    assert "assumptions" not in part2.text_of(again(o, one, unknown).document, "time")


def test_reused_text_brings_its_versions_data_and_not_its_authors(o, ase2, dah2):
    fleet, sent = summary_fleet(o, None), accepted(o)
    analysed(o, fleet)
    version = again(o, fleet, actor=ase2, leave_out=[o.dah.organization])
    assert "assumptions" not in part2.text_of(version.document, "time")
    version = again(o, fleet, actor=ase2)
    assert provenance.of(version).authors == [ase2.pk]
    with pytest.raises(Refused, match=f"submission {sent.pk}.*Start afresh"):
        share(actor=o.ase, version=version, organization=dah2.organization)
    share(actor=o.ase, version=again(o, fleet, afresh=True), organization=dah2.organization)


def test_a_dah_reuses_only_what_it_may_read(o, client_for):
    fleet = summary_fleet(o, o.dah.organization)
    ours = analysed(o, fleet)
    assert "fly by night" not in client_for(o.dah).get(fleet.get_absolute_url()).text
    assert "fly by night" not in str(again(o, fleet, actor=o.dah).document)
    share(actor=o.ase, version=ours, organization=o.dah.organization)
    assert "fly by night" in str(again(o, fleet, actor=o.dah).document)


def test_an_engine_analysis_reuses_its_installation(o):
    fleet = summary_fleet(o, None)
    first = start(o, fleet, method="caam")
    why = {"source": "Type certificate", "assumptions": "Twins only", "confidence": "high"}
    edited(o, first, engines_per_airplane=2, part2={"installation": why})
    second = start(o, fleet, method="caam")
    assert (second.document["engines_per_airplane"], second.flagged) == (2, [])
    assert part2.text_of(second.document, "installation")["assumptions"] == "Twins only"
    assert "snapshot 1" in part2.text_of(second.document, "suspect_parts")["source"]


def attached(user, analysis, holder="none", content=REPORT):
    data = {"file": SimpleUploadedFile("r 1.html", content, "text/html"), "holder": holder}
    return api_for(user).post(f"/api/v1/analyses/{analysis.pk}/source-files", data)


def citing(user, analysis):
    return resave(user, analysis, part2_sources=[{"title": "R-1", "file": DIGEST}])


def test_a_file_is_sealed_with_the_version_and_its_copy_and_comes_back_as_a_download(o, client_for):
    analysis = analysis_of(o.ase)
    made = attached(o.ase, analysis).json()
    assert made["sha256"] == DIGEST and attached(o.ase, analysis).json() == made
    first, second = analysis.latest, citing(o.ase, analysis)
    assert DIGEST in str(compare(first, second)["part2"])
    copy = copied(o, second)
    url, theirs = f"/source-files/{made['id']}/", client_for(o.dah)
    assert theirs.get(url).status_code == 404
    share(actor=o.ase, version=copy, organization=o.dah.organization)
    assert url in theirs.get(copy.get_absolute_url()).text
    response = theirs.get(url)
    assert (response.content, response["Content-Type"]) == (REPORT, "application/octet-stream")
    assert response["Content-Disposition"] == 'attachment; filename="r 1.html"'
    assert list(problems()) == []


def test_a_dahs_file_bars_a_share_with_another_whatever_is_said_of_it(o, dah2):
    theirs, ours = analysis_of(o.dah), analysis_of(o.ase)
    attached(o.dah, theirs)
    assert attached(o.ase, ours, dah2.organization_id).status_code == 422
    attached(o.ase, ours, "none")
    version = citing(o.ase, ours)
    with pytest.raises(Refused, match=r"the file “r 1\.html”"):
        share(actor=o.ase, version=version, organization=dah2.organization)
    share(actor=o.ase, version=version, organization=o.dah.organization)


def test_knowing_a_files_digest_does_not_give_a_dah_the_file(o, dah2, client_for):
    theirs = analysis_of(o.dah)
    key = attached(o.dah, theirs).json()["id"]
    citing(o.dah, theirs)
    file = api_for(o.dah).get(f"/api/v1/analyses/{theirs.pk}").json()["analysis"]
    version = create_analysis(actor=dah2, document=file)
    assert api_for(dah2).get(f"/api/v1/source-files/{key}").status_code == 404
    assert "not sealed with this version" in client_for(dah2).get(version.get_absolute_url()).text


def test_a_fleets_attached_source_is_reused_with_its_text(o):
    fleet = summary_fleet(o, None)
    attached(o.ase, analysis_of(o.ase))
    analysed(o, fleet, part2_sources=[{"title": "R-1", "file": DIGEST, "serves": ["time"]}])
    assert again(o, fleet).enclosures.get().file.sha256 == DIGEST


def test_the_limits_on_files(o, monkeypatch):
    analysis = create_analysis(actor=o.ase, document=justified(case("handbook-c1"))).analysis
    monkeypatch.setattr(enclosures, "MAX_BYTES", 40)
    monkeypatch.setattr(enclosures, "MAX_BYTES_IN_ALL", 60)
    for holder, content in [("", REPORT), ("²", REPORT), ("none", b""), ("none", b"x" * 41)]:
        assert attached(o.ase, analysis, holder, content).status_code == 422
    attached(o.ase, analysis)
    with pytest.raises(InputError, match="at most"):
        enclosures.upload(actor=o.ase, analysis=analysis, name="b", content=b"x" * 40, holder=None)
    assert SourceFile.objects.count() == 1


def test_a_copy_under_another_condition_does_not_keep_the_old_ones_title(o):
    analysis = analysis_of(o.ase, title="Door latch")
    for condition, typed, title in (
        (o.condition, "Door latch", "Spar cracks"),
        (o.condition, "My own", "My own"),
        (analysis.condition, "Door latch", "Door latch"),
    ):
        address = f"/analyses/{analysis.pk}/versions/1/copy/"
        o.client.post(address, {"title": typed, "condition": condition.pk})
        assert type(analysis).objects.latest("pk").latest.title == title
