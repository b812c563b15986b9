"""Fitting a table of ages with no analysis. Nothing of it is stored."""

from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from analyses.engine.errors import InputError
from analyses.engine.life import LifeData, NoEstimate
from analyses.engine.life.fitting import fit_data
from analyses.engine.life.known_slope import ASSUMED_FAILURES
from analyses.engine.life.report import B_LIVES
from analyses.engine.life.splitting import table_reports
from analyses.engine.results.life import LifeReport, Split
from analyses.engine.wear_out_methods.fleet_life import MOST_FOR_GAMMA
from analyses.pages.studies import tables
from analyses.pages.studies.forms import FitForm
from analyses.readers.life_table import LifeTable
from analyses.reports.charts.life import fitted_parts, lives_plot, probability_plot
from guidelines.slopes import SLOPES
from taram_site.accounts.access import user_of

Context = dict[str, Any]


@never_cache
@require_http_methods(["GET", "POST"])
def life_data(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if not (user.is_faa or user.is_dah):
        raise PermissionDenied
    entry, form, outcome = tables.Entry(), FitForm(), {}
    if request.method == "POST":
        entry, form = tables.Entry.of(request), FitForm(_choices(request.POST))
        valid = form.is_valid()
        unit, split = (form.cleaned_data.get(key, "") for key in ("unit", "split"))
        table = None if "forget" in request.POST else entry.read(unit, split or None)
        outcome = _outcome(table, form) if table and valid else {}
    context = {
        "entry": entry,
        "form": form,
        "slopes": SLOPES.values(),
        "statuses": tables.STATUSES,
        "max_rows": tables.MAX_TYPED_ROWS,
        "max_megabytes": tables.MAX_MEGABYTES,
    }
    refused = entry.problems or form.errors
    return render(
        request,
        "analyses/studies/life_data.html",
        context | outcome,
        status=422 if refused else 200,
    )


def _choices(post: QueryDict) -> dict[str, Any]:
    """An offer of Weibayes is a button that names the material."""
    chosen: dict[str, Any] = post.dict()
    if material := post.get("weibayes"):
        chosen |= {
            "method": "weibayes",
            "distribution": "weibull",
            "material": material,
            "beta": "",
        }
    return chosen


def _outcome(table: LifeTable, form: FitForm) -> Context:
    try:
        report, split = _reports(table, form.cleaned_data)
    except NoEstimate as error:
        return {"no_estimate": str(error), "offer": "Weibayes" in str(error), "notes": table.notes}
    except InputError as error:
        form.add_problems(error)
        return {}
    return {
        "report": report,
        "split": split,
        "plot": lives_plot(fitted_parts(split), report) if split else probability_plot(report),
        "units": report["unit_comparison"],
        "notes": table.notes,
        "material": SLOPES.get(form.cleaned_data["material"]),
        "offer": any(notice["code"] == "few_failures" for notice in report["warnings"]),
    }


def _reports(table: LifeTable, chosen: Context) -> tuple[LifeReport, Split | None]:
    _refuse_slow(table.data, chosen)
    fitter = partial(
        fit_data,
        assumed_failures=1 if chosen["assume_one"] else ASSUMED_FAILURES,
        direction=chosen["direction"] or "y_on_x",
        method=chosen["method"],
        distribution=chosen["distribution"],
        beta=chosen["beta"],
        gamma=chosen["gamma"],
    )
    return table_reports(
        fitter(table.data),
        table.labels,
        chosen["split"] or None,
        fitter,
        by_unit=table.by_unit,
        unit=table.unit,
        confidence=chosen["confidence"],
        b_lives=sorted({*B_LIVES, *chosen["b_lives"]}),
        horizon=chosen["horizon"],
    )


def _refuse_slow(data: LifeData, chosen: Context) -> None:
    estimates_gamma = chosen["distribution"] == "weibull3" and not chosen["gamma"]
    ranked = data.failures if chosen["method"] == "rank_regression" else 0
    if estimates_gamma and chosen["split"]:
        message = "Estimating γ for each part is too slow for this page. Give γ, or use taram fit."
        raise InputError.at(("distribution",), message)
    if estimates_gamma and max(len(data.ages), ranked) > MOST_FOR_GAMMA:
        raise InputError.at(
            ("distribution",),
            f"Estimating γ from more than {MOST_FOR_GAMMA:,} rows or ranked failures is too slow "
            "for this page. Give γ, or use the command taram fit.",
        )
