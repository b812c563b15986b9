"""Help for the constant-failure-rate and wear-out worksheets."""

HELP: dict[str, tuple[str, str]] = {
    "non_fatal_injury":
        ("Name an injury only to count it in place of deaths. No guideline then applies.",
         "Serious injury to a flight attendant"),
    "outcomes.name":
        ("The accident that the condition can lead to. Each has its own chain and FIR.",
         "Uncontrolled crash"),
    "outcomes.fir": ("The share of those exposed who die when this outcome happens.", "0.68"),
    "chain.name":
        ("One step that must follow the condition for the outcome to happen.",
         "The fire burns through the housing"),
    "chain.p":
        ("The chance of this step, given that the steps before it have happened.", "1 in 20"),
    "out_of":
        ("The number of cases behind a counted probability. Few cases mean more doubt.", "20"),
    "latent.rate": ("How often the hidden failure occurs, per hour or per flight.", "1E-5"),
    "latent.max_time":
        ("The longest that it can stay hidden, in hours or flights as its rate is.", "600"),
    "chain.mel.rate": ("How often the dispatchable item fails, per hour or per flight.", "1E-4"),
    "chain.mel.max_time":
        ("The longest that the MEL lets it fly failed, in hours or flights as its rate is.", "80"),
    "mel.probability":
        ("The share of these failures with which the airplane is dispatched, unrepaired.", "50%"),
    "mel.flight_time":
        ("The length of an average flight in hours, or 1 if the rate is per flight.", "2.5"),
    "outcomes.exposed_occupants":
        ("How many people the threat reaches, where that is only some of those aboard.", "4"),
    "without_condition.cp":
        ("The CP that there would be anyway. Only the increase over it counts.", "0.001"),
    "without_condition.fir":
        ("The FIR that there would be anyway. Only the increase over it counts.", "0.1"),
    "cannot_occur.days_90":
        ("Leaves this outcome out of the 90-day risk.", "icing, when the next 90 days are summer"),
    "cannot_occur.control":
        ("Leaves this outcome out of the control program's risks.",
         "a wear limit that is not reached before the program ends"),
    "cannot_occur.mtcp":
        ("Leaves this outcome out of the maximum time to control the risk.",
         "an outcome that needs years of corrosion first"),
    "frequency.unit":
        ("What the frequency is counted per. Choose what drives the failure.",
         "Flight cycles for a landing gear"),
    "frequency.rate":
        ("How often the condition occurs on one airplane, per the unit chosen.", "1.04E-6"),
    "frequency.events":
        ("How many times the condition has occurred within the exposure beside it.", "9"),
    "frequency.exposure":
        ("All that the whole fleet flew while those events were counted.", "8,640,000"),
    "assume_one_event":
        ("With nothing found, 0.693 is assumed. One is the more cautious choice.",
         "a young fleet whose reporting is in doubt"),
    "always_present_trigger":
        ("Where the defect is on every flight, name the event that sets it off.",
         "Lightning strike"),
    "frequency.latent_time":
        ("The longest that the condition can stay unnoticed, in the frequency's unit.", "600"),
    "frequency.mel.max_time":
        ("The longest that the MEL lets it be flown, in the frequency's unit.", "80"),
    "mel.remaining_risk":
        ("The risk of a flight under the MEL procedure, as a share of one without it.", "10%"),
    "past_exposure":
        ("All that the fleet has flown to date, to test the analysis against history.",
         "8,640,000"),
    "subfleets.name":
        ("A group of airplanes that are alike in use and in people aboard.", "ACME 10P"),
    "subfleets.exposed_occupants":
        ("The people aboard an average flight, crew included, and not the seats.", "78"),
    "hours_per_day": ("The flight hours of an average airplane on an average day.", "2.1"),
    "cycles_per_day": ("The flights of an average airplane on an average day.", "2.4"),
    "days_90.hours_per_day":
        ("Flight hours a day in the next 90 days, if unlike the fleet's life.", "3"),
    "days_90.cycles_per_day":
        ("Flights a day in the next 90 days, if unlike the fleet's life.", "3"),
    "days_90.airplanes":
        ("The average number in service in the next 90 days, if not today's.", "570"),
    "control.hours_per_day":
        ("Flight hours a day during the control program, if unlike the fleet's life.", "3"),
    "control.cycles_per_day":
        ("Flights a day during the control program, if unlike the fleet's life.", "3"),
    "control.airplanes":
        ("The average number in service during the control program, if not today's.", "540"),
    "airplanes_now": ("The affected airplanes in service on the analysis date.", "562"),
    "average_airplanes":
        ("The number in service, averaged from now until the last one retires.", "335"),
    "life_days": ("The time from the analysis date until the last airplane retires.", "33 years"),
    "size_by_day.0": ("When the fleet has this size, counted from the analysis date.", "10 years"),
    "size_by_day.1": ("The airplanes in service on that day.", "420"),
    "subfleets.airplanes":
        ("The uploaded list that gives each airplane's age, with this condition's findings.",
         "the fleet's newest list"),
    "retirement.years":
        ("The age at which an airplane leaves service, unless another limit comes first.", "35"),
    "overdue_days":
        ("How much longer airplanes that are already past a limit will stay in service.",
         "2 years"),
    "retirement.cycles": ("The total cycles at which an airplane leaves service.", "60,000"),
    "retirement.hours": ("The total flight hours at which an airplane leaves service.", "100,000"),
    "lov_cycles":
        ("The cycles past which the structural maintenance program allows no flying.", "75,000"),
    "lov_hours":
        ("The flight hours past which the structural maintenance program allows no flying.",
         "150,000"),
    "ignore_years":
        ("Drops the limit in years, so that only cycles or hours retire an airplane.",
         "freighters that fly little"),
    "production.airplanes":
        ("Airplanes not on the list that will be delivered with the condition.", "40"),
    "first_day":
        ("When the first of them is delivered, counted from the analysis date.", "6 months"),
    "last_day": ("When the last of them is delivered, counted from the analysis date.", "3 years"),
    "defect_airplanes.life":
        ("The airplanes expected to reach accident-size damage before they retire.", "3.2"),
    "defect_airplanes.days_90":
        ("The airplanes expected to reach accident-size damage within 90 days.", "0.08"),
    "defect_airplanes.control":
        ("The airplanes expected to reach accident-size damage before they are corrected.", "0.7"),
    "defect_airplanes.past":
        ("The airplanes that the same model expects to have reached it by today.", "0.9"),
    "hazard_per_hour.life":
        ("The highest failure rate that any one airplane reaches before it retires.", "4.2E-5"),
    "hazard_per_hour.control":
        ("The highest failure rate that any one airplane reaches before it is corrected.",
         "3.5E-5"),
    "forecast_mtcp_days":
        ("The other tool's time for the fleet risk to reach the control program guideline.",
         "1,452"),
    "passenger_service":
        ("The control program's individual guidelines hold only for passenger service.",
         "No for freighters"),
    "affected_share":
        ("The share of this sub-fleet that carries a part from the bad batch.", "15%"),
    "batch_airplanes":
        ("If the airplanes are not known, all must be checked, which takes longer.",
         "Yes where records trace each part"),
    "batch_exposure":
        ("Whether the figure rests on the flying of the batch alone, or of every airplane.",
         "The whole sub-fleet, where events were divided by all its hours"),
    "not_detected":
        ("The chance that existing inspections miss the damage until it is unsafe.", "0.05"),
    "life.unit":
        ("What ages the part. Findings, growth times and thresholds are all in this unit.",
         "Flight cycles for fuselage fatigue"),
    "life.beta": ("How steeply failures rise with age. Above 1 is wear-out.", "4"),
    "growth_from_found":
        ("The time that a crack of the size found would take to reach accident size.", "5,000"),
    "growth_from_detectable":
        ("The time from the smallest detectable crack to accident size.", "12,000"),
    "life.gamma": ("An age before which no failure is possible.", "10,000"),
    "life.distribution":
        ("The shape of the curve that describes age at failure.", "Weibull for fatigue"),
    "life.fit":
        ("How the life is estimated from the findings.",
         "Weibayes where there are only a few cracks"),
    "life.eta":
        ("The age past any shift by which 63.2% have failed. It replaces the fit.", "120,000"),
    "life.mu": ("The natural logarithm of the median life, for a lognormal.", "11.5"),
    "life.sigma":
        ("The standard deviation of the natural logarithm of life, for a lognormal.", "0.3"),
    "name":
        ("What the comparison of programs and the reports call this action.",
         "Replace within 24 months"),
    "lead_days": ("The time from the analysis date until the compliance time starts.", "12 months"),
    "compliance_days": ("The time that operators are given once the AD is effective.", "24 months"),
    "threshold":
        ("The age before which an airplane need not comply, in the unit of age.", "30,000"),
    "development_days":
        ("The time that the manufacturer needs to design and approve the fix.", "9 months"),
    "rulemaking_days": ("The time to publish the AD and for it to take effect.", "6 months"),
    "concurrent":
        ("The longer of the two times then counts, and not their sum.",
         "an NPRM drafted while the fix is tested"),
    "parts_days": ("Any further time before parts and instructions reach operators.", "60 days"),
    "average_incorporation_days":
        ("When the average airplane is done, counted from the start of the compliance time.",
         "18 months"),
    "incorporation_per_day":
        ("How many airplanes are done a day, where shops or parts set the pace.", "1.5"),
    "prevents_second_accident":
        ("Applies the lower control program guideline to this action.",
         "the condition has already caused a catastrophic accident"),
    "inspection.interval":
        ("The age between one inspection of an airplane and its next, in the unit of age.",
         "3,500"),
    "inspection.pod": ("The chance that one inspection finds a crack that is there.", "70%"),
    "counted_in_nd":
        ("ND must hold only what would be found without this program, or it counts twice.",
         "No, where ND is for today's maintenance"),
    "crack_size.initial":
        ("The size at which the growth from detectable size starts, in any unit.", "0.05"),
    "crack_size.critical": ("The size that can cause the accident, in the same unit.", "2"),
    "crack_size.growth":
        ("How the size rises with age between the two.", "Exponential for most fatigue cracks"),
    "pod_curve.size": ("A crack size on the curve. List them from smallest to largest.", "0.25"),
    "pod_curve.pod": ("The chance that one inspection finds a crack of this size.", "90%"),
    "modification.within_days":
        ("The time allowed for it once the AD is effective. It is taken as done on the last day.",
         "2,190"),
    "modification.threshold":
        ("The age before which an airplane need not be modified, in the unit of age.", "50,000"),
    "remaining_risk":
        ("The fleet risk once this action is done, as a share of that without it.", "10%"),
    "remaining_individual_risk":
        ("The individual risk once it is done, as a share of that without it.", "50%"),
    "risk_incurred.fatalities":
        ("The fatalities that were expected from the earlier decision until now.", "0.8"),
    "weighted_events":
        ("The weighted events that were expected from the earlier decision until now.", "0.005"),
    "special_conditions.name":
        ("A circumstance that makes some flights riskier than the average one.",
         "Flight in severe icing"),
    "per_flight": ("The share of flights on which the circumstance arises.", "1/1,000"),
    "frequency_factor":
        ("How many times as likely the condition under study is on those flights.", "10"),
    "link":
        ("The name of the link that this circumstance makes more likely.",
         "The crew cannot land in time"),
    "special_conditions.p": ("That link's probability on those flights.", "0.5"),
    "subfleet": ("The name of the one sub-fleet that meets this circumstance.", "ACME 10P"),
    "latent_flights": ("The most flights for which it can go unnoticed.", "200"),
    "mel_flights": ("The most flights for which the MEL allows it.", "30"),
    "mel_probability": ("The share of cases in which the airplane is dispatched with it.", "50%"),
    "condition_present":
        ("Tick this only to raise a link on the flights that carry the condition.",
         "a backup that is more often needed while the fault is latent"),
    "observed_outcomes":
        ("The unsafe outcomes that have happened, to set beside those predicted.", "0"),
    "growth_from_moderate":
        ("The time for a crack to grow from moderate to accident size.", "8,000"),
    "comparison.beta": ("The Weibull shape for the six cases, if not the worksheet's.", "4"),
    "tara_not_detected":
        ("The chance that the damage is missed, read from TARA's flowcharts.", "0.1"),
    "tara_growth": ("The time from the crack found to TARA's unsafe condition A1.", "5,000"),
    "tara_retirement_age":
        ("The age at which the airplanes retire. With the growth, it sets PA1.", "60,000"),
    "tara_pa2": ("TARA's chance that condition A1 leads on to its next stage.", "0.1"),
}  # fmt: skip

for _key, _variable, _example in (
    ("by_period", "F", "2E-6"),
    ("cp_by_period", "CP", "0.01"),
    ("not_detected_by_period", "ND", "0.1"),
):
    for _period, _risk in (
        ("days_90", "the 90-day fleet risk"),
        ("control", "the control program's fleet risk"),
        ("individual", "the uncorrected individual risk"),
        ("control_individual", "the control program's individual risk"),
    ):
        HELP[f"{_key}.{_period}"] = (
            f"Replaces {_variable} in {_risk}, where it differs.",
            _example,
        )

for _outcome in ("breakup", "crash", "runway", "individual"):
    for _step in (3, 4):
        HELP[f"tara_{_outcome}_pa{_step}"] = (
            f"The conditional probability that TARA's tables give as PA{_step} for this outcome.",
            "0.1",
        )
