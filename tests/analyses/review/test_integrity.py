"""Races on real connections, and raw SQL against the sealed rows."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, connection, connections, transaction

from analyses.models import State
from analyses.record.versions import Refused, save_version
from analyses.review import comments, workflow
from analyses.review.models import Decision, Vote
from analyses.review.rechecks import services as rechecks
from taram_site.audit.models import AuditEvent
from tests.support import review
from tests.support.analyses import analysis_of
from tests.support.upgrades import stored


def race(*calls):
    """Start the calls together, each on its own connection. True for each that went through."""
    start = threading.Barrier(len(calls))

    def run(call):
        try:
            connection.ensure_connection()
            start.wait()
            call()
        except Refused:
            return False
        finally:
            connections.close_all()
        return True

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


def test_a_save_and_a_submission_never_both_win(transactional_db, ase, ase2):
    def contest(analysis):
        seen = analysis.latest
        saved, submitted = race(
            lambda: save_version(actor=ase2, analysis=analysis, document=seen.document, base=1),
            lambda: workflow.submit(actor=ase, version=seen),
        )
        review.fresh(analysis)
        return saved, submitted, analysis.latest.number, analysis.state

    for _ in range(3):
        assert contest(analysis_of(ase)) in [
            (True, False, 2, "draft"),
            (False, True, 1, "submitted"),
        ]


def test_double_clicks_make_one_vote_each(transactional_db, ase, carb1, carb2):
    analysis = review.submitted(analysis_of(ase))
    clicks = [lambda m=member: review.cast(m, analysis) for member in (carb1, carb2) * 3]
    assert all(race(*clicks))
    assert sorted(Vote.objects.values_list("actor_name", flat=True)) == ["carb1", "carb2"]
    assert AuditEvent.objects.filter(action="review.vote").count() == 2


def test_one_of_rival_endings_wins(transactional_db, ase, chair):
    analysis = review.voted(analysis_of(ase))
    current = review.round_of(analysis)
    won = race(
        lambda: review.decide(analysis, "nprm"),
        lambda: review.decide(analysis, "emergency_ad"),
        lambda: workflow.return_analysis(actor=chair, round=current, findings=["No."]),
    )
    assert sum(won) == 1
    assert review.fresh(analysis).state == (State.RETURNED if won[2] else State.APPROVED)
    assert Decision.objects.count() == (0 if won[2] else 1)
    call_command("verify")


def test_a_recusal_never_slips_under_a_decision(transactional_db, ase, carb3, chair):
    analysis = review.voted(analysis_of(ase))
    won = race(lambda: review.decide(analysis), lambda: review.cast(carb3, analysis, "recuse"))
    assert sum(won) == 1


def test_the_database_refuses_to_alter_any_review_row(ase, chair):
    analysis = analysis_of(ase)
    comment = comments.add_comment(actor=ase, version=analysis.latest, target="part2:dah", text="?")
    comments.answer_comment(actor=ase, comment=comment, text="!")
    comments.resolve_comment(actor=ase, comment=comment)
    review.shortened(review.in_effect(review.approved(analysis)))
    review.submitted(analysis_of(ase, "verdicts/batch-frequency"))  # With a caution to answer.
    found = rechecks.recheck(stored(ase, "basis-mixed", review.submitted).latest)
    rechecks.answer(actor=chair, recheck=found, text="Noted.")
    sealed = {
        (seal["model"], key)
        for event in AuditEvent.objects.all()
        for seal in event.seals
        for key in seal["rows"]
    }
    models = list(apps.get_app_config("review").get_models())
    assert len(models) == 13
    for model in models:
        rows = {(model._meta.label_lower, str(row.pk)) for row in model.objects.all()}
        assert rows
        assert rows <= sealed
        for sql in ("UPDATE {} SET id = id", "DELETE FROM {}", "TRUNCATE {} CASCADE"):
            with pytest.raises(IntegrityError, match="sealed"), transaction.atomic():
                connection.cursor().execute(sql.format(model._meta.db_table))
