"""What the forms of the review have in common."""

from typing import Any, ClassVar

from django import forms
from django.core.exceptions import PermissionDenied
from django.db import transaction

from analyses.models import Version
from analyses.record.versions import Refused, Stale
from analyses.review.models import Round
from analyses.review.rechecks.differences import in_words
from analyses.review.rechecks.queries import differing
from analyses.review.rules import COMMENT, VOTE, Case
from analyses.review.steps import begin, confirm_page
from taram_site.accounts.models import User


def recomputed(version: Version) -> str:
    """What a later engine finds, to follow a hint."""
    if not (found := differing(version)):
        return ""
    if found.failure:
        return f" Engine {found.engine_version} cannot compute this version."
    listed = " ".join(f"{in_words(each)}." for each in found.differences)
    return f" Recomputed by engine {found.engine_version}. {listed}"


class ActForm(forms.Form):
    """Besides its fields, a post names the version, hash, round and steps that the page showed."""

    name: ClassVar[str]
    act: ClassVar[str]  # the rule that says whether to offer it
    title: ClassVar[str]
    button: ClassVar[str]
    done: ClassVar[str]

    def __init__(self, case: Case, data: Any = None) -> None:
        super().__init__(data, auto_id=f"{self.name}-%s")
        self.case = case
        self.prepare()

    def prepare(self) -> None:
        """Fit the fields to the case."""

    def offer(self, name: str, people: Any) -> None:
        self.fields[name].queryset = people  # type: ignore[attr-defined]

    def save(self, actor: User) -> None:
        raise NotImplementedError

    def attempt(self, actor: User) -> int | None:
        """Carry it out. If that fails, the form has the error and this gives the HTTP status."""
        try:
            if not self.is_valid():
                return 422
            self.carry_out(actor)
        except (Refused, PermissionDenied) as refusal:
            self.add_error(None, str(refusal))
            return 409 if isinstance(refusal, Refused) else 403
        return None

    @transaction.atomic
    def carry_out(self, actor: User) -> None:
        """A vote or a comment holds whatever steps others take. Its service binds it."""
        if self.act not in (VOTE, COMMENT):
            case = begin(actor, self.case.analysis.pk, self.act)
            confirm_page(case, self.data.get("version"), self.data.get("steps"))
            self.confirm(case)
        self.save(actor)

    def confirm(self, case: Case) -> None:
        """Refuse the act if anything else that it rests on has changed since the page was drawn."""

    def seen_version(self) -> Version:
        return self._seen(self.case.analysis.versions, "version")

    def seen_round(self) -> Round:
        return self._seen(self.case.analysis.rounds, "round")

    def _seen(self, rows: Any, name: str) -> Any:
        number = self.data.get(name, "")
        found = number.isdecimal() and len(number) < 10 and rows.filter(number=number).first()
        if not found:
            raise Stale("The page was out of date. Read it again, then repeat this.")
        return found
