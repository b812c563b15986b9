"""Notices sorted by weight, with each caution numbered and given the verdict it stands under."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from analyses.engine.results import Notice, Verdict

# These reverse no verdict, but they bear on the action and not on the method.
_FOR_THE_BOARD = ("urgent_action_no_passengers", "consider_grounding")


def key_of(notice: Notice) -> str:
    """Names one notice, down to its figures, so that an answer fits nothing else."""
    parts = [notice["code"], notice["field"], notice["message"]]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:16]


def topic_of(notice: Notice) -> tuple[str, str]:
    """What stays the same while a notice stands and its figures move."""
    return notice["code"], notice["field"]


@dataclass
class Caution:
    number: int
    notice: Notice
    # Those of its verdicts that are on show, in their order. Its text stands under the first.
    verdicts: list[Verdict]
    # Where it comes from, if not from the results on show.
    origin: str = ""
    answer: str = ""
    answered_by: str = ""

    @property
    def key(self) -> str:
        return key_of(self.notice)

    @property
    def home(self) -> str | None:
        return self.verdicts[0]["key"] if self.verdicts else None

    @property
    def bears_on(self) -> str:
        return "; ".join(verdict["label"] for verdict in self.verdicts)


@dataclass
class Notices:
    verdicts: Sequence[Verdict]
    cautions: list[Caution] = field(default_factory=list)
    # Nobody has said that these cannot reverse a verdict, so every reader sees them.
    unweighed: list[Notice] = field(default_factory=list)
    advice: list[Notice] = field(default_factory=list)
    # By a verdict's key, a word or two on what a later engine makes of it.
    recomputed: dict[str, str] = field(default_factory=dict)
    # Where other cautions on the same page have taken the first numbers.
    first: int = 1

    @classmethod
    def of(
        cls, verdicts: Sequence[Verdict], notices: Iterable[Notice], first: int = 1
    ) -> "Notices":
        found = cls(verdicts, first=first)
        found.add(notices)
        return found

    def add(self, notices: Iterable[Notice], origin: str = "") -> None:
        """New cautions are numbered after the others, in the order of their verdicts."""
        notices = list({key_of(each): each for each in notices}.values())
        doubting = [each for each in notices if each.get("verdicts")]
        for each in sorted(doubting, key=self._place):
            shown = [row for row in self.verdicts if row["key"] in each["verdicts"]]
            self.cautions.append(Caution(len(self.cautions) + self.first, each, shown, origin))
        for each in notices:
            if not each.get("verdicts"):
                is_advice = each.get("weight") == "advice" and each["code"] not in _FOR_THE_BOARD
                (self.advice if is_advice else self.unweighed).append(each)
        # A caution that begins with a warning's whole text takes its place.
        texts = [each.notice["message"] for each in self.cautions]
        self.unweighed = [
            each
            for each in self.unweighed
            if not any(text.startswith(each["message"]) for text in texts)
        ]

    def carry_over(self, notices: Iterable[Notice], origin: str) -> None:
        """Add what was said of earlier values. It no longer bears on a verdict that is above."""
        above = {row["key"] for row in self.verdicts if row["side"] == "above"}
        kept = []
        for each in notices:
            if not each.get("verdicts"):
                kept.append(each)
            elif within := [key for key in each["verdicts"] if key not in above]:
                kept.append(each | {"verdicts": within})
        self.add(kept, origin)
        # On the worksheet, those with no verdict on show stand first.
        self.cautions.sort(key=lambda each: self._place(each.notice) if each.home else -1)
        for number, caution in enumerate(self.cautions, self.first):
            caution.number = number

    def on(self, key: str) -> list[Caution]:
        return [each for each in self.cautions if key in each.notice["verdicts"]]

    def under(self, key: str | None) -> list[Caution]:
        """With None, those that have no verdict on show."""
        return [each for each in self.cautions if each.home == key]

    def _place(self, notice: Notice) -> int:
        rows = enumerate(self.verdicts)
        return next((n for n, row in rows if row["key"] in notice["verdicts"]), len(self.verdicts))
