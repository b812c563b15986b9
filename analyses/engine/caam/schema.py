"""A CAAM analysis file: the keys of `inputs.py`, once they have passed the rules of `checks.py`."""

from typing import Self

from pydantic import model_validator

from analyses.engine.caam.checks import problems_in
from analyses.engine.caam.inputs import *  # noqa: F403  (its models are public under this name too)
from analyses.engine.caam.inputs import CaamInputs
from analyses.engine.messages import validation_error


class CaamAnalysis(CaamInputs):
    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        if problems := problems_in(self):
            raise validation_error(problems)
        return self
