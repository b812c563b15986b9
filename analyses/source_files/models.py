from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.models import Analysis, Version
from taram_site.audit.models import Sealed


class SourceFileManager(models.Manager["SourceFile"]):
    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().defer("content")


class SourceFile(Sealed):
    """A file of any kind, which an analysis file cites by `sha256`. It is never opened."""

    # The one that it was uploaded to. Copies of that analysis enclose the same row.
    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="source_files")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)
    # The DAH whose data it holds, whoever uploaded it.
    organization = models.ForeignKey(
        "accounts.Organization", models.PROTECT, null=True, related_name="+"
    )
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = SourceFileManager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("analyses:source_file", args=[self.pk])


class Enclosure(Sealed):
    """A file that was sealed with a version. Whoever may read the version may have it."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="enclosures")
    file = models.ForeignKey(SourceFile, models.PROTECT, related_name="enclosures")

    def __str__(self) -> str:
        return f"File {self.file_id} of version {self.version_id}"
