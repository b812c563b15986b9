"""The PDF of a version, as each reader may have it."""

from typing import Any

from analyses.models import Version
from analyses.reports.worksheet import worksheet_pdf
from taram_site.accounts.models import User

DRAFT = "DRAFT: NOT APPROVED"
# The same before and after a decision, so that it tells a DAH nothing of the review.
COPY = "COPY: NOT THE RECORD. TREAT AS A DRAFT"


def pdf_for(user: User, version: Version) -> bytes:
    """The caller has checked that the user may see the version. May raise `PdfUnavailable`."""
    return worksheet_pdf(version, standing(user))


def standing(user: User) -> dict[str, Any]:
    return {"mark": DRAFT, "informed": True} if user.is_faa else {"mark": COPY}
