from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from analyses.models import Method, Stage, State
from analyses.pages.guards import faa_only
from analyses.reports.downloads import CSV, file_response
from analyses.worklists import docket as analyses
from analyses.worklists import issues, workload
from analyses.worklists.docket import ALL, OPEN, Row
from fleets.importing.export import write_csv

PAGE_SIZE = 25
_STATES = dict(State.choices)
_METHODS = {"": "Any method", **dict(Method.choices)}
_LONGEST_SEARCH = 300
# The heading, its class, the sort, and the way that the sort runs.
_COLUMNS = (
    ("Issue", "", "title", "ascending"),
    ("Stage", "", "stage", "ascending"),
    ("Owner", "", "owner", "ascending"),
    ("Age", "number", "age", "descending"),
    ("Next step, due", "", "due", "ascending"),
    ("Action decided", "", "", ""),
    ("Priority rating, uncorrected risk", "number", "priority", "descending"),
    ("Days left of MTCP", "number", "mtcp", "ascending"),
)
PLAIN_HEADINGS = [(label, kind, "", "") for label, kind, *_ in _COLUMNS]
_OTHER_WAY = {"ascending": "descending", "descending": "ascending"}
_HEADINGS = (
    "Analysis", "Title", "Models", "State", "Owner", "Analysis date", "Priority rating",
    "MTCP (days)", "Days left of MTCP", "Uncorrected risk above its guideline", "Flags",
    "Cautions", "Recomputed", "Condition", "Issue", "Stage", "Issue owner", "Age (days)",
    "Next step", "Due", "Late", "Action decided",
)  # fmt: skip
_YES_OR_NO = {True: "Yes", False: "No", None: None}


@require_GET
@faa_only
def docket(request: HttpRequest) -> HttpResponse:
    filters, sort, office = _filters(request), _sort(request), workload.office()
    page, rows = _page(request, filters, sort, office)
    # What the links carry on. A state that was not asked for stays unsaid, for a search to widen.
    asked = {name: "on" if value is True else value for name, value in filters.items() if value}
    asked |= {"state": filters["state"] if request.GET.get("state") else "", "sort": sort}
    context = {
        "filters": filters,
        "office": office,
        "tabs": _tabs(asked, filters, office),
        "headings": _headings(asked, sort or "priority"),
        "kept": [(name, asked[name]) for name in ("stage", "sort") if asked.get(name)],
        "any_state": ALL if asked["state"] == ALL else "",
        "states": _STATES.items(),
        "methods": _METHODS.items(),
        "page": page,
        "rows": rows,
    }
    return render(request, "analyses/review/docket.html", context)


@require_GET
@faa_only
def export(request: HttpRequest) -> HttpResponse:
    """A line for each analysis that meets the filters, and one for an issue that has none."""
    filters = _filters(request)
    state = filters["state"] if filters["state"] in _STATES else ALL
    wanted = analyses.matching(state=state, method=filters["method"], above=filters["above"])
    keys = set(wanted.values_list("pk", flat=True))
    no_analysis: Sequence[Row | None] = [None]
    lines = [
        (*(_of_analysis(row) if row else _of_no_analysis(issue)), *_of_issue(issue))
        for issue in issues.rows(issues.matching(**filters), sort=_sort(request))
        for row in [each for each in issue.analyses if each.pk in keys] or no_analysis
    ]
    return file_response(write_csv([_HEADINGS, *lines]), CSV, "docket.csv")


def _filters(request: HttpRequest) -> dict[str, Any]:
    """The page shows the filters that it applied, so an unknown choice falls back in plain view."""
    asked = request.GET
    q, owner = asked.get("q", "").strip()[:_LONGEST_SEARCH], asked.get("owner", "")
    state = asked.get("state") if asked.get("state") in (OPEN, ALL, *_STATES) else None
    return {
        "q": q,
        "model": asked.get("model", "").strip()[:_LONGEST_SEARCH],
        "state": state or (ALL if q else OPEN),
        "stage": asked["stage"] if asked.get("stage") in Stage.values else "",
        "owner": owner if owner == issues.NOBODY or (owner.isdecimal() and len(owner) < 19) else "",
        "method": asked["method"] if asked.get("method") in _METHODS else "",
        **{name: bool(asked.get(name)) for name in ("above", "flagged", "late")},
    }


def _sort(request: HttpRequest) -> str:
    sort = request.GET.get("sort", "")
    return sort if sort.removeprefix("-") in issues.SORTS else ""


def _page(
    request: HttpRequest, filters: dict[str, Any], sort: str, office: workload.Office
) -> tuple["Page[Any]", list[issues.Issue]]:
    """The office's figures give the length of a list that no filter narrows."""

    def page_of(count: int) -> tuple["Page[Any]", slice]:
        page = Paginator(range(count), PAGE_SIZE).get_page(request.GET.get("page"))
        return page, slice((page.number - 1) * PAGE_SIZE, page.number * PAGE_SIZE)

    state = filters["state"]
    if state in (OPEN, ALL) and sum(map(bool, filters.values())) == 1:
        page, part = page_of(office.open + office.returned if state == OPEN else office.total)
        if state == OPEN and office.returned:
            return page, issues.rows(issues.matching(), part, sort)
        return page, issues.plain_rows(part, sort, closed_too=state == ALL)
    found, (_, asked) = issues.matching(**filters), page_of(office.total)
    count, rows = issues.counted_rows(found, asked, sort)
    page, part = page_of(count)
    return page, rows if part == asked else issues.rows(found, part, sort)


def _link(asked: dict[str, str], **changes: str) -> str:
    return "?" + urlencode({name: value for name, value in (asked | changes).items() if value})


def _tabs(
    asked: dict[str, str], filters: dict[str, Any], office: workload.Office
) -> Iterator[tuple[str, str, str, bool]]:
    """The office's counts would mislead beside a list that other filters have narrowed."""
    stage, is_open = filters["stage"], filters["state"] == OPEN
    of_analysis = filters["state"] if filters["state"] in _STATES else ""
    is_whole = not of_analysis and asked.keys() <= {"state", "stage", "sort"}
    yield "Open", "", _link(asked, stage="", state=OPEN), not stage and is_open
    for value, label in Stage.choices:
        count = f"{office.stages[value]:,}" if is_whole else ""
        yield label, count, _link(asked, stage=value, state=of_analysis), value == stage
    yield "All", "", _link(asked, stage="", state=of_analysis or ALL), not stage and not is_open


def _headings(asked: dict[str, str], sort: str) -> Iterator[tuple[str, str, str, str]]:
    for label, kind, key, way in _COLUMNS:
        link = key and _link(asked, sort=f"-{key}" if sort == key else key)
        ways = {key: way, f"-{key}": _OTHER_WAY.get(way, "")}
        yield label, kind, link, ways.get(sort, "")


def _of_analysis(row: Row) -> tuple[object, ...]:
    return (
        row.pk, row.title, row.models, row.state_label, row.owner, row.as_of,
        row.priority_rating, row.mtcp_days, row.days_left, _YES_OR_NO[row.above_guideline],
        "; ".join(row.flags), " ".join(row.cautions), " ".join(row.recomputed),
    )  # fmt: skip


def _of_no_analysis(issue: issues.Issue) -> tuple[object, ...]:
    return (None, issue.title, issue.models, *[None] * 10)


def _of_issue(issue: issues.Issue) -> tuple[object, ...]:
    words, due, _ = issue.step or (None, None, None)
    return (
        issue.pk, issue.title, issue.stage_label, issue.owner, issue.age, words, due,
        _YES_OR_NO[issue.is_late], "; ".join(issue.actions),
    )  # fmt: skip
