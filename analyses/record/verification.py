"""What `taram verify` checks in analyses, beyond the audit chain."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from django.db.models import F, Max

from analyses.engine import ENGINE_VERSION, InputError, compute
from analyses.models import Analysis, Version
from analyses.record import dotted_paths, evaluating, rosters
from analyses.record.versions import input_hash, result_hash

TOLERANCE = 1e-9
# These hold wording and layout, which may improve without any number changing.
PRESENTATION = ("trace", "warnings", "variables", "label", "note", "paragraph")


def check(recompute: bool) -> Iterator[str]:
    """Each fault found, naming its place."""
    behind = Analysis.objects.annotate(last=Max("versions__number"))
    for pk in behind.exclude(head__number=F("last"), head__analysis=F("pk")).values_list(
        "pk", flat=True
    ):
        yield f"Analysis {pk}: it does not point to its latest version."
    for version in Version.objects.select_related("result").iterator(chunk_size=200):
        place = f"Analysis {version.analysis_id}, version {version.number}"
        try:
            faults = [*_hash_faults(version), *(_differences(version) if recompute else ())]
        except InputError as error:
            faults = [f"it can no longer be read. {error}"]
        yield from (f"{place}: {fault}" for fault in faults)


def _hash_faults(version: Version) -> Iterator[str]:
    if input_hash(version, rosters.sources(version.document)) != version.input_hash:
        yield "its inputs do not match its hash."
    if version.results is not None:
        result = version.result
        if result_hash(version, result.engine_version, result.values) != result.hash:
            yield "its results do not match its hash."


def _differences(version: Version) -> Iterator[str]:
    if version.results is None:
        return
    today = compute(evaluating.model_of(version.document))
    if changed := list(_changes(version.results, today, "")):
        engines = f"engine {ENGINE_VERSION} differs from engine {version.result.engine_version}"
        yield f"{engines} in {len(changed)} values: {'; '.join(changed[:5])}."


def _changes(then: Any, now: Any, path: str) -> Iterator[str]:
    """Stored values that are not today's. A result that the engine has gained is no change."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key in sorted(then.keys() - set(PRESENTATION)):
            yield from _changes(then[key], now.get(key), dotted_paths.join(path, key))
    elif isinstance(then, list) and isinstance(now, list | tuple):
        for index, (one, other) in enumerate(zip_longest(then, now[: len(then)])):
            yield from _changes(one, other, dotted_paths.join(path, index))
    elif _differs(path, then, now):
        yield f"{path} was {then} and is now {now}"


def _differs(path: str, then: Any, now: Any) -> bool:
    if isinstance(then, str):
        return path.endswith(("basis", "side")) and then != now
    if isinstance(then, int | float) and isinstance(now, int | float):
        return not math.isclose(then, now, rel_tol=TOLERANCE)
    return then != now
