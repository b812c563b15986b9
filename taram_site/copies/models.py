import json

from django.conf import settings
from django.db import models


class WorkingCopy(models.Model):
    """One form in one tab, so that two tabs never overwrite each other. No part of the record."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    # The owner's role and organization then. With another, they may no longer see what it holds.
    standing = models.CharField(max_length=40)
    # Made by the browser. `edit` counts up, so that a late request cannot undo a newer one.
    key = models.CharField(max_length=40)
    edit = models.PositiveIntegerField()
    address = models.TextField()
    form = models.TextField()
    title = models.TextField()
    # JSON pairs of name and text. Empty once it has been sent or discarded.
    content = models.TextField()
    size = models.PositiveIntegerField()
    kept_at = models.DateTimeField()

    class Meta:
        ordering = ["-kept_at"]
        constraints = [models.UniqueConstraint(fields=["owner", "key"], name="one_copy_a_key")]

    def __str__(self) -> str:
        return f"Working copy {self.key}"

    @property
    def fields(self) -> list[list[str]]:
        return json.loads(self.content or "[]")
