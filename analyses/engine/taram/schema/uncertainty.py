"""Ranges and distributions for the inputs, whose spread is carried through to the risk values."""

from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, field_validator

from analyses.engine.document import Count, Flag, Name, Number, Prose
from analyses.engine.taram.schema.base import InputPath, Part, optional, required

Shape = Literal["lognormal", "normal", "uniform", "log_uniform", "triangular"]
# Our judgment: nine real slopes in ten are within this factor of the one that is assumed.
BETA_FACTOR = 1.5


class UncertainInput(Part):
    """`low` and `high` are the 5th and 95th percentiles of a normal or lognormal, else the ends."""

    input: InputPath = required("Input")
    distribution: Shape = optional("Distribution", "lognormal")
    low: Number = required("Low value")
    high: Number = required("High value")
    rationale: Prose = optional("Rationale", "")
    quantity: Name | None = optional("A name shared by rows that are one quantity")

    @field_validator("low")
    @classmethod
    def _has_a_logarithm(cls, low: float, info: ValidationInfo) -> float:
        if low <= 0 and info.data.get("distribution") in ("lognormal", "log_uniform"):
            raise ValueError(
                "Must be above 0 for this shape. A uniform or triangular may start at 0."
            )
        return low


class Uncertainty(Part):
    inputs: list[UncertainInput] = optional("Uncertain inputs", [], max_length=30)
    from_counts: Flag = optional("Include the uncertainty that counts bring", True)
    beta_factor: Annotated[Number, Field(ge=1, le=10)] | None = optional(
        "An assumed β is within this factor, nine times in ten"
    )
    trials: Annotated[Count, Field(ge=100, le=100_000)] = optional("Trials", 2_000)
    seed: Annotated[Count, Field(lt=2**63)] = optional("Seed", 1)

    @property
    def slope_factor(self) -> float:
        """1 holds an assumed β fixed, as a file that wants only its own ranges does."""
        return self.beta_factor or (BETA_FACTOR if self.from_counts else 1.0)

    @field_validator("inputs")
    @classmethod
    def _each_once(cls, rows: list[UncertainInput]) -> list[UncertainInput]:
        paths = [row.input for row in rows]
        for index, path in enumerate(paths):
            if path in paths[:index]:
                rows_named = f"Rows {paths.index(path) + 1} and {index + 1}"
                raise ValueError(f"{rows_named} are for the same input. Give it one range.")
        return rows
