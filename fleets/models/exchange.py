"""An ASE's request for data, the DAH's submission, and the ASE's response to it."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleets.models.data import Fleet, Unit
from fleets.models.files import Kind
from taram_site.audit.models import Guarded, Sealed
from taram_site.wording import counted, listed


class RequestState(models.TextChoices):
    OPEN = "open", "Open"
    SUBMITTED = "submitted", "Awaiting the ASE"
    RETURNED = "returned", "Returned"
    ACCEPTED = "accepted", "Accepted"
    CANCELLED = "cancelled", "Cancelled"


class Confidence(models.TextChoices):
    HIGH = "high", "High"
    MEDIUM = "medium", "Medium"
    LOW = "low", "Low"


class DataRequest(Guarded):
    """Only `fleets.record.submissions` changes `state`. Nothing else in a request changes."""

    GUARDED = ("condition_id", "organization_id", "fleet_id")
    AWAITING_DAH = (RequestState.OPEN, RequestState.RETURNED)

    key = models.UUIDField(null=True, unique=True)
    condition = models.ForeignKey(
        "analyses.Condition", models.PROTECT, related_name="data_requests"
    )
    organization = models.ForeignKey("accounts.Organization", models.PROTECT, related_name="+")
    fleet = models.ForeignKey(Fleet, models.PROTECT, null=True, related_name="requests")
    message = models.TextField()
    due = models.DateField()
    state = models.CharField(max_length=10, choices=RequestState, default=RequestState.OPEN)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Data request {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("fleets:request", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in self.AWAITING_DAH

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.due < timezone.localdate()


class Submission(Sealed):
    """What a DAH sent, in answer to a request or unasked. Its files are `files`."""

    key = models.UUIDField(null=True, unique=True)
    request = models.ForeignKey(DataRequest, models.PROTECT, null=True, related_name="submissions")
    organization = models.ForeignKey("accounts.Organization", models.PROTECT, related_name="+")
    fleet = models.ForeignKey(Fleet, models.PROTECT, null=True, related_name="submissions")
    condition = models.ForeignKey(
        "analyses.Condition", models.PROTECT, null=True, related_name="submissions"
    )
    events = models.PositiveIntegerField(null=True)
    exposure = models.FloatField(null=True)
    unit = models.CharField(max_length=10, choices=Unit, blank=True)
    draft = models.ForeignKey("analyses.Version", models.PROTECT, null=True, related_name="+")
    confidence = models.CharField(max_length=10, choices=Confidence)
    statement = models.TextField()
    sent_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Submission {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("fleets:submission", args=[self.pk])

    @property
    def state(self) -> RequestState:
        if not hasattr(self, "response"):
            return RequestState.SUBMITTED
        return RequestState.ACCEPTED if self.response.accepted else RequestState.RETURNED

    @property
    def event_count(self) -> str:
        """Such as `3 events in 8,640,000 flight hours`, or nothing."""
        if self.events is None:
            return ""
        exposure = f"{self.exposure:,.15g} {Unit(self.unit).label.lower()}"
        return f"{counted(self.events, 'event')} in {exposure}"

    @property
    def contents(self) -> str:
        files, parts = self.files.all(), []
        for file in files:
            if file.kind == Kind.LIST:
                parts.append(f"a list of {counted(file.count, 'airplane')} as of {file.as_of}")
            if file.finding_count:
                parts.append(counted(file.finding_count, "inspection finding"))
        if self.event_count:
            parts.append(f"a count of {self.event_count}")
        if self.draft_id:
            parts.append("a draft analysis")
        if trees := sum(len(file.options["tops"]) for file in files if file.is_tree):
            parts.append(counted(trees, "fault tree"))
        if attached := sum(file.kind == Kind.ATTACHMENT and not file.is_tree for file in files):
            parts.append(counted(attached, "attachment"))
        return listed(parts) or "a statement"

    @property
    def participation(self) -> str:
        """The DAH's part, for Part 2 of the worksheet (TARAM Handbook 5.8)."""
        return (
            f"{self.organization} supplied {self.contents} on {self.sent_at:%Y-%m-%d}, "
            f"stating {self.confidence} confidence (submission {self.pk}, sent by {self.sent_by})."
        )


class Response(Sealed):
    submission = models.OneToOneField(Submission, models.PROTECT, related_name="response")
    accepted = models.BooleanField()
    reasons = models.TextField(blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(accepted=True) | ~models.Q(reasons=""), name="return_has_reasons"
            )
        ]

    def __str__(self) -> str:
        return "Accepted" if self.accepted else "Returned"
