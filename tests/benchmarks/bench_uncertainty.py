"""What the uncertainty and break-even studies add to a save, and how close stand-ins come."""

import time

from analyses.engine import Roster, parse
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.explain.verdicts import verdicts
from analyses.engine.uncertainty.taram import studies
from tests.benchmarks.bench_wear_out import document, records
from tests.support.files import case
from tests.support.uncertainty import ranged


def timed(file):
    assessment = Assessment(parse(file))
    judged, start = verdicts(assessment), time.process_time()
    found = studies(assessment, judged)
    assert [each["status"] for each in found.values()] == ["done", "done"], found
    return time.process_time() - start, found["uncertainty"]


def run():
    small = min(timed(case("spar-weibayes"))[0] for _ in range(3))
    ranges = {"inputs": [ranged("life.beta", 3, 5), ranged("not_detected", 0.0005, 0.002)]}
    large, found = timed(document(Roster.from_records(records(200_000))) | {"uncertainty": ranges})
    off = found["check"]["difference"]
    return [
        ("Uncertainty studies, 53 airplanes", f"{small:.2f} s"),
        ("Uncertainty studies, 200,000 airplanes", f"{large:.1f} s"),
        ("Their stand-ins against the whole list", f"{off:.2%} off"),
    ]
