"""What a user may see of the `analyses` app, which this app names but does not import."""

from typing import Any

from django.db.models import QuerySet
from django.utils.module_loading import import_string

from fleets.models import Fleet
from taram_site.accounts.models import User


def visible_conditions(user: User) -> QuerySet[Any]:
    return import_string("analyses.record.access.visible_conditions")(user)


def own_drafts(user: User, condition_id: int | None) -> QuerySet[Any]:
    """The versions that a DAH engineer may send as the organization's analysis of a condition."""
    versions = import_string("analyses.record.access.visible_versions")(user)
    return versions.filter(
        analysis__organization=user.organization, analysis__condition=condition_id
    )


def follow_new_holder(actor: User, fleet: Fleet) -> list[str]:
    return import_string("analyses.record.sharing.follow_new_holder")(actor, fleet)


def shares_of(fleet: Fleet) -> list[str]:
    """Each share of a version that holds the fleet's data, in words."""
    shares = import_string("analyses.record.sharing.shares_of")(fleet).order_by("pk")
    rows = shares.values_list("version__analysis", "version__number", "organization__name")
    return ["analysis {}, version {} with {}".format(*row) for row in rows]
