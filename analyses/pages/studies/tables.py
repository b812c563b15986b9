"""The table of the life-data page: a file or typed rows, which the page carries between fits."""

import base64
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, QueryDict

from analyses.engine.life.data import LARGEST_AGE, LARGEST_COUNT
from analyses.pages.studies import life_grid
from analyses.readers.life_rows import life_data_of, missing_label, one_spelling
from analyses.readers.life_table import LifeTable, UnreadableLifeTable, read_life_table
from fleets.importing import Options, Question, Reading, UnreadableFile
from taram_site.numbers import parse_number

MAX_MEGABYTES = 10
MAX_TYPED_ROWS = 1_000
STATUSES = {
    "failed": "Failed",
    "suspended": "Suspended",
    "failed_before": "Failed before",
    "failed_between": "Failed between",
}
_BLANK_ROWS = 4
_ROUNDS_OF_QUESTIONS = 8


@dataclass
class Row:
    age: str = ""
    status: str = "failed"
    count: str = ""
    error: str = ""
    from_age: str = ""
    label: str = ""

    def values(self) -> tuple[float, float]:
        """The age and the count. Raises ValueError with a message for the typist."""
        if not self.age:
            raise ValueError("Give the age.")
        age, count = parse_number(self.age), parse_number(self.count or "1")
        if self.status not in STATUSES:
            raise ValueError("Choose the status.")
        if not 0 <= age <= LARGEST_AGE:
            raise ValueError("The age must be from 0 to 1E15.")
        if age == 0 and self.status != "suspended":
            raise ValueError("A failure at age 0 fits no life distribution.")
        if count % 1 or not 0 <= count <= LARGEST_COUNT:
            raise ValueError("The count must be a whole number from 0 to 1E9.")
        return age, count

    def start(self, age: float) -> float:
        """The page shows the earlier age only beside the status that takes one."""
        if self.status != "failed_between":
            return 0.0
        if not self.from_age:
            raise ValueError("Give the age when it was last found sound.")
        if not 0 <= (start := parse_number(self.from_age)) < age:
            raise ValueError("It must have been sound at a lower age than it was found failed.")
        return start


@dataclass
class Entry:
    """What was given, and what stands in the way of reading it."""

    rows: list[Row] = field(default_factory=lambda: [Row() for _ in range(_BLANK_ROWS)])
    name: str = ""
    content: bytes = b""
    answers: dict[str, str] = field(default_factory=dict)
    questions: list[tuple[Question, str | None]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    reading: Reading = field(default_factory=Reading)

    @classmethod
    def of(cls, request: HttpRequest) -> "Entry":
        """A new file takes the place of the last one and of the answers about it."""
        post = request.POST
        entry = cls(_rows(post))
        if upload := request.FILES.get("file"):
            if (upload.size or 0) > MAX_MEGABYTES * 2**20:
                entry.problems.append(
                    f"This page takes files of up to {MAX_MEGABYTES} MB. Group equal ages with a "
                    "count, or use the command taram fit."
                )
            else:
                entry.name, entry.content = upload.name or "file", upload.read()
        elif "forget" not in post and post.get("name"):
            entry.name, entry.content = post["name"], _decoded(post.get("content", ""))
            entry.answers = {
                key.removeprefix("answer."): value
                for key, value in post.dict().items()
                if key.startswith("answer.") and isinstance(value, str)
            }
        return entry

    @property
    def encoded(self) -> str:
        return base64.b64encode(self.content).decode()

    @property
    def sheets(self) -> list[dict[str, Any]]:
        return life_grid.shown(self.reading, self.answers)

    def read(self, unit: str, split: str | None = None) -> LifeTable | None:
        """None where `problems` or `questions` say why not."""
        if self.problems:
            return None
        return self._from_file(unit, split) if self.name else self._from_rows(unit, split)

    def _from_file(self, unit: str, split: str | None) -> LifeTable | None:
        """Reads anew after each answer, so that every question stays on the page to be changed."""
        try:
            options = Options.from_json({"age_unit": unit or None} | life_grid.chosen(self.answers))
        except ValueError:
            raise BadRequest("These choices did not come from the page.") from None
        for _ in range(_ROUNDS_OF_QUESTIONS):
            try:
                table = read_life_table(self.content, self.name, options, split)
                self.reading = table.reading
                return table
            except UnreadableLifeTable as error:
                reading = self.reading = error.reading
            except UnreadableFile as error:
                self.problems.append(str(error))
                return None
            seen = {question.option for question, _ in self.questions}
            asked = [(q, self._answer(q)) for q in reading.questions if q.option not in seen]
            self.questions += asked
            if not asked or any(answer is None for _, answer in asked):
                break
            for question, answer in asked:
                options = options.answer(question.option, answer or "")
        self.problems += map(str, reading.errors)
        return None

    def _answer(self, question: Question) -> str | None:
        given = self.answers.get(question.option)
        return given if any(choice.value == given for choice in question.choices) else None

    def _from_rows(self, unit: str, split: str | None) -> LifeTable | None:
        rows, values = [row for row in self.rows if row.age or row.count], []
        for row in rows:
            try:
                age, count = row.values()
                if cause := missing_label(row.status, row.label, split):
                    raise ValueError(cause)
                values.append((age, row.status, count, row.start(age)))
            except ValueError as error:
                row.error = str(error)
        if not rows or len(values) < len(rows):
            self.problems.append(
                "Correct the marked rows." if rows else "Choose a file or type rows."
            )
            return None
        ages, statuses, counts, starts = zip(*values, strict=True)
        labels = one_spelling([row.label for row in rows], counts)
        return LifeTable(life_data_of(ages, statuses, counts, starts), unit, {}, [], labels=labels)


def _rows(post: QueryDict) -> list[Row]:
    names = ["age", "status", "count", *(name for name in ("from_age", "label") if name in post)]
    columns = [[cell.strip() for cell in post.getlist(name)] for name in names]
    if len({len(column) for column in columns}) > 1 or len(columns[0]) > MAX_TYPED_ROWS:
        raise BadRequest("These rows did not come from the page.")
    rows = zip(*columns, strict=True)
    return [Row(**dict(zip(names, cells, strict=True))) for cells in rows] or [Row()]


def _decoded(text: str) -> bytes:
    with suppress(ValueError):
        if len(content := base64.b64decode(text, validate=True)) <= MAX_MEGABYTES * 2**20:
            return content
    raise BadRequest("This file did not come from the page.")
