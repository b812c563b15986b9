"""What the life-data and study templates need beyond their panels."""

from typing import Any

from django import template

from analyses.engine.results import figure, in_full
from analyses.models import Version
from analyses.studies import monte_carlo
from taram_site.accounts.models import User
from taram_site.jobs.models import Job

register = template.Library()

_FAILED = {
    "failed": "failed",
    "failed_before": "found failed at an inspection",
    "failed_between": "failed between two inspections",
}
_GREEK = {"beta": "β", "eta": "η", "gamma": "γ", "mu": "μ", "sigma": "σ"}


@register.filter
def precise(value: float | None, absent: str = "–") -> str:
    """A parameter or an age, to enough figures to be typed into a worksheet."""
    return absent if value is None else in_full(value, digits=5)


@register.filter
def percent(share: float) -> str:
    return f"{figure(100 * share, digits=4)}%"


@register.filter
def greek(name: str) -> str:
    return _GREEK[name]


@register.filter
def status(key: str) -> str:
    return key.replace("_", " ").capitalize()


@register.filter
def counted(counts: dict[str, int]) -> str:
    """`3 failed and 40 suspended`, with each kind of failure that there is."""
    kinds = [f"{counts[key]:,} {words}" for key, words in _FAILED.items() if counts.get(key)]
    return f"{', '.join(kinds) or '0 failed'} and {counts['suspended']:,} suspended"


@register.filter
def failures(counts: dict[str, int]) -> int:
    return sum(counts.values()) - counts["suspended"]


@register.filter
def pairs(named: dict[str, Any]) -> list[tuple[str, Any]]:
    """A template's `.items` would find a group that a user has named so."""
    return list(named.items())


@register.inclusion_tag("analyses/studies/run_a_study.html")
def run_a_study(user: User, version: Version) -> dict[str, Any]:
    """The studies that are running, and the last one if it failed."""
    jobs = list(monte_carlo.jobs_of(user, version))
    failed = [job for job in jobs[-1:] if job.state == Job.State.FAILED]
    return {
        "user": user,
        "version": version,
        "may_start": monte_carlo.may_start(user, version),
        "jobs": [job for job in jobs if job.is_open] + failed,
    }
