"""The checks and studies that stand beside the best estimate."""

from analyses.worksheet.common import yes_or_no
from analyses.worksheet.layout import Field, Line, More, Note, Rows, Section


def _range(prefix: str, label: str) -> list[Field]:
    return [
        Field(f"{prefix}input", label, "input", wide=True),
        Field(f"{prefix}low", "Low value", unit_in=f"{prefix}input"),
        Field(f"{prefix}high", "High value", unit_in=f"{prefix}input"),
    ]


_RATIONALE = Field("rationale", "Rationale for the range", "prose")

VALIDATION = Section.of(
    "validation",
    "Validation against history",
    Line.of(Field("observed_outcomes", "Unsafe outcomes observed to date", "integer")),
    paragraph="6.14.11",
    folded=True,
)

SENSITIVITY = Section.of(
    "sensitivity",
    "Sensitivity study",
    Note("After a save, the Studies tab shows the tornado chart."),
    Rows.of(
        "sensitivity",
        "Variation",
        Line(_range("", "Input")),
        _RATIONALE,
        More.of("Vary a second input with it", Line(_range("second_", "Second input"))),
        boxed=True,
    ),
    paragraph="5.7.2",
    folded=True,
)

_SHAPES = {
    "lognormal": "Lognormal",
    "normal": "Normal",
    "uniform": "Uniform",
    "log_uniform": "Log-uniform",
    "triangular": "Triangular",
}

UNCERTAINTY = Section.of(
    "uncertainty",
    "Uncertainty",
    Note(
        "Events over exposure, a probability with its cases counted, and a fit to findings "
        "bring their own uncertainty. So does the β that Weibayes assumes, by our judgment and not "
        "the FAA's. Give any other input a range here, or it is held fixed. "
        "Low and high are the 5th and 95th percentiles of a normal or lognormal, and the ends "
        "of the other shapes. A triangular peaks at the best estimate. After a save, the "
        "Studies tab shows the spread."
    ),
    Rows.of(
        "uncertainty.inputs",
        "Uncertain input",
        Line.of(
            *_range("", "Input"),
            Field.choice("distribution", "Shape", _SHAPES, blank="Default: lognormal"),
        ),
        Line.of(
            Field(
                "quantity",
                "Name of the quantity",
                "text",
                blank="Rows that share a name rise and fall together",
                wide=True,
                suggest=r"^uncertainty\.inputs\.\d+\.quantity$",
            )
        ),
        _RATIONALE,
        boxed=True,
    ),
    Line.of(
        yes_or_no("uncertainty.from_counts", "Counts bring their own uncertainty", default="yes"),
        Field("uncertainty.beta_factor", "Assumed β within a factor of", blank="1.5; 1 is off"),
        Field("uncertainty.trials", "Trials", "integer", blank="2,000"),
        Field("uncertainty.seed", "Seed", "integer", blank="1"),
    ),
    folded=True,
)
