"""The PDF of a version, as each reader may have it."""

from analyses.models import Version
from analyses.reports.archive import approved_pdf
from analyses.reports.standing import COPY, within_the_faa
from analyses.reports.worksheet import worksheet_pdf
from taram_site.accounts.models import User


def pdf_for(user: User, version: Version, *, full: bool = False) -> bytes:
    """The caller has checked that the user may see the version. May raise `PdfUnavailable`."""
    if not user.is_faa:
        return worksheet_pdf(version, COPY, full=full)
    standing = within_the_faa(version)
    if standing.review and standing.review.decision and not full:
        return approved_pdf(standing.review.decision.pk)
    return worksheet_pdf(version, standing, full=full)
