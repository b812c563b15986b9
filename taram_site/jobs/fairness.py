"""Sharing the workers' time equally among the people who have chunks waiting.

A waiting chunk's priority is its owner's clock, which runs down by the time that the owner's chunks
take while someone else waits. The queue takes the highest priority, so the next chunk is that of
whoever has had least. Someone who arrives starts level with the foremost, and so has neither
credit for idle time nor debt for time that nobody else wanted.
"""

import math

from django.db import connection, transaction

CHUNK_TASK = "taram_site.jobs.services.run_chunk"
#: Below e-mail and the other short tasks, which have 0.
_HIGHEST = -1
_TICKS_A_SECOND = 100
_CLOCK_LOCK = 0x7A4A_0011
_WAITING = """
    SELECT task.id, task.priority, job.owner_id = %(owner)s AS own
    FROM procrastinate_jobs task
    JOIN jobs_job job ON job.id::text = task.args #>> '{arguments,job_id}'
    WHERE task.status = 'todo' AND task.args ->> 'function' = %(function)s
      AND job.state IN ('queued', 'running')
"""


def priority_for(owner_id: int) -> int:
    """That of new chunks: the owner's clock, or else the foremost."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT coalesce(min(priority) FILTER (WHERE own), max(priority), {_HIGHEST})
                FROM ({_WAITING}) waiting""",
            {"owner": owner_id, "function": CHUNK_TASK},
        )
        return int(cursor.fetchone()[0])


@transaction.atomic
def charge(owner_id: int, seconds: float) -> None:
    ticks = max(math.ceil(seconds * _TICKS_A_SECOND), 1)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_CLOCK_LOCK])
        cursor.execute(
            f"""WITH waiting AS ({_WAITING})
                UPDATE procrastinate_jobs SET priority = priority - %(ticks)s
                WHERE id IN (SELECT id FROM waiting WHERE own)
                  AND EXISTS (SELECT FROM waiting WHERE NOT own)""",
            {"owner": owner_id, "function": CHUNK_TASK, "ticks": ticks},
        )
