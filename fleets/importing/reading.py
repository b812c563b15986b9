"""What reading a file yields: records, how columns were understood, questions and problems."""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from fleets.importing.limits import UnreadableFile as UnreadableFile
from taram_site.wording import first_few

Severity = Literal["error", "note"]
Record = dict[str, Any]
Numbered = list[tuple[int, Record]]  # each with the number of its row
# What a confirmed reading teaches: for each matter, the `value` given and what was `seen` then.
Lessons = dict[str, dict[str, Any]]
_MOST_SEEN = 5_000


class RowNumber(int):
    """The number of a row in one of several sheets that are read together."""

    sheet: str


def row_key(number: int) -> str:
    """As `Options.rows` has it: `7`, or `Beta!7`."""
    return f"{number.sheet}!{number:d}" if isinstance(number, RowNumber) else str(number)


def row_name(number: int) -> str:
    return f"Row {number:d}" + (f" of {number.sheet}" if isinstance(number, RowNumber) else "")


@dataclass(frozen=True)
class Choice:
    value: str
    label: str


@dataclass(frozen=True)
class Question:
    """An ambiguity. Answer it with `options.answer(question.option, choice.value)`."""

    option: str
    text: str
    choices: tuple[Choice, ...]


@dataclass
class Column:
    """A column of the file. `field` is a key of `FIELDS`, or None where it is not used."""

    header: str
    field: str | None
    how: str
    samples: list[str]


@dataclass
class Problem:
    """One cause in one column, with every row that has it (none if it concerns the whole file).

    Rows are numbered as a spreadsheet shows them. `values` shows the first few at fault.
    """

    severity: Severity
    column: str | None
    cause: str
    rows: list[int] = field(default_factory=list)
    values: list[str] = field(default_factory=list)
    sheet: str | None = None

    @property
    def row(self) -> int | None:
        return self.rows[0] if self.rows else None

    @property
    def place(self) -> str:
        """Such as `rows 4, 9 and 12 more, column TSN`."""
        places = [f"sheet {self.sheet}"] if self.sheet else []
        if self.rows:
            label = "rows" if len(self.rows) > 1 else "row"
            places.append(f"{label} {first_few(self.rows, 8)}")
        if self.column:
            places.append(f"column {self.column}")
        return ", ".join(places)

    def __str__(self) -> str:
        found = f" Found: {', '.join(map(repr, self.values))}." if self.values else ""
        return f"{self.place}: {self.cause}{found}" if self.place else self.cause + found


@dataclass
class GridRow:
    """`fate` is `title`, `header`, `airplane` or `left out`. `key` is its key in `Options.rows`."""

    number: int
    key: str
    cells: list[str]
    fate: str
    why: str = ""
    struck: bool = False
    gap: int = 0  # how many rows before it are not shown

    @property
    def is_a_line(self) -> bool:
        """Whether it is text in the first cell alone, which a spreadsheet runs across the sheet."""
        return self.fate != "airplane" and not any(self.cells[1:])


@dataclass
class Grid:
    """A sheet as the person saw it: its first and last rows, and those with a special fate."""

    sheet: str
    headers: list[str]
    hidden: list[str]
    rows: list[GridRow]


@dataclass
class Reading:
    """The outcome of an import. It is all or nothing: `records` is empty unless `ok`.

    `age_unit` is the unit of `finding_age` where the file or the options state one. `totals` are
    the counts to check it by. `layout` identifies its header, `lessons` are what to remember of it
    once it is confirmed, and `recalled` are the answers that were taken from `memory`.
    `provisional` are the totals so far, while only questions stand in the way.
    """

    name: str = ""
    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    header_row: int | None = None
    encoding: str | None = None
    age_unit: str | None = None
    columns: list[Column] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    totals: dict[str, Any] = field(default_factory=dict)
    provisional: dict[str, Any] = field(default_factory=dict, repr=False)
    grids: list[Grid] = field(default_factory=list, repr=False)
    left_out: dict[str, str] = field(default_factory=dict, repr=False)
    layout: str = ""
    memory: Lessons = field(default_factory=dict, repr=False, compare=False)
    lessons: Lessons = field(default_factory=dict, repr=False)
    recalled: dict[str, str] = field(default_factory=dict)
    recalled_questions: list[Question] = field(default_factory=list, repr=False)
    _groups: dict[tuple[str | None, str | None, str], Problem] = field(
        default_factory=dict, repr=False, compare=False
    )

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.severity == "error"]

    @property
    def ok(self) -> bool:
        return not self.questions and not self.errors

    @property
    def obstacles(self) -> str:
        """The errors and open questions, one a line."""
        asked = [
            f"{question.text} ({'; '.join(choice.label for choice in question.choices)})"
            for question in self.questions
        ]
        return "\n".join([*map(str, self.errors), *asked])

    def as_json(self) -> dict[str, Any]:
        """For `taram fleet check` and the API."""
        return {
            "ok": self.ok,
            "airplanes": self.records,
            "problems": [{"row": each.row} | asdict(each) for each in self.problems],
            "questions": [asdict(each) for each in self.questions],
            "columns": [asdict(each) for each in self.columns],
            "sheets": self.sheets,
            "age_unit": self.age_unit,
            "totals": self.totals,
        }

    def ask(
        self,
        option: str,
        text: str,
        choices: dict[str, str],
        *,
        given: object = None,
        matter: str = "",
        seen: Iterable[str] = (),
    ) -> str | None:
        """The answer `given`, or the one remembered. If there is neither, the question is put.

        An answer is remembered by its `matter`, and holds only while nothing new is `seen`.
        """
        question = Question(option, text, tuple(Choice(*choice) for choice in choices.items()))
        if given is not None:
            return self.learn(matter or option, given, seen)
        asked = any(each.option == option for each in self.questions)
        answer = None if asked else self.recall(matter or option, seen)
        if answer in choices:
            if option not in self.recalled:
                self.recalled_questions.append(question)
            self.recalled[option] = str(answer)
            return answer
        if not asked:
            self.questions.append(question)
        return None

    def learn(self, matter: str, value: object, seen: Iterable[str] = ()) -> str:
        answer = str(value).lower() if isinstance(value, bool) else str(value)
        marks = _digests(seen) | set(self.lessons.get(matter, {}).get("seen", ()))
        self.lessons[matter] = {"value": answer, "seen": sorted(marks)[:_MOST_SEEN]}
        return answer

    def recall(self, matter: str, seen: Iterable[str] = ()) -> str | None:
        lesson = self.memory.get(matter)
        return lesson["value"] if lesson and _digests(seen) <= set(lesson["seen"]) else None

    def leave_out(self, why: str, row: int, shown: str = "") -> None:
        self.left_out[row_key(row)] = why
        self.note(f"{why}, so left out.", row, value=shown)

    def error(
        self, cause: str, row: int | None = None, column: str | None = None, value: str = ""
    ) -> None:
        self._add("error", cause, row, column, value)

    def note(
        self, cause: str, row: int | None = None, column: str | None = None, value: str = ""
    ) -> None:
        self._add("note", cause, row, column, value)

    def _add(
        self, severity: Severity, cause: str, row: int | None, column: str | None, value: str
    ) -> None:
        sheet = row.sheet if isinstance(row, RowNumber) else None
        problem = self._groups.get((sheet, column, cause))
        if problem is None:
            problem = Problem(severity, column, cause, sheet=sheet)
            self._groups[sheet, column, cause] = problem
            self.problems.append(problem)
        if row is not None:
            problem.rows.append(int(row))
        if value and len(problem.values) < 3 and value[:60] not in problem.values:
            problem.values.append(value[:60])


def _digests(seen: Iterable[str]) -> set[str]:
    return {hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16] for text in set(seen)}
