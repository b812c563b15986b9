import pytest

from tests.support.files import case


@pytest.fixture
def everything():
    """A file that brings out every constant-rate panel. Its figures are easy to work out.

    Each sub-fleet has 1E-6 × 10 hours × 100 airplanes × 5,000 days = 5 occurrences.
    """
    summary = {"airplanes_now": 100, "average_airplanes": 100, "life_days": 5000}
    flying = {"hours_per_day": 10, "cycles_per_day": 5, "summary": summary}
    return case("handbook-c1") | {
        "title": "Pump overheats",
        "frequency": {"unit": "hours", "rate": 1e-6, "past_exposure": 2e6},
        "outcomes": [
            {"name": "Crash", "fir": 0.5, "chain": [{"name": "Fire starts", "p": 0.02}]},
            {"name": "Overrun", "fir": 0.03, "chain": [{"name": "Brakes lost", "p": 0.1}]},
        ],
        "subfleets": [
            {"name": "Short body", "exposed_occupants": 60, **flying},
            {"name": "Long body", "exposed_occupants": 100, **flying},
        ],
        "special_conditions": [
            {"name": "Hot day", "per_flight": 1e-5, "frequency_factor": 10},
        ],
        "control_program": {"lead_days": 100, "compliance_days": 400},
        "interim_action": {
            "name": "Flight manual limit",
            "lead_days": 0,
            "compliance_days": 0,
            "remaining_risk": 0.5,
        },
        "candidates": [{"name": "Slow retrofit", "lead_days": 100, "compliance_days": 4000}],
        "observed_outcomes": 3,
        "sensitivity": [
            {"input": "frequency.rate", "low": 1e-7, "high": 2e-6, "rationale": "Few reports"},
        ],
        "recommendation": "Replace the pump.",
    }
