from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from analyses.models import Method, State
from analyses.reports.downloads import CSV, file_response
from analyses.worklists.docket import ALL, OPEN, Row, matching, rows
from fleets.importing.export import write_csv
from taram_site.accounts.access import roles
from taram_site.accounts.models import Role

PAGE_SIZE = 25
_STATES = {OPEN: "Open issues", ALL: "All states", **dict(State.choices)}
_METHODS = {"": "Any method", **dict(Method.choices)}
_LONGEST_SEARCH = 300
_HEADINGS = (
    "Analysis", "Title", "Models", "State", "Owner", "Analysis date", "Priority rating",
    "MTCP (days)", "Days left of MTCP", "Uncorrected risk above its guideline", "Flags",
    "Cautions", "Recomputed",
)  # fmt: skip

faa_only = roles(Role.ASE, Role.MEMBER, Role.CHAIR)


@require_GET
@faa_only
def docket(request: HttpRequest) -> HttpResponse:
    filters = _filters(request)
    found = matching(**filters)
    page = Paginator(range(found.count()), PAGE_SIZE).get_page(request.GET.get("page"))
    start = (page.number - 1) * PAGE_SIZE
    context = {
        "filters": filters,
        "states": _STATES.items(),
        "methods": _METHODS.items(),
        "page": page,
        "rows": rows(found, slice(start, start + PAGE_SIZE)),
    }
    return render(request, "analyses/review/docket.html", context)


@require_GET
@faa_only
def export(request: HttpRequest) -> HttpResponse:
    listed = rows(matching(**_filters(request)))
    return file_response(write_csv([_HEADINGS, *map(_cells, listed)]), CSV, "docket.csv")


def _filters(request: HttpRequest) -> dict[str, Any]:
    """The page shows the filters that it applied, so an unknown choice falls back in plain view."""
    asked = request.GET
    return {
        "q": asked.get("q", "").strip()[:_LONGEST_SEARCH],
        "model": asked.get("model", "").strip()[:_LONGEST_SEARCH],
        "state": asked["state"] if asked.get("state") in _STATES else OPEN,
        "method": asked["method"] if asked.get("method") in _METHODS else "",
        "above": bool(asked.get("above")),
        "flagged": bool(asked.get("flagged")),
    }


def _cells(row: Row) -> tuple[object, ...]:
    above = {True: "Yes", False: "No", None: None}[row.above_guideline]
    return (
        row.pk, row.title, row.models, row.state_label, row.owner, row.as_of,
        row.priority_rating, row.mtcp_days, row.days_left, above, "; ".join(row.flags),
        " ".join(row.cautions), " ".join(row.recomputed),
    )  # fmt: skip
