"""The sensitivity study of 5.7.2."""

from analyses.engine.document import Number, Prose
from analyses.engine.taram.schema.base import InputPath, Part, optional, required

Range = tuple[str, str, float, float]  # the prefix of its keys, the input, low and high


class Variation(Part):
    """Low and high values of one input, or of two together. An input is named by dotted path."""

    input: InputPath = required("Input")
    low: Number = required("Low value")
    high: Number = required("High value")
    rationale: Prose = optional("Rationale", "")
    second_input: InputPath | None = optional("Second input")
    second_low: Number | None = optional("Its low value")
    second_high: Number | None = optional("Its high value")

    @property
    def ranges(self) -> list[Range]:
        found = [("", self.input, self.low, self.high)]
        if self.second_input and self.second_low is not None and self.second_high is not None:
            found.append(("second_", self.second_input, self.second_low, self.second_high))
        return found
