"""Creating analyses and saving their versions. Pages and the API both write through here."""

from collections.abc import Sequence
from dataclasses import replace

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from analyses.engine import ENGINE_VERSION, InputError
from analyses.engine.results import Results
from analyses.models import Analysis, Condition, Method, Result, Version
from analyses.record import (
    access,
    dotted_paths,
    enclosures,
    fleet_reuse,
    libraries_used,
    limits,
    part2,
    provenance,
    rosters,
    simulation_runs,
    stages,
)
from analyses.record.cautions.of_version import caution_texts
from analyses.record.conditions import record_condition
from analyses.record.dotted_paths import Document
from analyses.record.evaluating import Evaluation, evaluate
from analyses.record.events import record_on
from analyses.record.part2 import citations
from analyses.record.provenance import FILE, Origin
from fleets.models import Snapshot
from guidelines.models import GuidelineSet
from guidelines.services import as_document, current_set
from taram_site import searching
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User
from taram_site.audit.hashing import digest
from taram_site.audit.notes import note
from taram_site.compiled import compiled, first, only

SEARCHED_CHARACTERS = 200_000
MAX_PROBLEMS = 1_000


class Refused(Exception):
    """The record does not allow this just now. The text says why, to the user."""


class Stale(Refused):
    """Someone has saved since the version that this save started from."""


def create_analysis(
    *,
    actor: User,
    document: Document,
    condition: Condition | None = None,
    reason: str = "",
    incomplete: bool = False,
    copied_from: Version | None = None,
    origin: Origin | None = None,
    flagged: Sequence[str] = (),
) -> Version:
    """Start an analysis. Without a condition, the file's own text records a new one.

    A file that is no copy and has no other `origin` is taken to be an import. `flagged` names
    the rows of Part 2 whose text was written for other inputs.
    """
    origin = origin or (Origin(parents=[copied_from]) if copied_from else provenance.IMPORTED)
    require(actor, Role.ASE, Role.DAH)
    limits.check_save(document, reason)
    document, guideline_set, evaluation = _prepare(actor, document, incomplete)
    with transaction.atomic():
        if condition:
            stages.lock(condition.pk)
        analysis = Analysis.objects.create(
            condition=condition or _condition_from(actor, document),
            method=document["method"],
            owner=actor,
            organization=actor.organization,
            copied_from=copied_from,
        )
        return _append(
            analysis, actor, document, guideline_set, evaluation, reason, (), origin, flagged
        )


def save_version(
    *,
    actor: User,
    analysis: Analysis,
    document: Document,
    base: int,
    reason: str = "",
    incomplete: bool = False,
    confirmed: Sequence[str] = (),
    origin: Origin = provenance.IMPORTED,
    keep_fleets: bool = False,
) -> Version:
    """Add a version to follow number `base`. `confirmed` names Part 2 rows that still hold.

    `keep_fleets` makes a fleet of each sub-fleet whose summary figures were typed in.
    """
    if not access.may_edit(actor, analysis):
        raise PermissionDenied
    limits.check_save(document, reason)
    confirmed = [key for key in dict.fromkeys(confirmed) if key in part2.BY_KEY]
    document, guideline_set, evaluation = _prepare(actor, document, incomplete, analysis)
    if document["method"] != analysis.method:
        raise InputError.at(("method",), f"Must stay {analysis.method}. Start a new analysis.")
    with transaction.atomic():
        analysis = locked(analysis.pk)
        if analysis.latest.number != base:
            raise Stale(f"Version {analysis.latest.number} has been saved since version {base}.")
        if not analysis.is_open_for_editing:
            state = analysis.get_state_display().lower()
            raise Refused(f"The analysis cannot be edited in its present state ({state}).")
        if keep_fleets:
            kept = fleet_reuse.keep_typed_fleets(actor, document, analysis.latest)
            origin = replace(origin, kept=kept)
        return _append(
            analysis, actor, document, guideline_set, evaluation, reason, confirmed, origin
        )


def locked(pk: int) -> Analysis:
    """The analysis as it is now, held until the transaction ends. Every change starts here."""
    stages.lock_above(pk)
    analysis = only(_locked(pk), Analysis)
    analysis.head = first(_head(pk))  # Apart, since a join would not see what a lock waited for.
    return analysis


@compiled
def _locked(pk: int) -> QuerySet[Analysis]:
    return Analysis.objects.select_for_update(no_key=True).defer("search").filter(pk=pk)


@compiled
def _head(pk: int) -> QuerySet[Version]:
    """A vote or a step needs the hash of the results, and seldom their values."""
    head = Version.objects.filter(pk=Analysis.objects.filter(pk=pk).values("head")[:1])
    return head.select_related("result", "provenance").defer("result__values")


@transaction.atomic
def attach_results(*, version: Version, results: Results) -> None:
    """Store the results that a job has brought, unless an earlier attempt already has."""
    analysis = locked(version.analysis_id)
    if Result.objects.filter(version=version).exists():
        return
    result = _store_result(version, results)
    if analysis.head_id == version.pk:
        row = Analysis.objects.filter(pk=analysis.pk)
        row.update(cautions=caution_texts(version, results), **_headline(results))
        stages.restate(analysis.condition_id)
    record_on(version, None, "results.stored", result)


def input_hash(version: Version, sources: dict[str, rosters.Source]) -> str:
    return digest(
        {
            "analysis": version.analysis_id,
            "number": version.number,
            "author": version.author_id,
            "reason": version.reason,
            "subject": version.subject,
            "document": version.document,
            "lists": {path: list(source.hashes) for path, source in sources.items()},
        }
    )


def result_hash(version: Version, engine_version: str, results: Results) -> str:
    return digest({"inputs": version.input_hash, "engine": engine_version, "results": results})


def _prepare(
    actor: User, document: Document, incomplete: bool, analysis: Analysis | None = None
) -> tuple[Document, GuidelineSet, Evaluation]:
    """Compute the file under the guidelines in force, whichever it came with."""
    if not isinstance(document, dict):
        raise InputError.at((), "An analysis file must be a group of keys and values.")
    guideline_set = current_set()
    document = document | {"guidelines": as_document(guideline_set)}
    evaluation = evaluate(document, user=actor, analysis=analysis)
    has_lists = any(isinstance(content, list) for _, content in rosters.places(document))
    may_wait = incomplete and not has_lists and document.get("method") in Method.values
    if evaluation.faults or (evaluation.missing and not may_wait):
        raise InputError(evaluation.problems[:MAX_PROBLEMS])
    document = dotted_paths.without_nulls(document)
    # The schema takes an empty text for a value not given, whatever kind of value belongs there.
    if blanks := [p.field for p in evaluation.missing if dotted_paths.get(document, p.field) == ""]:
        for path in blanks:
            dotted_paths.put(document, path, None)
        document = dotted_paths.without_nulls(document)
    for path, source in evaluation.sources.items():
        dotted_paths.put(document, path, source.reference)
    return part2.with_own_rows(document), guideline_set, evaluation


def _append(
    analysis: Analysis,
    actor: User,
    document: Document,
    guideline_set: GuidelineSet,
    evaluation: Evaluation,
    reason: str,
    confirmed: Sequence[str],
    origin: Origin,
    flagged: Sequence[str] = (),
) -> Version:
    previous, condition = analysis.head, analysis.condition
    document = rosters.stored(
        document, actor=actor, condition=condition, earlier=previous.document if previous else None
    )
    sources = rosters.sources(document)
    flagged = list(flagged)
    if previous:
        flagged = part2.flagged_after(
            previous.document, document, flagged=previous.flagged, confirmed=confirmed
        )
        before = _snapshots(rosters.sources(previous.document))
        document, outdated = citations.moved_on(document, before, _snapshots(sources))
        flagged += [key for key in outdated if key not in (*flagged, *confirmed)]
    version = Version(
        analysis=analysis,
        number=previous.number + 1 if previous else 1,
        revision=analysis.revision,
        author=actor,
        reason=reason,
        document=document,
        guideline_set=guideline_set,
        subject={
            "models": condition.airplane_models,
            "source": condition.get_source_display(),
            "reference": condition.reference,
        },
        missing=[{"field": p.field, "message": p.message} for p in evaluation.missing],
        flagged=flagged,
    )
    rosters.check_findings(sources, condition)
    version.input_hash = input_hash(version, sources)
    version.save()
    results = [_store_result(version, evaluation.results)] if evaluation.results else []
    files = enclosures.cited(actor, document)
    origin = replace(origin, sources=[*origin.sources, *((FILE, each.pk) for each in files)])
    traced = provenance.trace(version, previous, sources, origin)
    _move_head(analysis, version, evaluation.results)
    if analysis.method == Method.CAAM:
        simulation_runs.follow_save(actor=actor, version=version)
    seals = [version, *results, traced, *([] if previous else [note(analysis)])]
    seals += stages.follow(analysis, actor)
    seals += enclosures.enclose(version, files)
    record_on(version, actor, "version.saved", *seals, confirmed=list(confirmed))
    return version


def _snapshots(sources: dict[str, rosters.Source]) -> dict[str, Snapshot]:
    return {path: source.snapshot for path, source in sources.items()}


def _store_result(version: Version, results: Results) -> Result:
    return Result.objects.create(
        version=version,
        values=results,
        engine_version=ENGINE_VERSION,
        libraries=libraries_used.VERSIONS,
        hash=result_hash(version, ENGINE_VERSION, results),
    )


def _move_head(analysis: Analysis, version: Version, results: Results | None) -> None:
    Analysis.objects.filter(pk=analysis.pk).update(
        head=version,
        title=version.title,
        as_of=version.document.get("as_of"),
        search=searching.vector(_searched_text(version)),
        cautions=caution_texts(version, results),
        **_headline(results),
    )
    analysis.head, analysis.title = version, version.title


def _headline(results: Results | None) -> Document:
    if results is None:
        return {"priority_rating": None, "mtcp_days": None, "above_guideline": None}
    judged = [v for v in results["verdicts"] if v["role"] == "uncorrected" and v["side"]]
    above = {"above_guideline": any(v["side"] == "above" for v in judged) if judged else None}
    if results["method"] == "caam":
        return above | {"priority_rating": None, "mtcp_days": results["days_to_guideline"]}
    return above | {key: results[key] for key in ("priority_rating", "mtcp_days")}


def _searched_text(version: Version) -> str:
    parts = [version.subject, {k: v for k, v in version.document.items() if k != "guidelines"}]
    words = (
        value
        for path, value in dotted_paths.leaves(parts)
        if isinstance(value, str) and not (path.endswith(".same_as") or ".serves." in path)
    )
    return "\n".join(words)[:SEARCHED_CHARACTERS]


def _condition_from(actor: User, document: Document) -> Condition:
    names = [subfleet.get("name", "") for subfleet in document.get("subfleets", ()) if subfleet]
    outcomes = [
        outcome for outcome in document.get("outcomes", ()) if outcome and "name" in outcome
    ]
    return record_condition(
        actor=actor,
        take=actor.is_ase,
        title=document.get("title", ""),
        description=document.get("condition", ""),
        airplane_models=", ".join(names)[:300],
        outcomes=[(outcome["name"], outcome.get("fir")) for outcome in outcomes],
    )
