"""Unsafe outcomes, their causal chains (6.2, 6.11) and special conditions (6.14.5)."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from analyses.engine.document import Amount, Count, Flag, Name, Number, PositiveAmount, Probability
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


class Chance(Part):
    """What a link and a basic event share: `p`, `latent` or `mel`."""

    name: Name = required("Condition")
    p: Probability | None = optional("Probability")
    out_of: Annotated[Number, Field(ge=1, le=1e12)] | None = optional(
        "Cases observed, where the probability is a count such as 1 in 9"
    )
    latent: LatentLink | None = optional("Latent failure")
    mel: MelLink | None = optional("MEL condition")


def _one_line(text: str) -> str:
    if text != text.strip() or len(text.splitlines()) > 1:
        raise ValueError("Must be one line, with no space at either end.")
    return text


def _plain_name(text: str) -> str:
    if "=" in text or "|" in text:
        raise ValueError("Must not contain = or |.")
    return text


Line = Annotated[Name, AfterValidator(_one_line)]
NodeName = Annotated[Line, Field(max_length=150), AfterValidator(_plain_name)]
MOST_IN_TREE = 3_000  # gates, and as many events


class BasicEvent(Chance):
    """With a name alone, it is the event that another tree of the analysis defines."""

    name: NodeName = required("Event")
    label: Line | None = optional("Description")
    given: Flag = optional("The condition under study, taken as true", False)
    house: Flag | None = optional("House event, true or false")

    @property
    def state(self) -> bool | None:
        """None where it is a matter of chance."""
        return self.given or self.house

    @property
    def kind(self) -> Literal["condition", "house", "latent", "mel", "basic"]:
        if self.state is not None:
            return "condition" if self.given else "house"
        return "latent" if self.latent else "mel" if self.mel else "basic"


class Gate(Part):
    name: NodeName = required("Gate")
    kind: Literal["and", "or", "at_least", "not", "xor"] = required("Kind of gate")
    inputs: list[NodeName] = required("Inputs", min_length=1, max_length=1_000)
    k: Annotated[Count, Field(ge=1)] | None = optional("Inputs that are needed, of at_least")
    label: Line | None = optional("Description")


class Tree(Part):
    """A fault tree. Its top event is the one gate or event that is no gate's input."""

    gates: list[Gate] = optional("Gates", [], max_length=MOST_IN_TREE)
    events: list[BasicEvent] = required("Events", min_length=1, max_length=MOST_IN_TREE)


class Link(Chance):
    """One condition in the causal chain: `p`, `latent`, `mel` or `tree`."""

    tree: Tree | None = optional("Fault tree")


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

    @property
    def basic_events(self) -> list[BasicEvent]:
        return [event for link in self.chain if link.tree for event in link.tree.events]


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
