"""What differs between two lists of airplanes, or two sets of findings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from fleets.record.snapshots import Record

AGES = ("hours", "cycles")


@dataclass(frozen=True, slots=True)
class Change:
    serial: str
    before: Record | None
    after: Record | None

    @property
    def values(self) -> list[tuple[str, Any, Any]]:
        """Each key that differs, with its value before and after."""
        before, after = self.before or {}, self.after or {}
        keys = [key for key in before | after if key != "serial"]
        return [(k, before.get(k), after.get(k)) for k in keys if before.get(k) != after.get(k)]

    @property
    def changes_age(self) -> bool:
        listed_in_both = bool(self.before and self.after)
        return listed_in_both and any(key in (*AGES, "delivered") for key, _, _ in self.values)

    @property
    def kind(self) -> str:
        """One of `KINDS`."""
        before, after = self.before or {}, self.after or {}
        was, now = before.get("finding") == "cracked", after.get("finding") == "cracked"
        if was != now:
            return "New crack" if now else "Crack removed"
        if not before or not after:
            return "Added" if after else "Removed"
        ages = [(before.get(key), after.get(key)) for key in AGES]
        if any(old is not None and new is not None and new < old for old, new in ages):
            return "Younger"
        if bool(before.get("retired")) != bool(after.get("retired")):
            return "Retired" if after.get("retired") else "Back in service"
        return "Flown" if all(key in AGES for key, _, _ in self.values) else "Changed"


#: In the order of how much each deserves a look.
KINDS = (
    "Crack removed", "New crack", "Younger", "Removed", "Back in service",
    "Added", "Retired", "Changed", "Flown",
)  # fmt: skip


def by_serial(airplanes: Iterable[Record]) -> dict[str, Record]:
    return {row["serial"]: row for row in airplanes}


def changes(before: Mapping[str, Record], after: Mapping[str, Record]) -> dict[str, list[Change]]:
    """The airplanes that differ, under each of `KINDS` that has any."""
    found: dict[str, list[Change]] = {kind: [] for kind in KINDS}
    for serial in {**before, **after}:
        if before.get(serial) != after.get(serial):
            change = Change(serial, before.get(serial), after.get(serial))
            found[change.kind].append(change)
    return {kind: group for kind, group in found.items() if group}
