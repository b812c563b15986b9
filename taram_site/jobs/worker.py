"""The worker process. It outlives a database restart, and takes over from workers that died."""

import asyncio
import logging
import signal
from contextlib import suppress
from datetime import timedelta

import psycopg
from django.db import connections
from django.db.models.functions import Now
from procrastinate import jobs
from procrastinate.contrib.django import app
from procrastinate.contrib.django.django_connector import DjangoConnector
from procrastinate.contrib.django.models import ProcrastinateWorker
from procrastinate.contrib.django.utils import connector_params

from taram_site.jobs.lanes import Lanes
from taram_site.jobs.services import CHUNK_TASK, fail_job
from taram_site.jobs.tasks import MAX_RETRIES

logger = logging.getLogger(__name__)

_ROUND_SECONDS = 2
_STALLED_SECONDS = 30
_RESCUE_LOCK = 0x7A4A_0003


def count_workers() -> int:
    lately = Now() - timedelta(seconds=_STALLED_SECONDS)
    return ProcrastinateWorker.objects.filter(last_heartbeat__gt=lately).count()


async def work() -> None:
    """Run tasks one at a time, and errands beside them, until SIGTERM or SIGINT.

    The task in hand is finished. Errands in hand go back to the queue.
    """
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    lanes = Lanes()
    lanes.start()
    while not stop.is_set():
        try:
            await _shift(stop)
        except Exception as error:
            logger.warning("The worker was interrupted (%s) and will start again", error)
        await _pause(stop)
    await asyncio.to_thread(lanes.stop)


async def _shift(stop: asyncio.Event) -> None:
    """Work for as long as one connection lasts.

    A restart of the database therefore always ends the shift. The worker signs off, and any task
    whose end it could not write down counts as stalled and runs again.
    """
    watch = await psycopg.AsyncConnection.connect(**connector_params("default"), autocommit=True)
    with app.replace_connector(DjangoConnector().get_worker_connector()):
        async with watch, app.open_async():
            worker = asyncio.create_task(
                app.run_worker_async(
                    install_signal_handlers=False,
                    delete_jobs="successful",
                    update_heartbeat_interval=_STALLED_SECONDS / 6,
                    stalled_worker_timeout=_STALLED_SECONDS,
                )
            )
            logger.info("The worker is ready")
            try:
                while not stop.is_set() and not worker.done():
                    await _rescue_stalled(watch)
                    await _pause(stop)
            finally:
                worker.cancel()
                with suppress(asyncio.CancelledError):
                    await worker


async def _rescue_stalled(watch: psycopg.AsyncConnection) -> None:
    async with watch.transaction():
        await watch.execute("SELECT pg_advisory_xact_lock(%s)", [_RESCUE_LOCK])
        queue = app.job_manager
        for task in await queue.get_stalled_jobs(seconds_since_heartbeat=_STALLED_SECONDS):
            logger.warning("Task %s lost its worker", task.id)
            if task.attempts < MAX_RETRIES:
                await queue.retry_job(task)
            else:
                await asyncio.to_thread(_give_up, task)
                await queue.finish_job(task, jobs.Status.FAILED, delete_job=False)


def _give_up(task: jobs.Job) -> None:
    match task.task_kwargs:
        case {"function": function, "arguments": {"job_id": int(job)}} if function == CHUNK_TASK:
            fail_job(job, "Its worker died on every try, perhaps for lack of memory.")
            connections.close_all()


async def _pause(stop: asyncio.Event) -> None:
    with suppress(TimeoutError):
        await asyncio.wait_for(stop.wait(), _ROUND_SECONDS)
