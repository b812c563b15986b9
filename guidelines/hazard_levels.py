"""What each CAAM hazard level means, summarized to have at hand while classifying events.

The cited paragraphs govern. This module must not import Django.
"""

from typing import NamedTuple


class Criterion(NamedTuple):
    text: str
    paragraph: str = ""


class HazardLevel(NamedTuple):
    level: int
    name: str
    criteria: tuple[Criterion, ...]  # any one of them puts an event at this level
    citation: str


_COURSE = "FAA Risk Analysis Correspondence Course, part 7"
_APPENDIX_B = "AC 39-8A (draft), appendix B"

RULES = (
    Criterion("Grade what the event did, not the worst that it might have done.", "B.2, B.6.1"),
    Criterion(
        "Leave out later harm, such as evacuation injuries, or a hull lost because nobody was "
        "there to fight the fire.",
        "B.2, B.4.2",
    ),
    Criterion("Levels 0, 1 and 2 all count alike in a hazard ratio.", "B.2"),
)

LEVELS = (
    HazardLevel(0, "Below level 3, not graded further", (
        Criterion("The base event happened, and met none of the criteria of levels 3 to 5.", "B.2"),
    ), _APPENDIX_B),
    HazardLevel(1, "Minor", (
        Criterion("Debris escaped, but damaged only its own nacelle or APU area."),
        Criterion("Power changed by itself, or an engine shut down, past V1 and under 3,000 feet."),
        Criterion("Several engines faltered briefly, then ran normally to the end of the flight."),
        Criterion("A propeller feathered by itself, or shed parts that harmed nothing else."),
        Criterion("Loads were excessive."),
    ), _COURSE),
    HazardLevel(2, "Significant", (
        Criterion("Primary structure was nicked, dented or slightly holed."),
        Criterion("The cabin lost pressure slowly."),
        Criterion("The airplane's own systems put a fire out."),
        Criterion("Fuel leaked faster than it drained, in a fire zone or near ignition."),
        Criterion("Injuries, or impairment from smoke or fumes, were minor."),
        Criterion("Several engines were affected and one stayed shut down, but the airplane could "
                  "hold 1,000 feet over the terrain on its route."),
        Criterion("A takeoff was rejected at high speed, about 100 knots or more."),
        Criterion("An engine, inlet or reverser part came off in flight and did little damage."),
        Criterion("A reverser partly deployed, or propeller pitch misbehaved, with control and "
                  "primary structure intact."),
    ), _COURSE),
    HazardLevel(3, "Serious", (
        Criterion("Damage reduced the strength of primary structure, or how the airplane flies, "
                  "and calls for a major repair. Damage to only the engine, its mounts, landing "
                  "gear, flaps or wing tips usually does not count.", "B.3.1.1"),
        Criterion("Damage to an unrelated system threatened the flight or landing.", "B.3.1.2"),
        Criterion("Damage to another engine cost much thrust or made the crew throttle it back.",
                  "B.3.1.3"),
        Criterion("Fire left its zone and reached the wing, fuselage or flammable material, or a "
                  "tailpipe fire damaged structure or a control surface.", "B.3.2"),
        Criterion("The cabin lost pressure rapidly.", "B.3.3"),
        Criterion("More than one engine's thrust was lost for the rest of the flight.", "B.3.4"),
        Criterion("More than one engine's thrust was lost for a time. A passing loss of all power "
                  "counts under 10,000 feet above ground, or if it cost over 5,000 feet.", "B.3.5"),
        Criterion("Control of the airplane was impaired, however briefly, beyond what ordinary "
                  "crew inputs correct.", "B.3.5.1"),
        Criterion("Smoke or fumes kept the crew from seeing instruments or doing their work.",
                  "B.3.5.2"),
        Criterion("A fuel leak led to a low-fuel priority call or mayday, or to landing under "
                  "reserves; or debris holed a tank or line by over two square inches.", "B.3.5.3"),
    ), _APPENDIX_B),
    HazardLevel(4, "Severe", (
        Criterion("The airplane could not fly on and had to land. A turnback or diversion to an "
                  "airport of the crew's choice does not count.", "B.4.1"),
        Criterion("The hull was lost with people aboard. A write-off for cost alone does not "
                  "count.", "B.4.2"),
        Criterion("Someone was seriously injured or killed, as 5.11 defines those.", "B.4.2.1"),
    ), _APPENDIX_B),
    HazardLevel(5, "Catastrophic", (
        Criterion("Several people were killed, most often with the airplane destroyed.", "B.5"),
    ), _APPENDIX_B),
)  # fmt: skip
