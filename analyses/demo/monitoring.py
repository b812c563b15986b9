"""A program that was decided last year, runs late, and finds more cracks than were forecast."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from types import SimpleNamespace
from unittest import mock

from django.conf import settings
from django.utils import timezone

from analyses.models import Analysis
from analyses.monitoring import services
from analyses.monitoring.baselines import baseline_of
from analyses.record.dotted_paths import Document
from analyses.review import board, cautions, workflow
from analyses.review.models import Action, Choice
from taram_site.accounts.models import User

# Days from the analysis date.
_DECISION, _TODAY = 30, 360
# Each report's day, the airplanes newly done, the cracks to date and the note.
_REPORTS: tuple[tuple[int, list[str], int, str], ...] = (
    (110, [], 0, "Service bulletin issued. Kits are on order."),
    (190, ["F010", "F031"], 1, "F031 cracked at the outboard fastener row."),
    (270, ["F020", "F041"], 3, "Kits are short, so operators are deferring the work."),
    (350, ["F024", "F025"], 6, "Two of the three new cracks were found at routine checks."),
)
_ANSWER = (
    "The best estimate stands for this invented fleet. The DAH will report the cracks that it "
    "finds, which will show within months if the estimate is too low."
)


def monitor(
    people: dict[str, User], spar: Document, create: Callable[[Document], Analysis]
) -> None:
    """The review refuses a decision dated before its submission, so the story is played then."""
    voters = [people[name] for name in ("carb1", "carb2", "carb3", "chair")]
    if len(voters) < settings.CARB_QUORUM:
        return
    as_of = timezone.localdate() - timedelta(days=_TODAY)
    with _on_day(_DECISION):
        version = create(_sister_fleet(spar, as_of)).latest
        answers = {each.key: _ANSWER for each in cautions.notices_of(version).cautions}
        round = workflow.submit(
            actor=people["ase"], version=version, recommended=Action.NPRM, answers=answers
        )
        seen: Document = {"round": round, "version_hash": round.version_hash}
        for member in voters:
            board.vote(actor=member, choice=Choice.CONCUR, **seen)
        decision = board.decide(actor=people["chair"], action=Action.NPRM, **seen)
        baseline = baseline_of(decision.pk)
        services.arrange(
            actor=people["ase"],
            baseline=baseline,
            organization=people["dah"].organization,
            subject="Rear spar chord inspection and repair",
            fleet=baseline.forecast.fleet or 0,
        )
    done: list[str] = []
    for day, serials, cracks, note in _REPORTS:
        done += serials
        with _on_day(day):
            totals: Document = {"as_of": timezone.localdate(), "cracks": cracks}
            totals |= {"done": len(done), "serials": done}
            services.report(actor=people["dah"], baseline=baseline, note=note, **totals)


def _sister_fleet(spar: Document, as_of: date) -> Document:
    """The same airplanes at the same ages, on an earlier date."""
    shift = as_of - date.fromisoformat(spar["as_of"])
    for airplane in spar["subfleets"][0]["airplanes"]:
        airplane["delivered"] = (date.fromisoformat(airplane["delivered"]) + shift).isoformat()
    title = "Spar chord cracking, a year after the decision (invented fleet)"
    return spar | {"title": title, "as_of": as_of.isoformat()}


@contextmanager
def _on_day(day: int) -> Iterator[None]:
    """Only for loading the demo, before anything is served: the clock is the whole process's."""
    clock = SimpleNamespace(now=lambda tz: datetime.now(tz) - timedelta(days=_TODAY - day))
    with mock.patch.object(timezone, "datetime", clock):
        yield
