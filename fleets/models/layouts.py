"""How an organization has confirmed that a layout of file is to be read."""

from django.db import models
from django.utils import timezone

from fleets.models.files import Kind


class RememberedReading(models.Model):
    """No part of the record: each imported file keeps the answers that it was read by.

    A new confirmation adds a row, so that a preview which is open does not change.
    """

    # None is the FAA.
    organization = models.ForeignKey(
        "accounts.Organization", models.CASCADE, null=True, related_name="+"
    )
    kind = models.CharField(max_length=10, choices=Kind)
    layout = models.CharField(max_length=64, db_index=True)
    condition = models.ForeignKey("analyses.Condition", models.CASCADE, null=True, related_name="+")
    lessons = models.JSONField()
    sha256 = models.CharField(max_length=64)  # Of the file that taught them.
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Reading of layout {self.layout[:8]}"
