"""The worksheet of an engine or APU analysis, in the order of AC 39-8A (draft) appendix E."""

from dataclasses import replace

from analyses.worksheet.caam import events, ratios, simulation
from analyses.worksheet.caam.pieces import life
from analyses.worksheet.common import closing, opening, yes_or_no
from analyses.worksheet.layout import Field, Line, More, Note, Option, Part2, Rows, Section, Switch
from analyses.worksheet.taram.what_if import SENSITIVITY, UNCERTAINTY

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
        "In a follow-on analysis these risk factors count against the control program and "
        "the time left (9.2.12). Give each level that has a hazard ratio."
    ),
    Line(
        [Field(f"risk_incurred.level_{n}", f"Incurred at level {n} or higher") for n in (3, 4, 5)]
    ),
    Line.of(
        Field("risk_incurred.events", "Base events incurred", blank="Not known"),
        Field("risk_incurred.since", "Date of that decision", "date"),
    ),
    Part2(["risk_incurred"]),
)

_EVENTS = Section.of(
    "events",
    "Base events and control program",
    Switch.of("base", "Forecast", *events.DIRECT, simulation.SIMULATION, events.SUBPOPULATIONS),
    More.of(
        "Where no event has happened yet",
        Line.of(yes_or_no("assume_one_event", "Assume 1 event, not 0.693")),
    ),
    _INCURRED,
    paragraph="9.2",
)

_REJECTED = Section.of(
    "rejected_actions",
    "Actions not taken",
    Note("Each candidate action that is passed over, simulated or not, and the reason."),
    Rows.of(
        "rejected_actions",
        "Action",
        Line.of(
            Field("name", "Name", "text", wide=True, suggest=r"^simulation\.candidates\.\d+\.name$")
        ),
        Field("reason", "Why it is not taken", "prose"),
        boxed=True,
    ),
    paragraph="9.2.8",
    folded=True,
)


def _study(section: Section) -> Section:
    note = Note("For an analysis with no simulation.")
    return replace(section, children=[note, *section.children], paragraph="10.6")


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

_DUAL = Option.of(
    "yes",
    "Calculate",
    Line.of(
        Field(
            "dual_engine.rate",
            "Shutdown rate",
            unit="per cycle",
            blank="From the base events",
        ),
        Field("dual_engine.thrust_loss_share", "Base events that lose thrust", blank="100%"),
        Field("dual_engine.up_to_cycles", "Tabulate to age", unit="cycles", blank="The life limit"),
        yes_or_no("dual_engine.staggered", "Engines are staggered in age"),
    ),
    More.of("An age at shutdown of its own", life("dual_engine.life", "Age at shutdown")),
    sets={"dual_engine": {}},
)

# Not folded: asking for it takes no field, and a fold stays shut until a field is filled.
_DUAL_ENGINE = Section.of(
    "dual_engine",
    "Dual-engine risk",
    Switch.of("dual", "Loss of two engines on one flight", Option("no", "Leave out"), _DUAL),
    Part2(["dual_engine"]),
    paragraph="11.2",
)

LAYOUT = (
    opening(),
    _INSTALLATION,
    ratios.SECTION,
    _EVENTS,
    _REJECTED,
    _CORRECTED,
    _DUAL_ENGINE,
    _study(SENSITIVITY),
    _study(UNCERTAINTY),
    closing("risk_factors"),
)
