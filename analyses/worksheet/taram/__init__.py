"""The constant-failure-rate and wear-out worksheets, in the handbook's order."""

from analyses.worksheet.common import closing, opening
from analyses.worksheet.layout import Field, Layout, More
from analyses.worksheet.taram import comparison, fleets, occurrence, outcomes, programs, what_if

_OPENING = opening(
    More(
        "Count an injury other than a fatality",
        [
            Field(
                "non_fatal_injury",
                "The injury to count; FIR is then the ratio of that injury",
                "text",
                paragraph="5.2",
                wide=True,
            )
        ],
    )
)
_CLOSING = closing("total_fleet_risk", "individual_risk", "mtcp")

CONSTANT_RATE: Layout = (
    _OPENING,
    outcomes.OUTCOMES,
    occurrence.FREQUENCY,
    fleets.CONSTANT_RATE,
    programs.control_program(wear_out=False),
    outcomes.special_conditions(wear_out=False),
    programs.candidates(wear_out=False),
    what_if.VALIDATION,
    what_if.SENSITIVITY,
    what_if.UNCERTAINTY,
    _CLOSING,
)

WEAR_OUT: Layout = (
    _OPENING,
    outcomes.OUTCOMES,
    fleets.WEAR_OUT,
    occurrence.WEAR_OUT,
    programs.control_program(wear_out=True),
    outcomes.special_conditions(wear_out=True),
    programs.candidates(wear_out=True),
    comparison.COMPARISON,
    what_if.VALIDATION,
    what_if.SENSITIVITY,
    what_if.UNCERTAINTY,
    _CLOSING,
)
