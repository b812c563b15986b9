"""The demo is loaded once for each test, so each asks much of it."""

from datetime import UTC, datetime

from django.core.management import call_command
from django.utils import timezone

from analyses import demo
from analyses.demo import clock
from analyses.meetings.models import Meeting
from analyses.models import Analysis, Condition, Stage
from analyses.monitoring.standing import ABOVE_GUIDELINE, FINDINGS
from analyses.review.records import review_record
from analyses.worklists import workload
from taram_site.accounts.demo import create_demo_accounts


def titled(words):
    return Analysis.objects.get(title__contains=words)


def test_the_demo_is_an_office_in_mid_week_and_verifies(db, client_for):
    people = {user.username: user for user, _ in create_demo_accounts()}
    demo.load()
    demo.load()
    today, office = timezone.localdate(), workload.office()
    assert office.total == Condition.objects.count() == 16
    assert set(office.stages) == set(Stage.values)
    assert [(load.name, load.is_overloaded) for load in office.loads[:2]] == [
        ("ase", True),
        ("ase2", False),
    ]

    client = client_for(people["chair"])
    rows = client.get("/docket/").context["rows"]
    assert (rows[0].urgent, rows[0].stage, rows[0].age) == (True, Stage.REPORTED, 0)
    assert [row.title for row in rows if row.is_unilateral] == ["Pitot heat fails with no warning"]
    assert {row.models: [flag for flag, _ in row.flags] for row in rows if row.flags} == {
        "Invented tanker": [FINDINGS, ABOVE_GUIDELINE],
        "Invented narrowbody": ["Slip past the guideline"],
    }
    (late,) = client.get("/docket/?late=on").context["rows"]
    assert late.models == "Invented freighter"
    assert titled("boost pump").latest.decision.actions.count() == 2
    assert Condition.objects.exclude(lesson="").get().stage == Stage.CLOSED

    last, following = Meeting.objects.order_by("held_on")
    assert last.held_on < today < following.held_on
    assert last.minutes.content["items"][0]["proceedings"][0]["decision"]
    assert following.items.count() == 2
    approved, pending = (review_record(titled(name).latest) for name in ("C.1", "C.2"))
    assert (approved.decision.action, approved.ballot.tally.dissent) == ("nprm", 1)
    assert (len(pending.votes), len(pending.open_comments)) == (1, 1)
    assert all(analysis.latest.results for analysis in Analysis.objects.all())
    call_command("verify")


def test_on_any_weekday_the_next_meeting_is_a_thursday_within_a_week(monkeypatch):
    found = []
    for day in range(5, 12):  # 5 January 2026 is a Monday.

        class Fixed(datetime):
            @classmethod
            def now(cls, tz=None, day=day):
                return datetime(2026, 1, day, tzinfo=UTC)

        monkeypatch.setattr(clock, "datetime", Fixed)
        found.append(clock.days_to_meeting())
    assert found == [3, 2, 1, 7, 6, 5, 4]
