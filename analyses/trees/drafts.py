"""A tree as a reader gathers it, with the place in the file of each gate and event."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any, NoReturn

from pydantic import ValidationError

from analyses.engine.errors import Problem
from analyses.engine.messages import problems_of
from analyses.engine.taram.schema.outcomes import MOST_IN_TREE, Tree
from analyses.engine.trees.structure import cycle_of, faults
from taram_site.wording import first_few

Row = dict[str, Any]
#: Gates and events in a file, which may hold several trees.
MOST_IN_FILE = 10 * MOST_IN_TREE
_SHOWN = 5
_KEYS = {"p": "probability", "out_of": "number of cases", "max_time": "time"}


class UnreadableTree(ValueError):
    """The text names the place and the cause."""


class SeveralTops(UnreadableTree):
    def __init__(self, tops: list[str]) -> None:
        super().__init__(f"It has {len(tops):,} top events: {first_few(tops, 20)}.")
        self.tops = tops


def refuse(place: str, cause: str) -> NoReturn:
    raise UnreadableTree(f"{place}: {cause}")


def shown(text: str) -> str:
    return f"“{text if len(text) <= 60 else text[:60] + '…'}”"


@dataclass
class Draft:
    nodes: dict[str, Row] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    #: What was read but bears on no number.
    notes: list[str] = field(default_factory=list)

    def define(self, place: str, name: str, label: str = "", **values: Any) -> Row:
        """A gate has a `kind` and `inputs`."""
        if name in self.nodes:
            refuse(place, f"{shown(name)} is defined twice. See also {self.places[name].lower()}.")
        if len(self.nodes) >= MOST_IN_FILE:
            refuse(place, f"There are more gates and events than the limit of {MOST_IN_FILE:,}.")
        self.places[name] = place
        self.nodes[name] = {"name": name, **values} | ({"label": label} if label else {})
        return self.nodes[name]

    def tops(self) -> list[str]:
        """The gates that are no gate's input."""
        used = {name for row in self.nodes.values() for name in row.get("inputs", ())}
        return [name for name, row in self.nodes.items() if "kind" in row and name not in used]

    def chosen(self, top: str | None) -> Row:
        """The tree of one top event. Cycles and undefined events are refused in the rest too."""
        if not any("kind" in row for row in self.nodes.values()):
            raise UnreadableTree("It defines no gate.")
        if top and "kind" not in self.nodes.get(top, ()):
            raise UnreadableTree(f"It has no gate named {shown(top)}.")
        if not top and len(tops := self.tops()) > 1:
            raise SeveralTops(tops)
        self._check_references()
        kept = self._reached([top] if top else self.tops())
        if unused := [name for name in self.nodes if name not in kept]:
            self.notes.append(f"Not under the top event, so left out: {first_few(unused, _SHOWN)}.")
        return self.checked(kept)

    def checked(self, names: Iterable[str]) -> Row:
        """These as the analysis file holds a tree."""
        rows = [self.nodes[name] for name in names]
        tree = {
            "gates": [row for row in rows if "kind" in row],
            "events": [row for row in rows if "kind" not in row],
        }
        try:
            problems = list(faults(Tree.model_validate(tree)))
        except ValidationError as error:
            problems = [self._named(tree, each) for each in problems_of(error)]
        if problems:
            told = [self._placed(tree, each) for each in problems[:_SHOWN]]
            more = [f"There are {len(problems) - _SHOWN:,} more faults."] * (len(problems) > _SHOWN)
            raise UnreadableTree(" ".join(told + more))
        return tree

    def _check_references(self) -> None:
        inputs = {name: row.get("inputs", ()) for name, row in self.nodes.items()}
        for name, own in inputs.items():
            if undefined := [each for each in own if each not in inputs]:
                cause = f"Gate {shown(name)} has the undefined input {shown(undefined[0])}."
                refuse(self.places[name], cause)
        try:
            TopologicalSorter(inputs).prepare()
        except CycleError as error:
            gate, cause = cycle_of(error, 30)
            refuse(self.places[gate], cause)

    def _reached(self, tops: list[str]) -> dict[str, None]:
        found: dict[str, None] = {}
        waiting = list(tops)
        while waiting:
            if (name := waiting.pop()) not in found:
                found[name] = None
                waiting += self.nodes[name].get("inputs", ())[::-1]
        return found

    def _named(self, tree: Row, problem: Problem) -> Problem:
        if len(problem.path) < 3:
            return Problem(problem.path, f"The tree's {problem.path[0]}: {problem.message}")
        name, key = tree[str(problem.path[0])][problem.path[1]]["name"], problem.path[-1]
        what = "input's name" if isinstance(key, int) else _KEYS.get(key, key)
        return Problem(problem.path, f"The {what} of {shown(name)}: {problem.message}")

    def _placed(self, tree: Row, problem: Problem) -> str:
        if len(problem.path) < 2:
            return problem.message
        name = tree[str(problem.path[0])][problem.path[1]]["name"]
        return f"{self.places[name]}: {problem.message}"
