"""Fleets, and the dated, immutable data that analyses refer to."""

from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from taram_site.audit.models import Guarded, Sealed


class Unit(models.TextChoices):
    CYCLES = "cycles", "Flight cycles"
    HOURS = "hours", "Flight hours"
    DAYS = "days", "Days"


class Fleet(Guarded):
    """The airplanes of one model or group. One fleet serves many conditions."""

    GUARDED = ("organization_id",)

    name = models.CharField(max_length=300)
    organization = models.ForeignKey(
        "accounts.Organization",
        models.PROTECT,
        null=True,
        blank=True,
        verbose_name="design approval holder",
        help_text="Its engineers can see this fleet and send data for it.",
    )
    key = models.UUIDField(null=True, unique=True)  # See `fleets.record.form_keys`.
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("fleets:fleet", args=[self.pk])


class Data(Sealed):
    """What snapshots and findings have in common. `hash` is the digest of the content alone."""

    number = models.PositiveIntegerField()
    as_of = models.DateField()
    count = models.PositiveIntegerField()
    hash = models.CharField(max_length=64)
    # The FAA's own remark, such as the reason for a correction. A DAH is not shown it.
    note = models.TextField(blank=True)
    file = models.ForeignKey("fleets.DataFile", models.PROTECT, null=True, related_name="+")
    # False for a list inside a DAH's own draft analysis, which no ASE has looked at.
    accepted = models.BooleanField(default=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    @property
    def is_void(self) -> bool:
        return hasattr(self, "voiding")


class Snapshot(Data):
    """A fleet on one date: a list of airplanes, or summary figures."""

    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="snapshots")
    # The analysis file's airplane records, without their findings. Empty for summary figures.
    airplanes = models.JSONField(default=list)
    # Keys of an analysis file's sub-fleet that a new worksheet starts from: `summary`,
    # `hours_per_day`, `cycles_per_day`, `exposed_occupants`.
    figures = models.JSONField(default=dict)

    class Meta:
        ordering = ["fleet", "-number"]
        constraints = [models.UniqueConstraint(fields=["fleet", "number"], name="snapshot_number")]

    def __str__(self) -> str:
        return f"{self.fleet}, snapshot {self.number} of {self.as_of}"

    def get_absolute_url(self) -> str:
        return reverse("fleets:snapshot", args=[self.fleet_id, self.number])

    @property
    def flat_figures(self) -> dict[str, float]:
        figures = dict(self.figures)
        return figures.pop("summary", {}) | figures

    @property
    def is_list(self) -> bool:
        return "summary" not in self.figures


class FindingSetManager(models.Manager["FindingSet"]):
    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().defer("pinned")


class FindingSet(Data):
    """Every inspection result known on one date, for one condition in one fleet."""

    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="finding_sets")
    condition = models.ForeignKey("analyses.Condition", models.PROTECT, related_name="finding_sets")
    # By serial: `finding`, and where known `finding_age`, `growth` and `last_clean_age`.
    findings = models.JSONField(default=dict)
    # Of `finding_age` and `growth`. Blank where an analysis file gave them, in its own unit.
    unit = models.CharField(max_length=10, choices=Unit, blank=True)
    # Serials whose age at the finding was not given, and was taken from the list of that time.
    pinned = models.JSONField(default=list)
    cracked = models.PositiveIntegerField(default=0)
    # Findings with no age. An analysis puts each at the airplane's age in the snapshot it uses.
    ageless = models.PositiveIntegerField(default=0)

    objects = FindingSetManager()

    class Meta:
        ordering = ["fleet", "condition", "-number"]
        constraints = [
            models.UniqueConstraint(
                fields=["fleet", "condition", "number"], name="finding_set_number"
            )
        ]

    def __str__(self) -> str:
        unit = f" (in {self.unit})" if self.unit else ""
        return f"findings {self.number} of {self.as_of}{unit}"

    def get_absolute_url(self) -> str:
        return reverse("fleets:findings", args=[self.fleet_id, self.condition_id, self.number])


class Voiding(Sealed):
    """An ASE's word that a snapshot, or a finding set, was a mistake."""

    snapshot = models.OneToOneField(Snapshot, models.PROTECT, null=True, related_name="voiding")
    findings = models.OneToOneField(FindingSet, models.PROTECT, null=True, related_name="voiding")
    reason = models.TextField()  # A DAH is not shown it.
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(snapshot=None) ^ models.Q(findings=None), name="voids_one"
            )
        ]

    def __str__(self) -> str:
        return f"Voiding of {self.snapshot or self.findings}"
