"""The parts of the results that every method gives, so that one page and one PDF can show them."""

import math
from collections.abc import Iterable
from typing import Literal, NotRequired, TypeVar

from typing_extensions import TypedDict

from analyses.engine.errors import Path, dotted

Side = Literal["above", "below", "at"]
Basis = Literal["fatalities", "weighted_events"]
FleetRisks = dict[Basis, float]
Value = TypeVar("Value")


class Verdict(TypedDict):
    """One risk value beside its guideline."""

    key: str
    label: str
    symbol: str  # `R_T` stands for R with the subscript T
    value: float | None
    unit: str
    guideline: float | None
    side: Side | None  # None where there is no value or no guideline
    # The board's decision is checked against `uncorrected` values, its program against `control`.
    role: Literal["uncorrected", "control", "residual", "planning"]
    note: str
    paragraph: str
    basis: NotRequired[Basis]  # of a TARAM fleet risk


class Step(TypedDict):
    """One line of working: `formula` in symbols, then `filled` with the numbers put in."""

    label: str
    formula: str
    filled: str
    value: float | None
    unit: str
    paragraph: str


Entry = float | str | bool | None
Entries = dict[str, Entry | dict[str, Entry]]


class Offer(TypedDict):
    """A change to the file that would settle a notice: values by dotted path, None to remove."""

    label: str
    values: dict[str, Entry | Entries | list[Entries]]


class Notice(TypedDict):
    """`field` is a dotted path, or empty.

    A `caution` could reverse the `verdicts` whose keys it lists, and stands beside them. `advice`
    is for the analyst alone. Results of engine 1.0.0 give no weight, and count as advice.
    """

    code: str
    message: str
    field: str
    paragraph: str
    weight: NotRequired[Literal["caution", "advice"]]
    verdicts: NotRequired[list[str]]
    offer: NotRequired[Offer]


class Variable(TypedDict):
    symbol: str
    label: str
    value: float | str | None
    unit: str


class VariableGroup(TypedDict):
    """The variables of one sub-fleet or outcome, as the boxes of a worksheet's Part 1 hold them."""

    title: str
    variables: list[Variable]


class Explained(TypedDict):
    verdicts: list[Verdict]
    trace: dict[str, list[Step]]  # by the key of a verdict
    warnings: list[Notice]
    variables: list[VariableGroup]


def step(
    label: str, formula: str, filled: str, value: float | None, unit: str, paragraph: str
) -> Step:
    return Step(
        label=label, formula=formula, filled=filled, value=value, unit=unit, paragraph=paragraph
    )


def notice(
    code: str,
    path: Path,
    paragraph: str,
    message: str,
    reverses: Iterable[str] = (),
    offer: Offer | None = None,
) -> Notice:
    """`reverses` holds the keys of the verdicts that it puts in doubt."""
    found = Notice(code=code, message=message, field=dotted(path), paragraph=paragraph)
    found["verdicts"] = list(dict.fromkeys(reverses))
    found["weight"] = "caution" if found["verdicts"] else "advice"
    if offer:
        found["offer"] = offer
    return found


def cautions(warnings: Iterable[Notice], verdict: str | None = None) -> list[Notice]:
    """Those that could reverse one verdict, or any."""
    doubting = (each for each in warnings if each.get("verdicts"))
    return [each for each in doubting if verdict is None or verdict in each["verdicts"]]


def by_weight(warnings: Iterable[Notice]) -> list[Notice]:
    return sorted(warnings, key=lambda each: not each.get("verdicts"))


def known(value: Value | None) -> Value:
    """A value that may be null in other results, but cannot be in these."""
    assert value is not None
    return value


def finite(value: float | None) -> float | None:
    """JSON has no infinity."""
    return float(value) if value is not None and math.isfinite(value) else None


def side_of(value: float | None, guideline: float | None) -> Side | None:
    """Which side of its guideline a value is on. Rounding error alone puts it on neither."""
    if value is None or guideline is None:
        return None
    if math.isclose(value, guideline, rel_tol=1e-12):
        return "at"
    return "above" if value > guideline else "below"


def figure(value: float, guideline: float | None = None, digits: int = 3) -> str:
    """A value to three significant figures, or as many more as show its side of the guideline."""
    side = side_of(value, guideline)
    while side and digits < 15 and side_of(float(f"{value:.{digits}g}"), guideline) != side:
        digits += 1
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0:
        return "0"
    if not 1e-3 <= abs(rounded) < 1e9:
        mantissa, exponent = f"{rounded:.{digits - 1}E}".split("E")
        return f"{_trimmed(mantissa)}E{int(exponent)}"
    decimals = digits - 1 - math.floor(math.log10(abs(rounded)))
    return _trimmed(f"{rounded:,.{max(decimals, 0)}f}")


def in_full(value: float, digits: int = 3) -> str:
    """As `figure`, with every digit before the point: for a count, an age, a limit or an input."""
    whole = len(f"{abs(value):.0f}") if abs(value) < 1e9 else 0
    return figure(value, digits=max(digits, whole))


def lowered(label: str) -> str:
    """A label, to stand within a sentence."""
    return label[0].lower() + label[1:]


def _trimmed(number: str) -> str:
    return number.rstrip("0").rstrip(".") if "." in number else number
