"""Guideline sets and the library of fatal injury ratios."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from taram_site.audit.models import Sealed


class GuidelineSet(Sealed):
    """Guideline values that apply from one date. A change is a new set."""

    name = models.CharField(max_length=300)
    effective = models.DateField()
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    published_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-effective", "-pk"]

    def __str__(self) -> str:
        return self.name


class Guideline(Sealed):
    guideline_set = models.ForeignKey(GuidelineSet, models.PROTECT, related_name="rows")
    key = models.CharField(max_length=100)
    label = models.CharField(max_length=300)
    value = models.FloatField()
    unit = models.CharField(max_length=100)
    citation = models.CharField(max_length=300)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["guideline_set", "key"], name="guideline_key"),
            models.CheckConstraint(condition=models.Q(value__gt=0), name="guideline_positive"),
        ]

    def __str__(self) -> str:
        return self.label


class InjuryRatio(Sealed):
    """A fatal injury ratio and where it was published (TARAM Handbook 6.12)."""

    outcome = models.CharField("unsafe outcome", max_length=300)
    fir = models.FloatField("fatal injury ratio")
    citation = models.CharField(max_length=300)
    added_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    added_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["outcome", "pk"]
        constraints = [
            models.CheckConstraint(condition=models.Q(fir__gte=0, fir__lte=1), name="fir_is_ratio")
        ]

    def __str__(self) -> str:
        return f"{self.outcome}: {self.fir:g} ({self.citation})"
