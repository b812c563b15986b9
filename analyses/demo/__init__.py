"""The demo's analyses, made through the same services as the pages."""

import json
from functools import partial
from importlib.resources import files
from typing import Any

from django.db import transaction

from analyses.demo import inspections, monitoring, reviews
from analyses.models import Analysis, Source
from analyses.record import dotted_paths, rosters, simulation_runs
from analyses.record.conditions import record_condition
from analyses.record.versions import create_analysis
from fleets.record import snapshots
from taram_site.accounts.models import User


@transaction.atomic
def load() -> None:
    """Fill a store that has the demo accounts and no analyses yet."""
    if Analysis.objects.exists():
        return
    people = {user.username: user for user in User.objects.all()}
    pecu = _analysis(people, "pecu", Source.REPORT_21_3, "ACME 10P")
    forecast = _analysis(people, "spar_forecast", Source.SERVICE_DIFFICULTY, "Aves 57F")
    reviews.review(people, pecu=pecu, spar_forecast=forecast)
    _analysis(people, "spar", Source.DAH, "Invented freighter")
    _analysis(people, "brakes", Source.DAH, "Invented regional jet")
    simulation_runs.run_here(_analysis(people, "disk", Source.REPORT_21_3, "Invented twin").latest)
    create = partial(_created, people, source=Source.DAH, models="Invented tanker")
    monitoring.monitor(people, _file("spar"), create)
    _created(people, inspections.inspected(_file("spar")), Source.DAH, "Invented combi")
    _analysis(people, "frame", Source.DAH, "Invented regional jet")


def _file(name: str) -> dict[str, Any]:
    return json.loads((files(__name__) / f"{name}.json").read_text(encoding="utf-8"))


def _analysis(people: dict[str, User], name: str, source: str, models: str) -> Analysis:
    return _created(people, _file(name), source, models)


def _created(
    people: dict[str, User], document: dict[str, Any], source: str, models: str
) -> Analysis:
    ase = people["ase"]
    condition = record_condition(
        actor=ase,
        take=True,
        title=document["title"],
        description=document["condition"],
        source=source,
        airplane_models=models,
        outcomes=[(outcome["name"], outcome["fir"]) for outcome in document.get("outcomes", ())],
    )
    for path, _ in list(rosters.places(document)):
        name = models
        if len(document.get("subfleets", ())) > 1:
            name += f", {dotted_paths.get(document, path.replace('airplanes', 'name'))}"
        fleet = snapshots.create_fleet(
            actor=ase, name=name, organization=people["dah"].organization
        )
        source_of_list = rosters.store_list(
            document, path, actor=ase, fleet=fleet, condition=condition
        )
        dotted_paths.put(document, path, source_of_list.reference)
    version = create_analysis(
        actor=ase, document=document, condition=condition, reason="First complete version"
    )
    return version.analysis
