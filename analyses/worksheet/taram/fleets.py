"""Sub-fleets: their utilization, occupants, and size over time."""

from analyses.worksheet.common import days_ahead, yes_or_no
from analyses.worksheet.layout import Field, Line, More, Note, Option, Part2, Rows, Section, Switch
from analyses.worksheet.taram.occurrence import OWN_FREQUENCY

_IDENTITY = Line.of(
    Field("name", "Sub-fleet name", "text", paragraph="6.7"),
    Field("exposed_occupants", "Exposed occupants", symbol="EO", paragraph="6.13"),
    Field("hours_per_day", "Hours per day", symbol="U", paragraph="6.6"),
    Field("cycles_per_day", "Cycles per day", symbol="U", blank="To count flights"),
)

_SUMMARY = Option.of(
    "summary",
    "Summary figures",
    Line.of(
        Field("summary.airplanes_now", "Airplanes now", symbol="Σ_90", paragraph="6.7"),
        Field("summary.average_airplanes", "Average over the fleet's life", symbol="Σ"),
        days_ahead("summary.life_days", "Remaining life", symbol="T", paragraph="6.8.2"),
    ),
)

_CURVE = Option.of(
    "curve",
    "Size over time",
    Note("Start at day 0. The size runs straight between points, and is 0 after the last."),
    Rows.of(
        "size_by_day",
        "Point",
        Line.of(
            Field("0", "Days from the analysis date", since="as_of"),
            Field("1", "Airplanes", symbol="Σ"),
        ),
    ),
)

_LIST = Option.of(
    "list",
    "A list of airplanes",
    Field("airplanes", "Airplane list and findings", "airplanes", wide=True),
    Line.of(
        Field(
            "retirement.years",
            "Retirement age",
            unit="years",
            paragraph="6.8.2",
            blank="35",
        ),
        days_ahead("retirement.overdue_days", "Airplanes past a limit keep flying"),
    ),
    More.of(
        "Other limits, future production, or its own life",
        Field(
            "own_life",
            "Fit its life to its own findings, apart from the other sub-fleets",
            "flag",
            help=(
                "For a sub-fleet whose design or use makes it crack sooner or later than the rest.",
                "On for the airplanes of a coastal base",
            ),
        ),
        Line.of(
            Field("retirement.cycles", "Retirement age", unit="cycles"),
            Field("retirement.hours", "Retirement age", unit="hours"),
            Field("retirement.lov_cycles", "Limit of validity", unit="cycles"),
            Field("retirement.lov_hours", "Limit of validity", unit="hours"),
        ),
        Field("retirement.ignore_years", "Retire by cycles or hours only", "flag"),
        Line.of(
            Field(
                "production.airplanes",
                "Airplanes to be built",
                "integer",
                paragraph="6.7",
            ),
            days_ahead("production.first_day", "Deliveries start in", blank="0"),
            days_ahead("production.last_day", "Deliveries end in"),
        ),
    ),
)

_FORECAST = Option.of(
    "forecast",
    "DA and hazards from another tool",
    Line.of(
        Field(
            "forecast.defect_airplanes.life",
            "Defect airplanes",
            symbol="DA",
            paragraph="7.3",
        ),
        Field("forecast.defect_airplanes.days_90", "Defect airplanes, 90 days", symbol="DA_90"),
        Field("forecast.defect_airplanes.control", "Defect airplanes, control", symbol="DA_C"),
    ),
    Line.of(
        Field(
            "forecast.hazard_per_hour.life",
            "Largest hazard",
            symbol="h_I",
            unit="per flight hour",
            paragraph="7.4",
        ),
        Field(
            "forecast.hazard_per_hour.control",
            "Largest hazard, control",
            symbol="h_CI",
            unit="per flight hour",
        ),
    ),
    More.of(
        "Fleet size and past DA",
        Line.of(
            Field("forecast.airplanes_now", "Airplanes now", symbol="Σ"),
            days_ahead("forecast.life_days", "Remaining life", symbol="T"),
            Field("forecast.defect_airplanes.past", "DA to date", paragraph="6.14.11"),
        ),
    ),
)


def _period(key: str, label: str, subscript: str, *, wear_out: bool) -> Line:
    fields = [
        Field(f"{key}.hours_per_day", f"Hours per day, {label}", symbol=f"U_{subscript}"),
        Field(f"{key}.cycles_per_day", f"Cycles per day, {label}", symbol=f"U_{subscript}"),
        Field(f"{key}.airplanes", f"Airplanes, {label}", symbol=f"Σ_{subscript}"),
    ]
    return Line(fields[:2] if wear_out else fields)


def _batch(*, wear_out: bool) -> tuple[Line, Note]:
    unanswered = {"blank": "Not answered", "wide": True}
    questions = Line.of(
        Field("affected_share", "Share with the bad batch", paragraph="6.9.1", blank="100%"),
        Field.choice(
            "batch_airplanes",
            "Do you know which airplanes carry it?",
            {"known": "Yes, by serial number", "unknown": "No, all must be checked"},
            **unanswered,
        ),
        Field.choice(
            "batch_exposure",
            f"Whose flying does {'the life or DA' if wear_out else 'F'} describe?",
            {"batch": "Only the batch's airplanes", "whole_fleet": "The whole sub-fleet"},
            **unanswered,
        ),
    )
    whole = (
        "A life or DA of the whole sub-fleet already holds the batch, so give no share with it."
        if wear_out
        else "An F of the whole sub-fleet is divided by the share, to give that of the batch."
    )
    return questions, Note(
        "Answer both for a share below 100%. If all must be checked, all wait their turn at an "
        f"incorporation rate. {whole}"
    )


def _rare(*, wear_out: bool) -> More:
    own = Field("not_detected", "Its own", symbol="ND", blank="The same")
    service = yes_or_no("passenger_service", "Commercial passenger service", "C.2.9", "yes")
    return More.of(
        "Freighters, batch problems, or values by period",
        Line.of(service, *([own] if wear_out else [])),
        *_batch(wear_out=wear_out),
        _period("days_90", "90 days", "90", wear_out=wear_out),
        _period("control", "control program", "C", wear_out=wear_out),
    )


_MTCP = More.of(
    "MTCP from another tool",
    Line.of(days_ahead("forecast_mtcp_days", "MTCP that the tool gave", paragraph="6.14.6.2")),
    Part2(["forecast_mtcp"]),
)


def _section(*forms: Option, wear_out: bool) -> Section:
    row = (_IDENTITY, Switch.of("form", "Given as", *forms), _rare(wear_out=wear_out))
    return Section.of(
        "fleet",
        "Affected airplanes",
        Rows.of("subfleets", "Sub-fleet", *row, *([] if wear_out else [OWN_FREQUENCY]), boxed=True),
        *([_MTCP] if wear_out else []),
        Part2(["airplanes", "utilization", "fleet_size", "time", "exposed_occupants"]),
        paragraph="6.6 to 6.8",
    )


CONSTANT_RATE = _section(_SUMMARY, _CURVE, _LIST, wear_out=False)
WEAR_OUT = _section(_LIST, _FORECAST, wear_out=True)
