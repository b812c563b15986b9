"""One form for each act on an issue. Each hands what was typed to its service."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

from django import forms

from analyses.issues import attachments, handling
from analyses.models import Condition, Stage, Stance
from analyses.pages.forms import text_field
from analyses.record.versions import Refused
from analyses.review.workflow import engineers
from fleets.importing import MAX_BYTES
from fleets.record import files
from taram_site.accounts.models import Role, User
from taram_site.fields import DateField

_text = partial(text_field, longest=handling.LONGEST_TEXT)


class IssueForm(forms.Form):
    roles: ClassVar[tuple[Role, ...]] = handling.MANAGERS
    service: ClassVar[Callable[..., Any]]
    #: The columns that it starts from. A change to one while the page is open makes it stale.
    shows: ClassVar[tuple[str, ...]] = ()
    title: str
    button: str
    done: str

    def __init__(self, condition: Condition, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.condition = condition
        self.state = {name: condition.serializable_value(name) for name in self.shows}
        self.initial = {**self.initial, **self.state}

    def save(self, actor: User) -> None:
        type(self).service(actor=actor, pk=self.condition.pk, **self.cleaned_data)


class AssignForm(IssueForm):
    service, shows = handling.assign, ("owner",)
    title, button, done = "Assign the issue", "Assign", "The issue is assigned."
    owner = forms.ModelChoiceField(
        engineers(),
        empty_label="Choose…",
        help_text="The last owner's analyses go with it, unless this engineer is reviewing them.",
    )
    reason = _text("Reason", required=False)


class PlanForm(IssueForm):
    service, shows = handling.plan, ("next_step", "due_on", "stage")
    title, button, done = "Set the next step", "Save", "The next step is saved."
    next_step = forms.CharField(
        max_length=100,
        required=False,
        help_text="It lasts until the stage changes. Clear both fields to leave it to the record.",
    )
    due_on = DateField(label="Due date", required=False)


class ForeignForm(IssueForm):
    roles, service, shows = (Role.ASE,), handling.record_foreign_action, handling.FOREIGN
    title, button, done = "A foreign product", "Save", "The State of Design's action is saved."
    state_of_design = forms.CharField(
        label="State of Design and its authority", max_length=100, required=False
    )
    foreign_action = _text(
        "Its action",
        required=False,
        hint="The number of its directive, what that requires and by when, or that it has none.",
    )
    stance = forms.ChoiceField(
        label="The FAA's action",
        choices=[("", "Not decided yet"), *Stance.choices],
        required=False,
        help_text="A significant difference is unilateral action (TARAM Handbook, draft, 3.2).",
    )
    difference = _text("How it differs, and why", required=False)


class MergeForm(IssueForm):
    roles, service = (Role.ASE,), handling.merge
    title, button, done = "Merge into another issue", "Merge", "The report is merged."
    into = forms.IntegerField(
        label="Number of the other issue",
        min_value=1,
        help_text="This one is closed, and joins the other's timeline. No DAH is shown more.",
    )
    reason = _text("Reason", required=False)


class CloseForm(IssueForm):
    service, shows = handling.close, ("stage",)
    title, button, done = "Close the issue", "Close the issue", "The issue is closed."
    outcome = _text("Outcome", hint="What was done, and why nothing more is needed.")
    lesson = _text(
        "Lesson learned",
        required=False,
        hint="For future certification or monitoring (AC 39-8A, draft, section 15). "
        "Whoever records a similar condition is shown it.",
    )

    def __init__(self, condition: Condition, *args: Any, **kwargs: Any) -> None:
        super().__init__(condition, *args, **kwargs)
        self.initial["lesson"] = handling.last_lesson(condition)
        if condition.stage == Stage.REPORTED:
            reason = self.fields["outcome"]
            reason.label, reason.help_text = "Reason", "Why it needs no analysis."


class ReopenForm(IssueForm):
    service, shows = handling.reopen, ("closed_at",)
    title, button, done = "Reopen the issue", "Reopen", "The issue is open again."
    reason = _text("Reason")


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    widget = _FilesInput

    def clean(self, data: Any, initial: Any = None) -> Any:
        clean = super().clean
        return [clean(each, initial) for each in data or [None]]


class AttachForm(IssueForm):
    roles = (Role.ASE, Role.DAH)
    title, button, done = "Attach files", "Attach", "The files are attached."
    attachments = _FilesField(
        label="Files",
        help_text=f"Of any kind, up to {MAX_BYTES >> 20} MB each. They stay on the record.",
    )

    def save(self, actor: User) -> None:
        sent = self.cleaned_data["attachments"]
        if len(sent) > files.MAX_ATTACHMENTS:
            raise Refused(f"Attach at most {files.MAX_ATTACHMENTS} files at a time.")
        for file in sent:
            files.check_size(file.name, file.size)
        contents = [(file.name, file.read()) for file in sent]
        attachments.attach(actor=actor, condition=self.condition, contents=contents)


FORMS: dict[str, type[IssueForm]] = {
    "assign": AssignForm,
    "plan": PlanForm,
    "foreign": ForeignForm,
    "merge": MergeForm,
    "close": CloseForm,
    "reopen": ReopenForm,
    "attach": AttachForm,
}
