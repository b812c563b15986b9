"""What the engine raises for input that it cannot use."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

Path = tuple[str | int, ...]


def dotted(path: Path) -> str:
    """The path as forms and messages spell it: `outcomes.0.fir`."""
    return ".".join(str(part) for part in path)


@dataclass(frozen=True)
class Problem:
    """One fault, at the field of the analysis file that can mend it.

    `missing` marks a value that has not been given yet: a draft may be saved with those.
    """

    path: Path
    message: str
    missing: bool = False

    @property
    def field(self) -> str:
        return dotted(self.path)

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.path else self.message


Problems = Iterator[Problem]


class InputError(ValueError):
    """The input cannot be computed. `problems` names each place and cause."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)

    @classmethod
    def at(cls, path: Path, message: str, *, missing: bool = False) -> "InputError":
        return cls([Problem(path, message, missing)])
