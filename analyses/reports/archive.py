"""Keeping the approved PDF: made once, then served byte for byte."""

import hashlib

from django.db import transaction

from analyses.meetings.models import MinutesPdf
from analyses.record.events import record_on
from analyses.reports.models import ApprovedPdf
from analyses.reports.standing import within_the_faa
from analyses.reports.worksheet import worksheet_pdf
from analyses.review.models import Decision


class Altered(Exception):
    """The stored file is not the one that was made."""


def store_approved(decision_id: int) -> ApprovedPdf:
    """Make a decision's PDF unless it exists. Of makers that race, the first to finish is kept.

    This runs after the decision is committed, so a failure leaves the decision as it is, and the
    job queue or the next reader tries again.
    """
    if stored := ApprovedPdf.objects.filter(decision=decision_id).first():
        return stored
    version = Decision.objects.select_related("version__result").get(pk=decision_id).version
    # Printing takes seconds, so it holds no lock.
    content = worksheet_pdf(version, within_the_faa(version))
    made = {"content": content, "sha256": hashlib.sha256(content).hexdigest()}
    with transaction.atomic():
        stored, is_new = ApprovedPdf.objects.get_or_create(decision_id=decision_id, defaults=made)
        if is_new:
            record_on(version, None, "pdf.stored", stored, sha256=stored.sha256)
    return stored


def approved_pdf(decision_id: int) -> bytes:
    return intact(store_approved(decision_id), f"decision {decision_id}")


def intact(stored: ApprovedPdf | MinutesPdf, subject: str) -> bytes:
    content = bytes(stored.content)
    if hashlib.sha256(content).hexdigest() != stored.sha256:
        raise Altered(f"The PDF of {subject} does not match its hash. Run taram verify.")
    return content
