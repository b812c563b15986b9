from django.conf import settings
from django.db import models
from django.urls import reverse


class ErrandManager(models.Manager["Job"]):
    def get_queryset(self) -> models.QuerySet["Job"]:
        return super().get_queryset().exclude(key="")


class Job(models.Model):
    """A long computation in chunks that any number of workers share, or with a `key` an errand."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    #: The dotted path of the job's `Plan`, or of the errand's function.
    kind = models.CharField(max_length=200)
    title = models.TextField()
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="jobs")
    payload = models.JSONField()
    state = models.CharField(max_length=10, choices=State.choices, default=State.QUEUED)
    chunks_total = models.PositiveIntegerField()
    chunks_done = models.PositiveIntegerField(default=0)
    result = models.JSONField(null=True, blank=True)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    ended_at = models.DateTimeField(null=True, blank=True)
    key = models.CharField(max_length=64, blank=True, db_default="", default="", db_index=True)
    #: How far an errand has got, and until when it is a lane's.
    stage = models.TextField(blank=True, db_default="", default="")
    held_until = models.DateTimeField(null=True, blank=True)

    objects = models.Manager["Job"]()
    errands = ErrandManager()

    OPEN = (State.QUEUED, State.RUNNING)

    class Meta:
        indexes = [
            models.Index(fields=["state"], name="job_state"),
            models.Index(fields=["owner", "held_until"], name="job_turns"),
        ]

    def __str__(self) -> str:
        return f"job {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("jobs:detail", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN

    @property
    def given_key(self) -> str:
        """That of the parcel which an errand was given."""
        return f"to/{self.pk}"

    @property
    def percent(self) -> int:
        return 100 * self.chunks_done // self.chunks_total

    @property
    def result_url(self) -> str:
        """Where the plan's finish step said that the result can be seen."""
        return str(self.result.get("url", "")) if isinstance(self.result, dict) else ""


class Chunk(models.Model):
    """One chunk's output, kept until its job ends."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="chunks")
    number = models.PositiveIntegerField()
    #: JSON text. JSONB would reorder keys and turn large floats into integers.
    output = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["job", "number"], name="chunk_stored_once")]

    def __str__(self) -> str:
        return f"chunk {self.number} of job {self.job_id}"


class Parcel(models.Model):
    """Bytes that an errand was given or has made. They are no part of the record."""

    key = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key
