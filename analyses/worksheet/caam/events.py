"""The forecasts of base events that need no simulation."""

from dataclasses import replace

from analyses.worksheet.caam.pieces import forced_removal, life, population
from analyses.worksheet.common import days_ahead, yes_or_no
from analyses.worksheet.layout import Field, Line, More, Node, Note, Option, Part2, Rows, Switch


def _experience(*more: Field, blank: str = "") -> More:
    events = Field("experience.events", "Base events that have happened", "integer", blank=blank)
    return More.of("Calibration against experience (10.3)", Line.of(events, *more))


SAME_ENGINES = Line.of(
    Field.choice(
        "same_engines",
        "The sub-populations fly in the same engines",
        {True: "Yes: their risks per flight add", False: "No: the highest is judged"},
        paragraph="9.2.1",
        blank="Not said",
        wide=True,
    )
)

_ENTERED: list[Node] = [
    Line.of(
        Field("forecast.events", "Uncorrected base events", symbol="E", paragraph="9.2.2.1"),
        Field("forecast.part_cycles", "Exposure", unit="part cycles", paragraph="9.2.2.3"),
        days_ahead("forecast.days", "Length of the forecast", blank="Not known"),
    ),
    Line.of(
        Field("forecast.control_events", "Control program base events", blank="No program"),
        Field("forecast.control_part_cycles", "Control program exposure", unit="part cycles"),
    ),
    More.of(
        "The first 60 days, where they are known",
        Line.of(
            Field("forecast.events_60_days", "Base events in 60 days", paragraph="11.3"),
            Field("forecast.part_cycles_60_days", "Exposure in 60 days", unit="part cycles"),
        ),
    ),
    _experience(Field("experience.predicted", "Base events that the model predicts to date")),
]

_MTBF: list[Node] = [
    Line.of(
        Field("mtbf.cycles", "MTBF", unit="cycles"),
        Field("mtbf.events", "Events to date", blank="If no MTBF is given"),
        Field("mtbf.exposure_cycles", "Exposure to date", unit="part cycles"),
    ),
    Line.of(
        Field("mtbf.parts", "Parts in service", symbol="N"),
        Field("mtbf.cycles_per_day", "Cycles per day", symbol="U"),
        Field("mtbf.remaining_cycles", "Average left", unit="cycles", blank="The fleet life"),
        Field("mtbf.control_cycles", "Average until corrected", unit="cycles", blank="No program"),
    ),
    _experience(Field("experience.part_cycles", "Flown to date", unit="part cycles")),
]

_LIFE: list[Node] = [
    *population("life"),
    life("life.distribution", "Age at failure"),
    More.of(
        "Weibayes, and parts that have left service (E.2.2)",
        Note(
            "For Weibayes, give the slope and leave the scale blank. Failed parts here and "
            "cracked rows of the fleet list are its failures, and all other parts its suspensions."
        ),
        Line.of(yes_or_no("life.weibayes", "Fit the scale by Weibayes")),
        Rows.of(
            "life.removed_parts",
            "Removal",
            Field("cycles", "Cycles"),
            Field("count", "How many", "integer", blank="1"),
            yes_or_no("failed", "Failed"),
            columns=2,
        ),
    ),
    forced_removal("life.forced_removal"),
    _experience(blank="Failed and cracked parts"),
]

_FORMS = [
    Option("forecast", "Entered", _ENTERED, sets={"forecast": {}}),
    Option("mtbf", "From an MTBF", _MTBF, sets={"mtbf": {}}),
    Option("life", "From a life distribution", _LIFE, sets={"life": {}}),
]
# Every way of forecasting holds all of these, so that changing it loses no justification.
_PART2 = Part2(["suspect_parts", "base_events", "program", "calibration"])

DIRECT = [replace(option, children=[*option.children, _PART2]) for option in _FORMS]

SUBPOPULATIONS = Option.of(
    "subpopulations",
    "By sub-population",
    Note("Risk factors add. So does risk per flight, if the parts fly together (9.2.1)."),
    SAME_ENGINES,
    Rows.of(
        "subpopulations",
        "Sub-population",
        Line.of(Field("name", "Name", "text", wide=True)),
        Switch("base", "Forecast", _FORMS),
        boxed=True,
    ),
    _PART2,
    sets={"subpopulations": []},
)
