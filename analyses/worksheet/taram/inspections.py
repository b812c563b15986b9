"""Repeat inspections in a wear-out control program, and the modification that may end them."""

from analyses.record.dotted_paths import join
from analyses.worksheet.common import POD_POINT, age, crack_sizes
from analyses.worksheet.layout import Field, Line, More, Note, Option, Part2, Rows, Switch


def inspections(program: str) -> More:
    """`program` is the key of the control program, or empty in a candidate's row."""
    at = join(program, "inspection")
    sizes = crack_sizes(at, "Detectable crack size", "Accident crack size", "Growth between them")
    constant = Field(f"{at}.pod", "Probability of detection", symbol="POD")
    return More.of(
        "Repeat inspections",
        Note(
            "Each airplane's first inspection is at the times above. A crack can be found during "
            "the life model's growth from detectable to accident size. Intervals and ages are "
            "in its unit of age."
        ),
        Line.of(
            age(f"{at}.interval", "Inspection interval", paragraph="6.14.9"),
            Field.choice(
                f"{at}.counted_in_nd",
                "ND already counts these inspections",
                {False: "No", True: "Yes"},
                paragraph="7.2.3",
                blank="Not said",
            ),
        ),
        Switch.of(
            f"{program}_detection",
            "Detection",
            Option.of("constant", "Constant", Line.of(constant)),
            Option.of(
                "curve",
                "By crack size",
                sizes,
                Rows(f"{at}.pod_curve", "Curve point", POD_POINT, columns=3),
            ),
        ),
        More.of(
            "Terminating modification",
            Note(
                "It ends an airplane's inspections, at the later of the two. Enter any risk that "
                "it leaves under residual risk, below."
            ),
            Line.of(
                Field(f"{at}.modification.within_days", "Modify within", unit="days", since="lead"),
                age(f"{at}.modification.threshold", "Or at age, if later", blank="None"),
            ),
        ),
        *([Part2(["inspections"])] if program else []),
    )
