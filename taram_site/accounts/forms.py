import uuid
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from taram_site.accounts.models import ApiToken, Organization, Role, User
from taram_site.accounts.services import PERSON_FIELDS, describe, handover, successors_of
from taram_site.accounts.tokens import MOST_DAYS, USUAL_DAYS
from taram_site.audit.hashing import digest


class PersonForm(forms.ModelForm):
    #: A digest of the account as it was when the form was opened.
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    class Meta:
        model = User
        fields = ("username", *PERSON_FIELDS)
        labels = {"is_active": "May sign in"}
        help_texts = {
            "username": "Letters, digits and @ . + - _. It cannot be changed later.",
            "email": "For notices, password resets and single sign-on.",
            "organization": "For a DAH engineer only. It decides whose data they see.",
            "is_active": "Clear this to close the account, which ends its sessions and tokens for"
            " good. Its work stays in the record.",
        }

    def __init__(self, *args: Any, actor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["seen"] = digest(describe(self.instance))
        self.fields["username"].disabled = self.instance.pk is not None
        self.fields["role"].widget.choices = [("", "Choose…"), *Role.choices]
        organization = self.fields["organization"]
        assert isinstance(organization, forms.ModelChoiceField)
        organization.empty_label = "None"
        self.work = handover().held_by(self.instance) if self.instance.pk else []
        if self.work:
            self.fields["successor"] = forms.ModelChoiceField(
                successors_of(self.instance),
                label="On closing it, or changing its role, hand its work to",
                required=False,
                empty_label="Nobody yet: show it in every engineer's inbox",
            )
        if self.instance == actor:
            for name in ("role", "organization", "is_active"):
                self.fields[name].disabled = True
                self.fields[name].help_text = "Only another administrator can change yours."

    def clean(self) -> None:
        """Saving a form left open must not quietly undo a change, or reopen a closed account."""
        super().clean()
        given = self.cleaned_data
        if given.get("successor") and given.get("is_active") and given.get("role") == Role.ASE:
            self.add_error("successor", "Close the account or change its role, or pick nobody.")
        if self.instance.pk and self.cleaned_data.get("seen") != self.initial["seen"]:
            self.data = {**dict(self.data.items()), "seen": self.initial["seen"]}
            raise ValidationError(
                "This account was changed after you opened it: see its history."
                " Save again to replace that with what is shown here."
            )

    def clean_username(self) -> str:
        return self._unused("username")

    def clean_email(self) -> str:
        return self._unused("email")

    def _unused(self, field: str) -> str:
        value: str = self.cleaned_data[field]
        others = User.objects.exclude(pk=self.instance.pk)
        if value and others.filter(**{f"{field}__iexact": value}).exists():
            raise ValidationError("Another account has this already.")
        return value


class OrganizationForm(forms.ModelForm):
    class Meta:
        model = Organization
        fields = ("name",)


class TokenForm(forms.ModelForm):
    key = forms.UUIDField(initial=uuid.uuid4, widget=forms.HiddenInput, required=False)
    days = forms.TypedChoiceField(
        label="It expires after",
        choices=[(days, f"{days} days") for days in (7, 30, USUAL_DAYS, MOST_DAYS)],
        coerce=int,
        initial=USUAL_DAYS,
        empty_value=USUAL_DAYS,  # type: ignore[arg-type]
        required=False,
    )

    class Meta:
        model = ApiToken
        fields = ("name",)
        labels = {"name": "What the new token is for"}


class ResetForm(forms.Form):
    email = forms.EmailField(label="Your e-mail address")
