"""What a user may see, above all of the `analyses` app, which is named here and not imported."""

from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.utils.module_loading import import_string

from fleets.models import Fleet
from taram_site.accounts.models import User

Row = TypeVar("Row", bound=Model)


def open_to(user: User, rows: QuerySet[Row], holder: str = "organization") -> QuerySet[Row]:
    """The FAA sees every row, a DAH those of which it is the `holder`, and anyone else none."""
    if user.is_faa:
        return rows
    return rows.filter(**{holder: user.organization}) if user.is_dah else rows.none()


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
