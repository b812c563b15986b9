"""What `taram verify` checks in reviews: each analysis stands where its sealed steps left it."""

from collections.abc import Iterator

from django.db.models import Count, OuterRef, Q, Subquery, Value
from django.db.models.functions import Coalesce

from analyses.models import Analysis, State, Version
from analyses.review.models import Move, Step


def check(recompute: bool) -> Iterator[str]:
    """Each fault found, naming its place."""
    steps = Step.objects.filter(analysis=OuterRef("pk")).order_by("-pk")
    first = Version.objects.filter(analysis=OuterRef("pk"), number=1)
    rows = Analysis.objects.order_by("pk").values_list(
        "pk",
        "state",
        Coalesce(Subquery(steps.values("state")[:1]), Value(State.DRAFT.value)),
        "owner",
        Coalesce(
            Subquery(steps.filter(move=Move.REASSIGN).values("assignee")[:1]),
            Subquery(first.values("author")),
        ),
        "revision",
        Count("steps", filter=Q(steps__move=Move.REOPEN)) + 1,
    )
    for pk, state, sealed_state, owner, sealed_owner, revision, sealed_revision in rows.iterator():
        if state != sealed_state:
            yield f"Analysis {pk}: its state is {state}, but its review leaves it {sealed_state}."
        if owner != sealed_owner:
            yield f"Analysis {pk}: its owner is account {owner}, but on record {sealed_owner}."
        if revision != sealed_revision:
            yield f"Analysis {pk}: its revision is {revision}, but on record {sealed_revision}."
