"""Correcting a report, and seeing that the correction reaches those who work on it."""

from dataclasses import dataclass, field
from typing import Any

from django.db import transaction

from analyses.engine import InputError
from analyses.models import Analysis, Condition, State
from analyses.record import access, conditions, stages
from analyses.record.provenance import Origin
from analyses.record.versions import save_version
from taram_site.accounts.models import User

_LONGEST_TITLE = 300


@dataclass
class Correction:
    condition: Condition
    # The drafts that took the new title, and those that could not be saved as they stand.
    retitled: list[int] = field(default_factory=list)
    unsaved: list[int] = field(default_factory=list)


@transaction.atomic
def correct(*, actor: User, pk: int, **fields: Any) -> Correction:
    """Amend the condition, and save a version of each draft that has its old title."""
    old = stages.lock(pk)
    before = conditions.contents(old)
    if actor.is_dah and old.merged_into_id:
        stages.lock(old.merged_into_id)
    done = Correction(conditions.amend_condition(actor=actor, pk=pk, **fields))
    if done.condition.heading != old.heading:
        editable = old.analyses.filter(state__in=(State.DRAFT, State.RETURNED))
        for draft in editable.order_by("pk"):
            if access.may_edit(actor, draft):
                _retitle(actor, draft, old.heading, done)
    if actor.is_dah and conditions.contents(done.condition) != before:
        heed(done.condition, actor, "The DAH has changed its report")
    return done


def heed(condition: Condition, actor: User, news: str) -> None:
    """News from a DAH is mailed, and brings a closed issue back to the docket."""
    issue = stages.lock(condition.merged_into_id or condition.pk)
    if issue.closed_at:
        stages.reopen(issue, actor, f"{news}.")
    else:
        stages.tell(issue, actor, news)


def _retitle(actor: User, draft: Analysis, old: str, done: Correction) -> None:
    """A title that goes on after the issue's, as in `Spar cracks, best case`, keeps its ending."""
    new, ending = done.condition.heading, draft.title.removeprefix(old)
    if not draft.title.startswith(old) or ending[:1].isalnum() or draft.title == new:
        return
    try:
        save_version(
            actor=actor,
            analysis=draft,
            document=draft.latest.document | {"title": (new + ending)[:_LONGEST_TITLE]},
            base=draft.latest.number,
            reason="The condition's title was corrected",
            incomplete=True,
            origin=Origin(),
        )
    except InputError:
        done.unsaved.append(draft.pk)
    else:
        done.retitled.append(draft.pk)
