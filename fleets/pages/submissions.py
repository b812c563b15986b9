"""The DAH's answer, and the page on which the ASE accepts or returns it."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from fleets.models import DataFile, DataRequest, Fleet, Kind, RequestState, Submission
from fleets.pages.browsing import StoredRows, Table
from fleets.pages.common import (
    form_for,
    get_fleet,
    get_request,
    page_of,
    readers,
    refusals,
    searched,
    show_form,
)
from fleets.pages.forms.exchange import AnswerForm, ResponseForm
from fleets.record import intake, snapshots, submissions, uploads
from fleets.record.access import own_drafts
from taram_site.accounts.access import require, roles, user_of
from taram_site.accounts.models import Role, User
from taram_site.fields import offer
from taram_site.posting import is_current

_ANSWER = ("key", "confidence", "statement", "events", "exposure", "unit")


@roles(Role.DAH)
def answer(request: HttpRequest, pk: int) -> HttpResponse:
    asked = get_request(request, pk)
    if not asked.is_open and request.method != "POST":
        return redirect(asked)
    return _compose(request, asked, asked.fleet)


@roles(Role.DAH)
def unasked(request: HttpRequest, pk: int) -> HttpResponse:
    return _compose(request, None, get_fleet(request, pk))


@readers
def submission(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    sent = get_object_or_404(submissions.visible_submissions(user), pk=pk)
    base = snapshots.stamp(sent.fleet, sent.condition_id) if sent.fleet else ""
    form = form_for(request, ResponseForm, base=base)
    if form.is_bound:
        require(user, Role.ASE)
    if form.is_valid():
        reasons, base = form.cleaned_data["reasons"], form.cleaned_data["base"]
        with refusals(form):
            if "accept" in request.POST:
                submissions.accept(actor=user, submission=sent, remarks=reasons, base=base)
            else:
                submissions.send_back(actor=user, submission=sent, reasons=reasons)
            return redirect(sent)
    plan, deciding = None, user.is_ase and sent.state == RequestState.SUBMITTED
    if deciding and sent.fleet:
        plan = intake.plan(user, sent.fleet, sent.condition_id, list(sent.files.all()))
    made = [
        *snapshots.visible_snapshots(user).filter(file__submission=sent),
        *snapshots.visible_findings(user).filter(file__submission=sent),
    ]
    return show_form(
        request, form, "fleets/submission.html", sent=sent, plan=plan, deciding=deciding, made=made
    )


@readers
def file_rows(request: HttpRequest, pk: int) -> HttpResponse:
    """A submitted file as it was read, to look through before accepting it."""
    sent = snapshots.visible_files(user_of(request)).exclude(submission=None)
    file = get_object_or_404(sent.exclude(kind=Kind.ATTACHMENT), pk=pk)
    column, words = DataFile.objects.filter(pk=pk).order_by().values("records"), searched(request)
    page = page_of(request, StoredRows(column, words))
    context = {"file": file, "page": page, "table": Table.of(page, file.unit), "q": words}
    return render(request, "fleets/file.html", context)


def _compose(request: HttpRequest, asked: DataRequest | None, fleet: Fleet | None) -> HttpResponse:
    user, form = user_of(request), form_for(request, AnswerForm)
    if asked:
        drafts = own_drafts(user, asked.condition_id).order_by("-analysis_id", "-number")
        offer(form, "draft", drafts)
    else:
        form.fields = {k: v for k, v in form.fields.items() if k not in form.ON_A_CONDITION}
    valid = _is_as_drawn(form, user, asked, fleet) and form.is_valid()
    if form.is_bound and (data := form.cleaned_data).get("key"):
        with refusals(form):
            # Staged even if the form has errors: a browser does not keep chosen files.
            chosen = [(key, file) for key in ("attachments", "trees") for file in data.get(key, ())]
            for key, file in chosen:
                uploads.attach(
                    is_tree=key == "trees",
                    actor=user,
                    request=asked,
                    fleet=fleet,
                    name=file.name,
                    content=file.read(),
                    form_key=data["key"],
                )
            if valid:
                typed = {name: data[name] for name in _ANSWER if name in data}
                typed["draft_id"] = data["draft"].pk if data.get("draft") else None
                return redirect(
                    uploads.send_pending(actor=user, request=asked, fleet=fleet, **typed)
                )
    return show_form(
        request,
        form,
        "fleets/answer.html",
        asked=asked,
        fleet=fleet,
        staged=uploads.pending(user, asked, fleet),
        last=asked and submissions.visible_submissions(user).filter(request=asked).first(),
    )


def _is_as_drawn(
    form: AnswerForm, user: User, asked: DataRequest | None, fleet: Fleet | None
) -> bool:
    """Another tab may have changed the tables that would go, or a colleague may have answered."""
    tables = uploads.pending(user, asked, fleet).exclude(kind=Kind.ATTACHMENT)
    state = [list(tables.values_list("pk", flat=True)), asked and asked.submissions.count()]
    key = form.cleaned_data["key"] if form.is_valid() else None
    if key and Submission.objects.filter(key=key, sent_by=user).exists():
        return True  # A second click.
    stale = "The files or the request have changed since you opened this page. Check, then send."
    return is_current(form, state, stale)
