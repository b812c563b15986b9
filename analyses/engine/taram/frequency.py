"""Frequency of occurrence (6.10). Rates are per unit of the frequency: hour, cycle or day."""

from dataclasses import dataclass

from analyses.engine.errors import InputError, Path
from analyses.engine.life.known_slope import ASSUMED_FAILURES
from analyses.engine.taram.periods import Period, in_period
from analyses.engine.taram.schema.occurrence import Frequency, Life


def events_if_none(source: Frequency | Life) -> float:
    """6.10.1, or 1 as the conservative choice."""
    return 1.0 if source.assume_one_event else ASSUMED_FAILURES


def failure_rate(frequency: Frequency, period: Period) -> float:
    """F, before latency and MEL dispatch."""
    rate = frequency.rate
    if rate is None:
        assert frequency.exposure is not None
        rate = (frequency.events or events_if_none(frequency)) / frequency.exposure
    return in_period(rate, frequency.by_period, period)


def persists(frequency: Frequency) -> bool:
    return bool(frequency.latent_time or frequency.mel)


@dataclass(frozen=True)
class EffectiveFrequency:
    """The flights that carry the condition (6.10.3), by the reason that they do."""

    failure: float
    latent: float = 0.0
    mel: float = 0.0
    mel_remaining_risk: float = 1.0

    @property
    def flights(self) -> float:
        return self.failure + self.latent + self.mel

    @property
    def value(self) -> float:
        """F_eff. MEL flights count for less where the procedure mitigates (6.10.3.2, note)."""
        return self.failure + self.latent + self.mel * self.mel_remaining_risk


def with_persistence(
    rate: float, flight: float, latent_time: float, mel_time: float, mel_remaining_risk: float = 1.0
) -> EffectiveFrequency:
    """F × [1 + (T / 2) × (1 / T_f - F)]. `mel_time` is P_mel × T_MEL, and `flight` is T_f."""
    sound_flights = 1 / flight - rate
    latent, mel = (rate * time / 2 * sound_flights for time in (latent_time, mel_time))
    return EffectiveFrequency(rate, latent, mel, mel_remaining_risk)


def effective_frequency(
    frequency: Frequency, period: Period, flight: float, path: Path
) -> EffectiveFrequency:
    """6.10.3 for a latent or dispatched condition. `flight` is in the frequency's unit."""
    rate, mel = failure_rate(frequency, period), frequency.mel
    latent_time = frequency.latent_time or 0.0
    mel_time = mel.probability * mel.max_time if mel else 0.0
    if rate * max(flight, (latent_time + mel_time) / 2) > 1:
        raise InputError.at(
            (*path, "latent_time") if latent_time else (*path, "mel", "max_time"),
            "At this rate the condition would be on more than every flight. Treat it as always "
            "present (6.10.2).",
        )
    remaining = 1.0 if mel is None or mel.remaining_risk is None else mel.remaining_risk
    return with_persistence(rate, flight, latent_time, mel_time, remaining)
