"""A meeting and its agenda can change until the minutes are sealed. The rest never does."""

from django.db import models
from django.urls import reverse

from analyses.models import Analysis
from analyses.review.models import Round, Signed
from taram_site.audit.models import Sealed


class Meeting(models.Model):
    held_on = models.DateField("date")
    place = models.CharField("time and place", max_length=300, blank=True)
    # Why it was called off, if it was.
    cancelled = models.TextField(blank=True)

    class Meta:
        ordering = ["held_on", "pk"]

    def __str__(self) -> str:
        return f"Board meeting of {self.held_on}"

    def get_absolute_url(self) -> str:
        return reverse("meetings:meeting", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return not self.cancelled and not hasattr(self, "minutes")


class Item(models.Model):
    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="items")
    analysis = models.ForeignKey(Analysis, models.PROTECT, related_name="agenda_items")
    position = models.PositiveIntegerField()

    class Meta:
        ordering = ["meeting_id", "position"]
        constraints = [models.UniqueConstraint(fields=["meeting", "analysis"], name="item_once")]

    def __str__(self) -> str:
        return f"Item {self.position} of meeting {self.meeting_id}"

    def get_absolute_url(self) -> str:
        return reverse("meetings:item", args=[self.meeting_id, self.analysis_id])


class Sitting(Signed):
    """Who was present for one submission, and what was said. The first row takes the item up.

    It names the meeting and the round itself, so that its seal does not rest on the agenda.
    """

    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="sittings")
    round = models.ForeignKey(Round, models.PROTECT, related_name="sittings")
    # Each member of the board then, as {"id", "name", "present"}.
    attendance = models.JSONField()
    guests = models.TextField(blank=True)
    discussion = models.TextField(blank=True)


class Minutes(Signed):
    meeting = models.OneToOneField(Meeting, models.PROTECT, related_name="minutes")
    # What `minutes.draft` made of the record.
    content = models.JSONField()
    remarks = models.TextField(blank=True)

    class Meta(Signed.Meta):
        verbose_name = verbose_name_plural = "minutes"


class MinutesPdf(Sealed):
    minutes = models.OneToOneField(Minutes, models.PROTECT, related_name="pdf")
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.sha256
