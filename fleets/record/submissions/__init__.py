"""Data requests and a DAH's submissions: who sees them, and how they move."""

from fleets.record.submissions.queries import (
    accepted_for,
    awaiting_acceptance,
    conditions_requested_of,
    open_requests_for,
    requests_on,
    visible_requests,
    visible_submissions,
)
from fleets.record.submissions.services import accept, cancel_request, request_data, send, send_back

__all__ = [
    "accept",
    "accepted_for",
    "awaiting_acceptance",
    "cancel_request",
    "conditions_requested_of",
    "open_requests_for",
    "request_data",
    "requests_on",
    "send",
    "send_back",
    "visible_requests",
    "visible_submissions",
]
