"""An analysis file for each option that changes a risk value."""

from tests.support.taram_files import (
    airplane,
    constant,
    listed,
    outcome,
    program,
    summary,
    wear_out,
    with_every_option,
)
from tests.support.trees import with_trees

PERIODS = {"days_90": 0.02, "control": 0.03, "individual": 0.04}
RATES = {"days_90": 2e-6, "control": 3e-6, "individual": 1e-7, "control_individual": 4e-6}
MEL = {"probability": 0.5, "max_time": 30, "remaining_risk": 0.3}
PRESENT = {"name": "Present", "condition_present": True}
ICING = {"name": "Icing", "per_flight": 0.01, "link": "Link", "p": 0.5, "mel_flights": 6}
RARE = {"name": "Rare", "per_flight": 1e-5, "frequency_factor": 50}
FORECAST = {
    "defect_airplanes": {"life": 3, "days_90": 0.1, "control": 0.5},
    "hazard_per_hour": {"life": 2e-5, "control": 1e-5},
    "airplanes_now": 40,
    "life_days": 5000,
}


def latent(name="Backup", rate=1e-5):
    return {"name": name, "latent": {"rate": rate, "max_time": 400}}


def backed_up(*links, name="Crash"):
    return outcome(name, chain=list(links or [latent()]))


def hourly(**more):
    return {"unit": "hours", "rate": 1e-6, **more}


def sized(**more):
    return summary("Sized", summary=None, size_by_day=[[0, 0], [50, 90], [4000, 300]], **more)


def forecast(**more):
    return summary("Forecast", summary=None, forecast=FORECAST, **more)


def mixed(**more):
    """New, undelivered, parked, retired and hard-worked airplanes."""
    return listed(
        airplane("A", 5_000, delivered="2022-03-01"),
        airplane("B", 31_000, hours_per_day=7, cycles_per_day=6),
        airplane("C", 0, hours=0, delivered="2026-01-01"),
        {"serial": "D", "delivered": "2026-06-01"},
        airplane("E", hours_per_day=0, cycles_per_day=0),
        airplane("F", 40_000, retired=True, delivered="1985-01-01"),
        **more,
    )


def cracked(name="Fleet"):
    """Seven cracks, two at one age and one at the age of a suspension."""
    cracks = (15_000, 20_000, 24_000, 24_000, 27_500, 31_000, 39_000)
    return listed(
        *(airplane(f"{name} C{n}", age, finding="cracked") for n, age in enumerate(cracks)),
        *(airplane(f"{name} S{age}", age) for age in range(0, 32_000, 4_000)),
        airplane(f"{name} clean", finding="clean", finding_age=18_000),
        name=name,
    )


def looked_at(name="Fleet", **more):
    """Cracks found at a first inspection and at a repeat, and clean airplanes of several ages."""
    cracks = ((15_000, None), (24_000, 16_000), (27_500, 21_000), (39_000, 30_000))
    return listed(
        *(
            airplane(f"{name} C{age}", age, finding="cracked", last_clean_age=clean)
            for age, clean in cracks
        ),
        *(
            airplane(f"{name} S{age}", age, finding="clean", finding_age=age - 900)
            for age in range(4_000, 32_000, 4_000)
        ),
        airplane(f"{name} unseen"),
        name=name,
        **more,
    )


def life(*subfleets, **model):
    control = program(threshold=model.pop("threshold", 22_000), remaining_risk=0.2)
    model = {"unit": "cycles"} | model
    return wear_out(*subfleets or [mixed()], life=model, control_program=control)


CURVE = {
    "pod_curve": [{"size": 0.1, "pod": 0.2}, {"size": 0.3, "pod": 0.8}, {"size": 1, "pod": 0.95}],
    "crack_size": {"initial": 0.05, "critical": 2},
}


def inspected(model, left=None, **inspection):
    control = program(threshold=12_000, inspection={"interval": 4_300} | inspection) | (left or {})
    model = {"unit": "cycles", "growth_from_detectable": 9_000} | model
    return wear_out(mixed(), life=model, control_program=control)


def controlled(*subfleets, **more):
    return constant(*subfleets, **{"control_program": program()} | more)


OPTIONS = {
    "every constant-rate option": with_every_option("constant_rate"),
    "every wear-out option": with_every_option("wear_out"),
    "inspections, then a modification": inspected(
        {"beta": 4, "eta": 60_000, "gamma": 14_000},
        {"remaining_risk": 0.01, "remaining_individual_risk": 0.02},
        pod=0.6,
        modification={"within_days": 2_000, "threshold": 30_000},
    ),
    "POD curve": inspected({"distribution": "lognormal", "mu": 11.2, "sigma": 0.4}, **CURVE),
    "POD curve, early failures": inspected(
        {"beta": 0.7, "eta": 6e6, "gamma": 15_000},
        **CURVE | {"crack_size": CURVE["crack_size"] | {"growth": "linear"}},
    ),
    "no program": constant(),
    "fault trees": with_trees(
        "Top = AND\n  C = condition\n  Lost = OR\n    Pump = 1E-3\n    L = latent 1E-6 for 4000",
        "Other = OR\n  Pump\n  Seal = 0.02",
        plain=[{"name": "Fog", "p": 0.3}, {"name": "M", "latent": {"rate": 1e-4, "max_time": 900}}],
        special_conditions=[{"name": "Cold", "per_flight": 0.01, "link": "Seal", "p": 0.2}],
    ),
    "hidden damage, Weibayes": life(
        looked_at(affected_share=0.6),
        beta=3,
        gamma=20_000,
        hidden_damage=True,
        growth_from_detectable=6_000,
    ),
    "hidden damage, none found": life(
        listed(airplane(finding="clean"), airplane("Unseen")), beta=3, hidden_damage=True
    ),
    "hidden damage, likelihood": life(
        looked_at(), fit="maximum_likelihood", hidden_damage=True, growth_from_found=2_000
    ),
    "hidden damage, lognormal lives": life(
        looked_at("Apart", own_life=True),
        cracked(),
        looked_at("Sharing"),
        distribution="lognormal",
        fit="maximum_likelihood",
        hidden_damage=True,
    ),
    "a life of its own": life(mixed(), cracked("Apart") | {"own_life": True}, beta=4),
    "no events": controlled(frequency={"unit": "days", "events": 0, "exposure": 1e5}),
    "one event assumed": controlled(
        frequency={"unit": "cycles", "events": 0, "exposure": 1e5, "assume_one_event": True}
    ),
    "no risk": controlled(frequency=hourly(rate=0), outcomes=[outcome(exposed_occupants=3)]),
    "own frequency": controlled(summary(), sized(frequency=hourly(unit="cycles", rate=3e-5))),
    "own frequency, every option": controlled(
        summary(
            frequency={"unit": "cycles", "events": 0, "exposure": 1e5, "assume_one_event": True}
            | {"latent_time": 40, "mel": MEL},
            days_90={"cycles_per_day": 6},
        ),
        sized(frequency=hourly(by_period=RATES)),
    ),
    "size by day": controlled(sized(control={"airplanes": 20, "hours_per_day": 3})),
    "list, average utilization": controlled(
        listed(
            airplane(hours_per_day=3, cycles_per_day=2), hours_per_day=None, cycles_per_day=None
        ),
        frequency=hourly(unit="cycles", rate=1e-3, latent_time=10),
    ),
    "production and limits": controlled(
        mixed(
            production={"airplanes": 5, "first_day": 30, "last_day": 900},
            retirement={"years": 25, "hours": 90_000, "lov_cycles": 30_000, "overdue_days": 50},
            days_90={"hours_per_day": 12},
        )
    ),
    "no calendar limit": controlled(mixed(retirement={"ignore_years": True, "cycles": 50_000})),
    "latent, present": controlled(frequency=hourly(latent_time=500), special_conditions=[PRESENT]),
    "MEL, present": controlled(frequency=hourly(mel=MEL), special_conditions=[PRESENT, ICING]),
    "tiny latent link": controlled(
        outcomes=[outcome(chain=[{"name": "Backup", "latent": {"rate": 1e-15, "max_time": 3}}])]
    ),
    "latent, unasked": controlled(summary(), sized(frequency=hourly(latent_time=500))),
    "MEL, unasked": controlled(frequency=hourly(mel=MEL), outcomes=[backed_up()]),
    "links that seldom fail together": controlled(
        outcomes=[backed_up(latent(), latent("Monitor", 1e-6), latent("Rare", 1e-12))]
    ),
    "links of one name": controlled(
        outcomes=[backed_up(latent(rate=1e-12)), backed_up(name="Other")],
        special_conditions=[RARE | {"per_flight": 0.01}],
    ),
    "a plain link of that name": controlled(
        outcomes=[backed_up(latent("Link", 1e-12)), outcome("Other")]
    ),
    "no program risk, mixed occupants": controlled(
        summary(), summary("Large", exposed_occupants=160), control_program=program(0, 0)
    ),
    "flights not counted": controlled(summary(cycles_per_day=None), outcomes=[backed_up()]),
    "flights partly counted": controlled(
        summary(cycles_per_day=None, frequency=hourly(rate=1e-4)),
        listed(airplane("Z", cycles_per_day=2), name="Own", cycles_per_day=None),
        mixed(name="Some", cycles_per_day=None),
        outcomes=[backed_up()],
    ),
    "batch unknown, whole fleet's exposure": controlled(
        summary(affected_share=0.1, batch_airplanes="unknown", batch_exposure="whole_fleet"),
        sized(affected_share=0.5, batch_airplanes="known", batch_exposure="batch"),
        frequency=hourly(latent_time=20, by_period={"control": 3e-6}),
        control_program=program(incorporation_per_day=0.5),
    ),
    "incurred on the other basis": controlled(
        summary(exposed_occupants=100), risk_incurred={"fatalities": 2, "weighted_events": 0.005}
    ),
    "MTCP where the basis changes": controlled(
        summary(exposed_occupants=300),
        risk_incurred={"fatalities": 0.5, "weighted_events": 0.01},
        guidelines={"name": "Own", "effective": "2026-01-01", "values": {"control_fatalities": 1}},
    ),
    "interim action alone": constant(
        summary(),
        summary("Cargo", passenger_service=False, frequency=hourly(rate=1e-3)),
        interim_action=program(10, 60, remaining_risk=0.3, prevents_second_accident=True),
    ),
    "second accident, final program": controlled(
        control_program=program(prevents_second_accident=True),
        interim_action=program(10, 60, remaining_risk=0.3),
    ),
    "values by period": controlled(
        frequency=hourly(by_period={"days_90": 2e-6, "control": 3e-6, "individual": 1e-7}),
        outcomes=[outcome(cp_by_period=PERIODS), outcome("Other", cannot_occur={"mtcp": True})],
        special_conditions=[ICING],
    ),
    "F for each risk value": controlled(frequency=hourly(by_period=RATES)),
    "incremental and localized": controlled(
        summary(exposed_occupants=300),
        outcomes=[
            outcome(without_condition={"cp": 0.002}, cannot_occur={"control": True}),
            outcome("Struck", exposed_occupants=4, without_condition={"cp": 0.001, "fir": 0.2}),
        ],
    ),
    "EO of exactly 150": controlled(summary(exposed_occupants=150, days=9000)),
    "non-fatal": controlled(non_fatal_injury="Burns"),
    "freighters": controlled(summary(passenger_service=False)),
    "freighters highest": controlled(
        summary(), summary("Cargo", passenger_service=False, frequency=hourly(rate=1e-3))
    ),
    "special conditions": controlled(
        summary(),
        sized(affected_share=0.5),
        special_conditions=[ICING, RARE, RARE | {"name": "Own", "subfleet": "Sized"}],
    ),
    "immediate action": controlled(control_program=program(0, 0, remaining_risk=0.5)),
    "known average": controlled(
        control_program=program(average_incorporation_days=30, prevents_second_accident=True)
    ),
    "quick incorporation": controlled(
        summary(), sized(), control_program=program(incorporation_per_day=2, parts_days=20)
    ),
    "late interim action": controlled(
        summary(now=400, average=300), interim_action=program(500, 100, remaining_risk=0.6)
    ),
    "interim action in steps": controlled(
        control_program=program(remaining_risk=0.1, remaining_individual_risk=0.3),
        interim_action={"development_days": 20, "rulemaking_days": 30, "concurrent": True}
        | {"compliance_days": 40, "average_incorporation_days": 10, "remaining_risk": 0.6},
    ),
    "interim action at a known rate": controlled(
        interim_action=program(10, 60, incorporation_per_day=4, remaining_risk=0.6)
    ),
    "guideline already passed": controlled(risk_incurred={"fatalities": 9, "weighted_events": 1}),
    "own guidelines": controlled(
        guidelines={
            "name": "Stricter",
            "effective": "2026-01-01",
            "values": {"basis_occupants": 90, "control_fatalities": 0.5, "fleet_fatalities": 1},
        }
    ),
    "forecast": wear_out(
        forecast(affected_share=0.5),
        life=None,
        control_program=program(incorporation_per_day=1, remaining_risk=0.1),
        special_conditions=[RARE | {"per_flight": 1e-4}],
        forecast_mtcp_days=300,
    ),
    "forecast, flights not counted": wear_out(
        forecast() | {"forecast": FORECAST | {"airplanes_now": None}},
        life=None,
        outcomes=[backed_up()],
    ),
    "forecast and list": life(forecast(not_detected=0.5), mixed(), beta=4, eta=60_000),
    "ND for each risk value": life(beta=4, eta=60_000)
    | {"not_detected_by_period": PERIODS | {"control_individual": 0.05}},
    "tiny probabilities": life(beta=6, eta=5e6),
    "gamma": life(beta=2.5, eta=40_000, gamma=12_000),
    "beta of 1": life(beta=1, eta=90_000, gamma=20_000),
    "beta below 1": life(beta=0.6, eta=900_000),
    "beta below 1, gamma": life(beta=0.6, eta=900_000, gamma=8_000),
    "life in hours": life(unit="hours", beta=3, eta=200_000, threshold=60_000),
    "life in days": life(unit="days", beta=3, eta=20_000, threshold=4_000),
    "lognormal": life(distribution="lognormal", mu=10.8, sigma=0.3),
    "lognormal past its hump": life(distribution="lognormal", mu=9.5, sigma=1.2),
    "lognormal, far tail": life(distribution="lognormal", mu=14, sigma=0.3),
    "Weibayes, no cracks": life(mixed(affected_share=0.3), beta=4),
    "Weibayes, growth": life(
        cracked(), mixed(name="Two"), beta=4, growth_from_found=900, growth_from_detectable=7_000
    ),
    "likelihood": life(cracked(), fit="maximum_likelihood", gamma=3_000),
    "likelihood, three parameters": life(cracked(), fit="maximum_likelihood_3p"),
    "likelihood, lognormal": life(cracked(), fit="maximum_likelihood", distribution="lognormal"),
    "rank regression": life(cracked(), cracked("Two"), fit="rank_regression", gamma=3_000),
    "rank regression, lognormal": life(cracked(), fit="rank_regression", distribution="lognormal"),
}
# The eleventh would fail the ten-flight test, but does not take it.
ELEVEN_LINKS = constant(outcomes=[backed_up(*(latent(f"Link {n}", 1e-12) for n in range(11)))])
