"""Part of the spar fleet, under repeat inspections that a modification ends."""

from typing import Any

_INVENTED = "Invented for the demo"
_AIRPLANES = 16
_INSPECTION = {"interval": 3_000, "pod": 0.8, "counted_in_nd": False}
_MODIFIED = _INSPECTION | {"modification": {"within_days": 3_650}}
_TIMES = {"lead_days": 120, "compliance_days": 360}


def inspected(spar: dict[str, Any]) -> dict[str, Any]:
    (fleet,) = spar["subfleets"]
    rows = {
        "airplanes": f"All {_AIRPLANES} combis share the chord design.",
        "control_fleet_risk": "120 days to publish, then 360 days for the first inspection.",
        "inspections": "Eddy current. The chance of detection is from the manufacturer's "
        "trials, and ND holds only fuel leaks. A doubler within ten years ends the inspections.",
    }
    written = {
        key: {"source": _INVENTED, "assumptions": text, "confidence": "medium"}
        for key, text in rows.items()
    }
    return {key: part for key, part in spar.items() if key != "comparison"} | {
        "title": "Spar chord cracking, with repeat inspections (invented fleet)",
        "subfleets": [fleet | {"name": "Combis", "airplanes": fleet["airplanes"][:_AIRPLANES]}],
        "control_program": _TIMES | {"inspection": _MODIFIED},
        "candidates": [
            _TIMES | {"name": "Inspections alone", "inspection": _INSPECTION},
        ],
        "sensitivity": [],
        "recommendation": "Mandate an inspection within 360 days and every 3,000 cycles after it, "
        "until a doubler is fitted within ten years.",
        "part2": spar["part2"] | written,
    }
