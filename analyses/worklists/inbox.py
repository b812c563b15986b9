"""What awaits each person."""

from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery

from analyses.issues import handover
from analyses.issues.flags import is_flagged
from analyses.models import Analysis, Condition, Stage, State, Version
from analyses.monitoring.lists import raised_flags
from analyses.record import access
from analyses.review.models import Comment, Round, Vote
from analyses.review.rechecks.queries import for_the_chair, standing
from analyses.review.rules import OPEN_STATES
from analyses.review.workflow import engineers
from analyses.worklists import dates, docket, issues
from taram_site.accounts.models import User

SHOWN = 25
_RECOMPUTED = "Recomputed after an upgrade"


@dataclass(frozen=True)
class Tray:
    """The first rows of one list."""

    title: str
    rows: list[docket.Row]
    count: int


@dataclass(frozen=True)
class IssueTray:
    title: str
    rows: list[issues.Issue]
    count: int
    #: The docket's query for the whole list.
    query: str


def issue_trays_of(user: User) -> list[IssueTray]:
    """What nobody holds is in the inbox of every engineer, and of the chair."""
    if not (user.is_ase or user.is_chair):
        return []
    unclosed = Condition.objects.filter(Q(closed_at=None) | is_flagged())
    left = unclosed.exclude(owner=None).exclude(owner__in=engineers())
    lists = [
        ("Reports to triage", unclosed.filter(stage=Stage.REPORTED), "stage=reported"),
        ("Issues whose owner has left", left, "owner=none"),
    ]
    if user.is_ase:
        # The others are in the trays of their analyses.
        busy = Analysis.objects.filter(condition=OuterRef("pk"), owner=user, state__in=OPEN_STATES)
        own = unclosed.filter(~Exists(busy) | dates.is_late(), owner=user)
        lists.append(("Your issues", own, f"owner={user.pk}"))
    return [
        IssueTray(title, issues.rows(found, slice(SHOWN), "due"), count, query)
        for title, found, query in lists
        if (count := found.count())
    ]


def reports_of(user: User) -> QuerySet[Condition]:
    """A DAH's own reports, newest first."""
    return Condition.objects.filter(organization=user.organization).defer("search")


def trays_of(user: User) -> list[Tray]:
    """The lists that have something in them."""
    lists = _engineer(user) if user.is_ase else _board(user) if user.is_board else _dah(user)
    trays = []
    for title, analyses in lists:
        if count := analyses.count():
            trays.append(Tray(title, docket.rows(analyses, slice(SHOWN)), count))
    return trays


def shared_with(user: User) -> QuerySet[Version]:
    """The FAA's versions that a DAH may read, newest first."""
    shared = access.visible_versions(user).filter(analysis__organization=None)
    return shared.order_by("-pk")


Lists = list[tuple[str, QuerySet[Analysis]]]


def _engineer(user: User) -> Lists:
    faa = Analysis.objects.filter(organization=None)
    own = faa.filter(owner=user)
    unresolved = Comment.objects.filter(version__analysis=OuterRef("pk"), resolution=None)
    in_review = own.filter(state__in=(State.CHECKING, State.SUBMITTED))
    copies = faa.filter(copied_from=OuterRef("head"))
    return [
        ("Awaiting your check", handover.checks().filter(checker=user.pk)),
        _left_behind(),
        ("Flagged by monitoring", own.filter(Exists(raised_flags()))),
        (_RECOMPUTED, own.filter(pk__in=standing().values("version__analysis"))),
        ("Returned to you", own.filter(state=State.RETURNED)),
        ("In review, with open comments", in_review.filter(Exists(unresolved))),
        ("Your drafts", own.filter(state=State.DRAFT)),
        ("Your analyses in review", in_review.filter(~Exists(unresolved))),
        (
            "DAH drafts that no engineer has copied",
            Analysis.objects.exclude(organization=None).filter(~Exists(copies)),
        ),
    ]


def _board(user: User) -> Lists:
    last_round = Round.objects.filter(analysis=OuterRef("pk")).order_by("-number").values("pk")
    before_board = (
        Analysis.objects.filter(state=State.SUBMITTED)
        .exclude(_worked_on(user))
        .annotate(open_round=Subquery(last_round[:1]))
    )
    if user.is_chair:
        recomputed = Analysis.objects.filter(pk__in=for_the_chair().values("version__analysis"))
        deciding = ("Before the board, for your decision", before_board)
        slipped = Analysis.objects.filter(Exists(raised_flags().filter(of_schedule=True)))
        late = ("Actions that have slipped, or need the board's concurrence", slipped)
        return [(_RECOMPUTED, recomputed), deciding, late, _left_behind()]
    voted = Exists(Vote.objects.filter(round=OuterRef("open_round"), actor=user))
    return [
        ("Awaiting your vote", before_board.filter(~voted)),
        ("Voted, awaiting the decision", before_board.filter(voted)),
    ]


def _left_behind() -> tuple[str, QuerySet[Analysis]]:
    rechecked = Q(pk__in=standing().values("version__analysis"))
    waiting = Q(state__in=OPEN_STATES) | Exists(raised_flags()) | rechecked
    unchecked = handover.checks().exclude(checker__in=engineers().values("pk"))
    left = waiting & ~Q(owner__in=engineers()) | Q(pk__in=unchecked.values("pk"))
    found = Analysis.objects.filter(left, organization=None)
    return "To reassign: the owner or the checker has left", found


def _dah(user: User) -> Lists:
    if not user.is_dah:
        return []
    drafts = Analysis.objects.filter(organization=user.organization)
    return [("Your organization's drafts", drafts)]


def _worked_on(user: User) -> Q:
    """Keeps the plain cases of a member's own work out of the inbox. `rules` has the last word."""
    wrote = Exists(Version.objects.filter(analysis=OuterRef("pk"), author=user))
    submitted = Exists(Round.objects.filter(analysis=OuterRef("pk"), actor=user))
    return Q(owner=user) | wrote | submitted
