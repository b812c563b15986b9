"""Which verdicts an assumption carries, found by working the analysis out without it."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from analyses.engine.arrays import first, is_above
from analyses.engine.errors import InputError, Path
from analyses.engine.results import Verdict, figure, known, lowered, side_of
from analyses.engine.results.time_limits import in_days
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.explain.verdicts import verdicts
from analyses.engine.taram.explain.words import risk_unit
from analyses.engine.taram.life_model import LifeModel
from analyses.engine.taram.mtcp import risk_so_far
from analyses.engine.taram.worksheet import Judged


@dataclass(frozen=True)
class Reversal:
    """The verdicts that would change, and a clause on each. It is false where none would."""

    keys: tuple[str, ...] = ()
    clauses: tuple[str, ...] = ()

    @classmethod
    def between(cls, pairs: Iterable[tuple[Verdict, Verdict]], rising: bool) -> "Reversal":
        """Each verdict as it is, and as it would be. With `rising`, only from below to above."""
        keys, clauses = [], []
        for row, other in pairs:
            value, guideline = known(other["value"]), known(other["guideline"])
            above = side_of(value, guideline) == "above"
            if math.isfinite(value) and above != (row["side"] == "above") and (above or not rising):
                keys.append(row["key"])
                clauses.append(
                    f"{lowered(other['label'])} would be {figure(value, guideline)} "
                    f"{other['unit']}, {'above' if above else 'below'} {figure(guideline)}"
                )
        return cls(tuple(keys), tuple(clauses))

    def __bool__(self) -> bool:
        return bool(self.keys)

    def told(self, opening: str) -> str:
        """A sentence to add to a message, such as “ With 1, the risk would be 4, above 3.”"""
        return f" {opening}, {'; and '.join(self.clauses)}." if self.clauses else ""


class Doubt:
    """An assessment, and those of its verdicts that have a guideline."""

    def __init__(self, assessment: Assessment, rows: Sequence[Verdict] = ()) -> None:
        """Give its verdicts as `rows` where they are at hand."""
        self.assessment, self.sheet = assessment, assessment.sheet
        self.analysis = assessment.analysis
        rows = rows or verdicts(assessment, planning=False)
        self.judged = {r["key"].removesuffix("_passenger"): r for r in rows if r["guideline"]}
        # What the file leaves unsaid: its field, and the values of the worse answer, in words.
        self.open: dict[str, tuple[Path, Mapping[str, object]]] = {}

    def below(self, kind: str = "") -> list[str]:
        """The keys of the verdicts that are not above. `kind` is `fleet` or `individual`."""
        rows = self.judged.values()
        return [row["key"] for row in rows if row["side"] != "above" and kind in row["key"]]

    def key(self, name: str) -> list[str]:
        """R_CI's guideline may be on the verdict for passenger service."""
        return [self.judged[name]["key"]] if name in self.judged else []

    def under(
        self, values: Mapping[str, object], life: LifeModel | None = None, *, rising: bool = True
    ) -> Reversal:
        """With other values at these dotted paths."""
        return self.beside(lambda: self.assessment.varied(values, life), rising=rising)

    def unsaid(self, words: str, path: Path, values: Mapping[str, object]) -> Reversal:
        """`under` the worse answer to an open question, which is also tried with the others."""
        self.open[words] = path, values
        return self.under(values)

    def beside(self, other: Callable[[], Assessment], *, rising: bool = True) -> Reversal:
        """With `rising`, only from below to above. What cannot be worked out reverses nothing."""
        if rising and not self.below():
            return Reversal()
        names = [name for name, row in self.judged.items() if not rising or row["side"] != "above"]
        try:
            tried = other()
            found = {name: row for name in names if (row := self._on(tried, name))}
        except (InputError, ArithmeticError):
            return Reversal()
        return self._reversal(found, rising)

    def _on(self, other: Assessment, name: str) -> Verdict | None:
        """A verdict with another assessment's value, if it has one with a guideline."""
        risk = other.risk(name)
        if risk and name.endswith("control_individual_risk"):
            risk = risk.in_passenger_service()
        if isinstance(risk, Judged):
            unit = risk_unit(other.sheet, risk.basis)
            return self.judged[name] | {
                "value": risk.value,
                "guideline": risk.guideline,
                "unit": unit,
            }
        return risk and self.judged[name] | {"value": risk.value}

    def with_mtcp(self, other: Assessment) -> Reversal:
        """`beside`, and MTCP too if it is a tenth shorter: it needs no high accuracy (6.14.6)."""
        reversal, days = self.beside(lambda: other), self.assessment.mtcp.value
        with suppress(InputError, ArithmeticError):
            if (
                days
                and other.sheet.knows_any_day
                and is_above(risk_so_far(other.sheet, False, 0.9 * days).share, 1.0)
            ):
                sooner = f"MTCP would be {in_days(first(other.mtcp.value, 0.0))}"
                return Reversal((*reversal.keys, "mtcp_days"), (*reversal.clauses, sooner))
        return reversal

    def times(self, factor: float) -> Reversal:
        """With every risk so many times as high."""
        return self.with_values(
            {name: factor * known(row["value"]) for name, row in self.judged.items()}
        )

    def with_values(self, values: Mapping[str, float]) -> Reversal:
        """With these values in place of the verdicts' own, and in their units."""
        own = {name: self.judged[name] for name in values.keys() & self.judged}
        return self._reversal({name: row | {"value": values[name]} for name, row in own.items()})

    def _reversal(self, others: Mapping[str, Verdict], rising: bool = True) -> Reversal:
        rows = ((row, others[name]) for name, row in self.judged.items() if name in others)
        return Reversal.between(rows, rising)
