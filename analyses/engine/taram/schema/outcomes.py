"""Unsafe outcomes, their causal chains (6.2, 6.11) and special conditions (6.14.5)."""

from typing import Annotated

from pydantic import Field

from analyses.engine.document import Amount, Flag, Name, Number, PositiveAmount, Probability
from analyses.engine.taram.schema.base import Occupants, Part, Rate, optional, required
from analyses.engine.taram.schema.occurrence import ProbabilityByPeriod


class LatentLink(Part):
    """Another failure that lies undetected (6.11.4.1). Both values in hours, or both in flights."""

    rate: Rate = required("Failure rate λ")
    max_time: Amount = required("Longest latency")


class MelLink(Part):
    """Another failure that may be dispatched (6.11.4.2). All in hours, or all in flights."""

    rate: Rate = required("Failure rate λ")
    max_time: Amount = required("Longest time on MEL")
    probability: Probability = required("Probability of MEL dispatch after a failure")
    flight_time: PositiveAmount = required("Length of a flight (hours, or 1 flight)")


class Link(Part):
    """One condition in the causal chain: `p`, `latent` or `mel`."""

    name: Name = required("Condition")
    p: Probability | None = optional("Probability")
    out_of: Annotated[Number, Field(ge=1, le=1e12)] | None = optional(
        "Cases observed, where the probability is a count such as 1 in 9"
    )
    latent: LatentLink | None = optional("Latent failure")
    mel: MelLink | None = optional("MEL condition")


class WithoutCondition(Part):
    """What would happen anyway, which an incremental risk leaves out (5.3.2)."""

    cp: Probability | None = optional("CP without the condition")
    fir: Probability | None = optional("FIR without the condition")


class CannotOccur(Part):
    """Periods in which the fleet will not meet what the outcome needs (6.4.2)."""

    days_90: Flag = optional("In the next 90 days", False)
    control: Flag = optional("During the control program", False)
    mtcp: Flag = optional("Within the MTCP", False)


class Outcome(Part):
    name: Name = required("Unsafe outcome")
    fir: Probability = required("Fatal injury ratio FIR")
    chain: list[Link] = optional("Causal chain", [], max_length=30)
    exposed_occupants: Occupants | None = optional("Occupants exposed to a localized threat")
    cp_by_period: ProbabilityByPeriod | None = optional("CP by period")
    without_condition: WithoutCondition | None = optional("Incremental risk")
    cannot_occur: CannotOccur | None = optional("Cannot occur")


class SpecialCondition(Part):
    """A known condition that raises individual risk on some flights (6.14.5).

    It multiplies F or the hazard, or sets a link of the chain, or both. With `condition_present`
    it stands for the flights that carry a latent or dispatched condition under study.
    """

    name: Name = required("Special condition")
    per_flight: Probability | None = optional("Frequency per flight")
    frequency_factor: Annotated[Number, Field(ge=1, le=1e12)] | None = optional(
        "Factor on F or the hazard on those flights"
    )
    link: Name | None = optional("Name of the link that it makes more likely")
    p: Probability = optional("That link's probability on those flights", 1.0)
    condition_present: Flag = optional("The latent or dispatched condition under study", False)
    latent_flights: Amount | None = optional("Longest latency, in flights")
    mel_flights: Amount | None = optional("Longest time on MEL, in flights")
    mel_probability: Probability = optional("Probability of MEL dispatch", 1.0)
    subfleet: Name | None = optional("Only in the sub-fleet of this name")
