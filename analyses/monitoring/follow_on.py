"""Starting the next revision with the elapsed exposure still counted (AC 39-8A 9.2.12)."""

import copy
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from analyses.engine.results import figure
from analyses.models import Method, State, Version
from analyses.monitoring.models import Baseline
from analyses.monitoring.services import begin
from analyses.monitoring.standing import Standing
from analyses.record import part2
from analyses.record.dotted_paths import Document
from analyses.record.provenance import follow_on_from
from analyses.record.versions import Refused, save_version
from analyses.review import workflow
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User

_OPENING = "Risk incurred:"

REASON_PREFIX = "Follow-on analysis: "


@transaction.atomic
def start_follow_on(*, actor: User, baseline: Baseline, as_of: date, reason: str) -> Version:
    """The risk incurred runs up to the new analysis date, so no day is missed or counted twice.

    On a revision that is already open, this brings the date and the figure up to date.
    """
    require(actor, Role.ASE)
    analysis, standing = begin(baseline)
    first, today = standing.decision.decided_on, timezone.localdate()
    if not first <= as_of <= today:
        raise ValidationError({"as_of": f"Must lie between the decision, {first}, and today."})
    if analysis.state in (State.CHECKING, State.SUBMITTED):
        raise Refused("A later revision is in review. It must be returned or withdrawn first.")
    latest, standing = analysis.latest, _most_run(standing, as_of)
    document = _carried_forward(latest.document, standing, as_of)
    if not analysis.is_open_for_editing:
        workflow.reopen(actor=actor, analysis=analysis, reason=reason)
    elif document == latest.document:
        return latest
    return save_version(
        actor=actor,
        analysis=analysis,
        document=document,
        base=latest.number,
        reason=REASON_PREFIX + reason.strip(),
        incomplete=True,
        origin=follow_on_from(standing.decision.version, standing.reports),
    )


def _most_run(standing: Standing, as_of: date) -> Standing:
    """Each action's forecast knows only its own reports, so the least reassuring one counts."""
    decision = standing.decision
    tied = decision.baselines.filter(
        number__in=decision.actions.exclude(program="").values("number")
    )
    standings = [standing if each == standing.baseline else Standing(each) for each in tied]

    def run(each: Standing) -> float:
        risks = each.status.incurred_by(each.baseline.day_of(as_of))
        return risks.get(standing.forecast.basis, 0.0)

    return max(standings, key=run) if len(standings) > 1 else next(iter(standings), standing)


def _carried_forward(original: Document, standing: Standing, as_of: date) -> Document:
    document: Document = copy.deepcopy(original) | {"as_of": as_of.isoformat()}
    run = standing.status.incurred_by(standing.baseline.day_of(as_of))
    is_caam = document["method"] == Method.CAAM
    if run:
        earlier = standing.decision.version.document.get("risk_incurred") or {}
        since = earlier.get("since") or standing.decision.decided_on.isoformat()
        document["risk_incurred"] = (_by_level(run, earlier) if is_caam else run) | {"since": since}
    rows = document.setdefault("part2", {})
    for row in rows.values():
        if _OPENING in row.get("source", ""):
            lines = row["source"].splitlines()
            row["source"] = "\n".join(line for line in lines if not line.startswith(_OPENING))
    row = rows.setdefault("risk_incurred" if run else "base_events" if is_caam else "mtcp", {})
    row["source"] = f"{row.get('source', '')}\n{_provenance(standing, run, as_of)}".strip()
    if run:  # It is as sure as the forecast that it is read from.
        decided = part2.entries(standing.decision.version.document)
        row.setdefault("assumptions", "The fleet has flown as the approved forecast supposed.")
        row.setdefault(
            "confidence", decided["risk_factors" if is_caam else "mtcp"].confidence or None
        )
    return document


def _by_level(run: dict[str, float], earlier: Document) -> Document:
    """`run` holds the earlier amounts. Its base events are whole only if those gave theirs."""
    levels = {key: risk for key, risk in run.items() if key != "base_events"}
    is_whole = not earlier or earlier.get("events") is not None
    return earlier | levels | ({"events": run["base_events"]} if is_whole else {})


def _provenance(standing: Standing, run: dict[str, float], as_of: date) -> str:
    forecast, decision = standing.forecast, standing.decision
    origin = f"version {decision.version.number}, decided {decision.decided_on}"
    if not run:
        return f"{_OPENING} not worked out, since no forecast by day is kept for {origin}."
    reports, earlier = standing.reports, forecast.incurred[forecast.basis]
    credit = "No incorporation was reported, so none is credited."
    if reports:
        credit = (
            f"It credits incorporation as reported up to {reports[-1].as_of} "
            f"({reports[-1].done:,} of {standing.fleet:,} {forecast.noun}), and none after that."
        )
    sentences = [
        f"{_OPENING} {figure(run[forecast.basis])} {forecast.unit} by {as_of}, from the approved "
        f"forecast of {origin}, counted from {standing.baseline.origin}.",
        f"It includes {figure(earlier)} incurred before that." if earlier else "",
        credit,
        "Elapsed exposure stays counted (AC 39-8A, draft, 9.2.12).",
    ]
    return " ".join(filter(None, sentences))
