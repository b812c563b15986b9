"""One scenario of the Monte Carlo study (DOT/FAA/TC-17/66, section 5.1 and table 2)."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field, ValidationError

from analyses.engine.document import Count, Flag, Model, Number, Probability
from analyses.engine.errors import InputError
from analyses.engine.messages import MAX_PROBLEMS, problems_of

MAX_AIRPLANES = 50_000
MAX_TRIALS = 1_000_000
MAX_AIRPLANE_TRIALS = 2_000_000_000
MAX_CRACKS = 100
MAX_BETA = 20
# The range of (age / oldest age)^beta within which single precision cannot overflow.
_LEAST_POWER, _GREATEST_POWER = 1e-12, 1e20

Age = Annotated[Number, Field(ge=0, le=1e9)]


class Scenario(Model):
    """Ages and growth times share one unit. The defaults are those of the report's table 2."""

    ages: Annotated[list[Age], Field(min_length=2, max_length=MAX_AIRPLANES)]
    # One for each airplane. An airplane that flies no more has its present age here.
    retirement_ages: Annotated[list[Age], Field(max_length=MAX_AIRPLANES)]
    found: Annotated[Count, Field(ge=1)]
    undiscovered: Count
    inspected: Probability  # share of the fleet, the airplanes found cracked included
    beta: Annotated[Number, Field(ge=0.5, le=MAX_BETA)] = 4.0
    detectable_to_moderate: Age = 7_500.0
    moderate_to_accident: Age = 7_500.0
    trials: Annotated[Count, Field(ge=1, le=MAX_TRIALS)] = 10_000
    seed: Annotated[Count, Field(lt=2**63)] = 1
    # Also judge each case's estimate of the cracks present today (table 7), which is slower.
    present: Flag = False

    @property
    def cracks(self) -> int:
        """The airplanes with a crack of at least moderate size today."""
        return self.found + self.undiscovered

    @property
    def inspected_airplanes(self) -> int:
        return max(self.found, round(self.inspected * len(self.ages)))


def make_scenario(**values: Any) -> Scenario:
    """A checked scenario, from its fields or from its own `model_dump()`."""
    try:
        scenario = Scenario.model_validate(values)
    except ValidationError as error:
        raise InputError(problems_of(error)[:MAX_PROBLEMS]) from None
    check(scenario)
    return scenario


def even_ages(youngest: float, oldest: float, airplanes: int = 1000) -> list[float]:
    """Evenly spaced ages, as both of the report's fleets have."""
    if not 2 <= airplanes <= MAX_AIRPLANES:
        raise InputError.at(("airplanes",), f"Must be from 2 to {MAX_AIRPLANES:,}.")
    return np.linspace(youngest, oldest, airplanes).tolist()


def check(scenario: Scenario) -> None:
    """Refuse a scenario that contradicts itself or is past a limit."""
    _check_fleet(scenario)
    if scenario.cracks > MAX_CRACKS:
        raise InputError.at(
            ("found" if scenario.found > MAX_CRACKS else "undiscovered",),
            f"The study takes at most {MAX_CRACKS} cracks, found and undiscovered together.",
        )
    least = max(scenario.ages) * _LEAST_POWER ** (1 / scenario.beta)
    flown = sum(age > least for age in scenario.ages)
    if scenario.cracks >= flown:
        raise InputError.at(
            ("found" if scenario.found >= flown else "undiscovered",),
            f"{scenario.cracks} cracks need more than the {flown} airplanes old enough to crack.",
        )
    most = MAX_AIRPLANE_TRIALS // len(scenario.ages)
    if scenario.trials > most:
        raise InputError.at(
            ("trials",), f"At most {most:,} trials for {len(scenario.ages):,} airplanes."
        )


def _check_fleet(scenario: Scenario) -> None:
    ages, ends = np.array(scenario.ages), np.array(scenario.retirement_ages)
    place = ("retirement_ages",)
    if len(ends) != len(ages):
        raise InputError.at(place, f"Needs one for each of the {len(ages):,} airplanes.")
    if (ends < ages).any():
        first = int(np.argmax(ends < ages))
        raise InputError.at(
            place, f"An airplane aged {ages[first]:,g} is past retirement at {ends[first]:,g}."
        )
    if (ends == ages).all():
        raise InputError.at(place, "No airplane has any life left, so there is no DA to predict.")
    longest = ends.max() + scenario.detectable_to_moderate + scenario.moderate_to_accident
    ratio = min(_GREATEST_POWER ** (1 / scenario.beta), 1e5)
    if longest > ratio * ages.max():
        raise InputError.at(
            ("ages",),
            f"Retirement age plus growth times may be at most {ratio:,.0f} times the age of the "
            "oldest airplane. Check that they are in the same unit.",
        )
