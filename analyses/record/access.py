"""Who may see and change which conditions, analyses and versions.

FAA users see everything. A DAH engineer sees the organization's own drafts and the versions that
an ASE has shared with it. Administrators see none of the record.
"""

from typing import Any

from django.db.models import Q, QuerySet
from django.http import Http404

from analyses.models import Analysis, Condition, Share, State, Version
from fleets.record.submissions import conditions_requested_of
from taram_site.accounts.models import User
from taram_site.compiled import Row, compiled
from taram_site.searching import containing

WITH_THE_FAA = "with_faa"


def visible_versions(user: User) -> QuerySet[Version]:
    if user.is_faa:
        return Version.objects.all()
    if not user.is_dah:
        return Version.objects.none()
    shared = Share.objects.filter(organization=user.organization_id).values("version")
    return Version.objects.filter(Q(analysis__organization=user.organization_id) | Q(pk__in=shared))


def visible_analyses(user: User) -> QuerySet[Analysis]:
    """A DAH may be shown a row's id, but its other columns describe a version it may not see."""
    if user.is_faa:
        return Analysis.objects.all()
    return Analysis.objects.filter(pk__in=visible_versions(user).values("analysis"))


def visible_conditions(user: User) -> QuerySet[Condition]:
    if user.is_faa:
        return Condition.objects.all()
    if not user.is_dah:
        return Condition.objects.none()
    return Condition.objects.filter(
        Q(organization=user.organization_id)
        | Q(pk__in=visible_analyses(user).values("condition"))
        | Q(pk__in=conditions_requested_of(user.organization))
    )


def conditions_mentioning(user: User, words: str) -> QuerySet[Condition]:
    """A title is searched only where the user may read it."""
    found, open_to_all = visible_conditions(user), ("description", "airplane_models", "reference")
    if not words.strip():
        return found
    titled = containing(words, "title", *open_to_all)
    if user.is_faa:
        return found.filter(titled)
    return found.filter(
        containing(words, *open_to_all) | titled & Q(organization=user.organization_id)
    )


def is_reporter(user: User, condition: Condition) -> bool:
    return user.is_dah and condition.organization_id == user.organization_id


def title_for(user: User, condition: Condition) -> str:
    """A title may have come from a version, so a DAH reads only those of its own reports."""
    return condition.heading if user.is_faa or is_reporter(user, condition) else str(condition)


def get_analysis(user: User, pk: int, *, with_head: bool = False) -> Analysis:
    return _or_404(_analysis(pk, with_head=with_head, **_rights(user)))


def get_version(user: User, pk: int, number: int | None = None) -> Version:
    """One version of an analysis, by default the latest that the user may see. Otherwise 404."""
    return _or_404(_version(*([pk] if number is None else [pk, number]), **_rights(user)))


def may_edit(user: User, analysis: Analysis) -> bool:
    """Whether it is the user's to edit. Whether its state allows that is a separate question."""
    if analysis.organization_id is None:
        return user.is_ase
    return user.is_dah and user.organization_id == analysis.organization_id


def sees_deliberation(user: User, analysis: Analysis) -> bool:
    """Whether the user may see the review, the state and the reasons given for versions."""
    return user.is_faa or may_edit(user, analysis)


def state_for(user: User, analysis: Analysis) -> tuple[str, str]:
    """The state and its label, as far as the user may know them."""
    if sees_deliberation(user, analysis):
        return analysis.state, State(analysis.state).label
    return WITH_THE_FAA, "With the FAA"


def _rights(user: User) -> dict[str, Any]:
    """All of an account that decides what it sees."""
    return {"role": user.role, "organization_id": user.organization_id}


@compiled
def _analysis(pk: int, *, with_head: bool, **rights: Any) -> QuerySet[Analysis]:
    found = visible_analyses(User(**rights)).filter(pk=pk).defer("search")
    return found.select_related("head") if with_head else found


@compiled
def _version(pk: int, number: int | None = None, **rights: Any) -> QuerySet[Version]:
    versions = visible_versions(User(**rights)).filter(analysis_id=pk)
    if number is not None:
        versions = versions.filter(number=number)
    versions = versions.select_related("analysis", "author", "result").defer("analysis__search")
    return versions.order_by("-number")[:1]


def _or_404(found: list[Row]) -> Row:
    if not found:
        raise Http404
    return found[0]
