"""Importing a drawn roster as a person would who answers truly, but only what is asked."""

from dataclasses import dataclass
from unittest import mock

from fleets.importing import Options, read_fleet
from fleets.importing.formats import isolated, worker
from tests.support.rosters import wording
from tests.support.rosters.saving import save
from tests.support.rosters.sheets import AS_OF, draw

_KEYS = ("delivered", "hours", "cycles", "retired", "finding", "finding_age")
_LABELS = {"delivered": "delivery date", "hours": "flight hours", "cycles": "flight cycles"}
_FIXED = {"sheet": "*", "skip_empty": "true", "skip_no_serial": "true", "quotes": "rows"}
_FIXED |= {"decimal_mark": ".", "age_unit": "cycles", "repeats": "first", "statements": "nothing"}


@dataclass
class Outcome:
    """`verdict` is `right`, `refused`, `noted` (wrong, and a note says where) or `silent`."""

    seed: int
    plain: bool
    asked: list
    verdict: str
    detail: str = ""


def judge(seed):
    """The workbook readers run in this process: the same code, without the cost of starting it."""
    roster, asked = draw(seed), []
    data, options = save(roster), Options(as_of=AS_OF)
    with mock.patch.object(isolated, "read_sheets", worker.read_sheets):
        for _ in range(8):
            reading = read_fleet(data, "roster", options)
            if not reading.questions:
                break
            for question in reading.questions:
                asked.append(question.option)
                options = options.answer(*_answer(roster, reading, question))
    if not reading.ok:
        return Outcome(seed, roster.plain, asked, "refused", reading.obstacles)
    wrong = list(_differences(roster, reading))
    if untold := [each for each in wrong if not _is_noted(roster, reading, *each[:2])]:
        return Outcome(seed, roster.plain, asked, "silent", f"{roster.twists} {untold[0]}")
    return Outcome(seed, roster.plain, asked, "noted" if wrong else "right", str(wrong[:1]))


def _answer(roster, reading, question):
    name, _, key = question.option.partition(".")
    offered = [choice.value for choice in question.choices]
    headers = reading.grids[0].headers if reading.grids else []
    roles = dict(zip(headers, (column.role for column in roster.columns), strict=False))
    if name == "columns":
        if true := [h for h in offered if roles.get(h) == key]:
            return question.option, true[0]
        # The column asked about gives something else, which the person says in the grid.
        if other := [
            h
            for h in offered
            if roles.get(h, "unused") not in ("unused", "serial") and key != "serial"
        ]:
            used = {column.header for column in reading.columns if column.field}
            if other[0] not in used:
                return f"roles.{other[0]}", roles[other[0]]
        return question.option, next((h for h in headers if roles.get(h) == key), "")
    if name == "roles":
        return question.option, roles[key]
    if name == "rows":
        sheet, _, number = key.rpartition("!")
        fate = roster.sheets[sheet or "Fleet"][int(number) - 1].fate
        return question.option, "skip" if fate in ("head", "headings") else fate
    if name == "headings" and "thousands" in offered:
        scaled = any(phrase in key for phrase in wording.IN_THOUSANDS)
        return question.option, "thousands" if scaled else "totals"
    if name == "headings":
        return question.option, "other" if roster.meanings.get(
            key.casefold()
        ) == "other" else "totals"
    if name == "day_first":
        return question.option, str(roster.date_format.startswith("%d")).lower()
    if name.endswith("_words"):
        meant = {k.replace("-", " "): v for k, v in roster.meanings.items()}
        meaning = meant.get(f"status {key}") or meant.get(key.replace("-", " "))
        return question.option, meaning if meaning in offered else {
            "status_words": "in_service"
        }.get(name, "uninspected")
    return question.option, _FIXED[name]


def _differences(roster, reading):
    found = {record["serial"]: record for record in reading.records}
    for serial in found.keys() - roster.truth.keys():
        yield serial, "invented", None, found[serial]
    for serial, plane in roster.truth.items():
        if plane.get("struck") or serial not in found:
            if (serial in found) == bool(plane.get("struck")):
                yield serial, "struck" if serial in found else "lost", plane, None
            continue
        for key in _KEYS:
            true = str(plane[key]) if key == "delivered" and key in plane else plane.get(key)
            if found[serial].get(key) != true:
                yield serial, key, true, found[serial].get(key)


def _is_noted(roster, reading, serial, key):
    """Only a note of a struck-out row, or of a column missing or not understood, excuses one."""
    causes = " ".join(problem.cause for problem in reading.problems)
    if key == "struck":
        return "Struck out" in causes
    roles = dict(zip(reading.grids[0].headers, (c.role for c in roster.columns), strict=False))
    if any("not understood" in p.cause and roles[p.column] == key for p in reading.problems):
        return True
    absent = all(key not in record for record in reading.records)
    return absent and key in _LABELS and f"No column gives the {_LABELS[key]}" in causes
