"""The open conditions of one installation, whose risks add up (AC 39-8A section 14)."""

from collections.abc import Collection
from typing import Any

from analyses.engine import caam
from analyses.models import Analysis, Method, State, Version
from guidelines.hazard_ratios import LEVELS


def installation_of(version: Version) -> str:
    return _plain(version.document.get("installation"))


def cumulative(version: Version, left_out: Collection[str] = ()) -> dict[str, Any]:
    """This version with the other conditions' latest. `left_out` holds analysis ids, as text."""
    counted, rows, sums = {version.analysis.condition_id}, [], []
    for each in [version, *_others(version)]:
        why_not = ""
        if each is not version and each.analysis.condition_id in counted:
            why_not = "Another analysis of the same condition is counted."
        elif (results := each.results) is None or results["method"] != "caam":
            why_not = "It has no results, so the sums are too low."
        elif each is not version and str(each.analysis_id) in left_out:
            why_not = "Left out by you."
        else:
            counted.add(each.analysis.condition_id)
            sums.append((each.title, results))
        ticked = str(each.analysis_id) in left_out
        rows.append({"version": each, "why_not": why_not, "ticked": ticked})
    total = caam.cumulative_risk(sums)
    for row, risks in zip((r for r in rows if not r["why_not"]), total["conditions"], strict=True):
        row["risks"] = risks
    return {"rows": rows, "levels": {n: total[f"level_{n}"] for n in LEVELS}}


def _others(version: Version) -> list[Version]:
    """The FAA's analyses that are not withdrawn: approved ones first, then the newest."""
    analyses = Analysis.objects.filter(method=Method.CAAM, organization=None)
    analyses = analyses.exclude(state=State.WITHDRAWN).exclude(pk=version.analysis_id)
    heads = [
        head
        for head, name in analyses.values_list("head", "head__document__installation")
        if name is not None and _plain(name) == installation_of(version)
    ]
    found = Version.objects.filter(pk__in=heads).select_related("analysis", "result")
    return sorted(found, key=lambda each: (each.analysis.state != State.APPROVED, -each.pk))


def _plain(name: object) -> str:
    """Case and spacing do not make another installation."""
    return " ".join(str(name or "").split()).casefold()
