"""Fleets, and the dated, immutable data that analyses refer to."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from taram_site.audit.models import Sealed


class Fleet(models.Model):
    """The airplanes of one model or group. One fleet serves many conditions."""

    name = models.CharField(max_length=300)
    organization = models.ForeignKey(
        "accounts.Organization",
        models.PROTECT,
        null=True,
        blank=True,
        verbose_name="design approval holder",
        help_text="Its engineers can see this fleet and send data for it.",
    )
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
    note = models.TextField(blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True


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

    @property
    def is_list(self) -> bool:
        return "summary" not in self.figures


class FindingSet(Data):
    """Every inspection result known on one date, for one condition in one fleet."""

    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="finding_sets")
    condition = models.ForeignKey("analyses.Condition", models.PROTECT, related_name="finding_sets")
    # By serial: `finding`, and where known `finding_age` and `growth`.
    findings = models.JSONField(default=dict)

    class Meta:
        ordering = ["fleet", "condition", "-number"]
        constraints = [
            models.UniqueConstraint(
                fields=["fleet", "condition", "number"], name="finding_set_number"
            )
        ]

    def __str__(self) -> str:
        return f"findings {self.number} of {self.as_of}"
