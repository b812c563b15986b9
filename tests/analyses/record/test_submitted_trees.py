"""A DAH's tree on its way into an analysis, and what it then bars."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analyses.engine.trees import diagram
from analyses.record import sharing
from analyses.trees.outline import read_outline
from analyses.worksheet.labels import changes
from fleets.record import files, submissions
from fleets.record.errors import Refused
from tests.analyses.trees.test_readers import OUTLINE, TABLE, XML
from tests.support.analyses import analysis_of, form_of, resave
from tests.support.api import api_for
from tests.support.fleets import request_to
from tests.support.trees import hard_outline


def outcomes(outline):
    chain = [{"name": "Brakes", "tree": read_outline(outline)}]
    return [{"name": "Overrun", "fir": 0.1, "chain": chain}]


def sent(dah, ase, condition, text=TABLE):
    file = files.fault_trees(name="brakes.csv", content=text.encode())
    asked = request_to(dah, ase, condition)
    made = submissions.send(
        actor=dah, request=asked, files=[file], confidence="high", statement="SSA"
    )
    submissions.accept(actor=ase, submission=made)
    return file


def test_a_tree_that_cannot_be_read_is_refused_when_it_is_sent(dah, ase):
    with pytest.raises(Refused, match=r"x.xml was not read. Line 5: <imply> is not supported"):
        files.fault_trees(name="x.xml", content=XML.replace("nor>", "imply>").encode())
    assert sent(dah, ase, None).submission.contents == "1 fault tree"


def test_a_dahs_tree_bars_a_share_with_its_rival_however_it_got_in(dah, dah2, ase):
    analysis = analysis_of(ase)
    sent(dah, ase, None)
    own = resave(ase, analysis, outcomes=outcomes("Top = OR\n  P1 = 0.25\n  Other = 0.1"))
    assert sharing.obstacles(own, dah2.organization) == []
    retyped = resave(ase, analysis, outcomes=outcomes(OUTLINE.replace("0.25", "0.3")))
    assert len(sharing.obstacles(retyped, dah2.organization)) == 1
    assert sharing.obstacles(retyped, dah.organization) == []


def test_a_dah_is_offered_no_tree_of_its_rival(dah, dah2, ase, client):
    analysis = analysis_of(dah2)
    file, url = sent(dah, ase, analysis.condition), f"/analyses/{analysis.pk}/tree/"
    client.force_login(dah2)
    assert client.post(url, {"sent": file.pk}).status_code == 404
    assert "brakes.csv" not in client.get(analysis.get_absolute_url()).text
    own = client.post(url, {"file": SimpleUploadedFile("own.csv", TABLE.encode())})
    assert own.json()["outline"] == OUTLINE


def test_a_change_within_a_tree_is_named_by_its_line(ase):
    analysis = analysis_of(ase, outcomes=outcomes(OUTLINE))
    before = analysis.latest.document
    after = resave(ase, analysis, outcomes=outcomes(OUTLINE.replace("0.25", "0.3"))).document
    assert [(c.before, c.after) for c in changes(before, after)] == [("P1 = 0.25", "P1 = 0.3")]


def test_a_tree_that_is_too_hard_is_kept_as_a_draft_and_refused_by_the_api(
    ase, client, monkeypatch
):
    monkeypatch.setattr(diagram, "MOST_NODES", 100_000)
    analysis = analysis_of(ase, outcomes=outcomes(OUTLINE))
    client.force_login(ase)
    typed = form_of(ase, analysis) | {"outcomes.0.chain.0.tree": hard_outline(24)}
    assert client.post(analysis.get_absolute_url(), typed).status_code == 302
    analysis.refresh_from_db()
    assert "too hard" in analysis.latest.missing[0]["message"]
    answer = api_for(ase).post("/api/v1/analyses", analysis.latest.document, "application/json")
    assert (answer.status_code, "too hard" in answer.text) == (422, True)
