"""What a gate or an event is, in the few words that an outline and a table share."""

import re
from collections.abc import Mapping
from typing import Any

from analyses.trees.drafts import Row, shown
from taram_site.numbers import cases_of, parse_number, show_number

_GATE = re.compile(r"(and|or|not|xor)(?: gate)?", re.I)
_VOTE = re.compile(
    r"(?:at[ _]?least (\d{1,4})|(\d{1,4}) ?(?:out of|of|oo))(?: ?(?:of )?(\d{1,4}|n))?", re.I
)
_STATES: dict[str, Row] = {
    "condition": {"given": True},
    "true": {"house": True},
    "false": {"house": False},
}
_LATENT = re.compile(r"latent (.+) for (.+)", re.I)
_MEL = re.compile(r"mel (.+) for (.+) dispatched (.+) flight (.+)", re.I)
_MEL_KEYS = ("rate", "max_time", "probability", "flight_time")
FORMS = (
    "Write AND, OR, NOT, XOR or 2 of 3 for a gate. For an event write 1E-4, 1 in 20, condition, "
    "true, false, “latent 1E-5 for 3000” or “MEL 1E-4 for 100 dispatched 50% flight 2”."
)


def read_gate(text: str) -> tuple[Row, int | None] | None:
    """Its kind, and the n of k of n where that is said."""
    if gate := _GATE.fullmatch(text):
        return {"kind": gate[1].lower()}, None
    if vote := _VOTE.fullmatch(text):
        inputs = int(vote[3]) if vote[3] and vote[3].isdecimal() else None
        return {"kind": "at_least", "k": int(vote[1] or vote[2])}, inputs
    return None


def read_event(text: str) -> Row:
    if len(text) > 200:
        raise ValueError(f"{shown(text)} is too long for a value. {FORMS}")
    if text.lower() in _STATES:
        return dict(_STATES[text.lower()])
    try:
        if latent := _LATENT.fullmatch(text):
            return {"latent": {"rate": _number(latent[1]), "max_time": _number(latent[2])}}
        if mel := _MEL.fullmatch(text):
            return {"mel": dict(zip(_MEL_KEYS, map(_number, mel.groups()), strict=True))}
        cases = cases_of(text)
        return {"p": parse_number(text)} | ({"out_of": cases} if cases and cases >= 1 else {})
    except ValueError as error:
        cause = f"{error} " if not re.search("[a-df-z]", text.replace(" in ", ""), re.I) else ""
        raise ValueError(f"{shown(text)} cannot be read. {cause}{FORMS}") from None


def _number(text: str) -> float:
    return parse_number(text.rstrip(","))


def written(row: Mapping[str, Any]) -> str:
    """What reads back as the very same values. It is empty for an event with a name alone."""
    if kind := row.get("kind"):
        votes = f"{row.get('k', '')} of {len(row.get('inputs') or ())}"
        return votes if kind == "at_least" else kind.upper()
    if row.get("given"):
        return "condition"
    if row.get("house") is not None:
        return str(row["house"]).lower()
    if latent := row.get("latent"):
        return f"latent {_text(latent.get('rate'))} for {_text(latent.get('max_time'))}"
    if mel := row.get("mel"):
        return "MEL {} for {} dispatched {} flight {}".format(
            *(_text(mel.get(k)) for k in _MEL_KEYS)
        )
    if row.get("p") is None or not (cases := row.get("out_of")):
        return _text(row.get("p"))
    texts = (f"{row['p'] * cases:.{digits}g} in {_text(cases)}" for digits in (6, 15, 17))
    return min(texts, key=lambda text: abs(parse_number(text) - row["p"]))


def _text(value: float | None) -> str:
    return "" if value is None else show_number(value)
