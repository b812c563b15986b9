"""The control program, an interim action before it, and the candidates to compare it with."""

from dataclasses import replace

from analyses.record.dotted_paths import join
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
from analyses.worksheet.taram.inspections import inspections


def _action(key: str, *, threshold: bool, interim: bool = False) -> list[Node]:
    def days(name: str, label: str, paragraph: str = "", blank: str = "") -> Field:
        field = Field(join(key, name), label, unit="days", paragraph=paragraph, blank=blank)
        if name in ("compliance_days", "average_incorporation_days"):
            return replace(field, since="lead")
        return replace(field, since="as_of") if name in ("lead_days", "development_days") else field

    compliance = [days("compliance_days", "Compliance time", "6.8.4")]
    if threshold:
        compliance.append(
            Field(
                join(key, "threshold"),
                "Threshold age",
                paragraph="7.3.1.4",
                blank="None",
                unit_in="life.unit",
            )
        )
    stages = [days("development_days", "Development"), days("rulemaking_days", "Rulemaking")]
    concurrent = Field(
        join(key, "concurrent"), "Development and rulemaking overlap", "flag", paragraph="C.1.4.2"
    )
    residual = Line.of(
        Field(
            join(key, "remaining_risk"),
            "Share of the fleet risk left after it",
            paragraph="6.14.9",
        ),
        Field(
            join(key, "remaining_individual_risk"),
            "Share of the individual risk left",
            blank="The same",
        ),
    )
    rare: list[Node] = [
        Line.of(
            days("parts_days", "Further wait for parts", blank="0"),
            days(
                "average_incorporation_days",
                "Average incorporation",
                blank="Half the compliance time",
            ),
            Field(join(key, "incorporation_per_day"), "Or airplanes done per day"),
        ),
        Field(
            join(key, "prevents_second_accident"),
            "It is to prevent a second catastrophic accident",
            "flag",
            paragraph="table 3, note 3",
        ),
        Note(
            "The lower guideline then applies to this action, and not to any other."
            + " MTCP takes it too." * bool(key)
        ),
    ]
    name = Field(join(key, "name"), "Name of the program", "text", wide=True)
    return [
        *([] if key else [name]),
        Switch.of(
            f"{key}_lead",
            "Time before the compliance time starts",
            Option.of(
                "lead", "One lead time", Line.of(days("lead_days", "Lead time"), *compliance)
            ),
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
