"""The sensitivity study of 5.7.2."""

from analyses.engine.document import Number, Prose
from analyses.engine.taram.schema.base import InputPath, Part, optional, required


class Variation(Part):
    """Low and high values of one input, or of two together. An input is named by dotted path."""

    input: InputPath = required("Input")
    low: Number = required("Low value")
    high: Number = required("High value")
    rationale: Prose = optional("Rationale", "")
    second_input: InputPath | None = optional("Second input")
    second_low: Number | None = optional("Its low value")
    second_high: Number | None = optional("Its high value")
