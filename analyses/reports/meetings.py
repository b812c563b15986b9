"""A meeting's packet and the PDF of its minutes, each made by a worker as other exports are."""

import hashlib
import io
from typing import Any

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from django.template.loader import render_to_string

from analyses.meetings.models import Item, Meeting, Minutes, MinutesPdf
from analyses.models import Version
from analyses.reports import exports
from analyses.reports.archive import intact
from analyses.reports.printing import TAGGED, press
from analyses.reports.words import one_line
from analyses.review.models import Round
from taram_site.accounts.access import user_of
from taram_site.accounts.models import User
from taram_site.audit.hashing import digest
from taram_site.audit.log import record
from taram_site.jobs import errands, parcels, waiting
from taram_site.jobs.errands import Errand, Failed, Made
from taram_site.jobs.models import Job

LABEL = "PDF of a meeting"
_COVER = "reports/packet.html"
_BARE = "@page { margin: 10.62in .6in 0; @bottom-right { content: none } }"


class Packet:
    """The agenda, then the brief of each item's last submission, page for page as it prints."""

    def __init__(self, user: User, meeting: Meeting) -> None:
        self.user, self.meeting = user, meeting
        self.items = list(meeting.items.select_related("analysis__owner"))
        self.versions = [_submitted(item) for item in self.items]
        self.briefs = [exports.kept(user, version, "brief") for version in self.versions]

    @property
    def key(self) -> str:
        cover = render_to_string(_COVER, self._cover(0, [0] * len(self.items)))
        return parcels.key_of("packet", cover, *(key for key, _ in self.briefs))

    def printed(self) -> bytes:
        from analyses.reports import binding  # Its pypdf would slow the start of every process.

        briefs: list[binding.PdfReader] = []
        for version, (_, kept) in zip(self.versions, self.briefs, strict=True):
            errands.report(f"Printing brief {len(briefs) + 1} of {len(self.items)}")
            briefs.append(binding.read(kept or exports.EXPORTS["brief"].make(self.user, version)))
        lengths = [len(brief.pages) for brief in briefs]
        cover = binding.read(_tagged(_COVER, self._cover(1, lengths)))
        if len(cover.pages) > 1:
            cover = binding.read(_tagged(_COVER, self._cover(len(cover.pages), lengths)))
        parts = [("Agenda", cover)]
        for item, version, brief in zip(self.items, self.versions, briefs, strict=True):
            parts.append((f"{item.position}. {one_line(version.title)}", brief))
        packet, file = binding.bound(parts), io.BytesIO()
        # Each brief counts only its own pages, so the packet's number goes beneath that.
        context = {"meeting": self.meeting, "pages": packet.pages}
        with press() as printer:
            stamps = printer.lay_out("reports/packet_pages.html", context, _BARE).write_pdf()
        for page, stamp in zip(packet.pages, binding.read(stamps).pages, strict=True):
            binding.stamp(page, stamp)
        packet.add_metadata({"/Title": f"{self.meeting}: packet"})
        packet.write(file)
        return file.getvalue()

    def _cover(self, own_pages: int, lengths: list[int]) -> dict[str, Any]:
        pages = [own_pages + 1 + sum(lengths[:index]) for index in range(len(lengths))]
        rows = list(zip(self.items, self.versions, pages, strict=True))
        return {"meeting": self.meeting, "rows": rows}


def fetch_packet(request: HttpRequest, meeting: Meeting) -> bytes:
    """For an FAA user. Raises as `waiting.result_of` does."""
    user = user_of(request)
    key = Packet(user, meeting).key
    if (kept := parcels.get(key)) is not None:
        return kept
    title, payload = f"The packet for {meeting.held_on}", {"meeting": meeting.pk}
    return waiting.result_of(request, Errand(f"{__name__}.make_packet", user, title, key, payload))


def make_packet(job: Job) -> Made:
    """What changed while it waited or was made must not be kept under the key of what was asked."""

    def as_it_stands() -> Packet:
        user = User.objects.get(pk=job.owner_id)
        if not (user.is_active and user.is_faa):
            raise Failed("It is no longer shared with you.", 404)
        return Packet(user, Meeting.objects.get(pk=job.payload["meeting"]))

    packet = as_it_stands()
    is_as_asked = packet.key == job.key
    return Made(packet.printed(), is_as_asked and as_it_stands().key == job.key)


def fetch_minutes(request: HttpRequest, minutes: Minutes) -> bytes:
    """For an FAA user: made once, then served byte for byte."""
    kept = MinutesPdf.objects.filter(minutes=minutes)
    if not kept.exists():
        waiting.result_of(request, _minutes_errand(minutes, user_of(request)))
    return intact(kept.get(), f"minutes {minutes.pk}")


def order_minutes(minutes_id: int) -> None:
    """The task of sealed minutes, which the queue calls again until the PDF is stored."""
    minutes = Minutes.objects.get(pk=minutes_id)
    errand = _minutes_errand(minutes, minutes.actor)
    exports.order_until(MinutesPdf.objects.filter(minutes=minutes), errand)


def make_minutes(job: Job) -> Made:
    store_minutes(Minutes.objects.get(pk=job.payload["minutes"]))
    return Made(b"")


def store_minutes(minutes: Minutes) -> None:
    """Of makers that race, the first to finish is kept."""
    context = {"minutes": minutes, "content": minutes.content, "hash": digest(minutes.content)}
    content = _tagged("reports/minutes.html", context)
    made = {"content": content, "sha256": hashlib.sha256(content).hexdigest()}
    with transaction.atomic():
        stored, is_new = MinutesPdf.objects.get_or_create(minutes=minutes, defaults=made)
        if is_new:
            told: dict[str, Any] = {"seals": [stored], "sha256": stored.sha256}
            record(actor=None, action="meeting.pdf_stored", subject=minutes.meeting, **told)


def _minutes_errand(minutes: Minutes, owner: User) -> Errand:
    key = parcels.key_of("minutes", minutes.pk, settings.JOB_SECONDS, settings.JOB_MEGABYTES)
    title = f"The minutes of {minutes.content['held_on']}"
    return Errand(f"{__name__}.make_minutes", owner, title, key, {"minutes": minutes.pk})


def _submitted(item: Item) -> Version:
    """The one that the meeting took up, or else the last. Never a draft that has followed it."""
    rounds = Round.objects.filter(analysis=item.analysis_id).select_related("version__result")
    return (rounds.filter(sittings__meeting=item.meeting_id).last() or rounds.latest("pk")).version


def _tagged(template: str, context: dict[str, Any]) -> bytes:
    with press() as printer:
        return printer.lay_out(template, context, "", **TAGGED).write_pdf(**TAGGED)
