"""What the board reads first, on the Review page and in the brief. It computes no risk."""

from dataclasses import dataclass

from analyses.models import Version
from analyses.record import rosters
from analyses.record.cautions.notices import Notices
from analyses.reports.part1 import actions_of
from analyses.reports.reading import conclusion, doubt
from analyses.reports.reading.evidence import Evidence, Item, listed

_CAAM_PROGRAM = (
    r"^simulation\.((shop_)?inspection\.(first_in|interval|from_age|pod$)|replace_at_shop_visit)"
    r"|^(?!simulation\.candidates).*(forced_removal\.|mtbf\.control_|forecast\.control_)"
)


@dataclass(frozen=True)
class Reading:
    headline: str
    reasons: list[str]
    # By heading: what was found, the chain, and the credit taken.
    evidence: dict[str, list[Item]]
    proposed: list[tuple[str, str]]
    doubts: list[str]

    def evidence_within(self, rows: int) -> dict[str, list[Item]]:
        return {heading: _within(items, rows) for heading, items in self.evidence.items()}


def _within(items: list[Item], rows: int) -> list[Item]:
    """The rest of a long group becomes one line that names the first of them."""
    if len(rest := items[rows:]) < 2:
        return items
    names = "; ".join(each.name for each in rest[:3]) + " and others" * (len(rest) > 3)
    return [*items[:rows], Item("", f"{len(rest):,} more are in the worksheet: {names}.", "")]


def reading_of(
    version: Version, notices: Notices, sources: dict[str, rosters.Source]
) -> Reading | None:
    """None without results."""
    if (results := version.results) is None:
        return None
    evidence = Evidence(version.document, results, sources, version.flagged)
    return Reading(
        headline=conclusion.headline(results, notices),
        reasons=conclusion.reasons(results),
        evidence=evidence.groups(),
        proposed=_proposed(evidence),
        doubts=doubt.sentences(results, evidence.part2.values()),
    )


def _proposed(evidence: Evidence) -> list[tuple[str, str]]:
    """The title and terms of each action that the values assume, whatever is recommended."""
    results, document = evidence.results, evidence.document
    if results["method"] == "caam":
        words = evidence.in_words(evidence.given(_CAAM_PROGRAM)) or "As given under Inputs"
        return [("Control program", f"{words}.")] if results["control_program"] else []
    found = []
    for group in actions_of(results):
        key = "interim_action" if group["title"] == "Interim action" else "control_program"
        name = document[key].get("name")
        terms = listed([each for each in group["variables"] if each["symbol"] != "DA_R"])
        found.append((group["title"], f"{name}; " * bool(name) + f"{terms}."))
    return found
