"""Open questions that reverse nothing alone may do so together."""

from analyses.engine.results import Notice, notice
from analyses.engine.taram.cautions.doubt import Doubt, Reversal
from analyses.engine.taram.explain.words import Notices


def together(doubt: Doubt, found: list[Notice]) -> Notices:
    """For the verdicts that none of the notices `found` so far puts in doubt."""
    if len(doubt.open) < 2:
        return
    paths, answers = zip(*doubt.open.values(), strict=True)
    whole = doubt.under({path: value for values in answers for path, value in values.items()})
    doubted = {key for each in found for key in each["verdicts"]}
    new = [pair for pair in zip(whole.keys, whole.clauses, strict=True) if pair[0] not in doubted]
    if new:
        reversal = Reversal(*zip(*new, strict=True))
        message = "The file leaves several things unsaid, and they matter together. Enter each."
        yield notice(
            "open_together",
            paths[0],
            "5.7.1",
            message + reversal.told(f"If {', and '.join(doubt.open)}"),
            reversal.keys,
        )
