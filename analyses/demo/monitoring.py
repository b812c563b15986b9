"""A program that was decided last year, runs late, and finds more cracks than were forecast."""

from collections.abc import Callable

from analyses.demo import acts, documents
from analyses.demo.clock import days_ago, in_days
from analyses.models import Analysis
from analyses.monitoring import services
from analyses.monitoring.baselines import baseline_of
from analyses.record.dotted_paths import Document
from analyses.review.models import Action, Stage

_TITLE = "Spar chord cracking, a year after the decision (invented fleet)"
_MILESTONES = (
    (315, Stage.PROPOSED, ""),
    (275, Stage.ISSUED, "DEMO-01"),
    (260, Stage.EFFECTIVE, ""),
)
# Each report's days ago, the airplanes newly done, the cracks to date and the note.
_REPORTS: tuple[tuple[int, list[str], int, str], ...] = (
    (250, [], 0, "Service bulletin issued. Kits are on order."),
    (170, ["F010", "F031"], 1, "F031 cracked at the outboard fastener row."),
    (90, ["F020", "F041"], 3, "Kits are short, so operators are deferring the work."),
    (10, ["F024", "F025"], 6, "Two of the three new cracks were found at routine checks."),
)
_ANSWER = (
    "The best estimate stands for this invented fleet. The DAH will report the cracks that it "
    "finds, which will show within months if the estimate is too low."
)


def monitor(people: acts.People, spar: Document, create: Callable[[Document], Analysis]) -> None:
    if not acts.can_decide():
        return
    with days_ago(360):
        analysis = create(documents.as_of_today(spar) | {"title": _TITLE})
    with days_ago(330):
        round = acts.submit(analysis, Action.NPRM, _ANSWER)
        (action,) = acts.carry(people, round, action=Action.NPRM)
        baseline = baseline_of(action.decision_id)
        services.arrange(
            actor=people["ase"],
            baseline=baseline,
            organization=people["dah"].organization,
            subject="Rear spar chord inspection and repair",
            fleet=baseline.forecast.fleet or 0,
        )
    for day, stage, reference in _MILESTONES:
        with days_ago(day):
            acts.reach(people["ase"], action, stage, reference)
    done: list[str] = []
    for day, serials, cracks, note in _REPORTS:
        done += serials
        with days_ago(day):
            totals: Document = {"as_of": in_days(0), "cracks": cracks}
            totals |= {"done": len(done), "serials": done}
            services.report(actor=people["dah"], baseline=baseline, note=note, **totals)
