import math

import pytest
from django.urls import reverse

from tests.support import review
from tests.support.analyses import justified
from tests.support.caam import bare, saved


def condition(user, events, installation="Twin A", ratios=None, control=None, **options):
    forecast = {"events": events, "part_cycles": 2e6}
    if control:
        forecast |= {"control_events": control, "control_part_cycles": 1e6}
    ratios = ratios or {"level_3": 0.5, "level_4": 0.1}
    document = bare(forecast=forecast, installation=installation, hazard_ratios=ratios)
    return saved(user, justified(document), **options)


def page(client, analysis, **query):
    return client.get(reverse("analyses:cumulative_risk", args=[analysis.pk, 1]), query)


def test_each_open_condition_of_the_installation_counts_once(ase, dah, client_for):
    own = condition(ase, 1)
    controlled = condition(ase, 100, " twin  a", control=2)
    condition(ase, 4, ratios={"level_3": 0.5})
    condition(ase, 8, condition=own.condition)
    condition(ase, 16, "Twin B")
    condition(dah, 32)
    review.withdrawn(condition(ase, 64))
    saved(ase, bare(installation="Twin A"), incomplete=True)

    shown = page(client_for(ase), own)
    level_3, level_4 = shown.context["levels"][3], shown.context["levels"][4]
    assert level_3["risk_factor"] == (1 + 2 + 4) * 0.5
    assert level_3["probabilities"]["none"] == pytest.approx(math.exp(-3.5), rel=1e-9, abs=0)
    # Flights are part cycles / 2.
    assert level_3["per_flight_risk"] == pytest.approx(
        0.5 / 1e6 + 1 / 5e5 + 2 / 1e6, rel=1e-9, abs=0
    )
    assert level_4["risk_factor"] == pytest.approx(0.3, rel=1e-9, abs=0)
    for words in ("level 4 sums omit", "the sums are too low", "of the same condition"):
        assert words in shown.text
    fewer = page(client_for(ase), own, without=controlled.pk)
    assert fewer.context["levels"][3]["risk_factor"] == (1 + 4) * 0.5


def test_an_approved_analysis_stands_for_its_condition(ase, client_for):
    own, decided = condition(ase, 1), condition(ase, 2)
    review.approved(decided)
    condition(ase, 4, condition=decided.condition)
    assert page(client_for(ase), own).context["levels"][3]["risk_factor"] == 1.5


def test_a_dah_gets_no_such_page_even_for_its_own_draft(dah, carb1, client_for):
    own = condition(dah, 1, None)
    assert page(client_for(dah), own).status_code == 404
    for user in (dah, carb1):
        version = client_for(user).get(own.latest.get_absolute_url())
        assert ("cumulative-risk/" in version.text) == user.is_faa
    assert "names no installation" in page(client_for(carb1), own).text
