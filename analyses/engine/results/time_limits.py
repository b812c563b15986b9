"""Writing a time limit, which is never shown longer than it is."""

from decimal import ROUND_FLOOR, Context

from analyses.engine.results.common import figure

# The verdicts of MTCP, and of CAAM's counterpart.
TIME_LIMITS = ("mtcp_days", "interim_mtcp_days", "days_to_guideline")


def rounded_down(days: float, digits: int = 3) -> float:
    # First to ten figures, since a search for day 12 may end at 11.99999999999.
    return float(Context(digits, ROUND_FLOOR).create_decimal(f"{days:.10g}"))


def in_days(limit: float) -> str:
    return f"{figure(rounded_down(limit))} days"


def figure_for(key: str, value: float, guideline: float | None = None) -> str:
    """As `figure`, for a value of the verdict with this key."""
    return figure(rounded_down(value) if key in TIME_LIMITS else value, guideline)
