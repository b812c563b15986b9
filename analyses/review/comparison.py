"""Two versions side by side: inputs, Part 2 word by word, and results."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from analyses.engine.results import Verdict, figure
from analyses.models import Version
from analyses.record import part2
from analyses.review import service_data
from analyses.review.comments import input_label
from analyses.worksheet import labels

# Runs of text, each marked True where the other side lacks it.
Marked = list[tuple[str, bool]]


@dataclass(frozen=True)
class Difference:
    label: str
    before: Marked
    after: Marked

    @classmethod
    def of(cls, label: str, before: str, after: str) -> "Difference":
        return cls(label, *mark_words(before, after))


@dataclass(frozen=True)
class RiskPair:
    label: str
    before: Verdict | None
    after: Verdict | None

    @property
    def change(self) -> str:
        """Empty for none. In percent, a change too small for three figures still shows."""
        old, new = self.before, self.after
        if not old or not new or old["value"] is None or new["value"] is None:
            return ""
        if old["unit"] != new["unit"]:
            return "Other unit"
        if old["value"] == new["value"]:
            return ""
        sign = "+" if new["value"] > old["value"] else "−"
        gap = abs(new["value"] - old["value"])
        # A share of the priority rating, which is a logarithm, would mean nothing.
        if gap >= 1e9 * abs(old["value"]) or old.get("key") == "priority_rating":
            return f"{sign}{figure(gap)}"
        return f"{sign}{figure(100 * gap / abs(old['value']))}%"


def mark_words(before: str, after: str) -> tuple[Marked, Marked]:
    old, new = (re.findall(r"\S+\s*", text) for text in (before, after))
    matcher = SequenceMatcher(None, [w.strip() for w in old], [w.strip() for w in new])
    runs = matcher.get_opcodes()
    return (
        [("".join(old[i:j]), tag != "equal") for tag, i, j, _, _ in runs if i < j],
        [("".join(new[i:j]), tag != "equal") for tag, _, _, i, j in runs if i < j],
    )


def compare(before: Version, after: Version) -> dict[str, Any]:
    changes = labels.changes(before.document, after.document)
    changed = {change.path for change in changes}
    old, new = labels.entries(before.document), labels.entries(after.document)
    names = {entry.path: input_label(entry) for entry in (*old, *new)}
    return {
        "before": before,
        "after": after,
        "inputs": _setting(before, after)
        + [Difference.of(names[change.path], change.before, change.after) for change in changes],
        "same_inputs": [(names[e.path], e.text) for e in new if e.path not in changed],
        "part2": _part2(before, after),
        "data": service_data.changes(before, after),
        "risks": _risks(before, after),
    }


def _setting(before: Version, after: Version) -> list[Difference]:
    """What can move a result or its meaning without being on the worksheet."""

    def facts(version: Version) -> dict[str, str]:
        guidelines = version.document["guidelines"]
        return {
            "Method": version.analysis.get_method_display(),
            "Affected models": version.subject["models"],
            "Source of the condition": "{source} {reference}".format(**version.subject).strip(),
            "Guidelines": f"{guidelines['name']}, effective {guidelines['effective']}",
            "Engine version": version.result.engine_version if version.results else "",
        }

    old, new = facts(before), facts(after)
    return [Difference.of(name, old[name], new[name]) for name in old if old[name] != new[name]]


def _part2(before: Version, after: Version) -> list[Difference]:
    rows = {row.key: row for v in (after, before) for row in part2.ROWS[v.document["method"]]}
    said = [part2.entries(version.document) for version in (before, after)]
    found = []
    for key, row in rows.items():
        old, new = (side[key].text if key in side else {} for side in said)
        for column in part2.COLUMNS:
            was, now = old.get(column, ""), new.get(column, "")
            if was != now:
                found.append(Difference.of(f"{row.label}: {column}", was, now))
    was, now = (
        "\n".join(
            f"{each.title} (SHA-256 {each.file})"
            for each in part2.shared_sources(version.document)
            if each.file
        )
        for version in (before, after)
    )
    if was != now:
        found.append(Difference.of("Attached files", was, now))
    return found


def _risks(before: Version, after: Version) -> list[RiskPair]:
    old, new = (
        {verdict["key"]: verdict for verdict in version.verdicts} for version in (before, after)
    )
    return [RiskPair(v["label"], old.get(key), new.get(key)) for key, v in (old | new).items()]
