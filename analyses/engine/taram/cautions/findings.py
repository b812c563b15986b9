"""How the findings are read: as one life for every sub-fleet, and as damage that shows or hides."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from analyses.engine.errors import InputError
from analyses.engine.results import Offer, figure, known, notice
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.explain.words import Notices
from analyses.engine.taram.inputs import with_values
from analyses.engine.taram.life_model import FITS_HIDDEN_DAMAGE, by_life, only
from analyses.engine.taram.normalizing import normalized_ages
from analyses.engine.taram.periods import FLEET_LIFE
from analyses.engine.taram.pooling import PLAINLY, Odd, odd_one_out
from analyses.engine.taram.schema import TaramAnalysis


def cautions(doubt: Doubt) -> Notices:
    life, model = doubt.analysis.life, doubt.sheet.life
    if life is None or model is None:
        return
    sharing = by_life(doubt.analysis)[0]
    if (odd := odd_one_out(sharing, model)) and odd.p_value < PLAINLY:
        yield from _lives_differ(doubt, sharing, odd)
    if life.hidden_damage:
        with suppress(InputError):  # Given parameters need not every airplane's age.
            yield from _already_damaged(doubt)
    elif model.source in FITS_HIDDEN_DAMAGE:
        yield from _last_clean_unused(doubt)


def _lives_differ(doubt: Doubt, sharing: TaramAnalysis, odd: Odd) -> Notices:
    name, offer = doubt.analysis.subfleets[odd.subfleet].name, None
    message = (
        f"The sub-fleets do not share one life: {name} has {odd.cracks:,} of the cracks, where one "
        f"life gives it {figure(odd.expected)} (likelihood ratio {figure(odd.ratio.statistic)}, "
        f"p = {figure(odd.p_value, digits=2)})."
    )
    keys = doubt.below() or doubt.key("total_fleet_risk")
    for label, values in _ways_apart(doubt, odd.subfleet):
        with suppress(InputError, ArithmeticError):
            apart = Assessment(with_values(doubt.analysis, values))
            then, now = (
                figure(sheet.fleets[odd.subfleet].count("life", FLEET_LIFE))
                for sheet in (apart.sheet, doubt.sheet)
            )
            reversal = doubt.beside(lambda apart=apart: apart, rising=False)  # type: ignore[misc]
            message += f" Fitted apart, its DA would be {then}, not {now}.{reversal.told('Then')}"
            keys, offer = [*keys, *reversal.keys], Offer(label=label, values=values)
            break
    if _inspected_unevenly(sharing, odd):
        message += (
            " They were not inspected alike, and that alone can do this: if the damage shows only "
            "to an inspection, fit it as hidden damage first."
        )
    yield notice("lives_differ", ("subfleets", odd.subfleet), "7.1.7", message, keys, offer)


def _ways_apart(doubt: Doubt, index: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """With the worksheet's own fit, or by Weibayes where a part has too few cracks for that."""
    model, label = known(doubt.sheet.life), f"Fit {doubt.analysis.subfleets[index].name} apart"
    apart = {f"subfleets.{index}.own_life": True}
    if model.source != "given":
        yield label, apart
    if beta := getattr(model.distribution, "beta", None):
        slope = {"life.fit": None, "life.eta": None, "life.beta": float(f"{beta:.3g}")}
        yield f"{label}, by Weibayes with β = {beta:.3g}", apart | slope


def _inspected_unevenly(sharing: TaramAnalysis, odd: Odd) -> bool:
    """Whether the side with more cracks was also looked at twice as often."""
    if known(sharing.life).hidden_damage:
        return False
    clean = {index: roster.clean for index, roster in sharing.rosters.items()}
    own, rest = clean.pop(odd.subfleet).mean(), np.concatenate(list(clean.values())).mean()
    return bool(own > 2 * rest if odd.cracks > odd.expected else rest > 2 * own)


def _already_damaged(doubt: Doubt) -> Notices:
    """DA takes every airplane in service as short of accident size today (7.3.1.2)."""
    sheet, unseen = doubt.sheet, 0.0
    for index, roster in doubt.analysis.rosters.items():
        ages = normalized_ages(only(doubt.analysis, [index]))
        life = known(sheet.life).of(index).distribution
        chances = life.conditional_failure(ages.age, ages.current_age - ages.age)
        unseen += sheet.fleets[index].share * chances[~(roster.retired | roster.cracked)].sum()
    counts = {"total_fleet_risk": sheet.count("life", FLEET_LIFE)}
    if program := doubt.assessment.program:
        counts["control_fleet_risk"] = sheet.count("control", program.horizon)
    factors = {key: 1 + unseen / count for key, count in counts.items() if count}
    reversal = doubt.with_values(
        {k: known(row["value"]) * factors[k] for k, row in doubt.judged.items() if k in factors}
    )
    if reversal or unseen > 0.01 * counts["total_fleet_risk"]:
        yield notice(
            "already_damaged",
            ("life", "hidden_damage"),
            "7.3.1.2",
            f"The fit puts {figure(unseen)} of the airplanes in service past accident size "
            "already, unseen. DA counts only the damage to come." + reversal.told("With them"),
            reversal.keys,
        )


def _last_clean_unused(doubt: Doubt) -> Notices:
    rosters = doubt.analysis.rosters.values()
    if dated := sum(int((~np.isnan(roster.last_clean_age)).sum()) for roster in rosters):
        yield notice(
            "last_clean_unused",
            ("life", "hidden_damage"),
            "7.1.7",
            f"An earlier clean inspection is known for {dated:,} of the cracks. The handbook's "
            "normalization does not use it. The fit for hidden damage does.",
            offer=Offer(label="Fit as hidden damage", values={"life.hidden_damage": True}),
        )
