"""Every search box, on words and part numbers that slashes and hyphens join."""

import random

from analyses.models import Analysis
from analyses.record.conditions import record_condition
from analyses.worklists.docket import matching
from taram_site import searching
from tests.support.analyses import analysis_of
from tests.support.fleets import condition_of, fleet_of, request_to

TEXT = (
    "Non-conforming flap/slat tracks, P/N 65B1234-7, on the B737-800/900 and A320neo (1E5-2)."
    " Rear spar. R&D saw frames 3,5 at O'Hare."
)
FOUND = [
    "flap", "slats", "flap/slat", "slat flap", "FLAP-SLAT", "65B1234-7", "65b1234", "65B12347",
    "1234-7", "65B1234\u20117", "737", "737-800", "B737", "-800", "900", "A320", "A-320", "1E5-2",
    "nonconforming", "non-conforming", "conforming", "P/N 65B1234-7", '"rear spar"', '"slat track"',
    "the flap", "rudder or flap", "flap -rudder", "R&D", "3,5", "O'Hare",
    "flap -rudder/tab", "-rudder/tab",
]  # fmt: skip
NOT_FOUND = ["65B1234-8", "737-700", "B320", "flap rudder", "flap -slat", '"spar rear"', "/", "the"]
NOT_FOUND += ["3,6", "flap -R&D", "flap -flap/slat", "-non-conforming", '-"65B1234-7"']


def test_the_docket(ase):
    analysis_of(ase, condition=TEXT)
    assert [typed for typed in FOUND if not matching(q=typed).exists()] == []
    assert [typed for typed in NOT_FOUND if matching(q=typed).exists()] == []


def test_the_longest_text_and_search_fit(ase):
    dice, analysis = random.Random(1), analysis_of(ase)
    for letters in ("abcdefghijklmnopqrstuvwxyz0123456789- ", "αβγδ一二三四五六七八九1-/ ", "ﷺ1- "):
        text = "".join(dice.choices(letters, k=200_000))
        Analysis.objects.update(search=searching.vector(f"flap/slat {text}"))
        assert matching(q="flap " * 60).get() == analysis


def test_the_other_boxes(ase, dah, client_for):
    name = "Flap/slat 65B1234-7"
    condition = record_condition(actor=ase, description=name, airplane_models=name, outcomes=[])
    text = f"serial,hours,cycles,finding\n{name},60,30,cracked\nSpare 002,40,20,clean\n"
    fleet = fleet_of(ase, text=text, condition=condition, name=name)
    fleet_of(ase), request_to(dah, ase, condition), request_to(dah, ase, condition_of(ase))
    client, findings = client_for(ase), fleet.finding_sets.get().get_absolute_url()
    for url in (
        "/conditions/",
        "/fleets/",
        "/fleets/requests/",
        fleet.get_absolute_url(),
        findings,
    ):
        for typed, count in (
            ("flap", 1),
            ("slat flap", 1),
            ("65b12347", 1),
            ("1234\u20137", 1),
            ("1234-8", 0),
            ("(\\ [ ² é* %", 0),
        ):
            assert len(client.get(url, {"q": typed}).context["page"]) == count, (url, typed)
