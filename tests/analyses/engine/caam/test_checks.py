import pytest

from analyses.engine import parse
from tests.analyses.engine.caam.files import document, problems_of, simulation

FORECAST = {"events": 1, "part_cycles": 1e6}
ROW = {"serial": "E1", "cycles": 100}
WING = {"first_in": 0, "interval": 100}


def points(*pairs):
    return {"points": [{"cycles": cycles, "probability": share} for cycles, share in pairs]}


@pytest.mark.parametrize(
    ("file", "field", "missing"),
    [
        (document(), "forecast", True),
        (document(forecast=FORECAST, hazard_ratios=None), "hazard_ratios", True),
        (document(forecast=FORECAST, event_levels=[3]), "event_levels", False),
        (document(forecast=FORECAST, hazard_ratios=None, event_levels=[6]),
         "event_levels.0", False),
        (document(forecast=FORECAST, hazard_ratios=None, hazard_library="x"),
         "hazard_library", False),
        (document(forecast=FORECAST, hazard_ratios={"level_3": 0.1, "level_4": 0.2}),
         "hazard_ratios.level_4", False),
        (simulation() | {"forecast": FORECAST}, "simulation", False),
        (document(forecast=FORECAST | {"control_events": 1}), "forecast.control_part_cycles", True),
        (document(forecast=FORECAST | {"events_60_days": 2}), "forecast.events_60_days", False),
        (document(mtbf={"cycles": 1e6, "parts": 1}), "mtbf.cycles_per_day", True),
        (document(forecast=FORECAST, corrected={"part_cycles": 1}), "corrected.events", True),
        (document(forecast=FORECAST, dual_engine={}, engines_per_airplane=1),
         "engines_per_airplane", False),
        (document(subpopulations=[{"name": "A", "forecast": FORECAST}] * 2),
         "subpopulations.1.name", False),
        (simulation(parts=[]), "simulation.parts", True),
        (simulation(parts=[{"cycles": 0, "count": 0}]), "simulation.parts", False),
        (simulation(parts=[{"cycles": 12_001}]), "simulation.parts.0.cycles", False),
        (simulation(initiation={"beta": 3}), "simulation.initiation.eta", True),
        (simulation(propagation={"mu": 1, "sigma": 1, "cycles": 1}),
         "simulation.propagation.cycles", False),
        (simulation(initiation=points((1, 0), (9e4, 0.9))),
         "simulation.initiation.points.1.probability", False),
        (simulation(initiation=points((9e4, 0), (1, 1))),
         "simulation.initiation.points.1.cycles", False),
        (simulation(inspection=WING), "simulation.inspection.pod", True),
        (simulation(inspection=WING | {"pod_curve": [{"size": 1, "pod": 1}]}),
         "simulation.crack_size", True),
        (simulation(candidates=[{"name": "A", "replace_at_shop_visit": True}]),
         "simulation.shop_visits", True),
        (simulation(candidates=[{"name": "A", "amoc": True}]),
         "simulation.candidates.0.amoc", False),
        (simulation(calibration={"cracks": [{"date": "2026-01-02"}]}),
         "simulation.calibration.cracks.0.date", False),
        (simulation(airplanes=[ROW]), "simulation.parts_per_row", True),
        (simulation(airplanes=[{"serial": "E1"}], parts_per_row=1), "simulation.airplanes", False),
        (simulation(airplanes=[ROW | {"cycles": 13_000}], parts_per_row=1),
         "simulation.life_limit", False),
    ],
)  # fmt: skip
def test_a_fault_is_named_at_the_field_that_mends_it(file, field, missing):
    assert {key: each.missing for key, each in problems_of(file).items()} == {field: missing}


def test_a_model_survives_being_written_out():
    model = parse(simulation(airplanes=[ROW], parts_per_row=2, inspection=WING | {"pod": 0.5}))
    assert parse(model.model_dump(mode="json")) == model


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"hazard_ratios": None}, "Give hazard ratios, an event history or a row of appendix D."),
        ({"event_levels": [3]}, "Give hazard ratios or an event history, not both."),
        ({"mtbf": {"parts": 5, "cycles_per_day": 1}},
         "Give the MTBF or the events and exposure to date."),
        ({"mtbf": {"parts": 5, "cycles": 9}}, "Needed unless the average cycles left are given."),
        ({"corrected": {"part_cycles": 5}}, "Give the base events or the MTBF."),
    ],
)  # fmt: skip
def test_messages_use_words_and_not_the_files_keys(changes, message):
    file = document(**{"mtbf": {"cycles": 1e6, "parts": 5, "cycles_per_day": 1}} | changes)
    assert [problem.message for problem in problems_of(file).values()] == [message]
