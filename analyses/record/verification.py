"""What `taram verify` checks in analyses, beyond the audit chain."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from django.db.models import F, Max

from analyses.engine import ENGINE_VERSION, InputError, compute
from analyses.engine.results import Results, Verdict, figure
from analyses.models import Analysis, Version
from analyses.record import dotted_paths, evaluating, libraries_used, rosters, sampling_noise
from analyses.record.versions import input_hash, result_hash
from taram_site.audit.remarks import Remark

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
        yield from (type(fault)(f"{place}: {fault}") for fault in faults)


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
    model, stored = evaluating.model_of(version.document), version.result
    today = compute(model)
    if not (changed := list(_changes(stored.values, today, ""))):
        return
    then, now = map(libraries_used.in_words, (stored.libraries, libraries_used.VERSIONS))
    compared: Results = today
    # With the same engine and libraries, a seed gives the same draws.
    if (stored.engine_version, then) != (ENGINE_VERSION, now):
        replayed, figures = sampling_noise.with_stored_sample(model, stored.values, today)
        changed = [str(figure) for figure in figures if figure.differs]
        compared = today if changed else replayed
        changed += _changes(stored.values, replayed, "")
    if changed:
        engines = f"Engine {ENGINE_VERSION} differs from engine {stored.engine_version}"
        libraries = "" if then == now else f" It was computed with {then}, and now with {now}."
        changed.sort(key=lambda change: change.partition(" ")[0].count("."))
        listed = f"{len(changed)} values: {'; '.join(changed[:5])}"
        yield f"{_headlines(stored.values, compared)}{engines} in {listed}.{libraries}"
        return
    sides = {verdict["key"]: verdict["side"] for verdict in today["verdicts"]}
    turned = [each["label"] for each in version.verdicts if each["side"] != sides.get(each["key"])]
    yield Remark(
        f"it differs by sampling noise only. It was drawn with {then}, and now with {now}."
        + "".join(f" Noise alone takes this across its guideline: {label}." for label in turned)
    )


def _headlines(then: Results, now: Results) -> str:
    """The first few risk values that have changed, led by those on another side."""
    rows = {row["key"]: row for row in now["verdicts"]}
    pairs = [(old, rows[old["key"]]) for old in then["verdicts"] if old["key"] in rows]
    turned = [(old, new) for old, new in pairs if old["side"] != new["side"]]
    moved = [
        (old, new)
        for old, new in pairs
        if old["side"] == new["side"] and _differs("", old["value"], new["value"])
    ]
    return "".join(
        f"{old['label']} was {_told(old, new)} and is now {_told(new, old)}. "
        for old, new in (turned + moved)[: max(len(turned), 3)]
    )


def _told(row: Verdict, other: Verdict) -> str:
    if row["value"] is None:
        return "not given"
    side = f" ({row['side']})" if row["side"] else ""
    return f"{figure(row['value'], other['value'], digits=6)} {row['unit']}".strip() + side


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
