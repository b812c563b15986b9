"""Acknowledging a flag, which takes it off the docket and the inbox until the news is worse."""

from dataclasses import asdict

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from analyses.monitoring.models import Acknowledgement, Baseline, Flag
from analyses.monitoring.services import begin
from analyses.monitoring.slips import Slips
from analyses.monitoring.worse_news import standing_acknowledgement
from analyses.record.events import record_on
from analyses.record.versions import Refused
from analyses.review.models import signature
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User

LONGEST_REASON = 5000


def flags_of(baseline: Baseline) -> QuerySet[Flag]:
    """Today's, acknowledged or not."""
    own = Flag.objects.filter(analysis=baseline.decision.version.analysis_id)
    return own.filter(number=baseline.number, since__lte=timezone.localdate()).order_by("pk")


@transaction.atomic
def acknowledge(*, actor: User, baseline: Baseline, label: str, reason: str) -> Acknowledgement:
    """Accept the flag as it stands today. Repeating that changes nothing."""
    require(actor, Role.ASE, Role.CHAIR)
    _, standing = begin(baseline)
    reason, today = reason.strip(), timezone.localdate()
    if not 0 < len(reason) <= LONGEST_REASON:
        raise ValidationError({"reason": f"Say why, in up to {LONGEST_REASON:,} characters."})
    if (flag := flags_of(baseline).filter(label=label).first()) is None:
        raise Refused("That flag is not raised now.")
    if flag.is_acknowledged:
        given = standing_acknowledgement(baseline, label)
        if given and (given.actor_id, given.reason) == (actor.pk, reason):
            return given
        raise Refused("That flag has been acknowledged since you opened the page.")
    slips = Slips(baseline.decision) if flag.of_schedule else None
    news = slips.news(baseline.number, label, today) if slips else standing.news(label, today)
    made = Acknowledgement.objects.create(
        baseline=baseline, label=label, reason=reason, news=asdict(news), **signature(actor)
    )
    (slips or standing).publish()
    record_on(baseline.decision.version, actor, "monitoring.flag_acknowledged", made, label=label)
    return made
