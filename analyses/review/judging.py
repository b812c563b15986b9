"""Counting votes, and setting a decision against the guidelines (TARAM Handbook 8.1)."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from analyses.engine.results import Results, Verdict
from analyses.review.models import MANDATORY, Choice, Recheck, Vote


def standing(votes: Iterable[Vote]) -> dict[int, Vote]:
    """Each member's last vote of a round, by the member's id."""
    return {vote.actor_id: vote for vote in sorted(votes, key=lambda vote: vote.number)}


def predates(vote: Vote, finding: Recheck | None) -> bool:
    """Whether it counts, and was cast without knowing what a later engine found."""
    return bool(finding and vote.choice != Choice.RECUSE and vote.created_at < finding.created_at)


@dataclass(frozen=True)
class Tally:
    concur: int = 0
    dissent: int = 0
    abstain: int = 0
    recuse: int = 0

    @classmethod
    def of(cls, votes: Iterable[Vote]) -> "Tally":
        counts = Counter(vote.choice for vote in standing(votes).values())
        return cls(**{choice: counts[choice] for choice in Choice.values})

    def __str__(self) -> str:
        return ", ".join(f"{count} {choice}" for choice, count in vars(self).items())

    @property
    def present(self) -> int:
        """The members who count towards the quorum."""
        return self.concur + self.dissent + self.abstain

    def opposes(self, action: str, recommended: str) -> bool:
        """Whether an action lacks a majority. To concur is to back the recommended action too."""
        return self.concur <= self.dissent or recommended not in ("", action)


def above(results: Results | None, role: str) -> list[Verdict]:
    verdicts = results["verdicts"] if results else []
    return [v for v in verdicts if v["role"] == role and v["side"] == "above"]


def program_above(results: Results | None) -> list[Verdict]:
    """While it runs, or in what it leaves. An interim action is expected to leave too much."""
    left = [v for v in above(results, "residual") if v["key"].startswith("residual_")]
    return above(results, "control") + left


def calls_for_action(results: Results | None) -> bool | None:
    """Whether an uncorrected risk is above its guideline. None where none has a guideline."""
    if not (results and any(v["role"] == "uncorrected" and v["side"] for v in results["verdicts"])):
        return None
    return bool(above(results, "uncorrected"))


def against_guidelines(results: Results | None, action: str) -> bool:
    """No AD for a risk above its guideline, or an AD with none above (8.1.1)."""
    called_for = calls_for_action(results)
    return called_for is not None and called_for != (action in MANDATORY)
