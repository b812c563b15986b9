"""Recomputing one version, recording what was found, and the chair's answer to it."""

import logging
from collections.abc import Callable
from typing import Any

from django.db import DatabaseError, InterfaceError, transaction

from analyses.engine import ENGINE_VERSION, InputError, compute
from analyses.engine.results import Results, cautions
from analyses.models import Version
from analyses.record import rosters, sampling_noise
from analyses.record.cautions.notices import topic_of
from analyses.record.cautions.of_version import gathered, notices_of
from analyses.record.evaluating import model_of
from analyses.record.events import record_on
from analyses.record.versions import Stale, locked
from analyses.review import notices
from analyses.review.models import Recheck, RecheckAnswer, signature
from analyses.review.rechecks import differences, queries
from analyses.review.rules import RECHECK
from analyses.review.steps import begin, written
from taram_site.accounts.models import User

logger = logging.getLogger(__name__)


def recheck(version: Version, computed: Callable[[Any], Results] = compute) -> Recheck:
    """Once for each version and engine. `computed` gives the results of the engine's model."""
    try:
        model = model_of(version.document)
        found = _compared(version, model, computed(model))
    except (DatabaseError, InterfaceError):
        raise
    except InputError as error:
        found = {"failure": str(error)}
    except Exception:  # One file must neither stop the rest nor pass for unchanged.
        logger.exception("Version %s could not be recomputed", version.pk)
        found = {"failure": "An internal error stopped it. The server's log has the details."}
    return _store(version, found)


@transaction.atomic
def answer(*, actor: User, recheck: Recheck, text: str) -> RecheckAnswer:
    """The chair says why a decision or a submission stands although the engine has changed."""
    begin(actor, recheck.version.analysis_id, RECHECK)
    if not queries.for_the_chair().filter(pk=recheck.pk).exists():
        raise Stale("That finding needs no answer any more.")
    text = written(text, "Say why it stands, or what is being done.")
    given = RecheckAnswer.objects.create(recheck=recheck, text=text, **signature(actor))
    record_on(recheck.version, actor, "recheck.answered", given, engine=recheck.engine_version)
    return given


def _compared(version: Version, model: Any, now: Results) -> dict[str, Any]:
    then, sources = version.result.values, rosters.sources(version.document)
    if then["method"] == "caam" and then["simulation"]:
        # Where the new sample agrees with the stored one, the verdicts are read from the latter.
        replayed, figures = sampling_noise.with_stored_sample(model, then, now)
        if not any(each.differs for each in figures if each.path.startswith("simulation")):
            now = replayed
    known = {topic_of(each.notice) for each in notices_of(version, sources).cautions}
    raised = cautions(gathered(version.document, now, sources))
    return {
        "differences": differences.between(then, now),
        "cautions": [each for each in raised if topic_of(each) not in known],
    }


@transaction.atomic
def _store(version: Version, found: dict[str, Any]) -> Recheck:
    analysis = locked(version.analysis_id)
    differs = bool(found.get("failure") or found.get("differences"))
    stored, is_new = Recheck.objects.get_or_create(
        version=version, engine_version=ENGINE_VERSION, defaults=found | {"differs": differs}
    )
    if is_new:
        if queries.standing().filter(pk=stored.pk).exists():
            notices.of_recheck(analysis, queries.for_the_chair().filter(pk=stored.pk).exists())
        outcome = "it differs" if differs else "the verdicts hold"
        record_on(version, None, "recheck.stored", stored, engine=ENGINE_VERSION, outcome=outcome)
    return stored
