"""What has been counted in service, and how that differs between two versions."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from analyses.engine.results import in_full
from analyses.models import Version
from analyses.record import dotted_paths, rosters
from analyses.record.dotted_paths import Document
from analyses.worksheet import labels
from fleets.record.snapshots import finding_records
from taram_site.wording import first_few

_NAMED_SERIALS = 8
_OWNER = re.compile(r"(subfleets|(simulation\.)?subpopulations)\.\d+")
# The inputs that are counts, by the end of their path. A row without a `count` stands for one.
_NOUNS = {
    r"(frequency|mtbf|experience)\.events": "event",
    r"mtbf\.exposure_cycles|experience\.part_cycles": "part cycle",
    r"airplanes_now": "airplane",
    r"^observed_outcomes": "observed unsafe outcome",
    r"^event_levels\.\d+": "past event",
    r"calibration\.failures\.\d+\.date|removed_parts\.\d+\.failed": "failure",
    r"calibration\.cracks\.\d+\.date": "crack",
    r"\.parts\.\d+\.cycles|mtbf\.parts": "suspect part",
    r"frequency\.exposure": "",
}
_ANY_COUNT = re.compile(f"({'|'.join(_NOUNS)})$")
_NO_JUDGMENT = re.compile(r"(^|\.)(title|condition|recommendation|name|airplanes|show_studies)$")
_EXPOSURE = {"hours": "flight hour", "cycles": "flight", "days": "airplane day"}


class Counted(NamedTuple):
    """`place` names a sub-fleet or sub-population, where there are several."""

    place: str
    noun: str


def count_of(number: float, noun: str) -> str:
    return f"{in_full(number)} {noun}{'' if number == 1 else 's'}"


def counted(document: Document, sources: dict[str, rosters.Source]) -> dict[Counted, float]:
    found: Counter[Counted] = Counter()
    for path, source in sources.items():
        place, findings = place_of(document, path), source.findings
        if findings or document["method"] == "wear_out":
            cracked, inspected = (findings.cracked, findings.count) if findings else (0, 0)
            found[Counted(place, "crack")] += cracked
            found[Counted(place, "clean inspection")] += inspected - cracked
        found[Counted(place, "listed airplane")] += source.snapshot.count
    for path, value in dotted_paths.leaves(document):
        if value is False or not _ANY_COUNT.search(path):
            continue
        noun = next(noun for end, noun in _NOUNS.items() if re.search(f"({end})$", path))
        row, _, key = path.rpartition(".")
        if key in ("date", "failed", "cycles") or key.isdecimal():
            value = 1 if key.isdecimal() else dotted_paths.get(document, row).get("count", 1)
        noun = noun or _EXPOSURE.get(dotted_paths.get(document, f"{row}.unit"), "unit")
        found[Counted(place_of(document, path), noun)] += value
    return dict(found)


def place_of(document: Document, path: str) -> str:
    owner = _OWNER.match(path)
    if not owner or len(dotted_paths.get(document, owner[1])) < 2:
        return ""
    return str(dotted_paths.get(document, f"{owner[0]}.name") or owner[0])


def changes(before: Version, after: Version) -> list[str]:
    """A sentence for each, such as "4 cracks, now 6"."""
    lists = [rosters.sources(version.document) for version in (before, after)]
    old, new = counted(before.document, lists[0]), counted(after.document, lists[1])
    found = []
    for key in old | new:
        if key not in old:
            found.append((key.place, f"Newly given: {count_of(new[key], key.noun)}"))
        elif old[key] != new.get(key):
            now = in_full(new[key], 6) if key in new else "not given"
            found.append((key.place, f"{count_of(old[key], key.noun)}, now {now}"))
    earlier = {source.snapshot.fleet_id: source for source in lists[0].values()}
    for path, source in lists[1].items():
        was = earlier.get(source.snapshot.fleet_id) or lists[0].get(path)
        if was and was.hashes != source.hashes:
            found += [(place_of(after.document, path), text) for text in _in_a_list(was, source)]
    return [f"{place}: " * bool(place) + f"{text}." for place, text in found]


def other_changes(before: Version, after: Version) -> list[labels.Change]:
    """The inputs that differ and are neither data nor wording: the analyst's judgments."""
    return [
        each
        for each in labels.changes(before.document, after.document)
        if not (_ANY_COUNT.search(each.path) or _NO_JUDGMENT.search(each.path))
    ]


def _in_a_list(before: rosters.Source, after: rosters.Source) -> Iterator[str]:
    """Counts alone would hide a crack that is dropped while another is added."""
    old, new = (finding_records(s.findings.pk) if s.findings else {} for s in (before, after))
    was, now = (
        {k for k, row in side.items() if row["finding"] == "cracked"} for side in (old, new)
    )
    altered = {k for k in old.keys() & new.keys() if old[k] != new[k]} - (was ^ now)
    for words, serials in (
        ("Newly cracked", now - was),
        ("No longer counted as cracked", was - now),
        ("Another age or growth at the finding", altered),
    ):
        if serials:
            yield f"{words}: {first_few(sorted(serials), _NAMED_SERIALS)}"
    if before.hashes[0] != after.hashes[0]:
        yield f"The airplanes were listed in {before.snapshot}, and now in {after.snapshot}"
