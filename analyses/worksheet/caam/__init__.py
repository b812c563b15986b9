"""The worksheet of an engine or APU analysis, in the order of AC 39-8A (draft) appendix E."""

from analyses.worksheet.caam import events, ratios, simulation
from analyses.worksheet.caam.pieces import life
from analyses.worksheet.common import closing, opening
from analyses.worksheet.layout import (
    Field,
    Layout,
    Line,
    More,
    Node,
    Note,
    Option,
    Part2,
    Section,
    Switch,
)

_INSTALLATION = Section.of(
    "installation",
    "Installation",
    Line.of(
        Field(
            "engines_per_airplane",
            "Engines per airplane",
            "integer",
            blank="Give 1 for an APU",
        ),
        Field(
            "installation",
            "Installation name",
            "text",
            paragraph="section 14",
            blank="Conditions with one name are added up",
            wide=True,
        ),
    ),
    More.of(
        "Several parts per engine, failure by hours, or another fleet life",
        Line.of(
            Field("parts_per_engine", "Suspect parts per engine", "integer", blank="1"),
            Field("cycles_per_flight", "Cycles per flight", blank="1"),
            Field("fleet_life_years", "Fleet life", unit="years", blank="20"),
        ),
        Note(
            "For a failure driven by hours, read hours wherever this worksheet says "
            "cycles, and give the mean flight time as cycles per flight."
        ),
    ),
    Part2(["installation"]),
    paragraph="AC 39-8A (draft) 9.2.2.3",
)

_INCURRED = More.of(
    "Risk already run since an earlier decision",
    Note(
        "In a follow-on analysis these risk factors stay counted against the short-term "
        "guidelines (9.2.12). Give each level that has a hazard ratio, and its source under "
        "base events."
    ),
    Line(
        [Field(f"risk_incurred.level_{n}", f"Incurred at level {n} or higher") for n in (3, 4, 5)]
    ),
    Line.of(
        Field("risk_incurred.events", "Base events incurred", blank="Not known"),
        Field("risk_incurred.since", "Date of that decision", "date"),
    ),
)

_EVENTS = Section.of(
    "events",
    "Base events and control program",
    Switch.of("base", "Forecast", *events.DIRECT, simulation.SIMULATION, events.SUBPOPULATIONS),
    _INCURRED,
    paragraph="9.2",
)

_CORRECTED = Section.of(
    "corrected",
    "Corrected fleet",
    Note("The risk once the final action is in. Give the events or the MTBF."),
    Line.of(
        Field("corrected.part_cycles", "Exposure", unit="part cycles"),
        Field("corrected.events", "Base events", symbol="E"),
        Field("corrected.mtbf_cycles", "MTBF", unit="cycles"),
    ),
    Part2(["corrected"]),
    paragraph="section 13",
    folded=True,
)

_DUAL: list[Node] = [
    Line.of(
        Field(
            "dual_engine.rate",
            "Shutdown rate",
            unit="per engine cycle",
            blank="From the base events",
        ),
        Field("dual_engine.thrust_loss_share", "Base events that lose thrust", blank="100%"),
        Field("dual_engine.up_to_cycles", "Tabulate to age", unit="cycles", blank="The life limit"),
    ),
    More.of("An age at shutdown of its own", life("dual_engine.life", "Age at shutdown")),
]

# Not folded: asking for it takes no field, and a fold stays shut until a field is filled.
_DUAL_ENGINE = Section.of(
    "dual_engine",
    "Dual-engine risk",
    Switch.of(
        "dual",
        "Loss of two engines on one flight",
        Option("no", "Leave out"),
        Option("yes", "Calculate", _DUAL, sets={"dual_engine": {}}),
    ),
    Part2(["dual_engine"]),
    paragraph="11.2",
)

LAYOUT: Layout = (
    opening(),
    _INSTALLATION,
    ratios.SECTION,
    _EVENTS,
    _CORRECTED,
    _DUAL_ENGINE,
    closing("risk_factors"),
)
