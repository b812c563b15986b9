"""Errands in real processes."""

import os

import pytest

from taram_site.accounts.models import Organization
from taram_site.jobs import errands
from taram_site.jobs.lanes import Lanes
from taram_site.jobs.services import cancel_job
from tests.support.errand import errand
from tests.support.installation import wait_for


@pytest.fixture
def lanes(transactional_db, settings):
    settings.ERRANDS_IN_SANDBOX, settings.JOB_SECONDS, settings.JOB_MEGABYTES = True, 1, 1500
    running = Lanes()
    running.start()
    yield running
    running.stop()


def fresh(job):
    job.refresh_from_db()
    return job


def output(owner, key, **payload):
    job = errands.order(errand(owner, key, **payload))
    wait_for(lambda: not fresh(job).is_open)
    return int(errands.output_of(job))


def is_gone(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


def test_a_process_is_used_again_until_a_limit_ends_it_and_nothing_is_kept(lanes, ase):
    assert output(ase, "a") == output(ase, "b") != os.getpid()
    with pytest.raises(errands.Failed, match="limit of 1 seconds") as failure:
        output(ase, "spins", spin=True, write="Half done")
    assert failure.value.status == 422
    with pytest.raises(errands.Failed, match="limit of 1 seconds"):
        errands.order(errand(ase, "spins"))  # A reload does not start it again.
    with pytest.raises(errands.Failed, match="limit of 1,500 MB"):
        output(ase, "hoards", bytes=2**31, write="Half done")
    assert not Organization.objects.exists()


def test_a_long_errand_holds_up_nobody_and_ends_when_it_is_cancelled_or_its_worker_stops(
    lanes, ase, ase2, admin_account, tmp_path, settings
):
    settings.JOB_SECONDS = 60  # The clock must not end it first.
    long = errands.order(errand(ase, "long", gate=str(tmp_path), write="Half done"))
    pid = int(wait_for(lambda: fresh(long).stage).split()[-1])
    assert output(ase2, "short") != pid
    cancel_job(long, actor=admin_account)
    wait_for(lambda: is_gone(pid))

    again = errands.order(errand(ase, "long", gate=str(tmp_path), write="Half done"))
    pid = int(wait_for(lambda: fresh(again).stage).split()[-1])
    lanes.stop()
    assert (fresh(again).state, is_gone(pid), Organization.objects.count()) == ("queued", True, 0)
