"""Which versions are to be recomputed, and which findings still stand. Nothing here writes."""

from datetime import datetime
from typing import Any, cast

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from analyses.engine import ENGINE_VERSION
from analyses.engine.results import Results
from analyses.models import State, Version
from analyses.review.models import Decision, Recheck
from analyses.review.rechecks.differences import now_above
from analyses.review.rules import OPEN_STATES
from taram_site.compiled import compiled

_FOUND = Q(differs=True) | ~Q(cautions=[])


def due() -> QuerySet[Version]:
    """Versions that are open or in force, and that this engine has not computed."""
    done = Recheck.objects.filter(version=OuterRef("pk"), engine_version=ENGINE_VERSION)
    older = Version.objects.filter(result__isnull=False).exclude(
        result__engine_version=ENGINE_VERSION
    )
    return older.filter(_open("") | _in_force(""), ~Exists(done)).order_by("pk")


def any_finding() -> bool:
    """Most stores have none, and are spared queries that are slow to build and to plan."""
    return bool(_a_finding())


def standing() -> QuerySet[Recheck]:
    """Findings that nothing has ended: a new version, a later decision or the chair's answer."""
    return _latest().filter(_FOUND, _open("version__") | _in_force("version__"), given_answer=None)


def current() -> QuerySet[Recheck]:
    """What differs in the latest version of each analysis, whether it is answered or not."""
    return _latest().filter(differs=True, version__analysis__head=F("version"))


def for_the_chair() -> QuerySet[Recheck]:
    """A draft needs no answer: it is saved again."""
    in_review = Q(version__analysis__state__in=(State.CHECKING, State.SUBMITTED))
    return standing().filter(in_review | Q(version__decision__isnull=False))


def latest_of(version: Version, until: datetime | None = None) -> Recheck | None:
    if not is_outdated(version):
        return None
    found = (each for each in _of_version(version.pk) if not until or each.created_at <= until)
    return next(found, None)


def differing(version: Version, until: datetime | None = None) -> Recheck | None:
    found = latest_of(version, until)
    return found if found and found.differs else None


def results_to_judge(version: Version) -> Results | None:
    """The stored results, but a value is above its guideline if either engine finds it so."""
    results, found = version.results, differing(version)
    if not (results and found):
        return results
    rows = {row["key"]: row for row in (*results["verdicts"], *now_above(found.differences))}
    return cast(Results, {**results, "verdicts": list(rows.values())})


def shown_with(version: Version) -> list[Recheck]:
    """What a version's pages say: its own finding, and one that stands on an earlier decision."""
    own = latest_of(version)
    found = [own] if own and (own.differs or own.cautions) else []
    if version.revision > 1:
        found += _standing_before(version.analysis_id, version.number)
    return found


def is_outdated(version: Version) -> bool:
    return version.results is not None and version.result.engine_version != ENGINE_VERSION


@compiled
def _a_finding() -> QuerySet[Any]:
    return Recheck.objects.filter(_FOUND).order_by().values_list("pk")[:1]


@compiled
def _of_version(version: int) -> QuerySet[Recheck]:
    return _for_display().filter(version=version).reverse()


@compiled
def _standing_before(analysis: int, number: int) -> QuerySet[Recheck]:
    earlier = standing().filter(version__analysis=analysis, version__number__lt=number)
    return _for_display().filter(pk__in=earlier.values("pk"))


def _latest() -> QuerySet[Recheck]:
    later = Recheck.objects.filter(version=OuterRef("version"), pk__gt=OuterRef("pk"))
    return Recheck.objects.filter(~Exists(later))


def _for_display() -> QuerySet[Recheck]:
    return Recheck.objects.select_related("given_answer").annotate(
        version_number=F("version__number"),
        is_decided=Exists(Decision.objects.filter(version=OuterRef("version"))),
        is_open=Exists(standing().filter(pk=OuterRef("pk"))),
    )


def _open(version: str) -> Q:
    """`version` is the path from the query's model to the version."""
    head = {f"{version}analysis__head": F(f"{version}pk")}
    return Q(**head, **{f"{version}analysis__state__in": OPEN_STATES})


def _in_force(version: str) -> Q:
    later = Decision.objects.filter(
        version__analysis=OuterRef(f"{version}analysis"),
        version__number__gt=OuterRef(f"{version}number"),
    )
    return Q(**{f"{version}decision__isnull": False}) & Q(~Exists(later))
