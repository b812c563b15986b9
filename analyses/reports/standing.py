"""What a PDF says of a version's review, which depends on who reads it."""

from dataclasses import dataclass

from analyses.models import Version
from analyses.review.records import ReviewRecord, review_record
from taram_site.accounts.models import User


@dataclass(frozen=True)
class Standing:
    """`mark` heads every page. Without `review`, no deliberation is printed."""

    mark: str
    review: ReviewRecord | None = None


# The same before and after a decision, so that it tells a DAH nothing of the review.
COPY = Standing("COPY: NOT THE RECORD. TREAT AS A DRAFT")


def within_the_faa(version: Version) -> Standing:
    review = review_record(version)
    if review.decision:
        return Standing(f"APPROVED {review.decision.decided_on}", review)
    return Standing("DRAFT: NOT APPROVED", review)


def standing_for(user: User, version: Version) -> Standing:
    return within_the_faa(version) if user.is_faa else COPY
