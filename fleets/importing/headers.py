"""The fields that a file can give, and the names that the trade has for them."""

import functools
import re
from collections.abc import Sequence

from fleets.importing.cells import Cell, text_of, words_of

FIELDS = {
    "serial": "Serial number",
    "tail": "Registration",
    "model": "Model",
    "delivered": "Delivery date",
    "built": "Build date or year",
    "hours": "Flight hours",
    "cycles": "Flight cycles",
    "hours_per_day": "Hours per day",
    "cycles_per_day": "Cycles per day",
    "retired": "Retired or in service",
    "finding": "Finding",
    "finding_age": "Age at inspection",
    "finding_hours": "Hours at inspection",
    "finding_cycles": "Cycles at inspection",
    "growth": "Growth to accident size",
    "last_clean_age": "Age at the last clean inspection",
    "crack_size": "Crack size (above 0 is cracked)",
    "inspected": "Whether inspected",
    "remarks": "Remarks on cracks or retirement",
    "as_of": "Date of the row's data",
}
# Fields that several columns may give together.
SHARED_FIELDS = ("finding", "crack_size", "remarks", "retired")
FINDING_FIELDS = {
    key: label
    for key, label in FIELDS.items()
    if key.startswith(
        ("serial", "finding", "growth", "last_clean", "crack_size", "inspected", "remarks")
    )
}

_OF = "(?:aircraft|airplane|aeroplane|airframe|acft|ac|af)?"
_NO = "(?:number|num|nbr|no|nr|n)?"
_HOURS = "(?:(?:flight|flying|flt)?(?:hours?|hrs?)|fh|fhrs?)"
_CYCLES = "(?:(?:flight|flt)?(?:cycles?|cycs?)|fc|landings|ldgs|flights)"
_TOTAL = "(?:total|tot|ttl|cumulative|cum|accumulated|current)?"
_SINCE = "(?:sincenew|total|todate|flown)?"
_AT = "(?:at|when)(?:last)?(?:inspection|inspected|insp|finding|found|discovery|detection)"
_DAY = "(?:per|a)?day"
_DAILY = "(?:average|avg)?daily"

# Matched against the whole header, without case, spaces or punctuation. So `EngineTotalTime`,
# `Hours since overhaul` and `Hours (x1000)` match nothing.
_NAMES = {
    "serial": f"(?:manufacturers?|mfr|mfg)?{_OF}(?:serial{_NO}|sn|msn{_NO}|ser(?:no|nr|num))"
    "|construction(?:number|no)|cn|seriennummer|werknummer|(?:numero|no|n)deserie",
    "tail": f"{_OF}(?:tail|reg|registration|registry|regn)n?{_NO}(?:mark)?|nnumber|kennzeichen"
    "|immatriculation|matricula",
    "model": f"{_OF}model(?:series)?|modell|modele|modelo",
    "delivered": "delivered(?:on|date)?"
    "|(?:first|original)?(?:delivery|deliv|del|dlvy)(?:date|year)?"
    "|(?:date|year)(?:of)?deliver(?:y|ed)|(?:eis|entry(?:in|into)service|serviceentry)(?:date)?"
    "|inservice(?:date|since)|dateinservice|auslieferung|lieferdatum|(?:datede)?livraison"
    "|(?:fechade|datade)?entrega",
    "built": "(?:build|built|mfr|mfg|manufactured?|manufacturing|production)(?:year|yr|date)"
    "|(?:year|yr|date)(?:of)?(?:build|built|mfr|mfg|manufactured?)|built|manufactured|yom|yob|dom"
    "|firstflight(?:date)?|baujahr",
    "hours": f"{_OF}{_TOTAL}{_OF}(?:{_HOURS}{_SINCE}|t?tsn|timesincenew|flighttime)"
    f"|{_OF}total{_OF}time{_SINCE}|{_OF}tt|ttaf|tat|tah|tfh|(?:flug)?stunden|heures(?:devol)?"
    "|horas(?:devuelo|devoo)?",
    "cycles": f"{_OF}{_TOTAL}{_OF}(?:{_CYCLES}{_SINCE}|t?csn)|{_OF}tc|tcaf|tac|tfc|(?:flug)?zyklen"
    "|ciclos|landungen",
    "hours_per_day": f"(?:average|avg)?(?:{_HOURS}|h){_DAY}|{_DAILY}{_HOURS}",
    "cycles_per_day": f"(?:average|avg)?{_CYCLES}{_DAY}|{_DAILY}{_CYCLES}",
    "retired": "(?:is)?(?:retired|scrapped|withdrawn|wfu)(?:on|date)?|retirement(?:date)?"
    "|dateretired",
    "finding": "(?:inspection|insp|crack)?(?:findings?|results?)|cracked|cracks?(?:found)?|befund",
    "finding_age": f"(?:finding|inspection)age|age{_AT}",
    "finding_hours": f"(?:{_HOURS}|tsn){_AT}|(?:finding|inspection)(?:{_HOURS}|tsn)",
    "finding_cycles": f"(?:{_CYCLES}|csn){_AT}|(?:finding|inspection)(?:{_CYCLES}|csn)",
    "growth": "(?:crack)?growth(?:time|toaccidentsize)?",
    "last_clean_age": f"lastclean(?:inspection|insp)?(?:age|{_HOURS}|{_CYCLES}|[ct]sn)"
    f"|(?:age|{_HOURS}|{_CYCLES}|[ct]sn)(?:at|when)(?:the)?lastclean(?:inspection|insp)?",
    # Not a field: what such a column means depends on what is in it.
    "status": f"{_OF}(?:current|operating|operational|service|fleet|inspection)?(?:status|state)"
    "|active|inservice",
}
_PATTERNS = {field: re.compile(names) for field, names in _NAMES.items()}
_REMARK = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_AS_OF = re.compile(r"\b(?:as of|as at|at|on)\s[\w\s./,-]{0,12}\d{4}[\d./-]*$")
_FORM = re.compile(
    r"[dmyjt]{4,}|yn|yesno|optional|required|total|sincenew|crackedclean|column[a-z]+"
)
_HOUR_UNIT = re.compile(f"{_HOURS}|h|h+mm(?:ss)?|decimal(?:hours)?")
_SAME = {"finding_hours": "hours", "finding_cycles": "cycles", "built": "delivered"}


@functools.lru_cache(maxsize=4096)
def field_of(header: str) -> str | None:
    """The field that a header names, `status` for one that its values must settle, or None."""
    header = header.lower()
    remarks = [remark for remark in _REMARK.findall(header) if not _AS_OF.match(remark)]
    name = _AS_OF.sub("", _REMARK.sub(" ", header).strip())
    if whole := _match(header):
        return whole
    field = _match(name) or _paired(name)
    if field == "finding_age" and (unit := unit_of(header)):
        return f"finding_{unit}"
    return field if field and all(_adds_nothing(remark, field) for remark in remarks) else None


def unit_of(header: str) -> str | None:
    """`hours` or `cycles`, where the header gives one in brackets."""
    for remark in _REMARK.findall(header.lower()):
        if _HOUR_UNIT.fullmatch(_squeezed(remark)):
            return "hours"
        if re.fullmatch(_CYCLES, _squeezed(remark)):
            return "cycles"
    return None


def unit_within(text: str) -> str | None:
    """`hours` or `cycles`, if any word of the text is one."""
    words = words_of(text).replace("csn", "cycles").replace("tsn", "hours").split()
    return next(filter(None, map(unit_named, words)), None)


def unit_named(text: str) -> str | None:
    """`hours` or `cycles`, if that is all that the text says."""
    return unit_of(f"({text.strip('()[] ')})") if text else None


def known_headers(row: Sequence[Cell]) -> int:
    named = {field_of(text_of(cell)) for cell in row if isinstance(cell, str) and len(cell) < 80}
    is_title = named == {"status"} and len(row) - row.count("") == 1  # such as `Fleet status`
    return 0 if is_title else len(named - {None})


def is_unit(text: str) -> bool:
    """Whether this is the kind of text found in a row of units under the header."""
    unit = _squeezed(text)
    return bool(_HOUR_UNIT.fullmatch(unit) or re.fullmatch(f"{_CYCLES}|date|[dmy]{{4,}}|", unit))


def _squeezed(text: str) -> str:
    return words_of(text).replace(" ", "")


def _match(text: str) -> str | None:
    name = _squeezed(text)
    return next((field for field, names in _PATTERNS.items() if names.fullmatch(name)), None)


def _paired(name: str) -> str | None:
    """The field of a header that names it twice, such as `TSN / FH` or `Serial MSN`."""
    words = words_of(name).split()
    for cut in range(1, min(len(words), 5)):
        first = _match("".join(words[:cut]))
        if first and first == _match("".join(words[cut:])):
            return first
    return None


def _adds_nothing(remark: str, field: str) -> bool:
    """Whether words in brackets leave the meaning alone, as `(FH)` does and `(x1000)` does not."""
    text, kind = _squeezed(remark), _SAME.get(field, field)
    if field in ("serial", "tail", "model", "growth") and re.fullmatch(r"text|no|id|", text):
        return True
    if _HOUR_UNIT.fullmatch(text):
        return (
            kind in ("hours", "hours_per_day", "growth", "last_clean_age") and "h.mm" not in remark
        )
    if re.fullmatch(_CYCLES, text):
        return kind in ("cycles", "cycles_per_day", "growth", "last_clean_age")
    if text in ("date", "year", "iso", "utc"):
        return kind in ("delivered", "retired")
    return bool(_FORM.fullmatch(text)) or _match(remark) in (field, kind)
