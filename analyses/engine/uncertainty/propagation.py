"""One Monte Carlo study, for any model of the risk values."""

from collections.abc import Sequence
from dataclasses import dataclass

from analyses.engine.arrays import Floats
from analyses.engine.results import Verdict
from analyses.engine.results.uncertainty import UncertaintyStudy
from analyses.engine.uncertainty import statistics
from analyses.engine.uncertainty.outcome import Evaluate, Trials, Withheld
from analyses.engine.uncertainty.spreads import Spread


@dataclass(frozen=True)
class Propagation:
    spreads: Sequence[Spread]
    seed: int
    size: int
    samples: list[tuple[Spread, dict[str, Floats]]]

    @classmethod
    def of(cls, spreads: Sequence[Spread], seed: int, size: int) -> "Propagation":
        return cls(spreads, seed, size, [(each, each.sample(seed, size)) for each in spreads])

    @property
    def draws(self) -> dict[str, Floats]:
        return {path: values for _, draws in self.samples for path, values in draws.items()}

    def results(
        self, trials: Trials, evaluate: Evaluate, verdicts: Sequence[Verdict], pairs: int
    ) -> UncertaintyStudy:
        """`trials` are those of `draws`. `evaluate` runs `pairs` more for each source."""
        used = int(trials.valid.sum())
        cause = "such as an airplane past its retirement limit or a crack earlier than γ"
        if used < self.size / 2:
            raise Withheld(
                f"Most trials have inputs that give no result, {cause}. Narrow the ranges."
            )
        ranked = statistics.shares(evaluate, self.samples, trials, pairs)
        notes = []
        if used < self.size:
            notes.append(
                f"{self.size - used:,} of {self.size:,} trials are left out, because their inputs "
                f"give no result, {cause}. The figures describe the rest."
            )
        return {
            "status": "done",
            "seed": self.seed,
            "trials": self.size,
            "trials_used": used,
            "inputs": [spread.summary() for spread in self.spreads],
            "values": [
                statistics.summary(verdict, trials) | {"shares": ranked.get(verdict["key"], [])}
                for verdict in verdicts
                if verdict["key"] in trials.values
            ],
            "notes": notes,
            "held_fixed": [],
        }
