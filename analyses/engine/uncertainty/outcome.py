"""What a batch of trials gives, and how a study declines."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from analyses.engine.arrays import Floats, Mask
from analyses.engine.results.uncertainty import NoStudy


@dataclass
class Trials:
    """Arrays with one entry a trial, by the key of a verdict."""

    values: dict[str, Floats]  # in the unit of the best estimate
    above: dict[str, Mask]  # judged on the trial's own basis
    valid: Mask  # False where the inputs, together, have no result
    other_basis: Mask

    @classmethod
    def of(cls, size: int) -> "Trials":
        return cls({}, {}, np.ones(size, dtype=bool), np.zeros(size, dtype=bool))

    @classmethod
    def joined(cls, parts: list["Trials"]) -> "Trials":
        return cls(
            {key: np.concatenate([p.values[key] for p in parts]) for key in parts[0].values},
            {key: np.concatenate([p.above[key] for p in parts]) for key in parts[0].above},
            np.concatenate([p.valid for p in parts]),
            np.concatenate([p.other_basis for p in parts]),
        )

    def add(self, key: str, values: Any, above: Any = None) -> None:
        self.values[key] = self._of_each(values)
        if above is not None:
            self.above[key] = self._of_each(above)

    def _of_each(self, values: Any) -> np.ndarray:
        flat = np.asarray(values).ravel()
        return flat if len(flat) == len(self.valid) else flat.repeat(len(self.valid))


Draws = Mapping[str, Floats]  # by the dotted path of an input
Evaluate = Callable[[Draws], Trials]


def some_of(draws: Draws, which: Any) -> dict[str, Floats]:
    return {path: values[which] for path, values in draws.items()}


def size_of(draws: Draws) -> int:
    return len(next(iter(draws.values()))) if draws else 1


def in_parts(evaluate: Evaluate, draws: Draws, most: int) -> Trials:
    """So many trials at a time, which bounds the memory used."""
    starts = range(0, size_of(draws), most)
    parts = [evaluate(some_of(draws, slice(at, at + most))) for at in starts]
    if len(parts) == 1:
        return parts[0]
    return Trials(
        {key: np.concatenate([p.values[key] for p in parts]) for key in parts[0].values},
        {key: np.concatenate([p.above[key] for p in parts]) for key in parts[0].above},
        np.concatenate([p.valid for p in parts]),
        np.concatenate([p.other_basis for p in parts]),
    )


Study = TypeVar("Study")


class Withheld(Exception):
    """The study is not given, for the reason in the message."""


def given_or_withheld(study: Callable[[], Study]) -> Study | NoStudy:
    """A study beside the best estimate must never cost the analyst a save, whatever goes wrong."""
    try:
        with np.errstate(all="ignore"):
            found = study()
        json.dumps(found, allow_nan=False)
    except Withheld as withheld:
        return {"status": "withheld", "reason": str(withheld)}
    except Exception as error:
        reason = f"It could not be computed for these inputs ({type(error).__name__}: {error})."
        return {"status": "withheld", "reason": reason}
    return found
