"""What a confirmed reading teaches about the next file of the same layout.

The layout is the header without its dates. What was said of the layout holds again. What was said
of particular rows or values holds only for those, so anything new is still asked.
"""

import hashlib
from collections.abc import Callable, Iterable, Sequence

from fleets.importing.cells import Cell, text_of
from fleets.importing.hints import undated
from fleets.importing.options import Options
from fleets.importing.reading import Lessons, Reading

# Gives the lessons of a layout. The caller keeps them, and decides who may use them.
Recall = Callable[[str], Lessons]

_ANSWERS = ("encoding", "day_first", "decimal_mark", "age_unit", "failed_as")
_WORDS = ("finding_words", "status_words", "inspected_words", "life_words")
_NOT_OF_FINDINGS = ("serial", "tail", "model", "delivered", "built", "hours", "cycles", "retired")


def layout_of(headers: Iterable[Sequence[Cell]]) -> str:
    rows = {"|".join(undated(text_of(cell)) for cell in row).rstrip("|") for row in headers}
    return hashlib.sha256("\n".join(sorted(rows)).encode(errors="replace")).hexdigest()


def learn_answers(options: Options, reading: Reading) -> None:
    """The answers that hold for a whole layout. `Reading.ask` learns the others."""
    for name in _ANSWERS:
        if (value := getattr(options, name)) is not None:
            reading.learn(name, value)
    for name in _WORDS:
        for word, meaning in getattr(options, name).items():
            reading.learn(f"{name}.{word}", meaning)


def for_any_condition(lessons: Lessons) -> Lessons:
    """Without what concerns findings: another condition's may be in another column of the sheet."""
    return {
        matter: lesson
        for matter, lesson in lessons.items()
        if not matter.startswith(("finding_words", "inspected_words", "age_unit", "row:"))
        and not (matter.startswith("statements.") and lesson["value"] in ("cracked", "nothing"))
        and lesson["value"] != "cracked"
        and (not matter.startswith("column:") or lesson["value"] in _NOT_OF_FINDINGS)
    }


def is_of_one_fleet(matter: str) -> bool:
    """Another fleet has other airplanes, and may write its dates the other way round."""
    return matter.startswith(("day_first", "fate:", "statements."))


def note_recalled(reading: Reading) -> None:
    if reading.recalled:
        reading.note("Read as this layout was read before, with the answers confirmed then.")
