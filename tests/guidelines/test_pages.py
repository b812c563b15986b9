import datetime

import pytest
from django.urls import reverse

from guidelines import published
from guidelines.models import InjuryRatio
from guidelines.services import as_document, current_set
from tests.support.review import on_day

pytestmark = pytest.mark.django_db


def form(days_ahead):
    effective = datetime.date.today() + datetime.timedelta(days_ahead)
    values = {row.key: str(row.value) for row in published.ROWS}
    citations = {f"{row.key}_citation": row.citation for row in published.ROWS}
    return values | citations | {"name": "Final", "effective": effective, "individual": "2E-7"}


@pytest.mark.parametrize(("days_ahead", "in_force"), [(-5, 1e-7), (0, 2e-7), (5, 1e-7)])
def test_a_set_applies_from_its_date_and_cannot_be_backdated(
    admin_account, client_for, days_ahead, in_force
):
    client_for(admin_account).post(reverse("guidelines:publish"), form(days_ahead))
    assert as_document(current_set())["values"]["individual"] == in_force


def test_the_shipped_set_applies_before_its_own_date():
    with on_day(datetime.date(2020, 1, 1)):
        assert current_set().name == published.NAME


def test_only_an_administrator_publishes(ase, client_for):
    assert client_for(ase).post(reverse("guidelines:publish"), form(0)).status_code == 403


@pytest.mark.parametrize(("fir", "stored"), [("1 in 4", [0.25]), ("1.2", [])])
def test_an_ase_adds_a_cited_ratio(ase, client_for, fir, stored):
    entry = {"outcome": "Ditching", "fir": fir, "citation": "Office study, table 2"}
    client_for(ase).post(reverse("guidelines:add_injury_ratio"), entry)
    assert [ratio.fir for ratio in InjuryRatio.objects.filter(outcome="Ditching")] == stored


def test_the_hazard_page_has_the_levels_and_the_library(dah, client_for):
    page = client_for(dah).get(reverse("guidelines:hazards")).text
    assert "4: Severe" in page
    # Appendix E's 9, 4 and 1 of 13.
    assert "".join(f'<td class="number">{r}</td>' for r in ("0.692", "0.308", "0.0769")) in page
