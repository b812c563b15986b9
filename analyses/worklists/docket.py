"""The FAA's analyses, as the docket and the inbox list them. It reads no version."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from analyses.models import Analysis, State
from analyses.monitoring.lists import raised_flags
from analyses.review.models import Recheck
from analyses.review.rechecks.differences import Difference, in_words, now_above
from analyses.review.rechecks.queries import any_finding, current, standing
from analyses.review.rules import OPEN_STATES
from taram_site import searching
from taram_site.compiled import among, compiled

OPEN, ALL = "open", "all"
_BY_PRIORITY = (F("priority_rating").desc(nulls_last=True), "id")
_STATE_LABELS = dict(State.choices)
_UNCORRECTED_ABOVE = {"role": "uncorrected", "side": "above"}
_MTCP = ("mtcp_days", "days_to_guideline")
_COLUMNS = (
    "id", "title", "state", "as_of", "priority_rating", "mtcp_days", "above_guideline",
    "condition__airplane_models", "owner__first_name", "owner__last_name", "owner__username",
    "condition",
)  # fmt: skip


@dataclass(frozen=True)
class Row:
    pk: int
    title: str
    state: str
    as_of: date | None
    priority_rating: float | None
    mtcp_days: float | None
    above_guideline: bool | None
    models: str
    owner: str
    days_left: int | None
    url: str
    # Short notes on what needs attention.
    flags: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    # What a later engine finds, with both values.
    recomputed: list[str] = field(default_factory=list)
    # The columns that hold a later engine's value in place of the stored one.
    is_above_recomputed: bool = False
    is_mtcp_recomputed: bool = False
    condition: int = 0

    @property
    def state_label(self) -> str:
        return _STATE_LABELS[self.state]

    @property
    def is_overdue(self) -> bool:
        return self.days_left is not None and self.days_left < 0

    @property
    def time_left(self) -> str:
        if self.days_left is None:
            return "–"
        return f"{-self.days_left:,} over" if self.is_overdue else f"{self.days_left:,}"


def matching(
    *,
    q: str = "",
    model: str = "",
    state: str = OPEN,
    method: str = "",
    above: bool = False,
    flagged: bool = False,
) -> QuerySet[Analysis]:
    """`q` searches every word of the latest version. A DAH's own drafts are not on the docket."""
    found = Analysis.objects.filter(organization=None)
    if state == OPEN:
        # A flag brings a decided analysis back.
        found = found.filter(Q(state__in=OPEN_STATES) | _is_flagged())
    elif state != ALL:
        found = found.filter(state=state)
    if q:
        found = found.filter(mentioning(q))
    if model:
        found = found.filter(searching.containing(model, "condition__airplane_models"))
    if method:
        found = found.filter(method=method)
    if above:
        turned = current().filter(differences__contains=[{"now": _UNCORRECTED_ABOVE}])
        found = found.filter(Q(above_guideline=True) | Q(pk__in=turned.values("version__analysis")))
    if flagged:
        found = found.filter(_is_flagged())
    return found


def mentioning(q: str) -> Q:
    """Analyses or conditions that have these words, or this number."""
    # One or two digits are a piece of too many names to be worth finding in the text.
    words = Q() if q.isdecimal() and len(q) < 3 else Q(search=searching.query(q))
    return words | Q(pk=int(q)) if q.isdecimal() else words


def rows(analyses: QuerySet[Analysis], part: slice | None = None) -> list[Row]:
    """By priority. Each links to its review, a draft to its worksheet, a flag to monitoring."""
    if part:
        # Picked before the joins, which would otherwise be made for every row passed over.
        picked = analyses.order_by(*_BY_PRIORITY).values("pk")[part]
        analyses = Analysis.objects.filter(pk__in=picked)
    return _rows(list(_columns(analyses)))


def of_issues(issues: list[int]) -> list[Row]:
    return _rows(_of_issues(issues, today=timezone.localdate()))


@compiled
def _of_issues(issues: list[int], *, today: date) -> QuerySet[Any]:
    return _columns(Analysis.objects.filter(organization=None, condition__in=among(issues)))


def _columns(analyses: QuerySet[Analysis]) -> QuerySet[Any]:
    labels = ArraySubquery(raised_flags().order_by("pk").values("label"))
    return analyses.order_by(*_BY_PRIORITY).values_list(*_COLUMNS, "cautions", labels)


def _rows(found: list[Any]) -> list[Row]:
    findings = defaultdict(list)
    for finding in _findings([row[0] for row in found]) if found and any_finding() else ():
        findings[finding["version__analysis"]].append(finding)
    today, listed = timezone.localdate(), []
    # Reversed once, not for each row.
    pages = ("analyses:analysis", "review:review", "monitoring:monitoring")
    draft, review, monitoring = (reverse(name, args=[0]) for name in pages)
    for pk, title, state, as_of, rating, mtcp, above, models, *name, cautions, flags in found:
        first, last, username, condition = name
        owner = f"{first} {last}".strip() or username
        left = days_left(mtcp, as_of, today) if state != State.WITHDRAWN else None
        page = draft if state == State.DRAFT else review
        url = (monitoring if flags and state not in OPEN_STATES else page).replace("/0/", f"/{pk}/")
        values = (pk, title, state, as_of, rating, mtcp, above, models, owner, left, url, flags)
        row = Row(*values, cautions, condition=condition)
        for finding in findings.get(pk, ()):
            _note(row, finding)
            if finding["is_current"]:
                row = _as_recomputed(row, finding["differences"], today)
        listed.append(row)
    return listed


def _is_flagged() -> Q:
    differing = standing().filter(differs=True) if any_finding() else Recheck.objects.none()
    return Q(Exists(raised_flags())) | Q(pk__in=differing.values("version__analysis"))


@compiled
def _findings(analyses: list[int]) -> QuerySet[Any]:
    """Those that stand, and answered ones for as long as their version is the latest."""
    found = Recheck.objects.annotate(
        stands=Exists(standing().filter(pk=OuterRef("pk"))),
        is_current=Exists(current().filter(pk=OuterRef("pk"))),
    ).filter(Q(stands=True) | Q(is_current=True), version__analysis__in=among(analyses))
    fields = (
        "engine_version", "differs", "differences", "failure", "cautions", "stands", "is_current",
    )  # fmt: skip
    return found.values("version__analysis", "version__number", *fields)


def _note(row: Row, finding: dict[str, Any]) -> None:
    place = f"Version {finding['version__number']}, engine {finding['engine_version']}."
    if finding["failure"]:
        row.recomputed.append(f"{place} {finding['failure']}")
    row.recomputed.extend(f"{place} {in_words(each)}." for each in finding["differences"])
    row.cautions.extend(f"{place} {each['message']}" for each in finding["cautions"])
    if finding["stands"] and finding["differs"]:
        failed = finding["failure"]
        row.flags.append("Can no longer be computed" if failed else "Differs after an upgrade")


def _as_recomputed(row: Row, differences: list[Difference], today: date) -> Row:
    """Each column takes the less reassuring of the two engines' values."""
    turned = any(each["role"] == "uncorrected" for each in now_above(differences))
    if turned and not row.above_guideline:
        row = replace(row, above_guideline=True, is_above_recomputed=True)
    for each in differences:
        if (now := each["now"]) and now["key"] in _MTCP:
            left = (
                None if row.state == State.WITHDRAWN else days_left(now["value"], row.as_of, today)
            )
            row = replace(row, mtcp_days=now["value"], days_left=left, is_mtcp_recomputed=True)
    return row


def days_left(mtcp_days: float | None, as_of: date | None, today: date) -> int | None:
    """Whole days of MTCP that remain, counted from the analysis date. Negative once it has run."""
    if mtcp_days is None or as_of is None:
        return None
    return math.floor(mtcp_days) - (today - as_of).days
