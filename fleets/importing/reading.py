"""What reading a file yields: records, how columns were understood, questions and problems."""

from dataclasses import dataclass, field
from typing import Any, Literal

Severity = Literal["error", "note"]
Record = dict[str, Any]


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

    @property
    def row(self) -> int | None:
        return self.rows[0] if self.rows else None

    @property
    def place(self) -> str:
        """Such as `rows 4, 9 and 12 more, column TSN`."""
        places = []
        if self.rows:
            more = f" and {len(self.rows) - 8:,} more" if len(self.rows) > 8 else ""
            label = "rows" if len(self.rows) > 1 else "row"
            places.append(f"{label} {', '.join(map(str, self.rows[:8]))}{more}")
        if self.column:
            places.append(f"column {self.column}")
        return ", ".join(places)

    def __str__(self) -> str:
        found = f" Found: {', '.join(map(repr, self.values))}." if self.values else ""
        return f"{self.place}: {self.cause}{found}" if self.place else self.cause + found


@dataclass
class Reading:
    """The outcome of an import. It is all or nothing: `records` is empty unless `ok`.

    `age_unit` is the unit of `finding_age` where the file or the options state one.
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
    _groups: dict[tuple[str | None, str], Problem] = field(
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

    def ask(self, option: str, text: str, choices: dict[str, str]) -> None:
        if all(question.option != option for question in self.questions):
            offered = tuple(Choice(*choice) for choice in choices.items())
            self.questions.append(Question(option, text, offered))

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
        problem = self._groups.get((column, cause))
        if problem is None:
            problem = self._groups[column, cause] = Problem(severity, column, cause)
            self.problems.append(problem)
        if row is not None:
            problem.rows.append(row)
        if value and len(problem.values) < 3 and value[:60] not in problem.values:
            problem.values.append(value[:60])


class UnreadableFile(ValueError):
    """The file cannot be read as a table. The text says why and what to do."""
