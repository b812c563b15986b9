"""The pieces that a worksheet's layout is written in.

A layout is a tree of these. Each `key` is a dotted path into the analysis file, relative to the
row that the piece stands in, and a field's name in the form is its whole path.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Literal, Self, Union

Node = Union["Field", "Line", "More", "Note", "Picker", "Rows", "Switch", "Part2"]
Kind = Literal[
    "number",
    "integer",
    "text",
    "prose",
    "date",
    "flag",
    "choice",
    "several",
    "airplanes",
    "input",
    "file",
    "outline",
]


@dataclass(frozen=True)
class Field:
    """One value. Left blank, it is left out of the file.

    `choice` and `several` take their values from `choices`. `airplanes` picks a fleet snapshot and
    `input` the path of another input. An `outline` is a fault tree.
    """

    key: str
    label: str
    kind: Kind = "number"
    _: KW_ONLY
    symbol: str = ""
    unit: str = ""
    paragraph: str = ""
    # Shown in an empty field: what leaving it blank means.
    blank: str = ""
    choices: Mapping[Any, str] = field(default_factory=dict, hash=False)
    wide: bool = False
    # For text that must repeat a name: a pattern for the fields whose text is suggested.
    suggest: str = ""
    # The field beside it that, left blank, takes the n of `k in n`.
    cases: str = ""
    # For a number whose unit is chosen in another field, or is that of the input chosen there: that
    # field's key, in the same row or else at the top. `8 years` is then taken where it can be.
    unit_in: str = ""
    # For days that may be typed as a date: whether they count from the analysis date, or from the
    # end of the lead time of the action that they belong to.
    since: Literal["", "as_of", "lead"] = ""
    # A sentence and an example, for a field that has none in `analyses.worksheet.help`.
    help: tuple[str, str] | None = None

    @classmethod
    def choice(cls, key: str, label: str, choices: Mapping[Any, str], **more: Any) -> Self:
        return cls(key, label, "choice", choices=choices, **more)


class _Grouping:
    """It changes how its children look, and nothing else."""

    children: Sequence[Node]

    @cached_property
    def below(self) -> list[Node]:
        return list(descend(self.children))


@dataclass(frozen=True)
class Line(_Grouping):
    """Fields side by side."""

    children: Sequence[Node]

    @classmethod
    def of(cls, *children: Node) -> Self:
        return cls(list(children))


@dataclass(frozen=True)
class More(_Grouping):
    """Rare options, folded away until asked for or filled in."""

    label: str
    children: Sequence[Node]

    @classmethod
    def of(cls, label: str, *children: Node) -> Self:
        return cls(label, list(children))


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Picker:
    """A cited library whose entries fill in fields beside it, and the source of a Part 2 row."""

    library: str
    label: str
    part2: str


@dataclass(frozen=True)
class Rows:
    """A list, with rows added and removed in place.

    A row is an object, unless its fields' keys are `0`, `1` (a list) or empty (a single value).
    """

    key: str
    label: str
    children: Sequence[Node]
    _: KW_ONLY
    boxed: bool = False
    # Short rows may stand 2 or 3 abreast on a wide screen.
    columns: int = 1

    @classmethod
    def of(
        cls, key: str, label: str, *children: Node, boxed: bool = False, columns: int = 1
    ) -> Self:
        return cls(key, label, list(children), boxed=boxed, columns=columns)

    def blank_row(self) -> Any:
        keys = [node.key for node in descend(self.children) if isinstance(node, Field)]
        if keys == [""]:
            return None
        return [None] * len(keys) if all(key.isdecimal() for key in keys) else {}


@dataclass(frozen=True)
class Option:
    """`sets` is written to the file while this is chosen, so that a blank draft remembers it."""

    value: str
    label: str
    children: Sequence[Node] = ()
    sets: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, value: str, label: str, *children: Node, sets: Mapping[str, Any] = {}) -> Self:
        return cls(value, label, list(children), sets)


@dataclass(frozen=True)
class Switch:
    """Ways of giving the same thing. Only the chosen one reaches the file."""

    name: str
    label: str
    options: Sequence[Option]

    @classmethod
    def of(cls, name: str, label: str, *options: Option) -> Self:
        return cls(name, label, list(options))


@dataclass(frozen=True)
class Part2:
    """The justifications that belong beside the inputs above them."""

    keys: Sequence[str]


@dataclass(frozen=True)
class Section(_Grouping):
    """A folded section is closed until it holds something."""

    key: str
    title: str
    children: Sequence[Node]
    _: KW_ONLY
    paragraph: str = ""
    folded: bool = False

    @classmethod
    def of(
        cls, key: str, title: str, *children: Node, paragraph: str = "", folded: bool = False
    ) -> Self:
        return cls(key, title, list(children), paragraph=paragraph, folded=folded)


Layout = Sequence[Section]


def descend(nodes: Sequence[Node | Section]) -> Iterator[Node]:
    """The nodes below any purely visual grouping."""
    for node in nodes:
        if isinstance(node, _Grouping):
            yield from node.below
        else:
            yield node
