"""Starting an analysis: empty, as a copy, or from an analysis file."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from analyses.engine import InputError
from analyses.models import Condition, Method, Version
from analyses.pages.forms import form_page
from analyses.readers.json_file import MAX_BYTES, load_json
from analyses.record import access
from analyses.record.first_version import contributions, copy_analysis, start_analysis
from analyses.record.rosters.storing import FROM_A_FILE
from analyses.record.versions import create_analysis
from fleets.models import Snapshot
from fleets.record.snapshots import offered_snapshots
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Organization, Role
from taram_site.fields import offer
from taram_site.posting import once
from taram_site.wording import counted

MAX_PROBLEMS_SHOWN = 30


class FleetsField(forms.ModelMultipleChoiceField):
    def label_from_instance(self, obj: Snapshot) -> str:
        """Each import makes fleets of its own, whose names and dates may all be the same."""
        fleet = obj.fleet
        size = counted(obj.count, "airplane") if obj.is_list else "summary figures"
        made = "imported" if (obj.number, obj.note) == (1, FROM_A_FILE) else "created"
        return (
            f"{obj} ({fleet.organization or 'no holder'}; {size}; fleet {fleet.pk}, "
            f"{made} {fleet.created_at:%Y-%m-%d} by {fleet.created_by})"
        )


class StartForm(forms.Form):
    title = forms.CharField(max_length=300)
    method = forms.ChoiceField(
        choices=Method.choices,
        widget=forms.RadioSelect,
        help_text="Constant rate where age makes no difference; wear-out where failures grow "
        "more likely with age, as in fatigue (TARAM Handbook, draft, 6.9). "
        "The method cannot be changed later.",
    )
    snapshots = FleetsField(
        Snapshot.objects.none(),
        required=False,
        label="Fleets",
        widget=forms.CheckboxSelectMultiple,
        help_text="Each becomes a sub-fleet. Tick none to type summary figures into the worksheet.",
    )
    afresh = forms.BooleanField(
        required=False,
        label="Start afresh",
        help_text="Otherwise a fleet brings its figures, and their text in Part 2, from its last "
        "analysis.",
    )
    leave_out = forms.ModelMultipleChoiceField(
        Organization.objects.none(),
        required=False,
        label="Leave out the submissions of",
        widget=forms.CheckboxSelectMultiple,
        help_text="Accepted submissions fill in Part 2 and the event count. An analysis that "
        "holds one DAH's data cannot be shared with another.",
    )

    def clean(self) -> dict[str, Any] | None:
        snapshots = self.cleaned_data.get("snapshots", ())
        if self.cleaned_data.get("method") == Method.CAAM and len(snapshots) > 1:
            self.add_error("snapshots", "A CAAM analysis starts from one list.")
        return super().clean()


class CopyForm(forms.Form):
    title = forms.CharField(max_length=300)
    condition = forms.ModelChoiceField(
        Condition.objects.none(), label="Condition under study", empty_label=None
    )


class ImportForm(forms.Form):
    file = forms.FileField(label="Analysis file", help_text="JSON, in the format taram-analysis/1.")
    condition = forms.ModelChoiceField(
        Condition.objects.none(),
        required=False,
        label="Condition under study",
        empty_label="Record a new condition from the file",
    )


@roles(Role.ASE, Role.DAH)
@once
def start(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    condition = get_object_or_404(access.visible_conditions(user), pk=pk)
    initial = {"title": access.title_for(user, condition), "method": Method.CONSTANT_RATE}
    form = StartForm(request.POST or None, initial=initial)
    newest = offered_snapshots(user).order_by("fleet_id", "-number").distinct("fleet_id")
    lists = offered_snapshots(user).filter(pk__in=newest.values("pk"))
    lists = lists.select_related("fleet__organization", "fleet__created_by")
    offer(form, "snapshots", lists.order_by("fleet__name", "fleet_id"))
    fleet = request.GET.get("fleet")
    form.initial["snapshots"] = [each.pk for each in lists if str(each.fleet_id) == fleet]
    if not lists:
        form.fields["snapshots"].help_text = "None yet. Type summary figures into the worksheet."
        del form.fields["afresh"]
    if senders := {each.organization_id for each in contributions(user, pk) if user.is_ase}:
        offer(form, "leave_out", Organization.objects.filter(pk__in=senders))
    else:
        del form.fields["leave_out"]
    return _create(
        request,
        form,
        lambda data: start_analysis(actor=user, condition=condition, **data),
        title="New analysis",
        lead=access.title_for(user, condition),
        button="Open the worksheet",
        cancel=condition.get_absolute_url(),
        template="analyses/start.html",
    )


@roles(Role.ASE, Role.DAH)
@once
def copy(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    original = access.get_version(user, pk, number)
    initial = {"title": original.title, "condition": original.analysis.condition_id}
    form = CopyForm(request.POST or None, initial=initial)
    offer(form, "condition", access.visible_conditions(user))

    def make(data: dict[str, Any]) -> Version:
        condition, title = data["condition"], data["title"]
        if condition.pk != original.analysis.condition_id and title == original.title.strip():
            title = access.title_for(user, condition)
        return copy_analysis(actor=user, original=original, condition=condition, title=title)

    return _create(
        request,
        form,
        make,
        title="Copy as a starting point",
        lead=f"A new draft with the inputs and Part 2 of {original}. Under another condition "
        "it takes that one's title unless you change it here, its text is flagged for another "
        "look, and its recommendation is left out.",
        button="Make the copy",
        cancel=original.get_absolute_url(),
    )


@roles(Role.ASE, Role.DAH)
@once
def import_file(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    offer(form, "condition", access.visible_conditions(user))

    def create(data: dict[str, Any]) -> Version:
        return create_analysis(
            actor=user,
            document=load_json(data["file"].read(MAX_BYTES + 1)),
            condition=data["condition"],
            reason=f"Imported from {data['file'].name}",
            incomplete=True,
        )

    cancel = reverse("analyses:conditions")
    return _create(
        request, form, create, title="Import an analysis file", button="Import", cancel=cancel
    )


def _create(
    request: HttpRequest, form: forms.Form, create: Callable[[dict[str, Any]], Version], **page: str
) -> HttpResponse:
    if form.is_valid():
        try:
            return redirect(create(form.cleaned_data).analysis)
        except InputError as error:
            for problem in error.problems[:MAX_PROBLEMS_SHOWN]:
                form.add_error(None, str(problem))
    return form_page(request, form, **page)
