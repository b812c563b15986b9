"""Files kept with a condition."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from analyses.issues.models import Attachment
from analyses.issues.reporting import heed
from analyses.models import Condition
from analyses.record import access, stages
from analyses.record.versions import Refused
from fleets.record import files
from fleets.record.access import open_to
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User
from taram_site.audit.log import record

#: Of the FAA's, and of each DAH's, so that the count tells a DAH nothing of the others.
MOST_ATTACHMENTS = 100


def visible_attachments(user: User) -> QuerySet[Attachment]:
    return open_to(user, Attachment.objects.all())


def attachments_of(user: User, condition: Condition) -> QuerySet[Attachment]:
    """The FAA also sees those of the reports that were merged into it."""
    merged = Q(condition__merged_into=condition) if user.is_faa else Q()
    found = visible_attachments(user).filter(Q(condition=condition) | merged)
    return found.select_related("organization")


@transaction.atomic
def attach(
    *, actor: User, condition: Condition, contents: Sequence[tuple[str, bytes]]
) -> list[Attachment]:
    """`contents` holds each file's name and bytes. Sending a file again changes nothing."""
    require(actor, Role.ASE, Role.DAH)
    get_object_or_404(access.visible_conditions(actor), pk=condition.pk)
    condition = stages.lock(condition.pk)
    own = condition.attachments.filter(organization=actor.organization)
    kept, added = [], []
    for name, content in contents:
        file = files.attachment(name=name, content=content)
        row, is_new = own.get_or_create(
            condition=condition,
            organization=actor.organization,
            name=file.name,
            sha256=file.sha256,
            defaults={"content": content, "size": file.size, "created_by": actor},
        )
        kept.append(row)
        added += [row] if is_new else []
    if own.count() > MOST_ATTACHMENTS:
        raise Refused(f"A condition takes at most {MOST_ATTACHMENTS} of your attachments.")
    if added and actor.is_dah:
        heed(condition, actor, "The DAH has attached a file")
    for row in added:
        details = {"name": row.name, "attachment": row.pk}
        record(actor=actor, action="condition.attached", subject=condition, seals=[row], **details)
    return kept
