"""Help for the worksheet of an engine or APU analysis."""

HELP: dict[str, tuple[str, str]] = {
    "engines_per_airplane": ("The engines on one airplane that hold a suspect part.", "2"),
    "installation":
        ("The engine and airplane pairing. Open conditions with one name are added up.",
         "XT-40 on the ACME 10"),
    "parts_per_engine": ("How many of the suspect parts one engine holds.", "2"),
    "cycles_per_flight":
        ("The cycles of one flight, or its hours where hours drive the failure.", "2.5"),
    "fleet_life_years": ("When the forecast ends, if nothing else ends it first.", "25"),
    "hazard_ratios.level_3":
        ("The share of base events that have serious consequences, or worse.", "0.69"),
    "hazard_ratios.level_4":
        ("The share of base events that have severe consequences, or worse.", "0.3"),
    "hazard_ratios.level_5": ("The share of base events that are catastrophic.", "0.05"),
    "event_levels":
        ("The worst consequence that this past event had.", "3 for an uncontrolled fire"),
    "hazard_library":
        ("The kind of event, whose industry-wide counts then give the ratios.",
         "an uncontained fan disk"),
    "forecast.events": ("The part failures expected over the forecast if nothing is done.", "1.3"),
    "forecast.part_cycles":
        ("The cycles that all suspect parts will fly in that forecast.", "2,165,000"),
    "forecast.days": ("The time that the forecast covers, from the analysis date.", "8 years"),
    "control_events": ("The part failures expected before the control program is complete.", "0.2"),
    "control_part_cycles":
        ("The cycles that all suspect parts will fly under the control program.", "600,000"),
    "events_60_days":
        ("The part failures expected in the first 60 days, if nothing is done.", "0.05"),
    "part_cycles_60_days":
        ("The cycles that all suspect parts will fly in the first 60 days.", "90,000"),
    "experience.events":
        ("The failures that have really happened, to test the forecast against.", "2"),
    "experience.predicted":
        ("The failures that the same model expects to have happened by today.", "1.6"),
    "experience.part_cycles":
        ("The cycles that all suspect parts have flown to date.", "4,000,000"),
    "mtbf.cycles": ("The part cycles between failures, on average.", "2,000,000"),
    "mtbf.events":
        ("The failures within the exposure beside it, from which the MTBF follows.", "2"),
    "exposure_cycles":
        ("The cycles that all parts flew while those failures were counted.", "4,000,000"),
    "mtbf.parts": ("The suspect parts flying today.", "433"),
    "cycles_per_day": ("The cycles of an average part on an average day.", "4"),
    "remaining_cycles":
        ("The cycles that an average part will still fly if nothing is done.", "5,000"),
    "control_cycles": ("The cycles that an average part will fly before it is corrected.", "1,500"),
    "parts.cycles": ("The age today of the parts in this group.", "12,000"),
    "parts.count": ("How many parts are at that age.", "40"),
    "airplanes":
        ("An uploaded list whose rows give the parts' ages, with this condition's findings.",
         "the fleet's newest list"),
    "parts_per_row": ("How many suspect parts one row of the list stands for.", "2"),
    "list_unit": ("Which of the list's two ages drives this failure.", "Hours for a bearing"),
    "life_limit": ("The age at which a part must come off in any case.", "20,000"),
    "beta": ("How steeply the chance rises with age. Above 1 is wear-out, and 1 is random.", "3"),
    "eta": ("The cycles past any minimum by which 63.2% have come to it.", "30,000"),
    "gamma": ("The cycles before which it cannot happen.", "2,000"),
    "mu": ("The natural logarithm of the median, in cycles.", "9.2"),
    "sigma": ("The standard deviation of the natural logarithm of the cycles.", "0.4"),
    "cycles": ("The one number of cycles that it takes for every part.", "3,000"),
    "points.cycles": ("A number of cycles on the curve. They rise from row to row.", "10,000"),
    "points.probability":
        ("The share of parts that have come to it by then: 0 first, and 1 last.", "0.25"),
    "weibayes":
        ("Estimates the scale from the failures and the parts' ages, at the slope given.",
         "Yes with one or two failures"),
    "removed_parts.cycles": ("The age at which these parts left service.", "14,200"),
    "removed_parts.count": ("How many left service at that age.", "3"),
    "removed_parts.failed":
        ("Whether they failed, or were taken off sound.", "Yes for a fractured disk"),
    "removed_parts.date": ("The day on which they left service.", "2024-03-18"),
    "above_cycles": ("The age today from which a part must come off.", "10,000"),
    "within_cycles": ("The cycles that those parts may still fly.", "2,000"),
    "younger_parts":
        ("What happens to parts that reach that age only later.",
         "Exempt where the AD names today's old parts alone"),
    "same_engines":
        ("Parts that fly together add their risks on each flight.",
         "Yes for two disks of one engine"),
    "subpopulations.name": ("A group of parts with a life or a use of its own.", "Uncoated disks"),
    "assume_one_event":
        ("With no event yet, 0.693 is assumed. One is the more cautious choice.",
         "Yes where reporting is in doubt"),
    "risk_incurred.level_3":
        ("The level 3 or higher events expected from the earlier decision until now.", "0.14"),
    "risk_incurred.level_4":
        ("The level 4 or higher events expected from the earlier decision until now.", "0.06"),
    "risk_incurred.level_5":
        ("The level 5 events expected from the earlier decision until now.", "0.01"),
    "risk_incurred.events":
        ("The part failures expected from the earlier decision until now.", "0.2"),
    "crack_size.initial":
        ("The size of a crack that has just begun, in the unit of the POD curve.", "0.01"),
    "crack_size.critical":
        ("The size at which the part fractures, in the unit of the POD curve.", "0.5"),
    "crack_size.growth":
        ("How the crack goes from the first size to the second.", "Exponential for fatigue"),
    "replace_at_shop_visit":
        ("Whether a suspect part comes off when its engine is next in the shop.",
         "Yes for replacement at exposure"),
    "replacement":
        ("What is fitted in place of a part that comes off.",
         "The same suspect part, until a redesign exists"),
    "uncorrected_replacement":
        ("What is fitted in place of a failed or expired part if there is no AD.",
         "The same suspect part"),
    "inspection.first_in": ("The cycles from now until the first inspection.", "500"),
    "calibration.inspection.first_in":
        ("The age at which parts had their first inspection in the past.", "6,000"),
    "interval": ("The cycles from one inspection to the next.", "1,000"),
    "from_age": ("A part is not inspected until it is this old.", "8,000"),
    "pod": ("The chance that one inspection finds a crack that is there.", "90%"),
    "pod_curve.size": ("A crack size on the curve. They rise from row to row.", "0.05"),
    "pod_curve.pod": ("The chance that one inspection finds a crack of that size.", "90%"),
    "dual_independence":
        ("How far a second look is a fresh chance: 1 wholly, 0 not at all.", "0.5"),
    "candidates.name":
        ("What the comparison of programs calls this one.", "Inspect every 500 cycles"),
    "amoc":
        ("Tests whether this program is riskier than the control program.",
         "Yes for an operator's proposal"),
    "failures.date": ("The day of a past fracture.", "2024-03-18"),
    "failures.count": ("How many parts fractured on that day.", "1"),
    "cracks.date": ("The day on which a crack was found.", "2025-02-07"),
    "cracks.count": ("How many cracks were found on that day.", "2"),
    "rejected_actions.name": ("An action that was considered and passed over.", "Ground the fleet"),
    "rejected_actions.reason":
        ("Why the board is not asked to take it.", "The short-term guidelines are met without it"),
    "corrected.part_cycles": ("The cycles that all corrected parts will fly.", "20,000,000"),
    "corrected.events": ("The failures expected of corrected parts in that exposure.", "0.01"),
    "mtbf_cycles": ("The part cycles between failures of corrected parts, on average.", "2E9"),
    "dual_engine.rate": ("How often one engine shuts down for this cause.", "2E-6"),
    "thrust_loss_share": ("The share of part failures that shut the engine down.", "80%"),
    "up_to_cycles": ("The last age in the table of risk by age.", "20,000"),
    "staggered":
        ("Whether the engines of each airplane are known to differ in age.",
         "Yes where an AD requires it"),
}  # fmt: skip
