"""A simulation's progress and estimates, as pages show them."""

from typing import Any

from django import template

from analyses.engine.results import figure
from analyses.models import Version
from analyses.pages.simulations.status import status_of
from taram_site.accounts.models import User

register = template.Library()


@register.inclusion_tag("analyses/simulations/status.html")
def simulation_status(user: User, version: Version) -> dict[str, Any]:
    return status_of(user, version)


@register.filter
def standard_error(value: float) -> str:
    return figure(value, digits=2)


@register.filter
def percent(share: float | None) -> str:
    return "–" if share is None else f"{figure(100 * share, 100)}%"
