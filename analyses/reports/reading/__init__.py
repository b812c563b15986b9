"""What the board reads first, on the Review page and in the brief. It computes no risk."""

from dataclasses import dataclass

from analyses.models import Version
from analyses.record import rosters
from analyses.record.cautions.notices import Notices
from analyses.reports.reading import conclusion, doubt, proposal
from analyses.reports.reading.evidence import Evidence, Item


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
        proposed=proposal.actions(evidence),
        doubts=doubt.sentences(results, evidence.part2.values()),
    )
