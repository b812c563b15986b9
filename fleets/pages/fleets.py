"""Reading fleets: the list, one snapshot, one finding set, and comparisons."""

import itertools
import re
from typing import Any

from django.db.models import Count, OuterRef, Q, QuerySet, Subquery
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from fleets.models import FindingSet, Fleet, RequestState, Snapshot
from fleets.pages.browsing import StoredRows, Table, with_finding
from fleets.pages.common import chosen, get_fleet, page_of, readers, searched
from fleets.record import comparison, snapshots, submissions, uploads
from taram_site.accounts.access import user_of
from taram_site.accounts.models import User
from taram_site.searching import containing, patterns


@readers
def fleet_list(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    found = snapshots.visible_fleets(user).select_related("organization")
    if words := searched(request):
        found = found.filter(containing(words, "name", "organization__name"))
    own = Snapshot.objects.filter(fleet=OuterRef("pk"), voiding=None)
    last = own.order_by("-number").values("pk")[:1]
    page = page_of(request, found.annotate(newest=Subquery(last)))
    newest = Snapshot.objects.defer("airplanes").in_bulk([each.newest for each in page])
    sets = snapshots.visible_findings(user).filter(
        fleet__in=[each.pk for each in page], voiding=None
    )
    conditions = dict(sets.values_list("fleet").annotate(Count("condition", distinct=True)))
    rows = [(each, newest.get(each.newest), conditions.get(each.pk, 0)) for each in page]
    return render(request, "fleets/fleets.html", {"page": page, "rows": rows, "q": words})


@readers
def fleet(request: HttpRequest, pk: int, number: int | None = None) -> HttpResponse:
    user, shown = user_of(request), get_fleet(request, pk)
    history = _with_origin(shown.snapshots.defer("airplanes")).order_by("-number")
    current = history.filter(voiding=None).first()
    snapshot = current if number is None else get_object_or_404(history, number=number)
    sets = _finding_sets(user, shown)
    standing = sets.filter(voiding=None)
    findings = chosen(request, "findings", sets) or standing.order_by("-pk").first()
    ordered = standing.order_by("-condition_id", "-number")
    by_condition = itertools.groupby(ordered, lambda each: each.condition_id)
    groups = {condition_id: list(group) for condition_id, group in by_condition}
    asked = submissions.visible_requests(user).filter(Q(fleet=shown) | Q(submissions__fleet=shown))
    asked = asked.exclude(state=RequestState.CANCELLED).exclude(condition__in=list(groups))
    context = {
        "fleet": shown,
        "history": history,
        "snapshot": snapshot,
        "is_newest": snapshot == current,
        "void_findings": sets.exclude(voiding=None).exclude(condition__in=list(groups)),
        "findings": findings,
        "groups": groups.values(),
        "lacking": asked.order_by("condition_id", "-pk").distinct("condition_id"),
        "awaiting": submissions.visible_submissions(user).filter(fleet=shown, response=None),
        "staged": uploads.pending(user, None, shown),
    }
    if snapshot and snapshot.is_list:
        context |= _airplanes(request, snapshot, findings)
    return render(request, "fleets/fleet.html", context)


@readers
def finding_set(request: HttpRequest, pk: int, condition: int, number: int) -> HttpResponse:
    shown = get_fleet(request, pk)
    sets = _finding_sets(user_of(request), shown).filter(condition=condition)
    findings = get_object_or_404(sets, number=number)
    words = searched(request)
    rows = [{"serial": serial} | row for serial, row in findings.findings.items()]
    for wanted in (re.compile(pattern, re.IGNORECASE) for pattern in patterns(words)):
        rows = [row for row in rows if wanted.search(f"{row['serial']} {row.get('finding')}")]
    rows.sort(key=lambda row: (row.get("finding") != "cracked", row["serial"]))
    page = page_of(request, rows)
    context = {
        "fleet": shown,
        "current": snapshots.newest_findings(shown, condition),
        "findings": findings,
        "history": sets.order_by("-number"),
        "page": page,
        "table": Table.of(page, findings.unit, set(findings.pinned)),
        "q": words,
    }
    return render(request, "fleets/findings.html", context)


@readers
def compare(
    request: HttpRequest, pk: int, number: int, condition: int | None = None
) -> HttpResponse:
    """A snapshot or finding set against an earlier or later one, by default the one before."""
    shown = get_fleet(request, pk)
    line: QuerySet[Any] = shown.snapshots.defer("airplanes")
    if condition is not None:
        line = _finding_sets(user_of(request), shown).filter(condition=condition)
    this = get_object_or_404(line, number=number)
    earlier = line.filter(number__lt=number).order_by("-number")
    other = chosen(request, "with", line, "number") or (
        earlier.filter(voiding=None).first() or earlier.first()
    )
    if other is None:
        raise Http404
    before, after = sorted([this, other], key=lambda each: each.number)
    changes = comparison.changes(_records(before), _records(after))
    figures = comparison.Change("", _figures(before), _figures(after))
    context = {
        "fleet": shown,
        "noun": "snapshot" if condition is None else "findings",
        "this": this,
        "other": other,
        "before": before,
        "after": after,
        "others": line.exclude(pk=this.pk),
        "figures": figures.values,
        "counts": {kind: len(group) for kind, group in changes.items()},
        "page": page_of(request, list(itertools.chain(*changes.values()))),
    }
    return render(request, "fleets/compare.html", context)


def _airplanes(
    request: HttpRequest, snapshot: Snapshot, findings: FindingSet | None
) -> dict[str, Any]:
    words, found = searched(request), findings.findings if findings else {}
    column = Snapshot.objects.filter(pk=snapshot.pk).order_by().values("airplanes")
    page = page_of(request, StoredRows(column, words, with_finding(found, words)))
    rows = [row | found.get(row["serial"], {}) for row in page]
    table = Table.of(rows, findings.unit, set(findings.pinned)) if findings else Table.of(rows)
    return {"page": page, "table": table, "q": words}


def _finding_sets(user: User, shown: Fleet) -> QuerySet[FindingSet]:
    sets = snapshots.visible_findings(user).filter(fleet=shown).select_related("condition")
    return _with_origin(sets)


def _with_origin(data: QuerySet[Any]) -> QuerySet[Any]:
    return data.select_related("created_by", "file", "voiding").defer(
        "file__content", "file__records"
    )


def _records(data: Snapshot | FindingSet) -> dict[str, snapshots.Record]:
    return comparison.by_serial(data.airplanes) if isinstance(data, Snapshot) else data.findings


def _figures(data: Snapshot | FindingSet) -> snapshots.Record:
    return data.flat_figures if isinstance(data, Snapshot) else {"unit": data.unit}
