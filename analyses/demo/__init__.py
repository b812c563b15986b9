"""The demo: an office in mid-week, made through the same services as the pages."""

from functools import partial

from django.db import transaction

from analyses.demo import acts, inspections, monitoring, reviews, stories
from analyses.demo.acts import People
from analyses.demo.clock import days_ago, in_days
from analyses.demo.documents import as_of_today, stored
from analyses.issues import handling
from analyses.models import Analysis, Source
from analyses.record import simulation_runs
from analyses.record.dotted_paths import Document
from taram_site.accounts.models import User

# Fewer than the files have, so that the demo starts sooner.
_DISK_TRIALS, _WEAR_OUT_TRIALS = 20_000, 500


@transaction.atomic
def load() -> None:
    """Fill a store that has the demo accounts and no analyses yet, oldest issue first."""
    if Analysis.objects.exists():
        return
    people = {user.username: user for user in User.objects.all()}
    studies = ("comparison", "candidates", "sensitivity")
    tanker = {key: part for key, part in stored("spar").items() if key not in studies}
    monitoring.monitor(people, tanker, partial(_opened, people, "Invented tanker"))
    if acts.can_decide():
        stories.closed_with_a_lesson(people)
        stories.two_actions_and_a_slip(people)
    with days_ago(52):
        pecu = _opened(people, "ACME 10P", stored("pecu"), Source.REPORT_21_3)
    with days_ago(45):
        spar = _opened(people, "Invented freighter", stored("spar"))
        message = "Please send the results of this year's spar inspections, clean ones included."
        acts.ask(people, spar.condition_id, 40, message)
    stories.foreign_product(people)
    _drafts(people)
    with days_ago(11):
        forecast = _opened(people, "Aves 57F", stored("spar_forecast"), Source.SERVICE_DIFFICULTY)
    reviews.review(people, pecu=pecu, spar_forecast=forecast)
    stories.recent_reports(people)


def _drafts(people: People) -> None:
    with days_ago(27):
        brakes = _opened(people, "Invented regional jet", stored("brakes"))
        step = "Agree the fault trees with the DAH"
        handling.plan(
            actor=people["ase"], pk=brakes.condition_id, next_step=step, due_on=in_days(30)
        )
    with days_ago(22):
        _opened(people, "Invented combi", inspections.inspected(stored("spar")))
    with days_ago(18):
        document = stored("disk")
        document["simulation"]["trials"] = _DISK_TRIALS
        disk = _opened(people, "Invented twin", document, Source.REPORT_21_3, "ase2")
        simulation_runs.run_here(disk.latest)
    with days_ago(13):
        _opened(people, "Invented regional jet", stored("frame"))


def _opened(
    people: People, models: str, document: Document, source: str = Source.DAH, owner: str = "ase"
) -> Analysis:
    if "life" in document:
        settings = document.get("uncertainty", {}) | {"trials": _WEAR_OUT_TRIALS}
        document = document | {"uncertainty": settings}
    condition = acts.report_of(people[owner], document, models, source, take=True)
    return acts.analyse(people, owner, condition, as_of_today(document))
