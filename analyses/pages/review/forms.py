"""One form for each act on the review page. Each hands what was typed to its service."""

from django import forms
from django.utils.html import escape, format_html

from analyses.pages.forms import LONGEST_TEXT as LONGEST_TEXT  # A released name.
from analyses.pages.forms import text_field
from analyses.pages.review.act_form import ActForm, recomputed
from analyses.pages.review.decide_form import DecideForm
from analyses.record.cautions.notices import Caution
from analyses.review import board, cautions, comments, workflow
from analyses.review.models import Action, CautionAnswer, Choice, Comment, Move, Recheck
from analyses.review.rechecks import services as rechecks
from analyses.review.rechecks.queries import for_the_chair
from analyses.review.rules import COMMENT, RECHECK, VOTE
from taram_site.accounts.models import User
from taram_site.fields import offer

_ANSWER = "answer-"


class SubmitForm(ActForm):
    name = act = Move.SUBMIT.value
    title, button, done = "Submit for review", "Submit", "Submitted."

    recommended = forms.ChoiceField(
        label="Recommended action",
        choices=[("", "Leave it to the board"), *Action.choices],
        required=False,
    )
    checker = forms.ModelChoiceField(
        User.objects.none(),
        label="Independent check",
        empty_label="None: straight to the board",
        required=False,
    )
    note = text_field("Note to the reviewers", required=False, rows=2)

    def prepare(self) -> None:
        offer(self, "checker", workflow.checkers(self.case))
        if self.case.last_round:
            self.initial["recommended"] = self.case.last_round.recommended
        standing = cautions.notices_of(self.case.analysis.latest).cautions
        earlier = cautions.earlier_answers(self.case.analysis, standing)
        asked = {f"{_ANSWER}{each.key}": _answer(each, earlier.get(each.key)) for each in standing}
        self.fields = asked | self.fields

    @property
    def orphans(self) -> list[str]:
        """Answers typed to cautions that have gone since the page was drawn."""
        typed = self.data.items()
        return [
            text for name, text in typed if name.startswith(_ANSWER) and name not in self.fields
        ]

    def clean(self) -> None:
        latest = self.case.analysis.latest.number
        if self.errors and self.data.get("version") != str(latest):
            self.add_error(None, f"Version {latest} has been saved since. Read it, then submit it.")

    def save(self, actor: User) -> None:
        typed = dict(self.cleaned_data)
        names = [name for name in typed if name.startswith(_ANSWER)]
        answers = {name.removeprefix(_ANSWER): typed.pop(name) for name in names}
        workflow.submit(actor=actor, version=self.seen_version(), answers=answers, **typed)


def _answer(caution: Caution, earlier: CautionAnswer | None) -> forms.CharField:
    hint = escape(caution.notice["message"])
    if earlier:
        moved = earlier.notice["message"] != caution.notice["message"]
        advice = "The caution has changed since: check it." if moved else "Check that it holds."
        hint = format_html("{} <strong>Answered so last time. {}</strong>", hint, advice)
    label, initial = f"Answer to caution {caution.number}", earlier and earlier.text
    return text_field(label, rows=2, hint=hint, longest=cautions.LONGEST_ANSWER, initial=initial)


class RecheckForm(ActForm):
    name = act = RECHECK
    title, button, done = "Answer the recomputation", "Record the answer", "The answer is recorded."

    recheck = forms.ModelChoiceField(Recheck.objects.none(), label="Finding on", empty_label=None)
    text = text_field(
        "Why it stands, or what is being done", hint="This ends the flag, and is sealed."
    )

    def prepare(self) -> None:
        offer(self, "recheck", for_the_chair().filter(version__analysis=self.case.analysis))

    def save(self, actor: User) -> None:
        rechecks.answer(actor=actor, **self.cleaned_data)


class PassCheckForm(ActForm):
    name = act = Move.PASS_CHECK.value
    title, button, done = "Your independent check", "Pass to the board", "It is before the board."

    note = text_field("What you checked", required=False)

    def save(self, actor: User) -> None:
        workflow.pass_check(actor=actor, round=self.seen_round(), **self.cleaned_data)


class ReturnForm(ActForm):
    name = act = Move.RETURN.value
    title, button, done = "Return with findings", "Return", "Returned to the engineer."

    findings = text_field("Findings", rows=4, hint="One on each line.")

    def clean_findings(self) -> list[str]:
        return self.cleaned_data["findings"].splitlines()

    def save(self, actor: User) -> None:
        workflow.return_analysis(actor=actor, round=self.seen_round(), **self.cleaned_data)


class FailCheckForm(ReturnForm):
    name = act = Move.FAIL_CHECK.value

    def save(self, actor: User) -> None:
        workflow.fail_check(actor=actor, round=self.seen_round(), **self.cleaned_data)


class ChangeCheckerForm(ActForm):
    name = act = Move.CHANGE_CHECKER.value
    title, button, done = "Ask someone else to check", "Change the checker", "Checker changed."

    checker = forms.ModelChoiceField(
        User.objects.none(), label="New checker", empty_label="Choose…"
    )

    def prepare(self) -> None:
        offer(self, "checker", workflow.checkers(self.case).exclude(pk=self.case.checker_id or 0))

    def save(self, actor: User) -> None:
        workflow.change_checker(actor=actor, round=self.seen_round(), **self.cleaned_data)


class VoteForm(ActForm):
    name = act = VOTE
    title, button, done = "Your vote", "Cast vote", "Your vote is recorded."

    choice = forms.ChoiceField(
        label="On this version and its recommendation",
        choices=Choice.choices,
        widget=forms.RadioSelect,
        help_text="You can change a vote until the decision. A recusal holds for the whole round.",
    )
    reasons = text_field("Reasons", required=False, rows=2, hint="Needed for a dissent.")

    def prepare(self) -> None:
        self.fields["choice"].help_text += recomputed(self.case.analysis.latest)

    def save(self, actor: User) -> None:
        seen = self.data.get("hash", "")
        board.vote(actor=actor, round=self.seen_round(), version_hash=seen, **self.cleaned_data)


class WithdrawForm(ActForm):
    name = act = Move.WITHDRAW.value
    title, button, done = "Withdraw the analysis", "Withdraw", "Withdrawn. Its history is kept."

    reason = text_field("Why it is withdrawn", rows=2)

    def save(self, actor: User) -> None:
        workflow.withdraw(actor=actor, analysis=self.case.analysis, **self.cleaned_data)


class ReopenForm(ActForm):
    name = act = Move.REOPEN.value
    title, button, done = "Reopen as a new revision", "Reopen", "Reopened as a draft."

    reason = text_field("Why it is reopened", rows=2)

    def save(self, actor: User) -> None:
        workflow.reopen(actor=actor, analysis=self.case.analysis, **self.cleaned_data)


class ReassignForm(ActForm):
    name = act = Move.REASSIGN.value
    title, button, done = "Give it to another engineer", "Reassign", "Reassigned."

    owner = forms.ModelChoiceField(User.objects.none(), label="New owner", empty_label="Choose…")
    reason = text_field("Why it is reassigned", required=False, rows=2)

    def prepare(self) -> None:
        offer(self, "owner", workflow.engineers().exclude(pk=self.case.analysis.owner_id))

    def save(self, actor: User) -> None:
        workflow.reassign(actor=actor, analysis=self.case.analysis, **self.cleaned_data)


class CommentForm(ActForm):
    name = act = COMMENT
    title, button, done = "Add a comment", "Add comment", "Comment added."

    target = forms.ChoiceField(label="About")
    text = text_field("Comment")

    def prepare(self) -> None:
        groups = comments.targets_of(self.case.analysis.latest).items()
        self.fields["target"].choices = [  # type: ignore[attr-defined]
            ("", "Pick a risk value, a Part 2 row or an input"),
            *((group, list(targets.items())) for group, targets in groups if targets),
        ]

    def save(self, actor: User) -> None:
        comments.add_comment(actor=actor, version=self.seen_version(), **self.cleaned_data)


class ReplyForm(ActForm):
    """Answers a comment, or resolves it. The page draws one under each open comment."""

    name, act, done = "reply", COMMENT, "Saved."

    comment = forms.ModelChoiceField(Comment.objects.none())
    text = text_field("Answer", required=False)
    resolve = forms.BooleanField(required=False)

    def prepare(self) -> None:
        offer(self, "comment", Comment.objects.filter(version__analysis=self.case.analysis))

    def save(self, actor: User) -> None:
        typed = self.cleaned_data
        service = comments.resolve_comment if typed["resolve"] else comments.answer_comment
        service(actor=actor, comment=typed["comment"], text=typed["text"])


# In the order in which the page offers them.
MAIN = (RecheckForm, SubmitForm, PassCheckForm, DecideForm, VoteForm)
OTHER = (FailCheckForm, ReturnForm, ReopenForm, ChangeCheckerForm, ReassignForm, WithdrawForm)
BY_NAME: dict[str, type[ActForm]] = {
    form.name: form for form in (*MAIN, *OTHER, CommentForm, ReplyForm)
}
