"""Storing an import, saving and printing, for a tenth of the largest fleet and for all of it."""

import gc
import time

from fleets.importing import MAX_AIRPLANES, write_csv
from tests.benchmarks import store
from tests.benchmarks.bench_wear_out import document, peak_memory, records

SMALL, LARGE = MAX_AIRPLANES // 10, MAX_AIRPLANES


def steps(size):
    """Each step on a new fleet and version, so that none finds its answer in a cache."""
    from analyses.record import rosters
    from analyses.record.versions import create_analysis
    from analyses.reports.pdf import pdf_for
    from fleets.record import intake, snapshots
    from tests.support.fleets import condition_of, table
    from tests.support.review import person

    ase, airplanes = person("ase"), records(size)
    text = write_csv([list(airplanes[0]), *(row.values() for row in airplanes)]).decode("utf-8-sig")
    condition, fleet = condition_of(ase), snapshots.create_fleet(actor=ase, name="Large")
    yield (
        "Upload to stored snapshot",
        lambda: intake.import_files(
            actor=ase, fleet=fleet, files=[table(text)], condition_id=condition.pk
        ),
    )
    file = document(rosters.latest_source(snapshots.lists_of(fleet)[0], condition.pk).reference)
    yield (
        "First save of a version",
        lambda: create_analysis(actor=ase, document=file, condition=condition),
    )
    version = condition.analyses.get().latest
    yield "PDF", lambda: pdf_for(ase, version)


def seconds(step):
    gc.collect()
    start = time.perf_counter()
    step()
    return time.perf_counter() - start


def run():
    rows = []
    with store.running():
        for _, step in steps(100):
            step()  # Imports and fonts load here.
        for what, unit, measure in (
            ("time", "s", seconds),
            ("memory", "MB", lambda step: peak_memory(step) / 2**20),
        ):
            small, large = (
                {name: measure(step) for name, step in steps(n)} for n in (SMALL, LARGE)
            )
            rows += [
                (
                    f"{name}, {LARGE:,} airplanes against {SMALL:,}: {what}",
                    f"{large[name] / small[name]:.1f} times "
                    f"({small[name]:.3g} to {large[name]:.3g} {unit})",
                )
                for name in small
            ]
    return rows
