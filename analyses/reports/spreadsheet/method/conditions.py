"""The special conditions that nobody enters: latent and dispatched failures (6.14.5.3.3)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.outcomes import SpecialCondition
from analyses.engine.taram.special import conditions_on
from analyses.engine.taram.worksheet import Worksheet
from analyses.reports.spreadsheet.book import Kind, call
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.outcomes import Outcome

# Each further one doubles the combinations, so the rest are present on every flight.
MOST_TESTED = 10


@dataclass(frozen=True)
class Implied(Given):
    """It reads like an entered condition, with `formulas` in place of inputs."""

    formulas: Mapping[str, str] = field(default_factory=dict)

    def _listed(self, key: str, kind: Kind) -> str:
        return self.formulas.get(key, "")


def tested_count(analysis: TaramAnalysis) -> int:
    count = len(analysis.special_conditions) + _persists(analysis) + len(_links(analysis))
    return min(count, MOST_TESTED)


def conditions_of(analysis: Given, outcomes: Sequence[Outcome]) -> tuple[list[Given], list[Given]]:
    """Those that take the ten-flight test, and those that are present on every flight."""
    entered = analysis.rows("special_conditions")
    for condition in entered:
        condition.fixed("link", "subfleet")
    every = [*entered, *_implied(analysis, outcomes)]
    return every[:MOST_TESTED], [replace(each, prefix="rest_") for each in every[MOST_TESTED:]]


def _implied(analysis: Given, outcomes: Sequence[Outcome]) -> Iterator[Given]:
    book, title = analysis.book, "Latent and MEL links"
    if _persists(analysis.model):
        name = "The condition under study, present"
        yield Implied(book, SpecialCondition(name=name, condition_present=True), title, "present_")
    for number, link in enumerate(_links(analysis.model), start=1):
        largest = call("MAX", [p for each in outcomes for p in _largest(each, link, number)])
        prefix, label = f"failed{number}_", f"{link}: flights that carry it"
        share = book.section(title).step(f"{prefix}share", label, largest, "share", "6.14.5.3.6")
        model = SpecialCondition(name=link, link=link)
        yield Implied(book, model, title, prefix, formulas={"per_flight": share, "p": "1"})


def _largest(outcome: Outcome, link: str, number: int) -> list[str]:
    """One cell at most for each outcome, which keeps a formula within Excel's length.

    A plain probability is no share of flights that carry a failure (6.14.5.3.3).
    """
    pairs = zip(outcome.links, (each.model for each in outcome.plain), strict=True)
    found = [p for (name, p), each in pairs if name == link and (each.latent or each.mel)]
    if (
        (joint := outcome.joint)
        and (at := joint.numbers.get(link)) is not None
        and joint.events[at].p is None
    ):
        section = outcome.given.book.section(outcome.given.title)
        found.append(
            section.carried(f"{outcome.prefix}event{number}_p", link, joint.p[at], "6.11.4")
        )
    if len(found) < 2:
        return found
    name, label = f"{outcome.prefix}failed{number}_p", f"{link}: the largest probability"
    return [outcome.step(name, label, call("MAX", found), "", "6.14.5.3.6")]


def _persists(analysis: TaramAnalysis) -> bool:
    """Whether the condition under study does, and has not been entered as a condition already."""
    if any(c.condition_present and not (c.link or c.subfleet) for c in analysis.special_conditions):
        return False
    frequencies = (fleet.frequency or analysis.frequency for fleet in analysis.subfleets)
    return any(each and (each.latent_time or each.mel) for each in frequencies)


def _links(analysis: TaramAnalysis) -> list[str]:
    """Links of one name are one condition. The engine says which of a tree's events are tested."""
    if any(e.latent or e.mel for outcome in analysis.outcomes for e in outcome.basic_events):
        implied = conditions_on(Worksheet(analysis))[len(analysis.special_conditions) :]
        return [each.link for each in implied if each.link]
    links = (link for outcome in analysis.outcomes for link in outcome.chain)
    return list(dict.fromkeys(link.name for link in links if link.latent or link.mel))
