"""Fleet lists and long lists of parts, wherever a CAAM file may have them."""

import pytest

from analyses.engine import compute
from analyses.record import rosters
from tests.support.analyses import form_of
from tests.support.caam import bare, latest, saved

WEIBULL = {"beta": 3, "eta": 50_000}
ROW = {"serial": "1", "delivered": "2020-01-01", "hours": 9000, "cycles": 6000}
LISTED = {"airplanes": [ROW], "parts_per_row": 2, "cycles_per_day": 4}
LIFE = LISTED | {"distribution": WEIBULL}
LIVES = {"initiation": WEIBULL, "propagation": {"cycles": 100}, "trials": 100}


@pytest.mark.parametrize(
    "forecast",
    [
        {"life": LIFE},
        {"subpopulations": [{"name": "A", "life": LIFE}]},
        {"simulation": LISTED | LIVES},
        {"simulation": LIVES | {"subpopulations": [{"name": "A", **LISTED}]}},
    ],
)
def test_a_fleet_list_becomes_a_snapshot_and_survives_the_form(ase, client_for, forecast):
    analysis = saved(ase, bare(**forecast))
    assert client_for(ase).get(analysis.get_absolute_url()).status_code == 200
    client_for(ase).post(analysis.get_absolute_url(), form_of(ase, analysis))
    version = latest(analysis)
    assert (version.number, len(rosters.sources(version.document))) == (2, 1)
    assert version.results == compute(bare(**forecast))


def test_the_inputs_list_only_the_start_of_a_long_list(ase, client_for):
    life = {"parts": [{"cycles": age} for age in range(1500)], "cycles_per_day": 4}
    version = latest(saved(ase, bare(life=life | {"distribution": WEIBULL})))
    page = client_for(ase).get(version.get_absolute_url()).text
    assert page.count("› Cycles since new") == 100
    assert page.count("1,400 more of these rows") == 1
