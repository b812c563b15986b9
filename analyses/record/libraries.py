"""The cited libraries that a worksheet's pickers offer."""

from collections.abc import Callable
from typing import NamedTuple

from guidelines import hazard_ratios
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


def _hazard_ratios() -> list[Pick]:
    return [_hazard_ratio(entry) for entry in hazard_ratios.LIBRARY if entry.ratio(3) is not None]


def _hazard_ratio(entry: hazard_ratios.HistoricalRatio) -> Pick:
    """Fractions, so that nothing is rounded. A level with no ratio is cleared."""
    fractions = {
        level: "{}/{}".format(*fraction)
        for level in hazard_ratios.LEVELS
        if (fraction := entry.fraction(level))
    }
    assumed = "Level 4 is by the next event assumption (C.3.2.2). " * entry.assumes_level_4
    return Pick(
        f"{entry.label}: {', '.join(fractions.values())}",
        f"{entry.label}: {entry.citation}. {assumed}{entry.note}".strip(),
        {f"hazard_ratios.level_{n}": fractions.get(n, "") for n in hazard_ratios.LEVELS},
    )


LIBRARIES: dict[str, Callable[[], list[Pick]]] = {
    "hazard_ratios": _hazard_ratios,
    "injury_ratios": _injury_ratios,
    "slopes": _slopes,
}
