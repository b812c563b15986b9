"""What each forecast counts, and what it takes for granted. Frozen with the forecast."""

from analyses.engine.monitoring.forecast import Count
from analyses.engine.results import figure
from analyses.engine.taram.schema import TaramAnalysis

ENGINE_CHANGED = (
    "The installed engine does not give the approved results for this version, so no forecast "
    "was tabulated. Reports are recorded, but neither findings nor risk are judged."
)
CAAM_UNTIMED = (
    "The analysis gives a number of events but not when they fall, so reports are recorded but "
    "neither findings nor risk are judged. A forecast needs its days, and an MTBF its utilization."
)
CAAM_LATENESS = (
    "Parts done on time carry the approved program's risk, and parts done late the uncorrected "
    "risk until they are done. Being early earns no credit. Per-flight risk is not monitored."
)
_ANY_SIZE = "Cracks of any size"


def taram_counts(model: TaramAnalysis, has_sizes: bool, remaining: float) -> list[Count]:
    if model.method == "constant_rate":
        label = "Occurrences"
        meaning = "F × the exposure of airplanes not yet done. It counts the condition itself, "
        meaning += "not its unsafe outcomes."
    else:
        label = "Accident-size damage"
        meaning = "ND × DA on airplanes not yet done: damage that reaches accident size unfound."
        if not has_sizes:
            meaning += " Smaller cracks are recorded but not judged: DA from another tool says "
            meaning += "nothing of them."
    left = "none, so even one raises a flag"
    if remaining:
        left = f"{figure(100 * remaining)}% of the rate"
    inspection = model.control_program and model.control_program.inspection
    if inspection:
        left = "ND × the damage that every inspection misses"
    counts = [
        Count(key="before", label=f"{label} before the action", fields=["events"], meaning=meaning),
        Count(
            key="after",
            label=f"{label} after the action",
            fields=["events_after"],
            meaning=f"The analysis takes the action to leave {left}.",
        ),
    ]
    if inspection:
        meaning = (
            "What the first inspection and its repeats find at their POD, what maintenance finds, "
            "and accident-size damage."
        )
        fields = ["cracks", "events", "events_after"]
        return [Count(key="damage", label=_ANY_SIZE, fields=fields, meaning=meaning), *counts]
    return [_damage(model), *counts] if has_sizes else counts


def _damage(model: TaramAnalysis) -> Count:
    life = model.life
    assert life is not None
    growth = max(life.growth_from_detectable, life.growth_from_found)
    if growth:
        meaning = (
            f"This is not DA: the program's inspection sees a crack {figure(growth)} {life.unit} "
            "before accident size. Each airplane done is taken to be inspected once, with nothing "
            "missed. On the others, maintenance finds the share 1 − ND."
        )
    else:
        meaning = (
            "The analysis gives no growth time, so this is DA and every crack counts as accident "
            "size. If the cracks found are much smaller, the analysis needs growth times."
        )
    fields = ["cracks", "events"]
    return Count(key="damage", label=_ANY_SIZE, fields=fields, meaning=meaning)


def taram_notes(model: TaramAnalysis, has_threshold: bool, has_interim: bool) -> list[str]:
    notes = [
        "Airplanes that are not reported by serial are taken to be done in the order in which they "
        "reach the threshold. Those that retire short of it are not in the fleet to be done, and "
        "their risk counts in full."
        if has_threshold
        else "Airplanes that are not reported by serial are taken to be typical of the rest. If "
        "the oldest or busiest of them are left to the last, the risk is higher than shown."
    ]
    action = model.control_program
    if action and action.inspection:
        notes.append(
            "An airplane is done at its first inspection. Its repeats and any terminating "
            "modification are taken to be on time, so late ones show only in the findings."
        )
    if action and (action.remaining_risk or action.inspection):
        notes.append(
            "As in the worksheet, the residual risk of airplanes already done is not control "
            "program risk. A follow-on analysis counts it as risk incurred."
        )
    if model.life and model.life.hidden_damage:
        notes.append(
            "Like DA, the forecast takes no airplane to be past accident size on the analysis "
            "date, though the fit for hidden damage allows it. Any that are found so count "
            "against the forecast, since the approved risk leaves them out."
        )
    if has_interim:
        notes.append(
            "The interim action is taken to be on time. It lowers the risk, but not the forecast "
            "of findings."
        )
    if any(subfleet.forecast for subfleet in model.subfleets):
        notes.append("DA from another tool is known on a few days, and drawn straight between.")
    return notes


def caam_counts(has_cracks: bool) -> list[Count]:
    meaning = "Base events of any hazard level, given how many parts have been done."
    if not has_cracks:
        meaning += " Cracks are recorded but not judged: this forecast gives none to compare."
    events = Count(key="all", label="Base events", fields=["events"], meaning=meaning)
    cracks = Count(
        key="cracks",
        label="Cracks found",
        fields=["cracks"],
        meaning="The share that the simulated inspections find before fracture, of the cracks in "
        "the parts done.",
    )
    return [cracks, events] if has_cracks else [events]
