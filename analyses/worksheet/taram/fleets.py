"""Sub-fleets: their utilization, occupants, and size over time."""

from analyses.worksheet.layout import (
    Field,
    Line,
    More,
    Node,
    Note,
    Option,
    Part2,
    Rows,
    Section,
    Switch,
)
from analyses.worksheet.taram.occurrence import OWN_FREQUENCY

_IDENTITY = Line(
    [
        Field("name", "Sub-fleet name", "text", paragraph="6.7"),
        Field("exposed_occupants", "Exposed occupants", symbol="EO", paragraph="6.13"),
        Field("hours_per_day", "Hours per day", symbol="U", paragraph="6.6"),
        Field("cycles_per_day", "Cycles per day", symbol="U", blank="Where needed"),
    ]
)

_SUMMARY = Option(
    "summary",
    "Summary figures",
    [
        Line(
            [
                Field("summary.airplanes_now", "Airplanes now", symbol="Σ_90", paragraph="6.7"),
                Field("summary.average_airplanes", "Average over the fleet's life", symbol="Σ"),
                Field(
                    "summary.life_days",
                    "Remaining life",
                    symbol="T",
                    unit="days",
                    paragraph="6.8.2",
                ),
            ]
        )
    ],
)

_CURVE = Option(
    "curve",
    "Size over time",
    [
        Note("Start at day 0. The size runs straight between points, and is 0 after the last."),
        Rows(
            "size_by_day",
            "Point",
            [
                Line(
                    [Field("0", "Days from the analysis date"), Field("1", "Airplanes", symbol="Σ")]
                )
            ],
        ),
    ],
)

_LIST = Option(
    "list",
    "A list of airplanes",
    [
        Field("airplanes", "Airplane list and findings", "airplanes", wide=True),
        Line(
            [
                Field(
                    "retirement.years",
                    "Retirement age",
                    unit="years",
                    paragraph="6.8.2",
                    blank="35",
                ),
                Field("retirement.overdue_days", "Airplanes past a limit keep flying", unit="days"),
            ]
        ),
        More(
            "Other limits, or future production",
            [
                Line(
                    [
                        Field("retirement.cycles", "Retirement age", unit="cycles"),
                        Field("retirement.hours", "Retirement age", unit="hours"),
                        Field("retirement.lov_cycles", "Limit of validity", unit="cycles"),
                        Field("retirement.lov_hours", "Limit of validity", unit="hours"),
                    ]
                ),
                Field("retirement.ignore_years", "Retire by cycles or hours only", "flag"),
                Line(
                    [
                        Field(
                            "production.airplanes",
                            "Airplanes to be built",
                            "integer",
                            paragraph="6.7",
                        ),
                        Field(
                            "production.first_day", "Deliveries start in", unit="days", blank="0"
                        ),
                        Field("production.last_day", "Deliveries end in", unit="days"),
                    ]
                ),
            ],
        ),
    ],
)

_FORECAST = Option(
    "forecast",
    "DA and hazards from another tool",
    [
        Line(
            [
                Field(
                    "forecast.defect_airplanes.life",
                    "Defect airplanes",
                    symbol="DA",
                    paragraph="7.3",
                ),
                Field(
                    "forecast.defect_airplanes.days_90", "Defect airplanes, 90 days", symbol="DA_90"
                ),
                Field(
                    "forecast.defect_airplanes.control", "Defect airplanes, control", symbol="DA_C"
                ),
            ]
        ),
        Line(
            [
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
            ]
        ),
        More(
            "Fleet size and past DA",
            [
                Line(
                    [
                        Field("forecast.airplanes_now", "Airplanes now", symbol="Σ"),
                        Field("forecast.life_days", "Remaining life", symbol="T", unit="days"),
                        Field("forecast.defect_airplanes.past", "DA to date", paragraph="6.14.11"),
                    ]
                )
            ],
        ),
    ],
)


def _period(key: str, label: str, subscript: str, *, wear_out: bool) -> Line:
    fields = [
        Field(f"{key}.hours_per_day", f"Hours per day, {label}", symbol=f"U_{subscript}"),
        Field(f"{key}.cycles_per_day", f"Cycles per day, {label}", symbol=f"U_{subscript}"),
        Field(f"{key}.airplanes", f"Airplanes, {label}", symbol=f"Σ_{subscript}"),
    ]
    return Line(fields[:2] if wear_out else fields)


def _rare(*, wear_out: bool) -> More:
    own = Field("not_detected", "Its own", symbol="ND", blank="The same")
    service = Field(
        "passenger_service",
        "Commercial passenger service",
        "choice",
        paragraph="C.2.9",
        choices={True: "Yes", False: "No"},
        blank="Default: yes",
    )
    batch = Field("affected_share", "Share with the bad batch", paragraph="6.9.1", blank="100%")
    return More(
        "Freighters, batch problems, or values by period",
        [
            Line([service, batch, *([own] if wear_out else [])]),
            _period("days_90", "90 days", "90", wear_out=wear_out),
            _period("control", "control program", "C", wear_out=wear_out),
        ],
    )


def _section(row: list[Node], *extra: Node) -> Section:
    return Section(
        "fleet",
        "Affected airplanes",
        [
            Rows("subfleets", "Sub-fleet", [_IDENTITY, *row], boxed=True),
            *extra,
            Part2(["airplanes", "utilization", "fleet_size", "time", "exposed_occupants"]),
        ],
        paragraph="6.6 to 6.8",
    )


CONSTANT_RATE = _section(
    [Switch("form", "Given as", [_SUMMARY, _CURVE, _LIST]), _rare(wear_out=False), OWN_FREQUENCY]
)
WEAR_OUT = _section(
    [Switch("form", "Given as", [_LIST, _FORECAST]), _rare(wear_out=True)],
    More(
        "MTCP from another tool",
        [
            Line(
                [
                    Field(
                        "forecast_mtcp_days",
                        "MTCP that the tool gave",
                        unit="days",
                        paragraph="6.14.6.2",
                    )
                ]
            )
        ],
    ),
)
