"""One analyst's worksheet as it stands on the screen, saved or not."""

import json
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from django.db.models import OuterRef, Subquery

from analyses.engine import variable_inputs
from analyses.engine.document import FORMAT
from analyses.engine.errors import Problem
from analyses.engine.messages import REQUIRED
from analyses.models import Analysis
from analyses.record import limits, rosters, submitted_trees
from analyses.record.cautions.notices import Notices, key_of, topic_of
from analyses.record.cautions.of_version import from_studies, gathered
from analyses.record.evaluating import Evaluation, evaluate
from analyses.worksheet import form_data, labels
from analyses.worksheet.form_data import Typed
from analyses.worksheet.layouts import layout_for
from analyses.worksheet.needs import all_needs, chosen_instead
from analyses.worksheet.offers import with_offer
from analyses.worksheet.part2_view import Part2View
from analyses.worksheet.progress import progress
from analyses.worksheet.reading import read
from analyses.worksheet.rendering import Renderer
from analyses.worksheet.suggestions import suggestions
from fleets.models import Snapshot
from fleets.record.snapshots import offered_snapshots, visible_findings
from guidelines.services import as_document, current_set
from taram_site.accounts.models import User

Context = dict[str, Any]


class Sheet:
    def __init__(self, user: User, analysis: Analysis, typed: Typed) -> None:
        self.user, self.analysis, self.typed = user, analysis, typed
        self.layout = layout_for(analysis.method)
        self.reading = read(self.layout, typed, {"format": FORMAT, "method": analysis.method})
        self.document, self.unreadable = self.reading.document, self.reading.problems

    @classmethod
    def of(cls, user: User, analysis: Analysis, document: Context, **extra: str) -> "Sheet":
        typed = form_data.from_document(layout_for(analysis.method), document)
        return cls(user, analysis, typed | extra)

    @cached_property
    def evaluation(self) -> Evaluation:
        """No numbers are shown while any text is unreadable: they would leave that value out."""
        document = self.document | {"guidelines": as_document(current_set())}
        evaluation = evaluate(document, user=self.user, studies=False, analysis=self.analysis)
        if self.unreadable:
            unread = {problem.field for problem in self.unreadable}
            evaluation.results = None
            evaluation.faults = self.unreadable + [
                p for p in evaluation.faults if p.field not in unread
            ]
            evaluation.missing = [p for p in evaluation.missing if p.field not in unread]
        return evaluation

    @cached_property
    def notices(self) -> Notices:
        """What the studies found at the last save stays on show, since typing does not run them."""
        evaluation = self.evaluation
        if evaluation.faults:
            return Notices([])
        results = evaluation.results
        typed = gathered(self.document, results, evaluation.sources)
        notices = Notices.of(results["verdicts"] if results else [], typed)
        if results:
            number, studied = from_studies(self.analysis)
            topics = set(map(topic_of, typed))
            origin = f"From the studies of version {number}. Saving runs them again."
            notices.carry_over((each for each in studied if topic_of(each) not in topics), origin)
        return notices

    @cached_property
    def part2(self) -> Part2View:
        return Part2View(self.user, self.analysis, self.document, self.typed)

    def with_offer(self, key: str) -> "Sheet":
        """An offer that the typing no longer earns changes nothing."""
        results = self.evaluation.results
        for notice in results["warnings"] if results else ():
            if key_of(notice) == key and "offer" in notice:
                typed = with_offer(self.layout, self.typed, self.document, notice["offer"])
                return Sheet(self.user, self.analysis, typed)
        return self

    def outcome(self) -> Context:
        """What the right-hand column shows."""
        evaluation = self.evaluation
        results, gaps = evaluation.results, self.part2.gaps
        faults, missing = self._located(evaluation.faults), self._located(self._needed())
        wrong, needed = ([note["name"] for note in notes] for notes in (faults, missing))
        unjustified = [f"part2.{row.key}.source" for row in (*dict(gaps), *self.part2.stale)]
        picks_inputs = any(name.endswith(".input") for name in self.typed)
        aids = {
            "echoes": self.reading.echoes,
            "suggestions": suggestions(self.document, evaluation.sources),
            "progress": progress(self.layout, self.reading, wrong, needed, unjustified),
        }
        return {
            "results": results,
            "analysis_method": self.analysis.method,
            "notices": self.notices,
            "for_analyst": True,
            "faults": faults,
            "missing": missing,
            "gaps": gaps,
            "aids": json.dumps(aids),
            "stale": self.part2.stale,
            "part2_states": self.part2.states,
            # The studies' menus follow the typing too.
            "variable_inputs": variable_inputs(self.document) if picks_inputs else [],
        }

    def _needed(self) -> list[Problem]:
        evaluation = self.evaluation
        if not evaluation.problems:
            return []
        instead = chosen_instead(self.layout, self.typed)
        return all_needs(self.document, evaluation, self.places, instead)

    def inputs(self, flagged: Sequence[str] = ()) -> list[Context]:
        """The left-hand column's sections. `flagged` adds to the rows of Part 2 in doubt."""
        errors = {
            fault["name"]: fault["message"] for fault in self._located(self.evaluation.faults)
        }
        choices = {
            "airplanes": self._airplane_lists(),
            "input": dict(variable_inputs(self.document)),
            "outline": submitted_trees.choices(self.user, self.analysis.condition_id),
        }
        method = self.analysis.method
        flagged = [*flagged, *(row.key for row in self.part2.stale)]
        most = limits.row_limits(method)
        renderer = Renderer(self.typed, choices, errors, flagged, most, method, self.part2)
        renderer.echoes = self.reading.echoes
        return renderer.sections(self.layout)

    @cached_property
    def places(self) -> dict[str, labels.Place]:
        return labels.places(self.layout, self.typed)

    def _located(self, problems: Iterable[Problem]) -> list[Context]:
        """In the order of the page. A problem with an airplane list leads to its fleet."""
        notes = [{"field": problem.field, "message": _with_row(problem)} for problem in problems]
        if not notes:
            return []
        order = {name: number for number, name in enumerate(self.places)}
        located = labels.locate(self.places, notes)
        for note in located:
            note["is_blank"] = note["message"] == REQUIRED
            if source := self.evaluation.sources.get(note["name"]):
                note["fleet"] = source.snapshot.fleet_id
        return sorted(located, key=lambda note: order.get(note["name"], -1))

    def _airplane_lists(self) -> dict[str, str]:
        """Each fleet's newest list with its newest findings, and the lists now in use."""
        lists = offered_snapshots(self.user).exclude(figures__has_key="summary")
        newest = Snapshot.objects.filter(fleet=OuterRef("fleet"), voiding=None).exclude(
            figures__has_key="summary"
        )
        findings = visible_findings(self.user).filter(
            condition=self.analysis.condition_id, voiding=None
        )
        by_fleet = {each.fleet_id: each for each in findings.order_by("number")}
        offered = [
            rosters.Source.of(snapshot, by_fleet.get(snapshot.fleet_id))
            for snapshot in lists.filter(pk=Subquery(newest.order_by("-number").values("pk")[:1]))
        ]
        return {
            reference_text(source): str(source)
            for source in (*self.evaluation.sources.values(), *offered)
        }


def reference_text(source: rosters.Source) -> str:
    return f"{source.snapshot.pk}:{source.findings.pk if source.findings else ''}"


def _with_row(problem: Problem) -> str:
    """A fault inside an airplane list is shown at the list, so its message names the row."""
    if "airplanes" in problem.path[:-2]:
        row, key = problem.path[-2:]
        if isinstance(row, int):
            return f"Airplane {row + 1} of the list, {key}: {problem.message}"
    return problem.message
