"""The control program, an interim action before it, and the candidates to compare it with."""

from functools import partial
from typing import Any

from analyses.record.dotted_paths import join
from analyses.worksheet.common import age
from analyses.worksheet.layout import (
    Field,
    Kind,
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
from analyses.worksheet.taram.inspections import inspections


def _action(key: str, *, threshold: bool, interim: bool = False) -> list[Node]:
    def field(name: str, label: str, kind: Kind = "number", **more: Any) -> Field:
        return Field(join(key, name), label, kind, **more)

    days = partial(field, unit="days")
    lead = days("lead_days", "Lead time", since="as_of")
    compliance = [days("compliance_days", "Compliance time", paragraph="6.8.4", since="lead")]
    if threshold:
        compliance.append(
            age(join(key, "threshold"), "Threshold age", paragraph="7.3.1.4", blank="None")
        )
    stages = [
        days("development_days", "Development", since="as_of"),
        days("rulemaking_days", "Rulemaking"),
    ]
    concurrent = field(
        "concurrent", "Development and rulemaking overlap", "flag", paragraph="C.1.4.2"
    )
    residual = Line.of(
        field("remaining_risk", "Share of the fleet risk left after it", paragraph="6.14.9"),
        field("remaining_individual_risk", "Share of the individual risk left", blank="The same"),
    )
    rare: list[Node] = [
        Line.of(
            days("parts_days", "Further wait for parts", blank="0"),
            days(
                "average_incorporation_days",
                "Average incorporation",
                blank="Half the compliance time",
                since="lead",
            ),
            field("incorporation_per_day", "Or airplanes done per day"),
        ),
        field(
            "prevents_second_accident",
            "It is to prevent a second catastrophic accident",
            "flag",
            paragraph="table 3, note 3",
        ),
        Note(
            "The lower guideline then applies to this action, and not to any other."
            + " MTCP takes it too." * bool(key)
        ),
    ]
    name = field("name", "Name of the program", "text", wide=True)
    return [
        *([] if key else [name]),
        Switch.of(
            f"{key}_lead",
            "Time before the compliance time starts",
            Option.of("lead", "One lead time", Line.of(lead, *compliance)),
            Option.of(
                "stages", "Development and rulemaking", Line.of(*stages, *compliance), concurrent
            ),
        ),
        *([residual] if interim else []),
        *([inspections(key)] if threshold else []),
        More.of(
            "Incorporation rate, second accident" + ("" if interim else ", or residual risk"),
            *rare,
            *([] if interim else [residual]),
            *([name] if key else []),
        ),
    ]


_INCURRED = More.of(
    "Risk already run since an earlier decision",
    Note("In a follow-on analysis this stays counted against the control program guideline."),
    Line.of(
        Field("risk_incurred.fatalities", "Fatalities"),
        Field("risk_incurred.weighted_events", "Weighted events"),
        Field("risk_incurred.since", "Date of that decision", "date"),
    ),
    Part2(["risk_incurred"]),
)


def control_program(*, wear_out: bool) -> Section:
    return Section.of(
        "control",
        "Control program",
        Note("Leave this blank, with its Part 2 rows, where no corrective action is proposed."),
        *_action("control_program", threshold=wear_out),
        More.of(
            "Interim action",
            Note("It is judged on its own, with or without a final program above."),
            *_action("interim_action", threshold=False, interim=True),
            Part2(["interim_action"]),
        ),
        _INCURRED,
        Part2(["control_fleet_risk", "control_individual_risk"]),
        paragraph="6.8.4",
    )


def candidates(*, wear_out: bool) -> Section:
    return Section.of(
        "candidates",
        "Candidate programs to compare",
        Note("After a save, the Studies tab sets these beside the control program."),
        Rows("candidates", "Candidate", _action("", threshold=wear_out), boxed=True),
        folded=True,
    )
