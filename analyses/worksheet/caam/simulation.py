"""The Monte Carlo simulation: its parts, lives, programs and calibration."""

from analyses.record.dotted_paths import join
from analyses.worksheet.caam.events import SAME_ENGINES
from analyses.worksheet.caam.pieces import (
    detection,
    forced_removal,
    inspection,
    life,
    population,
    switch,
)
from analyses.worksheet.common import crack_sizes, yes_or_no
from analyses.worksheet.layout import Field, Line, More, Node, Note, Option, Part2, Rows

_REPLACEMENTS = {"corrected": "A corrected part", "same": "The same suspect part"}
_COUNT = Field("count", "How many", "integer", blank="1")
_DATE = Field("date", "Date", "date")


def _lives(at: str) -> list[Node]:
    return [
        life(join(at, "initiation"), "Initiation"),
        life(join(at, "propagation"), "Propagation"),
    ]


def _removed(at: str) -> More:
    fields = [Field("cycles", "Cycles"), _COUNT, _DATE]
    return More.of(
        "Parts that have left service, for calibration",
        Note("Retired, cracked and failed parts alike, each with its cycles at removal."),
        Rows(join(at, "removed_parts"), "Removal", fields, columns=2),
    )


def _program(at: str) -> list[Node]:
    replacement = Field.choice(
        join(at, "replacement"), "What goes in", _REPLACEMENTS, blank="Default: a corrected part"
    )
    at_visit = yes_or_no(join(at, "replace_at_shop_visit"), "Replace at the next shop visit")
    return [
        Line.of(at_visit, replacement),
        forced_removal(join(at, "forced_removal")),
        More("On-wing inspection", inspection(join(at, "inspection"), "On wing", "now")),
        More.of("Inspection at shop visits", detection(join(at, "shop_inspection"), "In the shop")),
    ]


_SUBPOPULATION = [
    Line.of(Field("name", "Name", "text", wide=True, paragraph="9.2.1")),
    *population("", blank="As above"),
    More("Lives of its own", _lives("")),
    _removed(""),
]

_CRACK_SIZES = crack_sizes(
    "simulation", "Crack size at initiation", "Crack size at fracture", "Crack growth"
)
_NO_ACTION = Field.choice(
    "simulation.uncorrected_replacement",
    "What goes in when no action is taken",
    _REPLACEMENTS,
    blank="Default: as in the control program",
    wide=True,
)

_CANDIDATE = [
    Line.of(
        Field("name", "Name", "text", wide=True),
        yes_or_no("amoc", "Alternative method of compliance", "section 16"),
    ),
    *_program(""),
]

_PAST = "simulation.calibration"
_CALIBRATION: list[Node] = [
    Rows.of(f"{_PAST}.failures", "Failure", _DATE, _COUNT, columns=2),
    Rows.of(f"{_PAST}.cracks", "Crack found", _DATE, _COUNT, columns=2),
    More("Past on-wing inspection", inspection(f"{_PAST}.inspection", "Past on wing", "new")),
    More.of("Past shop inspection", detection(f"{_PAST}.shop_inspection", "Past in the shop")),
    More.of(
        "Inspection of parts that left service",
        detection(f"{_PAST}.removed_inspection", "Removed parts"),
    ),
]

SIMULATION = Option.of(
    "simulation",
    "By simulation",
    *population("simulation"),
    _removed("simulation"),
    More.of(
        "Sub-populations",
        Rows("simulation.subpopulations", "Sub-population", _SUBPOPULATION, boxed=True),
        SAME_ENGINES,
    ),
    Part2(["suspect_parts"]),
    Note("Initiation is the life to a crack, and propagation from then to fracture."),
    *_lives("simulation"),
    More.of("Scheduled shop visits", life("simulation.shop_visits", "Shop visit interval")),
    More.of("Crack sizes, for detection by size", _CRACK_SIZES),
    Line.of(
        Field("simulation.trials", "Trials", "integer", blank="10,000"),
        Field("simulation.seed", "Seed", "integer", blank="1"),
    ),
    Part2(["base_events"]),
    Note("The control program. Leave it blank for the uncorrected risk alone."),
    *_program("simulation"),
    More.of("Replacements when no action is taken", Line.of(_NO_ACTION)),
    More.of(
        "Candidate programs and alternative methods of compliance",
        Note("Each stands alone: it takes no measure from the control program."),
        Rows("simulation.candidates", "Candidate", _CANDIDATE, boxed=True),
    ),
    Part2(["program"]),
    switch(
        _PAST,
        "Calibration against experience (10.3)",
        [Option("no", "Leave out"), Option("yes", "Run", _CALIBRATION, sets={_PAST: {}})],
    ),
    Part2(["calibration"]),
    sets={"simulation": {}},
)
