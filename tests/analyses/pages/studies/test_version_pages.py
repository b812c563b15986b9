import json
from importlib.resources import files

import numpy as np
import pytest
from django.db import IntegrityError, transaction
from django.urls import reverse

from analyses.engine.life.fitting import fit_data
from analyses.engine.wear_out_methods.scenario import make_scenario
from analyses.engine.wear_out_methods.study import run_study
from analyses.readers.life_table import read_life_table
from analyses.record.sharing import share
from analyses.record.versions import create_analysis
from analyses.studies.models import Study
from fleets.importing import Options
from taram_site.jobs.models import Job
from tests.support.analyses import analysis_of
from tests.support.files import expected
from tests.support.printed import Printed
from tests.support.spreadsheet_files import looked_at
from tests.support.taram_files import close

STUDY = {"undiscovered": "2", "trials": "1,200", "seed": "7", "found": "3", "inspected": "13/53"}
STUDY |= {"beta": "4", "detectable_to_moderate": "6,000", "moderate_to_accident": "6,000"}


def demo(user):
    document = json.loads((files("analyses.demo") / "spar.json").read_text(encoding="utf-8"))
    return create_analysis(actor=user, document=document)


def pdf_text(client, version):
    pdf = client.get(reverse("reports:pdf", args=[version.analysis_id, version.number])).content
    return Printed(pdf).text


def test_the_downloaded_ages_give_the_worksheets_eta(ase, dah, client_for):
    url = analysis_of(ase, "spar-weibayes").latest.get_absolute_url() + "life-data/"
    table = read_life_table(client_for(ase).get(url + "ages.csv").content, "ages.csv")
    eta = ((table.data.ages**4).sum() / table.data.failures) ** 0.25
    assert (eta, table.unit) == (close(expected("spar-weibayes")["life"]["eta"], 1e-6), "cycles")
    assert len(client_for(ase).get(url + "ages/?page=9").context["page"]) == len(table.data.ages)
    assert [client_for(dah).get(url + end).status_code for end in ("ages/", "ages.csv")] == [
        404
    ] * 2


def test_a_version_without_listed_wear_out_has_none_of_these_pages(ase, client_for):
    url, client = analysis_of(ase).latest.get_absolute_url(), client_for(ase)
    ends = ("life-data/ages/", "life-data/ages.csv", "studies/new/")
    assert [client.get(url + end).status_code for end in ends] == [404] * 3
    assert "Set up a study" not in client.get(url + "studies/").text


def test_another_fit_opens_unsaved_and_saves_to_the_risk_that_was_shown(ase, client_for):
    version, client = demo(ase), client_for(ase)
    row = version.results["life_data"]["other_fits"]["rows"][-2]
    assert f"?fit={row['key']}" in client.get(version.get_absolute_url() + "life-data/").text
    url = version.analysis.get_absolute_url()
    opened = client.get(url, {"fit": row["key"]})
    assert "data-unsaved" in opened.text and "left out: beta" in opened.text
    assert version.analysis.versions.count() == 1
    assert client.post(url, opened.context["typed"]).status_code == 302
    saved = version.analysis.versions.get(number=2)
    assert saved.results["total_fleet_risk"] == row["total_fleet_risk"]
    for tab, text in (("life-data/", "Lognormal by rank"), ("studies/", "Give a Weibull shape")):
        assert text in client.get(saved.get_absolute_url() + tab).text


def test_a_study_is_sealed_and_can_be_repeated_from_its_row(ase, client_for, run_jobs):
    url, client = demo(ase).get_absolute_url() + "studies/", client_for(ase)
    initial = client.get(url + "new/").context["form"].initial
    assert (initial["found"], initial["inspected"]) == (3, 13 / 53)
    assert (initial["detectable_to_moderate"], initial["moderate_to_accident"]) == (6e3, 6e3)
    for _ in range(2):
        client.post(url + "new/", STUDY)
    assert Job.objects.count() == 1
    run_jobs()
    study = Study.objects.get()
    assert study.results == run_study(make_scenario(**study.scenario))
    assert "1,200 trials, seed 7" in client.get(url).text
    with pytest.raises(IntegrityError), transaction.atomic():
        Study.objects.update(results={})


def test_a_wrong_scenario_is_refused_at_its_field(ase, client_for):
    url, client = demo(ase).get_absolute_url() + "studies/new/", client_for(ase)
    for field, wrong in (
        ("undiscovered", ""), ("undiscovered", "60"), ("inspected", "25"), ("trials", "1.5"),
    ):  # fmt: skip
        answer = client.post(url, STUDY | {field: wrong})
        assert list(answer.context["form"].errors) == [field], wrong
        assert not Job.objects.exists()


def test_a_dah_sees_its_own_studies_and_none_of_the_faas(ase, dah, client_for, run_jobs):
    version = demo(dah)
    url = version.get_absolute_url() + "studies/"
    client_for(ase).post(url + "new/", STUDY | {"seed": "4711"})
    client_for(dah).post(url + "new/", STUDY)
    assert "seed 4711" not in client_for(dah).get(url).text
    run_jobs()
    for user, sees in ((ase, True), (dah, False)):
        for text in (client_for(user).get(url).text, pdf_text(client_for(user), version)):
            text = " ".join(text.split())
            assert "seed 7" in text and "TARA, for comparison only" in text
            assert ("seed 4711" in text) is sees


def test_only_an_ase_adds_a_study_to_the_faas_version(ase, dah, dah2, carb1, client_for):
    version = demo(ase)
    share(actor=ase, version=version, organization=dah.organization)
    url = version.get_absolute_url() + "studies/new/"
    codes = [client_for(user).post(url, STUDY).status_code for user in (dah, dah2, carb1)]
    assert codes == [403, 404, 403]


def test_hidden_damage_and_a_life_of_its_own_on_every_page(ase, client_for):
    fleets = [looked_at("Apart", own_life=True), looked_at("Sharing")]
    life = {"unit": "cycles", "beta": 3, "hidden_damage": True, "growth_from_detectable": 500}
    version = analysis_of(ase, "spar-weibayes", life=life, subfleets=fleets).latest
    client, url = client_for(ase), f"/analyses/{version.analysis_id}/versions/1/"
    assert (
        "Apart, by Weibayes, for hidden damage"
        in client.get(f"{version.analysis.get_absolute_url()}review/").text
    )
    page = client.get(f"{url}life-data/").text
    assert "Apart: Weibull by Weibayes" in page and "90% prediction interval" in page
    # The download is the same life data, so each sub-fleet's rows give its life again.
    content = client.get(reverse("studies:ages_file", args=[version.analysis_id, 1])).getvalue()
    table = read_life_table(content, "ages.csv", Options(columns={"group": "sub-fleet"}), "groups")
    own = table.data.rows(np.array(table.labels) == "Apart")
    assert fit_data(own, beta=3).eta == close(version.results["life"]["others"][0]["eta"])
