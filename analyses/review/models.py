"""The record of a review. Every row is sealed, and holds its author's name and role at the time."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from analyses.models import Analysis, State, Version
from taram_site.accounts.models import Role, User
from taram_site.audit.models import Sealed


class Action(models.TextChoices):
    """What the board can decide."""

    EMERGENCY_AD = "emergency_ad", "Emergency AD"
    IMMEDIATE_RULE = "immediate_rule", "Immediately adopted rule"
    NPRM = "nprm", "NPRM"
    SAIB = "saib", "SAIB"
    NO_ACTION = "no_action", "No action"


MANDATORY = (Action.EMERGENCY_AD, Action.IMMEDIATE_RULE, Action.NPRM)


class Program(models.TextChoices):
    """What in the worksheet an action carries out. The last two divide a CAAM control program."""

    INTERIM = "interim", "Interim action"
    FINAL = "final", "Control program"
    INSPECTION = "inspection", "Inspections of the control program"
    REMOVAL = "removal", "Removals of the control program"


class Stage(models.TextChoices):
    """The milestones of an action, in their usual order."""

    DEVELOPED = "developed", "Service information issued"
    PROPOSED = "proposed", "NPRM published"
    ISSUED = "issued", "AD issued"
    EFFECTIVE = "effective", "AD effective"
    PARTS = "parts", "Parts available"
    BULLETIN = "bulletin", "SAIB issued"


class Choice(models.TextChoices):
    CONCUR = "concur", "Concur"
    DISSENT = "dissent", "Dissent"
    ABSTAIN = "abstain", "Abstain"
    RECUSE = "recuse", "Recuse"


class Move(models.TextChoices):
    """A step of the workflow, labelled as the record prints it."""

    REQUEST_CHECK = "request_check", "Sent for an independent check"
    CHANGE_CHECKER = "change_checker", "Gave the check to another engineer"
    PASS_CHECK = "pass_check", "Passed the independent check"
    FAIL_CHECK = "fail_check", "Returned from the independent check"
    SUBMIT = "submit", "Submitted to the board"
    RETURN = "return", "Returned by the board"
    DECIDE = "decide", "Approved with a decision"
    WITHDRAW = "withdraw", "Withdrawn"
    REOPEN = "reopen", "Reopened as a new revision"
    REASSIGN = "reassign", "Reassigned"


def signature(actor: User) -> dict[str, Any]:
    """The fields of a `Signed` row."""
    return {
        "actor": actor,
        "actor_name": actor.display_name,
        "actor_role": actor.role,
        "created_at": timezone.now(),
    }


class Signed(Sealed):
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    actor_name = models.TextField()
    actor_role = models.CharField(max_length=10, choices=Role)
    created_at = models.DateTimeField()

    class Meta:
        abstract = True
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} by {self.signed}"

    @property
    def signed(self) -> str:
        return f"{self.actor_name} ({self.get_actor_role_display()})"


class Round(Signed):
    """One submission of one version. Its check, votes and decision count for it alone."""

    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="rounds")
    number = models.PositiveIntegerField()
    version = models.ForeignKey(Version, models.PROTECT, related_name="rounds")
    version_hash = models.CharField(max_length=64)
    recommended = models.CharField(max_length=20, choices=Action, blank=True)

    class Meta(Signed.Meta):
        constraints = [models.UniqueConstraint(fields=["analysis", "number"], name="round_number")]


class Step(Signed):
    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="steps")
    version = models.ForeignKey(Version, models.PROTECT, related_name="steps")
    # Unset for a step taken while nothing was under review.
    round = models.ForeignKey(Round, models.PROTECT, null=True, related_name="steps")
    move = models.CharField(max_length=20, choices=Move)
    state = models.CharField("state after", max_length=20, choices=State)
    note = models.TextField(blank=True)
    findings = models.JSONField(default=list)
    # The checker who was asked, or the new owner.
    assignee = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    assignee_name = models.TextField(blank=True)


class Vote(Signed):
    """A member's vote with the highest `number` stands. The ones it replaced stay on record."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="votes")
    version_hash = models.CharField(max_length=64)
    number = models.PositiveIntegerField()
    choice = models.CharField(max_length=10, choices=Choice)
    reasons = models.TextField(blank=True)

    class Meta(Signed.Meta):
        constraints = [
            models.UniqueConstraint(fields=["round", "actor", "number"], name="one_vote"),
            models.CheckConstraint(
                condition=~Q(choice=Choice.DISSENT, reasons=""), name="dissent_has_reasons"
            ),
        ]


class Comment(Signed):
    version = models.ForeignKey(Version, models.PROTECT, related_name="comments")
    # A key of `comments.targets_of(version)`, and its label then.
    target = models.TextField()
    target_label = models.TextField()
    text = models.TextField()


class Answer(Signed):
    comment = models.ForeignKey(Comment, models.PROTECT, related_name="answers")
    text = models.TextField()


class Resolution(Signed):
    comment = models.OneToOneField(Comment, models.PROTECT, related_name="resolution")
    text = models.TextField(blank=True)


class Decision(Signed):
    version = models.OneToOneField(Version, models.PROTECT, related_name="decision")
    round = models.OneToOneField(Round, models.PROTECT, related_name="decision")
    version_hash = models.CharField(max_length=64)
    # The most urgent of its `actions`.
    action = models.CharField(max_length=20, choices=Action)
    rationale = models.TextField(blank=True)
    # The control program clock starts on this day.
    decided_on = models.DateField()
    quorum = models.PositiveIntegerField()
    against_guidelines = models.BooleanField()
    against_majority = models.BooleanField()
    # The board concurs with a control program above its guideline (8.1.4).
    control_concurrence = models.BooleanField()

    class Meta(Signed.Meta):
        constraints = [
            models.CheckConstraint(
                condition=~Q(rationale="") | Q(against_guidelines=False, against_majority=False),
                name="departure_has_rationale",
            )
        ]

    @property
    def chair(self) -> User:
        """The account as it is today. Print `actor_name`."""
        return self.actor

    @property
    def is_mandatory(self) -> bool:
        return self.action in MANDATORY

    @property
    def baseline(self) -> Any:
        """The forecast of its first action."""
        return self.baselines.get(number=1)

    @property
    def summary(self) -> str:
        return " and ".join(each.get_kind_display() for each in self.actions.all())


class DecidedAction(Sealed):
    """One action of a decision, with the times that its program assumed, in days."""

    decision = models.ForeignKey(Decision, models.PROTECT, related_name="actions")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=Action)
    program = models.CharField(max_length=20, choices=Program, blank=True)
    description = models.CharField(max_length=300, blank=True)
    # From the decision until the compliance time starts. Unset without a program.
    lead_days = models.FloatField(null=True)
    # Within the lead time: development, the rulemaking that must follow it, and the wait for parts.
    development_days = models.FloatField(null=True)
    following_days = models.FloatField(default=0)
    parts_days = models.FloatField(default=0)
    # Unset too for a CAAM program, whose deadlines are in cycles.
    compliance_days = models.FloatField(null=True)

    class Meta:
        ordering = ["decision_id", "number"]
        constraints = [models.UniqueConstraint(fields=["decision", "number"], name="action_number")]

    def __str__(self) -> str:
        kind = self.get_kind_display()
        return f"{kind}: {self.description}" if self.description else kind

    @property
    def is_mandatory(self) -> bool:
        return self.kind in MANDATORY

    @property
    def terms(self) -> str:
        """Its program and the times assumed, as the record prints them."""
        if not self.program:
            return "It is tied to no program of the worksheet." if self.is_mandatory else ""
        carries = f"It carries out the {self.get_program_display().lower()}"
        if self.compliance_days is None:
            return f"{carries}, whose deadlines run from the start with no lead time."
        lead, allowed = (f"{days:,g}" for days in (self.lead_days, self.compliance_days))
        return f"{carries}: {lead} days of lead time, then {allowed} days to comply."


class Milestone(Signed):
    """When a stage is planned for, or was reached. The latest row of a stage stands."""

    action = models.ForeignKey(DecidedAction, models.PROTECT, related_name="milestones")
    stage = models.CharField(max_length=20, choices=Stage)
    planned_on = models.DateField(null=True)
    reached_on = models.DateField(null=True)
    # The number of the AD, SAIB, docket or service bulletin.
    reference = models.CharField(max_length=100, blank=True)
    # Of an AD as issued, where that is not the compliance time that was planned.
    compliance_days = models.FloatField(null=True)
    note = models.TextField(blank=True)

    @property
    def in_words(self) -> str:
        name = self.get_stage_display() + (f" ({self.reference})" if self.reference else "")
        when = f"planned for {self.planned_on}" if self.planned_on else "not dated"
        words = f"{name}, {self.reached_on or when}"
        days = self.compliance_days
        return words if days is None else f"{words}, with {days:,g} days to comply"


class Shortening(Signed):
    """The board's concurrence in a shorter compliance time (8.1.4). The latest one stands."""

    action = models.ForeignKey(DecidedAction, models.PROTECT, related_name="shortenings")
    compliance_days = models.FloatField()
    concurred_on = models.DateField()
    rationale = models.TextField()


class CautionAnswer(Signed):
    """What the submitter said to one caution, with the caution as it then read."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="caution_answers")
    notice = models.JSONField()
    text = models.TextField()


class Recheck(Sealed):
    """What a later engine makes of a version. The version's own results stay the record."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="rechecks")
    engine_version = models.CharField(max_length=40)
    created_at = models.DateTimeField(default=timezone.now)
    # Whether it has `differences` or a `failure`, which is what flags it.
    differs = models.BooleanField()
    differences = models.JSONField(default=list)
    failure = models.TextField(blank=True)
    # Those that the version did not have.
    cautions = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["version", "engine_version"], name="recheck_once")
        ]

    def __str__(self) -> str:
        return f"{self.version}, by engine {self.engine_version}"

    @property
    def answer(self) -> "RecheckAnswer | None":
        return getattr(self, "given_answer", None)


class RecheckAnswer(Signed):
    recheck = models.OneToOneField(Recheck, models.PROTECT, related_name="given_answer")
    text = models.TextField()
