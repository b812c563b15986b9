from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.models import Version
from taram_site.audit.models import Sealed


class Study(Sealed):
    """One Monte Carlo study (DOT/FAA/TC-17/66 5.1) of a version's fleet."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="studies")
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # Set where a DAH engineer started it. The others are the FAA's deliberation.
    organization = models.ForeignKey("accounts.Organization", models.PROTECT, null=True)
    # All that the outcome depends on, with each airplane's age and the seed.
    scenario = models.JSONField()
    results = models.JSONField()
    engine_version = models.CharField(max_length=40)
    libraries = models.JSONField(default=dict)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return f"study {self.pk}"

    def get_absolute_url(self) -> str:
        """The query makes a browser that is already on the tab load it again."""
        tab = reverse("analyses:studies", args=[self.version.analysis_id, self.version.number])
        return f"{tab}?study={self.pk}#study-{self.pk}"
