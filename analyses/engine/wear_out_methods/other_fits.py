"""What each fit that the worksheet offers would give on an analysis's own fleet (7.1)."""

from collections.abc import Iterator

from analyses.engine.errors import InputError
from analyses.engine.results import known
from analyses.engine.results.wear_out import OfferedFit, OtherFit, OtherFits
from analyses.engine.taram.life_model import FITS_HIDDEN_DAMAGE, life_model
from analyses.engine.taram.schema.occurrence import Life
from analyses.engine.taram.worksheet import Worksheet
from analyses.engine.wear_out_methods.comparison import add_sides, judging, values_under
from analyses.engine.wear_out_methods.fleet_life import MOST_FOR_GAMMA, require_known_batch
from guidelines.slopes import SLOPES

FIT_KEYS = {"distribution", "fit", "beta", "eta", "gamma", "mu", "sigma"}
_Offers = Iterator[tuple[str, str, dict[str, str | float]]]  # key, label and `chosen`
_FITS = {"maximum_likelihood": "maximum likelihood", "rank_regression": "rank regression"}


def other_fits(sheet: Worksheet) -> OtherFits:
    """One row a fit. Its `chosen`, in place of the `FIT_KEYS` of `life`, selects that fit."""
    life = known(sheet.analysis.life)
    kept = life.model_dump(exclude=FIT_KEYS, exclude_unset=True)
    rows = [
        _outcome(sheet, Life(**kept | chosen), OfferedFit(key=key, label=label, chosen=chosen))
        for key, label, chosen in (*_offers(life), *_other_reading(sheet, life))
    ]
    return {"rows": rows, **judging(sheet)}


def _offers(life: Life) -> _Offers:
    shift = {"gamma": life.gamma} if life.gamma else {}
    published = sorted({slope.beta for slope in SLOPES.values()}, reverse=True)
    for beta in [life.beta] if life.beta else published:
        yield f"weibayes-{beta:g}", f"Weibayes with β = {beta:g}", {"beta": beta, **shift}
    fits = {f: n for f, n in _FITS.items() if f in FITS_HIDDEN_DAMAGE or not life.hidden_damage}
    for fit, name in fits.items():
        yield f"weibull-{fit}", f"Weibull by {name}", {"fit": fit, **shift}
    if not life.hidden_damage:
        label = "Three-parameter Weibull by maximum likelihood"
        yield "weibull3", label, {"fit": "maximum_likelihood_3p"}
    for fit, name in fits.items():
        yield f"lognormal-{fit}", f"Lognormal by {name}", {"distribution": "lognormal", "fit": fit}


def _other_reading(sheet: Worksheet, life: Life) -> _Offers:
    """The worksheet's own fit, with the findings read the other way."""
    rosters = sheet.analysis.rosters.values()
    looked = any(each.clean.any() or (each.last_clean_age >= 0).any() for each in rosters)
    if looked and known(sheet.life).source in FITS_HIDDEN_DAMAGE:
        chosen = life.model_dump(include=FIT_KEYS, exclude_defaults=True)
        chosen["hidden_damage"] = not life.hidden_damage
        if life.hidden_damage:
            yield "normalized", "The same fit, by the handbook's normalization", chosen
        else:
            yield "hidden", "The same fit, as hidden damage", chosen


def _outcome(sheet: Worksheet, life: Life, offer: OfferedFit) -> OtherFit | OfferedFit:
    analysis = sheet.analysis.model_copy(update={"life": life})
    assert sheet.life is not None and sheet.analysis.life is not None
    own = sheet.life.source, sheet.analysis.life.distribution, sheet.life.hidden_damage
    is_worksheet = own == (life.fit or "weibayes", life.distribution, life.hidden_damage)
    listed = sum(map(len, analysis.rosters.values()))
    if life.fit == "maximum_likelihood_3p" and listed > MOST_FOR_GAMMA and not is_worksheet:
        return offer | {
            "problem": f"Skipped, because it is slow above {MOST_FOR_GAMMA:,} airplanes."
        }
    try:
        if life.fit:
            require_known_batch(analysis)
        model = sheet.life if is_worksheet else life_model(analysis)
        values = values_under(analysis, model, sheet.listed)
    except InputError as error:
        return offer | {"problem": error.problems[0].message}
    found: OtherFit = {**offer, **values, **model.summary(), "is_worksheet": is_worksheet}
    add_sides(found, sheet)
    return found
