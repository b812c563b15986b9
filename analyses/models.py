"""Conditions, their unsafe outcomes, analyses, and the immutable versions of each."""

from __future__ import annotations

from typing import TYPE_CHECKING

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db import models
from django.urls import reverse
from django.utils import timezone

from taram_site.audit.models import Guarded, Sealed

if TYPE_CHECKING:  # Every command loads the models, and many need no engine.
    from analyses.engine.results import Notice, Results, Verdict
    from analyses.engine.results.wear_out import FleetLife


class Source(models.TextChoices):
    """Where a condition under study comes from (TARAM Handbook 6.3)."""

    REPORT_21_3 = "21.3", "14 CFR 21.3 report"
    DAH = "dah", "DAH notification"
    SERVICE_DIFFICULTY = "sdr", "Service difficulty report"
    ATC = "atc", "ATC event"
    INVESTIGATION = "investigation", "Investigation"


class Method(models.TextChoices):
    CONSTANT_RATE = "constant_rate", "Constant failure rate"
    WEAR_OUT = "wear_out", "Wear-out"
    CAAM = "caam", "Engine or APU (CAAM)"


class State(models.TextChoices):
    DRAFT = "draft", "Draft"
    CHECKING = "checking", "Independent check"
    SUBMITTED = "submitted", "Before the board"
    RETURNED = "returned", "Returned"
    APPROVED = "approved", "Approved"
    WITHDRAWN = "withdrawn", "Withdrawn"


class Stage(models.TextChoices):
    REPORTED = "reported", "Reported"
    ANALYSIS = "being_analysed", "Being analysed"
    BOARD = "before_board", "Before the board"
    ACTION = "action_under_way", "Action under way"
    CLOSED = "closed", "Closed"


class Stance(models.TextChoices):
    """The FAA's action beside the State of Design's. The last three are unilateral (3.2)."""

    SAME = "same", "The same"
    OTHER_ACTION = "other_action", "Differs in the corrective action"
    OTHER_PERIOD = "other_period", "Differs in the corrective action period"
    NO_ACTION = "no_action", "Differs: the FAA takes no action"


#: The docket's order. A report has no rating yet, and may be the gravest of all, so it is first.
BY_PRIORITY = (
    models.Case(
        models.When(stage="reported", urgent=True, then=0),
        models.When(stage="reported", then=1),
        default=2,
    ).asc(),
    models.F("priority_rating").desc(nulls_last=True),
    models.F("id").asc(),
)


class Condition(Guarded):
    """A safety issue, from its first report until it is closed."""

    GUARDED = ("organization_id", "owner_id", "closed_at", "merged_into_id", "outcome", "lesson")

    title = models.CharField(max_length=300, blank=True)
    description = models.TextField("condition under study", max_length=50_000)
    airplane_models = models.CharField("affected models", max_length=300, blank=True)
    source = models.CharField(max_length=20, choices=Source, blank=True)
    reference = models.CharField("report number or reference", max_length=300, blank=True)
    # Set where a DAH engineer recorded the condition.
    organization = models.ForeignKey("accounts.Organization", models.PROTECT, null=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    urgent = models.BooleanField(default=False)

    # The rest is the FAA's handling, which no DAH sees.
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    # What the owner means to do next, or the day by which to triage. A new stage clears both.
    next_step = models.CharField(max_length=100, blank=True)
    due_on = models.DateField(null=True)
    state_of_design = models.CharField(max_length=100, blank=True)
    foreign_action = models.TextField(blank=True)
    stance = models.CharField(max_length=20, choices=Stance, blank=True)
    difference = models.TextField(blank=True)
    closed_at = models.DateTimeField(null=True)
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, related_name="merged")
    outcome = models.TextField(blank=True)
    lesson = models.TextField("lesson learned", blank=True)

    # What the docket sorts by and searches in. `record.stages` and `record.conditions` keep them.
    stage = models.CharField(max_length=20, choices=Stage, default=Stage.REPORTED)
    priority_rating = models.FloatField(null=True)
    mtcp_ends = models.DateField(null=True)
    search = SearchVectorField(null=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [
            GinIndex(fields=["search"], name="condition_search"),
            # The docket reads these two in place of the table, whose rows are wide.
            models.Index(
                *BY_PRIORITY,
                include=["stage", "urgent", "closed_at", "owner", "airplane_models"],
                name="condition_priority",
            ),
            models.Index(
                fields=["owner", "stage"],
                include=["id", "closed_at", "due_on", "mtcp_ends"],
                name="condition_load",
            ),
        ]

    def __str__(self) -> str:
        """Safe to show to whoever may see the condition, which `heading` is not."""
        return self.description if len(self.description) <= 120 else self.description[:119] + "…"

    def get_absolute_url(self) -> str:
        return reverse("analyses:condition", args=[self.pk])

    @property
    def heading(self) -> str:
        return self.title or str(self)

    @property
    def is_taken_on(self) -> bool:
        return bool(self.owner_id or self.merged_into_id)


class UnsafeOutcome(models.Model):
    """An outcome that new analyses of the condition start from. A version freezes its own copy."""

    condition = models.ForeignKey(Condition, models.PROTECT, related_name="outcomes")
    name = models.CharField("unsafe outcome", max_length=300)
    fir = models.FloatField("fatal injury ratio", null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Analysis(Guarded):
    """A line of versions and where it stands. Only `analyses.review` changes `state`."""

    # The sealed steps of the review vouch for `state`, `revision` and `owner`.
    GUARDED = ("condition_id", "method", "organization_id", "copied_from_id")

    condition = models.ForeignKey(Condition, models.PROTECT, related_name="analyses")
    method = models.CharField(max_length=20, choices=Method)
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT)
    # Counts the times that the analysis was reopened after a decision or a withdrawal, from 1.
    revision = models.PositiveIntegerField(default=1)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # Set for a DAH's own draft, which never goes to the board: an ASE takes a copy of it.
    organization = models.ForeignKey("accounts.Organization", models.PROTECT, null=True)
    copied_from = models.ForeignKey("Version", models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    # The latest version, and copies of what lists show of it and search in it.
    head = models.OneToOneField("Version", models.PROTECT, null=True, related_name="+")
    title = models.CharField(max_length=300)
    as_of = models.DateField(null=True)
    priority_rating = models.FloatField(null=True)
    mtcp_days = models.FloatField(null=True)
    above_guideline = models.BooleanField(null=True)
    cautions = models.JSONField(default=list)
    search = SearchVectorField(null=True)

    class Meta:
        verbose_name_plural = "analyses"
        indexes = [
            GinIndex(fields=["search"], name="analysis_search"),
            models.Index(
                models.F("priority_rating").desc(nulls_last=True), "id", name="analysis_priority"
            ),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("analyses:analysis", args=[self.pk])

    @property
    def latest(self) -> Version:
        """`head`, which is unset only inside the transaction that creates the analysis."""
        assert self.head is not None
        return self.head

    @property
    def is_open_for_editing(self) -> bool:
        return self.state in (State.DRAFT, State.RETURNED)


class Version(Sealed):
    """Everything that a set of numbers came from."""

    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    revision = models.PositiveIntegerField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    reason = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    # The analysis file with Part 2 and the guideline values. Airplane lists are references.
    document = models.JSONField()
    guideline_set = models.ForeignKey("guidelines.GuidelineSet", models.PROTECT, related_name="+")
    # The condition's affected models, source and reference when the version was saved.
    subject = models.JSONField()
    # Inputs not given yet, as {"field", "message"}. A version with any has no result.
    missing = models.JSONField(default=list)
    # Keys of Part 2 rows whose inputs have changed since they were written.
    flagged = models.JSONField(default=list)
    input_hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["analysis_id", "-number"]
        constraints = [
            models.UniqueConstraint(fields=["analysis", "number"], name="version_number")
        ]

    def __str__(self) -> str:
        return f"{self.title}, version {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("analyses:version", args=[self.analysis_id, self.number])

    @property
    def title(self) -> str:
        return self.document.get("title") or "Untitled analysis"

    @property
    def results(self) -> Results | None:
        """None while inputs are missing or a simulation is still running."""
        return self.result.values if hasattr(self, "result") else None

    @property
    def verdicts(self) -> list[Verdict]:
        return self.results["verdicts"] if self.results else []

    @property
    def warnings(self) -> list[Notice]:
        return self.results["warnings"] if self.results else []

    @property
    def life_data(self) -> FleetLife | None:
        results = self.results
        return results.get("life_data") if results and results["method"] != "caam" else None

    @property
    def hash(self) -> str:
        """What votes bind to and the PDF prints. It covers the results once they are in."""
        return self.result.hash if hasattr(self, "result") else self.input_hash


class Result(Sealed):
    """The engine's answer for a version. It is a row of its own because a job may bring it."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="result")
    values: models.JSONField[Results, Results] = models.JSONField()
    engine_version = models.CharField(max_length=40)
    # Versions of Python, NumPy and SciPy. Empty for a result stored by release 0.1.0.
    libraries = models.JSONField(default=dict)
    hash = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.hash

    @property
    def computed_with(self) -> dict[str, str]:
        return {"engine": self.engine_version, **self.libraries}


class Provenance(Sealed):
    """Where a version's content came from. `record.provenance` works it out."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="provenance")
    # Versions that content was copied or imported from, in this save or an earlier one.
    parents = ArrayField(models.BigIntegerField())
    # Everyone who wrote this version, an earlier one, or one that it descends from.
    authors = ArrayField(models.BigIntegerField())
    # The [kind, id] of each row whose data the product put in.
    sources = models.JSONField()
    # The [kind, id, version] of each of the above that rests only on a likeness to that version.
    resembled = models.JSONField(default=list)
    # Fleets that this save made from the lists in a file. They hold what `sources` says.
    made_fleets = ArrayField(models.BigIntegerField())

    class Meta:
        indexes = [GinIndex(fields=["made_fleets"], name="provenance_made_fleets")]

    def __str__(self) -> str:
        return f"Provenance of version {self.version_id}"


class Download(Sealed):
    """A version whose file has left the store, with the marks by which an import is known."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="download")
    marks = ArrayField(models.BigIntegerField())

    class Meta:
        indexes = [GinIndex(fields=["marks"], name="download_marks")]

    def __str__(self) -> str:
        return f"Download of version {self.version_id}"


class Share(Guarded):
    """An ASE's leave for one DAH to read one version."""

    GUARDED = ("version_id", "organization_id")

    version = models.ForeignKey(Version, models.PROTECT, related_name="shares")
    organization = models.ForeignKey("accounts.Organization", models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["version", "organization"], name="share")]

    def __str__(self) -> str:
        return f"{self.version} with {self.organization}"
