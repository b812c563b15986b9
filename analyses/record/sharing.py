"""Letting a DAH read one version of an FAA analysis."""

from django.db import transaction

from analyses.models import Share, Version
from analyses.record import rosters
from analyses.record.events import record_on
from analyses.record.versions import Refused
from taram_site.accounts.access import require
from taram_site.accounts.models import Organization, Role, User


@transaction.atomic
def share(*, actor: User, version: Version, organization: Organization) -> None:
    """A version's file holds its airplane lists, so none of them may be another DAH's."""
    require(actor, Role.ASE)
    owners = {s.snapshot.fleet.organization_id for s in rosters.sources(version.document).values()}
    if (owners | {version.analysis.organization_id}) - {None, organization.pk}:
        raise Refused("This version holds another organization's data, so it cannot be shared.")
    if Share.objects.get_or_create(version=version, organization=organization)[1]:
        record_on(version, actor, "version.shared", organization=organization.name)


@transaction.atomic
def unshare(*, actor: User, version: Version, organization: Organization) -> None:
    require(actor, Role.ASE)
    if Share.objects.filter(version=version, organization=organization).delete()[0]:
        record_on(version, actor, "version.unshared", organization=organization.name)
