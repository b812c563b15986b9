"""Uploading a list or findings, and the preview in which the user checks how it was read."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from fleets.importing import Options
from fleets.models import Fleet, Kind, Upload
from fleets.pages.browsing import Table
from fleets.pages.common import (
    chosen,
    engineers,
    form_for,
    get_fleet,
    get_request,
    refusals,
    show_form,
)
from fleets.pages.forms import fields
from fleets.pages.forms.fleets import AnswerUploadForm, NewFleetForm, UploadForm
from fleets.pages.forms.preview import PreviewForm, state_of
from fleets.record import snapshots, uploads
from fleets.record.access import visible_conditions
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role, User
from taram_site.fields import offer

SAMPLE_ROWS = 5
_CHOICES = ["options", "figures", "replaces", "condition", "answered", "ready"]


@engineers
def new_fleet(request: HttpRequest) -> HttpResponse:
    form = form_for(request, NewFleetForm)
    if user_of(request).is_dah:
        del form.fields["organization"]
    return _upload(
        request, form, Kind.LIST, None, "New fleet from a list", reverse("fleets:fleets")
    )


@engineers
def for_fleet(request: HttpRequest, pk: int, kind: Kind) -> HttpResponse:
    fleet = get_fleet(request, pk)
    condition = chosen(request, "condition", visible_conditions(user_of(request)))
    if condition is None and len(only := visible_conditions(user_of(request))[:2]) == 1:
        condition = only[0] if snapshots.newest_findings(fleet, only[0].pk) else None
    form, title = form_for(request, UploadForm), f"{kind.label} for {fleet}"
    return _upload(request, form, kind, fleet, title, fleet.get_absolute_url(), condition=condition)


@roles(Role.DAH)
def for_request(request: HttpRequest, pk: int, kind: Kind) -> HttpResponse:
    user, asked = user_of(request), get_request(request, pk)
    others = uploads.pending(user, asked, None).exclude(kind=kind).exclude(fleet=None)
    fleet = asked.fleet or next((upload.fleet for upload in others), None)
    form = form_for(request, UploadForm if fleet else AnswerUploadForm)
    if fleet is None:
        offer(form, "fleet", snapshots.visible_fleets(user))
    title, back = f"{kind.label} for data request {pk}", reverse("fleets:answer", args=[pk])
    return _upload(
        request, form, kind, fleet, title, back, request_id=pk, condition=asked.condition
    )


@engineers
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    upload = get_object_or_404(_own(user).exclude(kind=Kind.ATTACHMENT), pk=pk)
    fleet, posted = upload.fleet, request.method == "POST"
    assert fleet is not None
    if upload.done:
        return redirect(upload.request or fleet)
    if posted and request.POST.get("shown") != state_of(upload):
        messages.info(request, "The preview had changed. This is how it stands now.")
        return redirect(upload)
    base, reading = snapshots.stamp(fleet, upload.condition_id), uploads.read(upload)
    merges = snapshots.newest_findings(fleet, upload.condition_id) is not None
    form = PreviewForm(
        request.POST or None, user=user, upload=upload, reading=reading, base=base, merges=merges
    )
    if user.is_ase:
        form.fields["note"] = fields.text("Note, seen by the FAA only", required=False)
        form.initial["note"] = upload.note
    planning = reading.ok and (not posted or "use" in request.POST)
    plan = uploads.plan(user, upload, reading) if planning else None
    if plan and plan.surprising and not plan.errors:
        form.fields["checked"] = forms.BooleanField(
            label="I have checked the airplanes that vanished or grew younger",
            error_messages={"required": "Check them, and tick this to go on."},
        )
    if form.is_valid():
        with refusals(form):
            return _act(request, form)
    if reading.ok and not planning:
        plan = uploads.plan(user, upload, reading)
    return show_form(
        request,
        form,
        "fleets/preview.html",
        upload=upload,
        reading=reading,
        plan=plan,
        acceptable=plan and not plan.errors,
        table=reading.ok and Table.of(reading.records[:SAMPLE_ROWS], reading.age_unit or ""),
    )


@require_POST
@engineers
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    upload = get_object_or_404(_own(user), pk=pk)
    uploads.discard(upload)
    return redirect(_next_step(user, upload))


def _upload(
    request: HttpRequest,
    form: forms.Form,
    kind: Kind,
    fleet: Fleet | None,
    title: str,
    cancel: str,
    **columns: Any,
) -> HttpResponse:
    if kind == Kind.FINDINGS:
        form.fields["as_of"].help_text = "The day up to which the file has inspection results."
    if form.is_valid():
        user, data = user_of(request), form.cleaned_data
        with refusals(form), transaction.atomic():
            fleet = fleet or data.get("fleet")
            upload = uploads.stage(
                actor=user,
                key=data["key"],
                name=data["file"].name,
                content=data["file"].read(),
                kind=kind,
                options=Options(as_of=data["as_of"]).to_json(),
                fleet=fleet,
                **columns,
            )
            if upload.fleet is None:
                upload.fleet = snapshots.create_fleet(
                    actor=user, name=data["name"], organization=data.get("organization")
                )
                upload.save(update_fields=["fleet"])
            return redirect(upload)
    context = {"title": title, "cancel": cancel, "kind": kind, "button": "Upload and preview"}
    return show_form(request, form, "fleets/upload.html", **context)


def _act(request: HttpRequest, form: PreviewForm) -> HttpResponse:
    """Only the preview that the user has seen is imported, so any new choice is shown first."""
    user, upload, data = user_of(request), form.upload, form.cleaned_data
    changed = form.apply()
    if changed or "use" not in request.POST:
        upload.ready, upload.note = upload.ready and not changed, data.get("note", "")
        upload.save(update_fields=[*_CHOICES, "note"])
        if "use" in request.POST:
            messages.info(request, "Nothing is imported yet. Check the result of your changes.")
        return redirect(upload)
    if user.is_dah:
        uploads.make_ready(actor=user, upload=upload, reading=form.reading)
    else:
        uploads.import_upload(
            actor=user, upload=upload, reading=form.reading, note=data["note"], base=data["base"]
        )
        messages.success(request, f"Imported {upload}.")
    return redirect(_next_step(user, upload))


def _next_step(user: User, upload: Upload) -> str:
    if upload.request_id:
        return reverse("fleets:answer", args=[upload.request_id])
    return reverse("fleets:send" if user.is_dah else "fleets:fleet", args=[upload.fleet_id])


def _own(user: User) -> Any:
    """Someone who has moved to another organization leaves the staged files behind."""
    own = Upload.objects.filter(owner=user)
    return own.filter(fleet=None) | own.filter(fleet__in=snapshots.visible_fleets(user))
