"""The chair's decision, with a row of fields for each action that it may hold."""

from django import forms
from django.utils import timezone

from analyses.pages.forms import text_field
from analyses.pages.review.act_form import ActForm, recomputed
from analyses.record.versions import Stale
from analyses.review import board, judging, programs
from analyses.review.models import Action, Move
from analyses.review.rechecks.queries import results_to_judge
from analyses.review.rules import Case
from taram_site.accounts.models import User
from taram_site.fields import DateField

_SUFFIXES = ("", *(str(number) for number in range(2, programs.MOST_ACTIONS + 1)))
_ROW = ("action", "program", "description")
_FURTHER = [("", "None"), *(each for each in Action.choices if each[0] != Action.NO_ACTION)]


def votes_cast(case: Case) -> int:
    return case.open_round.votes.count() if case.open_round else 0


class DecideForm(ActForm):
    name = act = Move.DECIDE.value
    title, button = "Decision", "Approve and record the decision"
    done = "The decision is recorded."

    action = forms.ChoiceField(label="Action", choices=Action.choices, widget=forms.RadioSelect)
    decided_on = DateField(
        label="Decision date",
        initial=timezone.localdate,
        help_text="It starts the control program clock.",
    )
    rationale = text_field(
        "Rationale",
        required=False,
        hint="Needed for a decision against the guidelines (8.1.1) or without a majority.",
    )
    control_concurrence = forms.BooleanField(
        label="The board concurs with a control program above its guideline (8.1.4)",
        required=False,
    )

    def prepare(self) -> None:
        version = self.case.analysis.latest
        results = results_to_judge(version)
        if above := judging.program_above(results):
            names = "; ".join(verdict["label"] for verdict in above)
            self.fields["control_concurrence"].help_text = f"Above its guideline: {names}."
        else:
            del self.fields["control_concurrence"]
        self.fields["action"].help_text = {
            True: "An uncorrected risk is above its guideline, which points to an AD.",
            False: "No uncorrected risk is above its guideline, which points to no AD.",
            None: "No uncorrected risk has a guideline.",
        }[judging.calls_for_action(results)] + recomputed(version)
        self.programs = [
            (each.value, ": ".join(filter(None, (each.label, programs.name_of(version, each)))))
            for each in programs.offered(version)
        ]
        for number, suffix in enumerate(_SUFFIXES, 1):
            self._add_row(number, suffix)

    def _add_row(self, number: int, suffix: str) -> None:
        if suffix:
            self.fields[f"action{suffix}"] = forms.ChoiceField(
                label=f"Action {number}", choices=_FURTHER, required=False
            )
        if len(self.programs) > 1:
            self.fields[f"program{suffix}"] = forms.ChoiceField(
                label=f"Program of action {number}",
                choices=[("", "Choose, for an AD…"), *self.programs],
                required=False,
            )
        self.fields[f"description{suffix}"] = forms.CharField(
            label=f"What action {number} requires" if suffix else "What it requires",
            required=False,
            max_length=programs.LONGEST_DESCRIPTION,
        )

    @property
    def rows(self) -> list[list[forms.BoundField]]:
        names = ([name + suffix for name in _ROW] for suffix in _SUFFIXES)
        return [[self[name] for name in row if name in self.fields] for row in names]

    @property
    def rest(self) -> list[forms.BoundField]:
        return [field for field in self if not field.name.startswith(_ROW)]

    @property
    def shown_rows(self) -> int:
        """The others open on demand."""
        typed = [number for number, row in enumerate(self.rows, 1) if any(f.data for f in row)]
        return max(2 if len(self.programs) > 1 else 1, *typed, 1)

    @property
    def votes_cast(self) -> int:
        return votes_cast(self.case)

    def clean(self) -> None:
        for suffix in _SUFFIXES[1:]:
            kind, *more = (self.cleaned_data.get(name + suffix) for name in _ROW)
            if any(more) and kind == "":
                self.add_error(f"action{suffix}", "Pick the action, or empty its other fields.")

    def confirm(self, case: Case) -> None:
        if self.data.get("votes") not in (None, str(votes_cast(case))):
            raise Stale("A vote has been cast since you opened the page. Read it, then decide.")

    def save(self, actor: User) -> None:
        typed = dict(self.cleaned_data)
        rows = ([typed.pop(name + suffix, "") for name in _ROW] for suffix in _SUFFIXES)
        chosen = [programs.Chosen(*row) for row in rows if row[0]]
        # A post of release 0.1.0 names one action for all that the worksheet plans.
        alone = len(chosen) == 1 and not {"program", "description"} & set(self.data)
        typed |= {"action": chosen[0].kind} if alone else {"actions": chosen}
        seen = self.data.get("hash", "")
        board.decide(actor=actor, round=self.seen_round(), version_hash=seen, **typed)
