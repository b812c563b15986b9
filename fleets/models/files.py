"""Files as they were uploaded: staged for a preview, then kept for good."""

from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleets.models.data import Fleet, Unit
from taram_site.audit.models import Sealed


class Kind(models.TextChoices):
    LIST = "list", "Fleet list"
    FINDINGS = "findings", "Findings"
    ATTACHMENT = "attachment", "Attachment"


class File(models.Model):
    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    size = models.PositiveIntegerField()
    # The importer's options: the date of the data, the columns chosen and the answers given.
    options = models.JSONField(default=dict)
    # Default utilization and occupants, for `Snapshot.figures`.
    figures = models.JSONField(default=dict)
    # Whether its findings take the place of the earlier ones, or add to them.
    replaces = models.BooleanField(default=False)

    class Meta:
        abstract = True

    @property
    def is_tree(self) -> bool:
        return "tops" in self.options

    @property
    def kind_shown(self) -> str:
        return "Fault tree" if self.is_tree else self.get_kind_display()


class DataFileManager(models.Manager["DataFile"]):
    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().defer("content", "records")


class DataFile(File, Sealed):
    """An original file, byte for byte, with how it was read."""

    submission = models.ForeignKey(
        "fleets.Submission", models.PROTECT, null=True, related_name="files"
    )
    sha256 = models.CharField(max_length=64)
    as_of = models.DateField(null=True)
    unit = models.CharField(max_length=10, choices=Unit, blank=True)
    # Kept for a submission only, so that the ASE accepts exactly what the DAH saw.
    records = models.JSONField(default=list)
    count = models.PositiveIntegerField(default=0)
    finding_count = models.PositiveIntegerField(default=0)
    # [header, meaning] of each column used, and what the importer assumed or left out.
    columns = models.JSONField(default=list)
    notes = models.JSONField(default=list)

    objects = DataFileManager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("fleets:file", args=[self.pk])


class UploadManager(models.Manager["Upload"]):
    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().defer("content")


class Upload(File):
    """A file that only its owner sees, until it is imported or sent. It is not on the record."""

    key = models.UUIDField(null=True, unique=True)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    fleet = models.ForeignKey(Fleet, models.CASCADE, null=True, related_name="+")
    condition = models.ForeignKey("analyses.Condition", models.CASCADE, null=True, related_name="+")
    request = models.ForeignKey("fleets.DataRequest", models.CASCADE, null=True, related_name="+")
    # The importer's questions that have been answered, so that an answer can be changed.
    answered = models.JSONField(default=list)
    note = models.TextField(blank=True)
    # A DAH engineer has checked the preview and put the file in a submission yet to be sent.
    ready = models.BooleanField(default=False)
    # Imported, sent or discarded. The row stays, without its content, to answer a second click.
    done = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)

    objects = UploadManager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("fleets:preview", args=[self.pk])
