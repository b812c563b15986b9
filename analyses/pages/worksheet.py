"""The worksheet: drawing it, recalculating as the analyst types, and saving it."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from analyses.engine import InputError
from analyses.models import Analysis, Version
from analyses.pages.frame import frame
from analyses.record import access, limits, provenance, rosters
from analyses.record.first_version import contributions
from analyses.record.provenance import SUBMISSION, Origin, Source
from analyses.record.versions import Refused, Stale, save_version
from analyses.review.remarks import remarks_for
from analyses.studies.refitting import with_fit
from analyses.worksheet import form_data, labels, pasting
from analyses.worksheet.merging import merge
from analyses.worksheet.sheet import Sheet, reference_text
from analyses.worksheet.values import SEPARATOR
from taram_site.accounts.access import user_of


@require_http_methods(["GET", "POST"])
def worksheet(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        return _save(request, _posted(request, pk))
    user = user_of(request)
    latest = access.get_version(user, pk)
    if not (access.may_edit(user, latest.analysis) and latest.analysis.is_open_for_editing):
        return redirect(latest)
    document = latest.document
    if refitted := with_fit(latest, request.GET.get("fit", "")):
        document, note = refitted
        messages.info(request, note)
    sheet = Sheet.of(user, latest.analysis, document, base=str(latest.number))
    return _page(request, sheet, unsaved=bool(refitted))


@require_POST
def recalculate(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "analyses/outcome.html", _posted(request, pk).outcome())


@require_POST
def redraw(request: HttpRequest, pk: int) -> HttpResponse:
    """The inputs again, after a change of rows or of a switch, an offer taken or a table pasted."""
    sheet = _posted(request, pk)
    if offer := sheet.typed.pop("_offer", ""):
        sheet = sheet.with_offer(offer)
    context: dict[str, Any] = {}
    if table := sheet.typed.pop("_paste", ""):
        at, most = sheet.typed.pop("_paste_at", ""), limits.row_limits(sheet.analysis.method)
        try:
            typed, context["pasted"] = pasting.pasted(sheet.layout, sheet.typed, at, table, most)
            sheet = Sheet(sheet.user, sheet.analysis, typed)
        except pasting.Refused as refusal:
            context["not_pasted"] = str(refusal)
    context["sections"] = sheet.inputs()
    context["version"] = sheet.analysis.latest
    context["remarks"] = remarks_for(sheet.user, sheet.analysis.latest, sheet.document)
    return render(request, "worksheet/redrawn.html", context)


def _posted(request: HttpRequest, pk: int) -> Sheet:
    user = user_of(request)
    analysis = access.get_analysis(user, pk, with_head=True)
    if not access.may_edit(user, analysis):
        raise PermissionDenied
    return Sheet(
        user, analysis, form_data.from_post(request.POST, limits.row_limits(analysis.method))
    )


def _save(request: HttpRequest, sheet: Sheet) -> HttpResponse:
    base = _base(sheet.analysis, sheet.typed.get("base", ""))
    if sheet.unreadable:
        return _page(request, sheet, status=422, refusal="Correct the marked fields.")
    try:
        version = save_version(
            actor=sheet.user,
            analysis=sheet.analysis,
            document=sheet.document,
            base=base.number,
            reason=sheet.typed.get("reason", "").strip(),
            incomplete=True,
            origin=Origin(sources=_taken(sheet)),
            keep_fleets=bool(sheet.typed.get("keep_fleets")),
            confirmed=list(filter(None, sheet.typed.get("confirmed", "").split(SEPARATOR))),
        )
    except InputError as error:
        refusal = "Correct the marked fields." if sheet.evaluation.faults else str(error)
        return _page(request, sheet, status=422, refusal=refusal)
    except Stale:
        return _conflict(request, sheet, base)
    except Refused as refusal:
        return _page(request, sheet, status=409, refusal=str(refusal))
    draft = " as an incomplete draft" if version.missing else ""
    messages.success(request, f"Saved version {version.number}{draft}.")
    if "_review" in request.POST:
        return redirect("review:review", sheet.analysis.pk)
    return redirect(sheet.analysis)


def _taken(sheet: Sheet) -> list[Source]:
    """The submissions whose button was clicked, whatever became of the sentence."""
    clicked = sheet.typed.get("taken", "").split()
    offered = contributions(sheet.user, sheet.analysis.condition_id) if clicked else []
    return [(SUBMISSION, each.pk) for each in offered if str(each.pk) in clicked]


def _base(analysis: Analysis, number: str) -> Version:
    if not (number.isdecimal() and len(number) < 10):
        raise BadRequest("The form does not say which version it started from.")
    return get_object_or_404(analysis.versions, number=int(number))


def _conflict(request: HttpRequest, sheet: Sheet, base: Version) -> HttpResponse:
    """Show what was saved meanwhile, joined with this analyst's typing, to be saved again."""
    theirs = access.get_version(sheet.user, sheet.analysis.pk)
    user, analysis = sheet.user, theirs.analysis
    before, after = (Sheet.of(user, analysis, v.document).document for v in (base, theirs))
    if theirs.author == user and after == sheet.document:  # A double click.
        return redirect(analysis)
    merged, clashes = merge(before, sheet.document, after)
    kept = {name: sheet.typed.get(name, "") for name in ("reason", "taken", "keep_fleets")}
    joined = Sheet.of(user, analysis, merged, base=str(theirs.number), **kept)
    changes = [
        {"change": change, "clash": any(change.is_within(path) for path in clashes)}
        for change in labels.changes(base.document, theirs.document, with_part2=True)
    ]
    return _page(request, joined, status=409, theirs=theirs, changes=changes)


def _page(request: HttpRequest, sheet: Sheet, status: int = 200, **extra: Any) -> HttpResponse:
    latest = access.get_version(sheet.user, sheet.analysis.pk)
    offers = rosters.newer(sheet.evaluation.sources, sheet.analysis.condition_id)
    context = {
        **frame(sheet.user, latest, "worksheet"),
        **sheet.outcome(),
        "sections": sheet.inputs(),
        "typed": sheet.typed,
        "typed_document": sheet.document,
        "unsaved": status != 200,
        "offers": [(path, reference_text(source), source) for path, source in offers.items()],
        "contributions": _not_in_part2(sheet, latest),
        **extra,
    }
    return render(request, "analyses/worksheet.html", context, status=status)


def _not_in_part2(sheet: Sheet, latest: Version) -> list[dict[str, Any]]:
    """One that was accepted before the analysis began, and is no source, was left out."""
    return [
        {
            "submission": each,
            "would_bar": sheet.user.is_faa
            and [SUBMISSION, each.pk] not in provenance.of(latest).sources,
            "was_left_out": each.response.created_at < sheet.analysis.created_at,
        }
        for each in contributions(sheet.user, sheet.analysis.condition_id)
        if f"submission {each.pk}," not in sheet.typed.get("part2.dah.source", "")
    ]
