"""The approved worksheet, as it was first printed."""

from django.db import models
from django.utils import timezone

from taram_site.audit.models import Sealed


class ApprovedPdf(Sealed):
    decision = models.OneToOneField("review.Decision", models.PROTECT, related_name="pdf")
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = "approved PDF"

    def __str__(self) -> str:
        return self.sha256
