"""A table fitted group by group, or failure mode by failure mode, beside the fit of it all."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from analyses.engine.errors import InputError
from analyses.engine.life import prediction, ratio_tests
from analyses.engine.life.checks import future_failures
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.report import counts_of, life_report
from analyses.engine.life.result import Fit
from analyses.engine.results import figure, notice
from analyses.engine.results.life import LifeReport, NoFit, RatioTest, Split

Kind = Literal["groups", "modes"]
MOST_PARTS = 30


def table_reports(
    pooled: Fit,
    labels: Sequence[str],
    kind: Kind | None,
    fitter: Callable[[LifeData], Fit],
    *,
    by_unit: Mapping[str, LifeData] | None = None,
    **options: Any,
) -> tuple[LifeReport, Split | None]:
    """The report on the whole table, and on its parts. `options` are those of `life_report`."""
    report = life_report(pooled, by_unit=by_unit, **options)
    split = split_report(pooled, labels, kind, fitter, **options) if kind else None
    if split and split["test"] and split["test"]["differ"]:
        message = f"This fit pools {kind} that differ. Use their own fits and forecasts."
        report["warnings"].insert(0, notice("pooled", (), "", message))
    return report, split


def split_report(
    pooled: Fit,
    labels: Sequence[str],
    kind: Kind,
    fitter: Callable[[LifeData], Fit],
    *,
    horizon: float | None = None,
    confidence: float = 0.95,
    **options: Any,
) -> Split:
    """`labels` names the group or mode of each row. A suspension has no mode.

    For one mode, a unit that failed by another is a suspension at its age.
    """
    sets = _sets(pooled.data, labels, kind)
    parts: dict[str, LifeReport | NoFit] = {}
    fits, reports = [], []
    for name, data in sets.items():
        try:
            fits.append(fitter(data))
        except NoEstimate as error:
            parts[name] = NoFit(counts=counts_of(data), no_estimate=str(error))
            continue
        parts[name] = report = life_report(fits[-1], confidence=confidence, **options)
        reports.append(report)
        if kind == "modes" and len(sets) > 1:
            message = "Failures by other modes count as suspensions, and are not in the forecast."
            report["warnings"].append(notice("other_modes", (), "", message))
    total, is_whole = None, len(fits) == len(sets)
    if horizon is not None and fits and (is_whole or kind == "groups"):
        if kind == "groups":
            each, total = prediction.of_groups(fits, horizon, confidence)
        else:
            each, total = prediction.of_modes(fits, pooled.data, horizon, confidence)
        for fit, report, forecast in zip(fits, reports, each, strict=True):
            report["forecast"] = forecast = forecast.copy()
            if kind == "groups":
                forecast["if_pooled"] = future_failures(replace(pooled, data=fit.data), horizon)
    test = None
    if len(sets) > 1:
        with suppress(NoEstimate):
            test = _test(pooled, list(sets.values()), kind, confidence)
    return {"kind": kind, "parts": parts, "test": test, "forecast": total if is_whole else None}


def _sets(data: LifeData, labels: Sequence[str], kind: Kind) -> dict[str, LifeData]:
    named = np.array(labels, dtype=object)
    names = sorted(set(named if kind == "groups" else named[~data.suspended]))
    if len(names) > MOST_PARTS:
        raise InputError.at((kind,), f"there are {len(names):,} {kind}; the limit is {MOST_PARTS}")
    part = data.rows if kind == "groups" else data.failing_only
    return {name: part(named == name) for name in names}


def _test(pooled: Fit, sets: list[LifeData], kind: Kind, confidence: float) -> RatioTest | None:
    """By the likelihood, whatever the method. An estimated gamma is left out of it."""
    gamma = 0.0 if pooled.gamma_estimated else pooled.gamma
    if kind == "modes":
        if pooled.method == "weibayes":
            return None
        ratio, against = ratio_tests.own_slopes(sets, gamma), "a Weibull slope for each mode"
    elif pooled.method == "weibayes":
        ratio = ratio_tests.own_scales(pooled.data, sets, pooled.beta, gamma)
        against = "an eta for each group, at the given beta"
    else:
        try:
            ratio = ratio_tests.own_lines(pooled.data, sets, pooled.paper, gamma)
            against = "two parameters for each group"
        except NoEstimate:
            ratio = ratio_tests.own_scales(pooled.data, sets, None, gamma)
            against = "an eta for each group, at one Weibull slope"
    differ = ratio.p_value < 1 - confidence
    finding = (
        f"The {kind} differ: do not pool them."
        if differ
        else f"The data do not show that the {kind} differ, which few failures seldom can."
    )
    return {
        "statistic": ratio.statistic,
        "degrees_of_freedom": ratio.freedom,
        "p_value": ratio.p_value,
        "differ": differ,
        "message": f"{finding} One life against {against}: likelihood-ratio statistic "
        f"{figure(ratio.statistic)} on {ratio.freedom} degree{'s' * (ratio.freedom > 1)} of "
        f"freedom, p = {figure(ratio.p_value, digits=2)}.",
    }
