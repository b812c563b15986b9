"""CAAM analysis files for tests of the pages and jobs."""

import json
from importlib.resources import files

from analyses.record.versions import create_analysis
from tests.support.files import case


def disk(**simulation):
    """The demo's disk case, which is long enough to need a job."""
    document = json.loads((files("analyses.demo") / "disk.json").read_text(encoding="utf-8"))
    return document | {"simulation": document["simulation"] | simulation}


def bare(**keys):
    """Appendix E's file with another forecast."""
    return {k: v for k, v in case("caam-appendix-e").items() if k != "forecast"} | keys


def saved(user, document, **options):
    return create_analysis(actor=user, document=document, **options).analysis


def latest(analysis):
    analysis.refresh_from_db()
    return analysis.versions.select_related("result").first()


_PARTS = {"parts": [{"cycles": 4000, "count": 50}, {"cycles": 0}], "cycles_per_day": 4}
_POINTS = [{"cycles": 100, "probability": 0}, {"cycles": 900_000, "probability": 1}]
_CURVE = [{"size": 0, "pod": 0}, {"size": 2, "pod": 0.9}]
_REMOVAL = {"above_cycles": 0, "within_cycles": 500, "younger_parts": "after_grace"}

# Between them, these take every way through the worksheet's switches.
VARIED = {
    "untimed": case("caam-appendix-e"),
    "history": case("caam-event-history"),
    "mtbf": bare(
        hazard_ratios={"level_3": 1 / 3},
        mtbf={"events": 0, "exposure_cycles": 1e4, "parts": 40.5, "remaining_cycles": 9000},
        dual_engine={"rate": 1e-4, "life": {"mu": 12, "sigma": 0.5}},
    ),
    "subpopulations": bare(
        subpopulations=[
            {"name": "<b>Old</b>", "forecast": {"events": 9, "part_cycles": 1e4, "days": 100}},
            {"name": "Random", "mtbf": {"cycles": 1e7, "parts": 10, "cycles_per_day": 2}},
            {
                "name": "Worn",
                "life": _PARTS | {"distribution": {"points": _POINTS}, "forced_removal": _REMOVAL},
            },
        ],
        corrected={"part_cycles": 1e6, "events": 0},
        risk_incurred={"level_3": 0.3, "level_4": 0.2, "level_5": 0, "since": "2020-01-01"},
        dual_engine={},
    ),
    "weibayes": bare(
        subpopulations=[
            {
                "name": "Stage 8",
                "life": _PARTS
                | {"distribution": {"beta": 2}, "weibayes": True, "forced_removal": _REMOVAL}
                | {"removed_parts": [{"cycles": 3500, "failed": True}], "life_limit": 9000},
            },
            {
                "name": "Stage 9",
                "mtbf": {"cycles": 1e6, "parts": 50, "cycles_per_day": 4, "control_cycles": 900},
                "experience": {"events": 2, "part_cycles": 2e5},
            },
        ],
        same_engines=True,
        dual_engine={"staggered": False},
        rejected_actions=[{"name": "<b>Inspect</b>", "reason": "No method finds these cracks."}],
        sensitivity=[
            {"input": "subpopulations.0.life.distribution.beta", "low": 1, "high": 4},
            {"input": "hazard_ratios.level_4", "low": 0.1, "high": 0.6},
        ],
        uncertainty={
            "inputs": [{"input": "subpopulations.1.mtbf.cycles", "low": 1e5, "high": 1e7}]
        },
    ),
    "simulation": bare(
        parts_per_engine=2,
        fleet_life_years=2,
        simulation={
            "subpopulations": [
                {"name": "A", **_PARTS},
                {"name": "B", **_PARTS, "initiation": {"beta": 2, "eta": 9e4, "gamma": 10}},
            ],
            "initiation": {"points": _POINTS},
            "propagation": {"cycles": 0},
            "shop_visits": {"cycles": 2000},
            "crack_size": {"initial": 0.1, "critical": 3, "growth": "linear"},
            "shop_inspection": {"pod_curve": _CURVE, "dual_independence": 0},
            "replace_at_shop_visit": False,
            "replacement": "same",
            "uncorrected_replacement": "corrected",
            "candidates": [{"name": "=1+1", "amoc": False, "forced_removal": _REMOVAL}],
            "calibration": {},
            "trials": 200,
            "seed": 2**63 - 1,
        },
    ),
}
