"""The standing that the Monitoring tab shows, without reading its long lists at every view."""

from functools import lru_cache

from analyses.monitoring.baselines import baseline_for
from analyses.monitoring.standing import Standing
from analyses.review.models import DecidedAction


def standing_of(action: DecidedAction) -> Standing:
    """Every row is read afresh, but for the forecast and the reports' serials, which are sealed."""
    last, standing = _last(action.pk), None
    for earlier in last[:1]:
        stored = action.decision.baselines.defer("tables")
        # The time tells it from a row of the same number in another store.
        for baseline in stored.filter(number=action.number, created_at=earlier.baseline.created_at):
            baseline.action, baseline.forecast = action, earlier.forecast
            standing = Standing(baseline, {each.pk: each.serials for each in earlier.history})
    standing = standing or Standing(baseline_for(action))
    last[:] = [standing]
    return standing


@lru_cache(maxsize=8)
def _last(action: int) -> list[Standing]:
    """Holds the one that this process showed last, if any."""
    return []
