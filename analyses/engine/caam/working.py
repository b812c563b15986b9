"""Collects the trace, variables and warnings while an analysis is worked out."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from analyses.engine.errors import Path
from analyses.engine.results import Notice, Step, Variable, VariableGroup, notice


def ac(paragraph: str) -> str:
    return f"AC 39-8A {paragraph}"


def course(part: int) -> str:
    return f"Risk analysis course, part {part}"


@dataclass
class Working:
    warnings: list[Notice] = field(default_factory=list)
    variables: list[VariableGroup] = field(default_factory=list)
    # Steps that several verdicts share, by hazard level or by period.
    steps: dict[str, list[Step]] = field(default_factory=lambda: defaultdict(list))

    def warn(
        self, code: str, message: str, path: Path, paragraph: str, reverses: Iterable[str] = ()
    ) -> None:
        warning = notice(code, path, paragraph, message, reverses)
        if warning not in self.warnings:
            self.warnings.append(warning)

    def list_variables(self, title: str, *rows: tuple[str, str, float | str | None, str]) -> None:
        """Rows of symbol, label, value and unit. Those with no value are left out."""
        variables = [
            Variable(symbol=symbol, label=label, value=value, unit=unit)
            for symbol, label, value, unit in rows
            if value is not None
        ]
        self.variables.append(VariableGroup(title=title, variables=variables))
