"""Frequency of occurrence (6.10). Rates are per unit of the frequency: hour, cycle or day."""

from dataclasses import dataclass

from analyses.engine.arrays import Values, anywhere, first, largest, refused, where
from analyses.engine.errors import InputError, Path
from analyses.engine.life.known_slope import ASSUMED_FAILURES
from analyses.engine.taram.periods import Period, in_period
from analyses.engine.taram.schema.occurrence import Frequency, Life


def events_if_none(source: Frequency | Life) -> float:
    """6.10.1, or 1 as the conservative choice."""
    return 1.0 if source.assume_one_event else ASSUMED_FAILURES


def failure_rate(frequency: Frequency, period: Period, carriers: Values = 1.0) -> Values:
    """F, before latency and MEL dispatch. `carriers` is the share of exposure that could fail."""
    rate = frequency.rate
    if rate is None:
        assert frequency.events is not None
        events = where(frequency.events > 0, frequency.events, events_if_none(frequency))
        rate = events / frequency.exposure
    return in_period(rate, frequency.by_period, period) / carriers


def persists(frequency: Frequency) -> Values:
    return frequency.mel is not None or first(frequency.latent_time, 0.0) > 0


@dataclass(frozen=True)
class EffectiveFrequency:
    """The flights that carry the condition (6.10.3), by the reason that they do."""

    failure: Values
    latent: Values = 0.0
    mel: Values = 0.0
    mel_remaining_risk: Values = 1.0

    @property
    def flights(self) -> Values:
        return self.failure + self.latent + self.mel

    @property
    def value(self) -> Values:
        """F_eff. MEL flights count for less where the procedure mitigates (6.10.3.2, note)."""
        return self.failure + self.latent + self.mel * self.mel_remaining_risk


def with_persistence(
    rate: Values,
    flight: Values,
    latent_time: Values,
    mel_time: Values,
    mel_remaining_risk: Values = 1.0,
) -> EffectiveFrequency:
    """F × [1 + (T / 2) × (1 / T_f - F)]. `mel_time` is P_mel × T_MEL, and `flight` is T_f."""
    sound_flights = 1 / flight - rate
    latent, mel = (rate * time / 2 * sound_flights for time in (latent_time, mel_time))
    return EffectiveFrequency(rate, latent, mel, mel_remaining_risk)


def effective_frequency(
    frequency: Frequency, period: Period, flight: Values, path: Path, carriers: Values = 1.0
) -> EffectiveFrequency:
    """6.10.3 for a latent or dispatched condition. `flight` is in the frequency's unit."""
    rate, mel = failure_rate(frequency, period, carriers), frequency.mel
    latent_time = first(frequency.latent_time, 0.0)
    mel_time = mel.probability * mel.max_time if mel else 0.0
    rate = refused(
        persists(frequency) & (rate * largest(flight, (latent_time + mel_time) / 2) > 1),
        rate,
        lambda: InputError.at(
            (*path, "latent_time") if anywhere(latent_time) else (*path, "mel", "max_time"),
            "At this rate the condition would be on more than every flight. Treat it as always "
            "present (6.10.2).",
        ),
    )
    remaining = first(mel and mel.remaining_risk, 1.0)
    return with_persistence(rate, flight, latent_time, mel_time, remaining)
