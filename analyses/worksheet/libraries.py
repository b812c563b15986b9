"""The cited libraries that a worksheet's pickers offer."""

from collections.abc import Callable
from typing import NamedTuple

from guidelines.models import InjuryRatio
from guidelines.slopes import SLOPES
from taram_site.numbers import show_number


class Pick(NamedTuple):
    """`fill` is text by key. A key that ends in `?` is filled only where it is blank."""

    label: str
    citation: str
    fill: dict[str, str]


def _injury_ratios() -> list[Pick]:
    return [
        Pick(
            str(ratio),
            f"FIR {show_number(ratio.fir)} for {ratio.outcome}: {ratio.citation}.",
            {"fir": show_number(ratio.fir), "name?": ratio.outcome},
        )
        for ratio in InjuryRatio.objects.all()
    ]


def _slopes() -> list[Pick]:
    return [
        Pick(
            f"{slope.label}: {slope.beta:g}",
            f"β = {slope.beta:g} ({slope.label}): {slope.citation}.",
            {"life.beta": show_number(slope.beta)},
        )
        for slope in SLOPES.values()
    ]


LIBRARIES: dict[str, Callable[[], list[Pick]]] = {
    "injury_ratios": _injury_ratios,
    "slopes": _slopes,
}
