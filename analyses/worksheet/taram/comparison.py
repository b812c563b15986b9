"""The inputs that only the comparison of wear-out methods uses."""

from analyses.engine.wear_out_methods.tara import OUTCOMES
from analyses.worksheet.common import age
from analyses.worksheet.layout import Field, Line, More, Note, Section

_OUTCOMES = [
    Line([Field(f"comparison.tara_{key}_pa{step}", f"{name}: PA{step}") for step in (3, 4)])
    for key, (name, _) in OUTCOMES.items()
]

COMPARISON = Section.of(
    "comparison",
    "Method comparison",
    Note(
        "After a save, the Studies tab shows the six cases of TC-17/66 on the listed "
        "airplanes. Nothing here changes a risk value of record. Ages are in the unit of age."
    ),
    Line.of(
        age("comparison.growth_from_moderate", "Growth, moderate to accident size"),
        Field("comparison.beta", "Shape for the cases", blank="The worksheet's β"),
    ),
    More.of(
        "TARA, for comparison only",
        Note(
            "Take ND and PA2 to PA4 from TARA's flowcharts and tables. PA1 follows from "
            "the growth and the retirement age. Give PA3 and PA4 for at least one outcome."
        ),
        Line.of(
            Field("comparison.tara_not_detected", "TARA's ND"),
            age("comparison.tara_growth", "Growth, found to condition A1"),
            age("comparison.tara_retirement_age", "Retirement age for PA1"),
            Field("comparison.tara_pa2", "PA2"),
        ),
        *_OUTCOMES,
    ),
    paragraph="TC-17/66 5.1",
    folded=True,
)
