"""Fault trees in the Open-PSA Model Exchange Format, version 2.0.

What is not listed in `_ALLOWED` is refused by name, so that nothing is ever passed over.
"""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from analyses.trees.drafts import MOST_IN_FILE, Draft, Row, UnreadableTree, refuse, shown

_GATES = {"and": "and", "or": "or", "atleast": "at_least", "not": "not", "xor": "xor"}
_NEGATED = {"nand": "and", "nor": "or"}
_REFERENCES = ("gate", "basic-event", "house-event", "event")
_FORMULAS = (*_GATES, *_NEGATED, *_REFERENCES, "constant")
_EVENTS = ("define-basic-event", "define-house-event")
_ABOUT = ("label", "attributes")
#: Each element's attributes, and the elements that it may hold.
_ALLOWED: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "": ((), ("opsa-mef",)),
    "opsa-mef": (("name",), (*_ABOUT, "define-fault-tree", "model-data")),
    "define-fault-tree": (("name",), (*_ABOUT, *_EVENTS, "define-gate")),
    "model-data": ((), _EVENTS),
    "define-gate": (("name", "role"), (*_ABOUT, *_FORMULAS)),
    "define-basic-event": (("name", "role"), (*_ABOUT, "float", "int")),
    "define-house-event": (("name", "role"), (*_ABOUT, "constant")),
    **dict.fromkeys((*_GATES, *_NEGATED), ((), _FORMULAS)),
    "atleast": (("min",), _FORMULAS),
    **dict.fromkeys(_REFERENCES, (("name",), ())),
    "event": (("name", "type"), ()),
    **dict.fromkeys(("float", "int", "constant"), (("value",), ())),
    "label": ((), ()),
    "attributes": ((), ("attribute",)),
    "attribute": (("name", "value", "type"), ()),
}
_ADVICE = {
    "exponential": " Give the probability as <float>. For a latent failure, send the tree as a "
    "table, so that it counts in individual risk.",
    "define-CCF-group": " Write each common cause as a basic event that its gates share.",
}
_FLOAT = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,4})?")
_DEEPEST = 60


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["_Element"] = field(default_factory=list)
    text: str = ""

    @property
    def place(self) -> str:
        return f"Line {self.line}"

    def __getitem__(self, key: str) -> str:
        if not (value := self.attributes.get(key, "").strip()):
            refuse(self.place, f"<{self.tag}> needs its {key}.")
        return value

    @property
    def label(self) -> str:
        text = " ".join(each.text for each in self.children if each.tag == "label")
        return " ".join(text.split())[:300].strip()

    def content(self, what: str) -> "_Element":
        found = [each for each in self.children if each.tag not in _ABOUT]
        if len(found) != 1:
            refuse(self.place, f"{shown(self['name'])} needs one {what}, and has {len(found)}.")
        return found[0]


def read_open_psa(text: str) -> Draft:
    reader = _Reader()
    [model] = _parsed(text, reader.draft.notes).children
    for element in (each for group in model.children for each in group.children):
        if element.tag.startswith("define-"):
            reader.define(element)
    reader.check_kinds()
    return reader.draft


def _parsed(text: str, notes: list[str]) -> _Element:
    parser, stack, count = expat.ParserCreate("utf-8"), [_Element("", {}, 0)], 0
    parser.buffer_text = True
    unread: dict[str, None] = {}

    def here() -> str:
        return f"Line {parser.CurrentLineNumber}"

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        parent, count = stack[-1], count + 1
        if tag not in _ALLOWED[parent.tag][1]:
            where = f"within <{parent.tag}>" if parent.tag else "as the root, which is <opsa-mef>"
            refuse(here(), f"<{tag[:60]}> is not supported {where}.{_ADVICE.get(tag, '')}")
        for key, value in attributes.items():
            is_known = key in _ALLOWED[tag][0] or key.startswith(("xmlns", "xsi:"))
            if not is_known or (key == "role" and value != "public"):
                refuse(here(), f'{key[:60]}="{value[:60]}" is not supported on <{tag}>.')
        if len(stack) > _DEEPEST or count > 10 * MOST_IN_FILE:
            refuse(here(), f"The limits are {10 * MOST_IN_FILE:,} elements, {_DEEPEST} deep.")
        if tag == "attribute":
            unread[attributes.get("name", "")[:60]] = None
        stack.append(_Element(tag, attributes, parser.CurrentLineNumber))
        parent.children.append(stack[-1])

    def characters(content: str) -> None:
        if stack[-1].tag == "label":
            stack[-1].text = (stack[-1].text + content)[:5_000]
        elif content.strip():
            refuse(
                stack[-1].place,
                f"The text {shown(content.strip())} is not supported within <{stack[-1].tag}>.",
            )

    def doctype(name: str, system: str | None, public: str | None, has_own: int) -> None:
        if system or public or has_own:
            refuse(here(), "A DOCTYPE with declarations, such as an XML ENTITY, is not supported.")

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: stack.pop()
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise UnreadableTree(
            f"Line {error.lineno}: This is not well-formed XML: {cause}."
        ) from None
    if unread:
        notes.append(
            f"Attributes bear on no number, and are not kept: {', '.join(list(unread)[:10])}."
        )
    return stack[0]


class _Reader:
    def __init__(self) -> None:
        self.draft = Draft()
        self.kinds: dict[str, str] = {}
        self.references: list[_Element] = []

    def define(self, element: _Element) -> None:
        name, kind = element["name"], element.tag.removeprefix("define-")
        if kind == "gate":
            values = self._gate(element.content("formula"), name)
        elif kind == "house-event":
            values = {"house": _truth(element.content("<constant>"))}
        else:
            values = {"p": _float(element.content("probability"))}
        self.draft.define(element.place, name, element.label, **values)
        self.kinds[name] = kind

    def check_kinds(self) -> None:
        for each in self.references:
            name, said = each["name"], each.attributes.get("type", each.tag)
            if name not in self.kinds:
                refuse(each.place, f"The {said.replace('-', ' ')} {shown(name)} is undefined.")
            if said not in ("event", self.kinds[name]):
                refuse(each.place, f"{shown(name)} is a {self.kinds[name]}, not a {said[:60]}.")

    def _gate(self, formula: _Element, name: str) -> Row:
        """A formula within another becomes a gate, named after its place in its owner."""
        if formula.tag in _NEGATED:
            inner = _Element(_NEGATED[formula.tag], {}, formula.line, formula.children)
            formula = _Element("not", {}, formula.line, [inner])
        if formula.tag not in _GATES:
            formula = _Element("or", {}, formula.line, [formula])
        inputs = [self._input(each, f"{name}/{n}") for n, each in enumerate(formula.children, 1)]
        if formula.tag != "atleast":
            return {"kind": _GATES[formula.tag], "inputs": inputs}
        if not re.fullmatch("[0-9]{1,6}", formula["min"]):
            refuse(formula.place, f"min must be a whole number, and is {shown(formula['min'])}.")
        return {"kind": "at_least", "inputs": inputs, "k": int(formula["min"])}

    def _input(self, element: _Element, name: str) -> str:
        if element.tag in _REFERENCES:
            self.references.append(element)
            return element["name"]
        is_constant = element.tag == "constant"
        values = {"house": _truth(element)} if is_constant else self._gate(element, name)
        self.draft.define(element.place, name, **values)
        return name


def _truth(constant: _Element) -> bool:
    if constant["value"] not in ("true", "false"):
        refuse(constant.place, f"{shown(constant['value'])} is neither true nor false.")
    return constant["value"] == "true"


def _float(number: _Element) -> float:
    if not _FLOAT.fullmatch(text := number["value"][:400]):
        refuse(number.place, f"{shown(text)} is not a number such as 0.01 or 1e-4.")
    return float(text)
