"""Remembering how a layout was read. What one organization confirms, no other is ever offered."""

import datetime
import hashlib
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils import timezone

from fleets.importing import Reading
from fleets.importing.memory import for_any_condition, is_of_one_fleet
from fleets.importing.reading import Lessons
from fleets.models import RememberedReading, Upload

_SUPERSEDED_KEPT = datetime.timedelta(days=90)  # longer than a preview stays open


@dataclass(frozen=True)
class Memory:
    """What one organization had confirmed by a given time. The importer calls it with a layout."""

    organization_id: int | None
    kind: str
    condition_id: int | None
    until: datetime.datetime
    fleet_id: int | None

    @classmethod
    def for_upload(cls, upload: Upload) -> "Memory":
        holder = upload.owner.organization_id
        return cls(holder, upload.kind, upload.condition_id, upload.created_at, upload.fleet_id)

    def __call__(self, layout: str) -> Lessons:
        rows = self._rows(layout).filter(created_at__lte=self.until).order_by("-pk")
        own = rows.filter(condition=self.condition_id) if self.condition_id else rows
        if found := own.first():
            return self._for_this_fleet(found.lessons)
        other = rows.first()
        return for_any_condition(self._for_this_fleet(other.lessons)) if other else {}

    @property
    def _prefix(self) -> str:
        return f"fleet {self.fleet_id} "

    def _for_this_fleet(self, lessons: Lessons) -> Lessons:
        return {
            matter.removeprefix(self._prefix): lesson
            for matter, lesson in lessons.items()
            if matter.startswith(self._prefix)
            or not (matter.startswith("fleet ") or is_of_one_fleet(matter))
        }

    def keep(self, reading: Reading, content: bytes) -> None:
        """For a reading that the user has confirmed."""
        rows = self._rows(reading.layout).filter(condition=self.condition_id)
        last = rows.order_by("-pk").values_list("lessons", flat=True).first() or {}
        lessons = {
            matter: lesson
            for matter, lesson in last.items()
            if matter.startswith("fleet ") and not matter.startswith(self._prefix)
        }
        for matter, lesson in (reading.memory | reading.lessons).items():
            lessons[self._prefix * is_of_one_fleet(matter) + matter] = lesson
        if not reading.layout or not (lessons or self._rows(reading.layout).exists()):
            return
        rows.filter(created_at__lt=timezone.now() - _SUPERSEDED_KEPT).delete()
        RememberedReading.objects.create(
            organization_id=self.organization_id,
            kind=self.kind,
            layout=reading.layout,
            condition_id=self.condition_id,
            lessons=lessons,
            sha256=hashlib.sha256(content).hexdigest(),
        )

    def _rows(self, layout: str) -> QuerySet[RememberedReading]:
        return RememberedReading.objects.filter(
            organization=self.organization_id, kind=self.kind, layout=layout
        )


def forget(sha256: str) -> None:
    """A voided file may have been misread, and later readings of its layout have built on it."""
    for taught in RememberedReading.objects.filter(sha256=sha256).defer("lessons"):
        RememberedReading.objects.filter(
            organization=taught.organization_id, layout=taught.layout, pk__gte=taught.pk
        ).delete()
