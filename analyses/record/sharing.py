"""Letting a DAH read one version of an FAA analysis, if none of it is another DAH's."""

from django.db import transaction
from django.db.models import QuerySet

from analyses.models import Share, Version
from analyses.record import holdings, provenance
from analyses.record.advice import advised
from analyses.record.events import record_on
from analyses.record.holdings import Holding
from analyses.record.provenance import FLEET, LIST
from analyses.record.versions import Refused
from fleets.models import Fleet
from fleets.record.errors import Refused as DataRefused
from taram_site.accounts.access import require
from taram_site.accounts.models import Organization, Role, User
from taram_site.audit.notes import note, note_removal
from taram_site.wording import listed


def obstacles(version: Version, organization: Organization) -> list[Holding]:
    return holdings.barred_to(organization, provenance.shown_with(version))


@transaction.atomic
def share(*, actor: User, version: Version, organization: Organization) -> None:
    require(actor, Role.ASE)
    used = [key for kind, key in provenance.shown_with(version) if kind in (FLEET, LIST)]
    # Held, so that none is given to a DAH between the check and the share.
    list(Fleet.objects.filter(pk__in=used).order_by("pk").select_for_update(no_key=True))
    if barred := obstacles(version, organization):
        advice = dict.fromkeys(text for _, text in advised(version, barred, organization))
        raise Refused(
            f"This version holds another organization's data, so it cannot be shared with "
            f"{organization}: {_named(barred)}. {' '.join(advice)}"
        )
    made, is_new = Share.objects.get_or_create(version=version, organization=organization)
    if is_new:
        record_on(version, actor, "version.shared", note(made), organization=organization.name)


@transaction.atomic
def unshare(*, actor: User, version: Version, organization: Organization) -> None:
    require(actor, Role.ASE)
    for each in _held(Share.objects.filter(version=version, organization=organization)):
        _end(actor, each)


def follow_new_holder(actor: User, fleet: Fleet) -> list[str]:
    """For `amend_fleet`, which has locked the fleet and given it to a DAH."""
    assert fleet.organization is not None
    provenance.catch_up()
    grounds = provenance.behind([fleet.pk])
    if barred := holdings.barred_to(fleet.organization, grounds):
        likes = [grounds[each.kind, each.key] for each in barred]
        doubt = f" {provenance.resemblance(likes[0])}" if likes[0] and all(likes) else ""
        raise DataRefused(
            f"This fleet was made from a file that holds {_named(barred)}, so it cannot be "
            f"given to {fleet.organization}.{doubt}"
        )
    return end_barred(actor, shares_of(fleet))


def shares_of(fleet: Fleet) -> QuerySet[Share]:
    """The shares of versions that hold this fleet's data."""
    return Share.objects.filter(provenance.holding(fleet.pk, "version__"))


@transaction.atomic
def end_barred(actor: User | None, shares: QuerySet[Share]) -> list[str]:
    """End those of the shares that would be refused today, and say so of each."""
    ended = []
    for each in _held(shares):
        if barred := obstacles(each.version, each.organization):
            _end(actor, each, because=_named(barred))
            ended.append(
                f"Analysis {each.version.analysis_id}, version {each.version.number} is no longer "
                f"shared with {each.organization}, because it holds {_named(barred)}."
            )
    return ended


def _held(shares: QuerySet[Share]) -> list[Share]:
    return list(shares.order_by("pk").select_for_update(of=["self"]))


def _end(actor: User | None, ended: Share, **details: str) -> None:
    removal = note_removal(ended)
    ended.delete()
    details["organization"] = ended.organization.name
    record_on(ended.version, actor, "version.unshared", removal, **details)


def _named(barred: list[Holding]) -> str:
    return listed([str(each) for each in barred])
