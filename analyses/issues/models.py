from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.models import Analysis, Condition
from taram_site.audit.models import Sealed


class AttachmentManager(models.Manager["Attachment"]):
    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().defer("content")


class Attachment(Sealed):
    """A file of any kind. It is kept and handed back, and never opened."""

    condition = models.ForeignKey(Condition, models.PROTECT, related_name="attachments")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    # Set where a DAH engineer attached it. No other DAH sees it, and none sees the FAA's.
    organization = models.ForeignKey(
        "accounts.Organization", models.PROTECT, null=True, related_name="+"
    )
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = AttachmentManager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("issues:attachment", args=[self.pk])


class ActionLine(models.Model):
    """For the docket: an action in force, and the milestone that it waits for. See `actions`."""

    condition = models.ForeignKey(Condition, models.CASCADE, related_name="+")
    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()
    is_mandatory = models.BooleanField()
    # Such as `Emergency AD 2026-01-51`.
    name = models.TextField()
    # Empty once every milestone has been reached.
    awaited = models.TextField(blank=True)
    due_on = models.DateField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
