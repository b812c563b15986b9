"""The life data of an analysis's own fleet: its normalized ages and the report on its fit (7.1)."""

from typing import cast

import numpy as np

from analyses.engine.document import Unit
from analyses.engine.errors import InputError
from analyses.engine.life import Fit
from analyses.engine.life.checks import compare_units
from analyses.engine.life.report import life_report
from analyses.engine.results import figure, known, notice
from analyses.engine.results.life import LifeReport, UnitComparison
from analyses.engine.results.wear_out import FindingCounts, NormalizedAge
from analyses.engine.taram.life_model import LifeModel, by_life, fit_to_ages, normalized_ages
from analyses.engine.taram.pooling import PLAINLY, odd_one_out
from analyses.engine.taram.schema import TaramAnalysis

# Estimating gamma takes a hundred fits, and its bounds several times as many.
MOST_FOR_GAMMA = 20_000
STORED_FINDINGS = 50
_CLOCKS: tuple[Unit, ...] = ("hours", "cycles")
_FINDINGS = ("cracked", "clean", "uninspected")


def worksheet_report(analysis: TaramAnalysis, model: LifeModel) -> LifeReport:
    """`life_report` of the very model that the risk values use: the first, if there are several."""
    return _report(by_life(analysis)[0], model)


def other_reports(analysis: TaramAnalysis, model: LifeModel) -> list[LifeReport]:
    """Those of the sub-fleets that are fitted apart."""
    return [_report(*pair) for pair in zip(by_life(analysis)[1:], model.others, strict=True)]


def one_life_test(analysis: TaramAnalysis, model: LifeModel) -> str | None:
    """What the likelihood-ratio test says of the sub-fleets that share a life."""
    if not (odd := odd_one_out(by_life(analysis)[0], model)):
        return None
    finding = "They differ" if odd.p_value < PLAINLY else "That is no plain difference"
    return (
        f"Of the sub-fleets that share a life, {analysis.subfleets[odd.subfleet].name} stands out "
        f"most, with {odd.cracks:,} of the cracks where that life gives it {figure(odd.expected)}. "
        f"{finding}: the likelihood-ratio statistic is {figure(odd.ratio.statistic)}, and p is "
        f"{figure(odd.p_value, digits=2)}."
    )


def _report(analysis: TaramAnalysis, model: LifeModel) -> LifeReport:
    ages, life = normalized_ages(analysis), known(analysis.life)
    if model.source == "given":
        fit = Fit(model.distribution, "given", ages.life_data())
    else:
        fit = fit_to_ages(ages, life)
    too_slow = fit.gamma_estimated and len(ages.age) > MOST_FOR_GAMMA
    report = life_report(fit, unit=model.unit, with_bounds=not too_slow)
    counted = ages.inspected if life.hidden_damage else True
    report["counts"]["suspended"] = int((~ages.failed & counted).sum())
    report["title"] += ", for hidden damage" * life.hidden_damage
    if model.name:
        report["title"] = f"{model.name}: {report['title']}"
    if too_slow:
        message = (
            f"Bounds on a three-parameter fit are skipped above {MOST_FOR_GAMMA:,} airplanes. "
            "Run taram fit on the normalized ages to get them."
        )
        report["warnings"].append(notice("skipped", (), "", message))
    if (ages.shares < 1).any():
        message = (
            "Only a share of the airplanes is affected. Each uncracked one counts by that share, "
            "in the plot and the checks too."
        )
        report["warnings"].append(notice("share", (), "", message))
    return report


def hours_against_cycles(analysis: TaramAnalysis) -> UnitComparison:
    """7.1.3, with each airplane's findings converted by its own hours per cycle to date."""
    require_known_batch(analysis)
    if len(by_life(analysis)) > 1:
        raise InputError.at((), "It needs one life for all the sub-fleets.")
    try:
        by_unit = {str(unit): normalized_ages(analysis, unit).life_data() for unit in _CLOCKS}
    except InputError:
        raise InputError.at(
            (), "It needs both the hours and the cycles of every airplane."
        ) from None
    return compare_units(by_unit)


def require_known_batch(analysis: TaramAnalysis) -> None:
    if any(s.airplanes and s.affected_share < 1 for s in analysis.subfleets):
        raise InputError.at((), "Fitting a slope needs to know which airplanes are affected.")


def findings(analysis: TaramAnalysis) -> FindingCounts:
    """The first of the cracked and the inspected airplanes, and how many there are of each."""
    table = AgeTable(analysis)
    cracked, clean, rest = np.bincount(table.kind, minlength=3).tolist()
    rows = table[: min(cracked + clean, STORED_FINDINGS)]
    unlisted = cracked + clean - len(rows)
    return FindingCounts(
        cracked=cracked, clean=clean, uninspected=rest, rows=rows, unlisted=unlisted
    )


class AgeTable:
    """Each listed airplane's normalized age (7.1.7): cracked, then clean, then the rest.

    The oldest come first in each group. Slice it to get rows.
    """

    def __init__(self, analysis: TaramAnalysis) -> None:
        lists = [(s.name, s.airplanes) for s in analysis.subfleets if s.airplanes]
        self.ages = ages = normalized_ages(analysis)
        self.hidden_damage = bool(analysis.life and analysis.life.hidden_damage)
        self.kind = 2 - ages.inspected.astype(int) - ages.failed
        self._order = np.lexsort((-ages.age, self.kind))
        names = np.array([name for name, _ in lists], dtype=object)
        self._subfleet = names.repeat([len(roster) for _, roster in lists])
        self._retired = np.concatenate([roster.retired for _, roster in lists])

    def __len__(self) -> int:
        return len(self._order)

    def __getitem__(self, part: slice) -> list[NormalizedAge]:
        ages, rows = self.ages, self._order[part]
        columns = {
            "serial": ages.serial[rows],
            "subfleet": self._subfleet[rows],
            "retired": self._retired[rows],
            "finding": np.array(_FINDINGS)[self.kind[rows]],
            "current_age": ages.current_age[rows],
            "finding_age": np.ma.masked_array(ages.finding_age[rows], ~ages.inspected[rows]),
            "age": ages.age[rows],
            "status": np.where(ages.failed[rows], "failed", "suspended"),
        }
        if self.hidden_damage:
            between = ages.from_age[rows] > 0
            found = np.where(between, "failed_between", "failed_before")
            columns["status"] = np.where(ages.failed[rows], found, "suspended")
            for key in ("last_clean_age", "from_age"):
                columns[key] = np.ma.masked_array(getattr(ages, key)[rows], ~between)
        cells = zip(*(column.tolist() for column in columns.values()), strict=True)
        return [cast(NormalizedAge, dict(zip(columns, row, strict=True))) for row in cells]
