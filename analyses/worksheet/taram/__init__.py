"""The constant-failure-rate and wear-out worksheets, in the handbook's order."""

from analyses.worksheet.common import closing, opening
from analyses.worksheet.layout import Field, Layout, More, Section
from analyses.worksheet.taram import comparison, fleets, occurrence, outcomes, programs, what_if

_OPENING = opening(
    More.of(
        "Count an injury other than a fatality",
        Field(
            "non_fatal_injury",
            "The injury to count; FIR is then the ratio of that injury",
            "text",
            paragraph="5.2",
            wide=True,
        ),
    )
)


def _layout(*own: Section, wear_out: bool) -> Layout:
    return (
        _OPENING,
        outcomes.OUTCOMES,
        *own,
        programs.control_program(wear_out=wear_out),
        outcomes.special_conditions(wear_out=wear_out),
        programs.candidates(wear_out=wear_out),
        *([comparison.COMPARISON] if wear_out else []),
        what_if.VALIDATION,
        what_if.SENSITIVITY,
        what_if.UNCERTAINTY,
        closing("total_fleet_risk", "individual_risk", "mtcp"),
    )


CONSTANT_RATE = _layout(occurrence.FREQUENCY, fleets.CONSTANT_RATE, wear_out=False)
WEAR_OUT = _layout(fleets.WEAR_OUT, occurrence.WEAR_OUT, wear_out=True)
