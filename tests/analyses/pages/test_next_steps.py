"""Pages that would otherwise be dead ends lead to the next step."""

from analyses.record.first_version import start_analysis
from tests.support.fleets import condition_of, fleet_of


def test_a_new_analysis_has_the_fleet_that_led_to_it_ticked(ase, client_for):
    fleet = fleet_of(ase)
    fleet_of(ase, name="Another")
    url = f"/conditions/{condition_of(ase).pk}/analyse/"
    for query, ticked in [(fleet.pk, [fleet.snapshots.get().pk]), ("nonsense", [])]:
        form = client_for(ase).get(url, {"fleet": query}).context["form"]
        assert form["snapshots"].value() == ticked


def test_a_list_that_lacks_an_age_leads_to_its_fleet(ase, client_for):
    fleet = fleet_of(ase, text="serial,delivered,hours,cycles\nA,2010-01-01,9,5\nB,2010-01-01,9,\n")
    version = start_analysis(
        actor=ase,
        condition=condition_of(ase),
        method="wear_out",
        title="Spar",
        snapshots=[fleet.snapshots.get()],
    )
    client, url = client_for(ase), version.analysis.get_absolute_url()
    typed = client.get(url).context["typed"] | {
        "outcomes.0.name": "Breakup",
        "outcomes.0.fir": "1",
        "outcomes.0.chain.0.name": "It fails",
        "outcomes.0.chain.0.p": "0.1",
        "subfleets.0.exposed_occupants": "4",
        "subfleets.0.hours_per_day": "6",
        "subfleets.0.cycles_per_day": "3",
        "not_detected": "0.1",
        "life.beta": "4",
    }
    page = client.post(url, typed, follow=True)
    assert f'<a href="{fleet.get_absolute_url()}" target="_blank">correct it' in page.text
