"""Every role, state and act, against a table written from the requirements."""

import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction

from analyses.models import Analysis
from analyses.record.versions import Refused
from analyses.review import board, comments, rules, workflow
from analyses.review.models import Round
from taram_site.accounts.models import Role
from taram_site.audit.models import AuditEvent
from tests.support import review
from tests.support.analyses import analysis_of, resave
from tests.support.people import make_user

# `ase` owns it, `ase2` is asked to check it, `ase3` has nothing to do with it, and `promoted`
# wrote a version before becoming a chair. Whatever is not listed must be refused.
TABLE = """
draft      submit          submitted  ase ase2 ase3
draft      request_check   checking   ase ase2 ase3
draft      withdraw        withdrawn  ase chair promoted
draft      reassign        draft      ase ase2 ase3 chair promoted
draft      comment         draft      ase ase2 ase3 carb1 chair promoted
checking   pass_check      submitted  ase2
checking   fail_check      returned   ase2
checking   change_checker  checking   ase ase2 ase3 chair promoted
checking   withdraw        withdrawn  ase chair promoted
checking   reassign        checking   ase ase2 ase3 chair promoted
checking   comment         checking   ase ase2 ase3 carb1 chair promoted
submitted  vote            submitted  carb1 chair
submitted  return          returned   chair
submitted  decide          approved   chair
submitted  withdraw        withdrawn  ase chair promoted
submitted  reassign        submitted  ase ase2 ase3 chair promoted
submitted  comment         submitted  ase ase2 ase3 carb1 chair promoted
returned   submit          submitted  ase ase2 ase3
returned   request_check   checking   ase ase2 ase3
returned   withdraw        withdrawn  ase chair promoted
returned   reassign        returned   ase ase2 ase3 chair promoted
returned   comment         returned   ase ase2 ase3 carb1 chair promoted
approved   reopen          draft      ase ase2 ase3 chair promoted
approved   reassign        approved   ase ase2 ase3 chair promoted
withdrawn  reopen          draft      ase ase2 ase3 chair promoted
withdrawn  reassign        withdrawn  ase ase2 ase3 chair promoted
"""
ROWS = [line.split() for line in TABLE.strip().splitlines()]
REACH = {
    "draft": review.fresh,
    "checking": review.checking,
    "submitted": review.voted,
    "returned": review.returned,
    "approved": review.approved,
    "withdrawn": review.withdrawn,
}


def acts(analysis):
    spare, version = review.person("ase9"), analysis.latest
    seen = {"round": review.round_of(analysis) or Round(analysis=analysis)}
    bound = seen | {"version_hash": version.hash}
    because = {"analysis": analysis, "reason": "Because."}
    return {
        "submit": (workflow.submit, {"version": version}),
        "request_check": (workflow.submit, {"version": version, "checker": spare}),
        "change_checker": (workflow.change_checker, seen | {"checker": spare}),
        "pass_check": (workflow.pass_check, seen),
        "fail_check": (workflow.fail_check, seen | {"findings": ["One."]}),
        "vote": (board.vote, bound | {"choice": "abstain"}),
        "return": (workflow.return_analysis, seen | {"findings": ["One."]}),
        "decide": (board.decide, bound | {"action": "nprm"}),
        "withdraw": (workflow.withdraw, because),
        "reopen": (workflow.reopen, because),
        "reassign": (workflow.reassign, because | {"owner": spare}),
        "comment": (comments.add_comment, {"version": version, "target": "part2:dah", "text": "?"}),
    }


def outcomes(analysis, people):
    """The state that each act leads to for each person who gets it through."""
    tried = acts(analysis)
    found, events = {}, AuditEvent.objects.count()
    for act, (service, arguments) in tried.items():
        for user in people:
            try:
                with transaction.atomic():
                    service(actor=user, **arguments)
                    found[act, user.username] = Analysis.objects.get(pk=analysis.pk).state
                    assert AuditEvent.objects.count() == events + 1
                    transaction.set_rollback(True)
            except PermissionDenied:
                pass
            except Refused:
                assert user.is_faa, "an outsider must learn nothing of the state"
    return found


@pytest.fixture
def people(ase, ase2, carb1, chair, dah, admin_account):
    closed = make_user("closed", Role.CHAIR)
    closed.is_active = False
    closed.save()
    return [ase, ase2, review.person("ase3"), carb1, chair, dah, admin_account, closed]


@pytest.mark.parametrize("state", REACH)
def test_only_what_the_table_lists_is_allowed(state, ase, people):
    analysis = analysis_of(ase)
    promoted = make_user("promoted", Role.ASE)
    resave(promoted, analysis, title="Second version")
    promoted.role = Role.CHAIR
    promoted.save()
    REACH[state](analysis)
    everyone = [*people, promoted]
    expected = {
        (act, name): after for before, act, after, *who in ROWS if before == state for name in who
    }

    assert outcomes(analysis, everyone) == expected
    case = rules.Case(analysis)
    offered = {(a, u.username) for a in rules.RULES for u in everyone if rules.allows(u, case, a)}
    # The chair can also answer any finding of an upgrade, and concur in any action's shorter time.
    assert offered == expected.keys() | {("recheck", "chair"), ("concur", "chair")}


def test_a_dah_draft_never_enters_review(dah, people):
    assert outcomes(analysis_of(dah), people) == {}
