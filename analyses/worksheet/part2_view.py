"""Part 2 as it stands on the screen: what each blank cell takes, and which rows are in doubt."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.utils.text import Truncator

from analyses.models import Analysis
from analyses.record import enclosures, fleet_reuse, part2, provenance
from analyses.record.dotted_paths import Document
from analyses.worksheet.form_data import PART2_FIELDS, Typed
from analyses.worksheet.layout import Field
from analyses.worksheet.values import SEPARATOR
from taram_site.accounts.models import Organization, User

View = dict[str, Any]
SHOWN_CHARACTERS = 70
_DAH_PROMPTS = {"assumptions": "What the DAH did or supplied, or that it took no part"}


@dataclass
class Part2View:
    user: User
    analysis: Analysis
    document: Document
    typed: Typed

    @cached_property
    def confirmed(self) -> list[str]:
        return self.typed.get("confirmed", "").split(SEPARATOR)

    @cached_property
    def entries(self) -> dict[str, part2.Entry]:
        """As a save would leave them."""
        latest = self.analysis.latest
        flagged = part2.flagged_after(
            latest.document, self.document, flagged=latest.flagged, confirmed=self.confirmed
        )
        return part2.entries(part2.with_own_rows(self.document), flagged)

    @property
    def gaps(self) -> list[tuple[part2.Row, list[str]]]:
        """Without what a row will take from another once that is written."""
        found = []
        for entry in self.entries.values():
            leader = self._leader(entry)
            coming = set(leader.lacks if leader and not self._leader(leader) else ())
            if lacks := [
                column
                for column in entry.lacks
                if column not in coming or (column == "source" and entry.row.own_source)
            ]:
                found.append((entry.row, lacks))
        return found

    @property
    def stale(self) -> list[part2.Row]:
        return [each.row for each in self.entries.values() if self._asks(each)]

    @cached_property
    def states(self) -> dict[str, View]:
        """What part2.js keeps up to date as the engineer types."""
        return {
            key: {
                "stale": self._asks(each),
                "note": self._note(each),
                "takes": self._takes(each),
                "idle": self._is_idle(each),
            }
            for key, each in self.entries.items()
        }

    def row(self, key: str) -> View:
        return {
            "note": self.states[key]["note"],
            "idle": self.states[key]["idle"],
            "confirmed": key in self.confirmed,
            "offers_fleet": key == "utilization" and self._may_keep_fleet(),
            "keeps_fleet": bool(self.typed.get("keep_fleets")),
        }

    def fields(self, key: str) -> list[Field]:
        """With what each blank cell would take as its grey text."""
        *cells, same_as = PART2_FIELDS
        others = {name: each.row.label for name, each in self.entries.items() if name != key}
        takes = self.states[key]["takes"]
        return [*(replace(f, blank=takes[f.key]) for f in cells), replace(same_as, choices=others)]

    def file(self, sha256: str) -> View:
        return {
            "file": self._files.get(sha256),
            "holders": self._holders,
            "asks_holder": self.user.is_faa,
            "analysis": self.analysis.pk,
            "most_bytes": enclosures.MAX_BYTES,
        }

    @cached_property
    def _files(self) -> dict[str, Any]:
        return {each.sha256: each for each in enclosures.cited(self.user, self.document)}

    @cached_property
    def _holders(self) -> list[Organization]:
        return list(Organization.objects.order_by("name")) if self.user.is_faa else []

    def _may_keep_fleet(self) -> bool:
        """Offered from the start, since the figures are typed after the page is drawn."""
        if self.typed.get("subfleets.0._form") != "summary":
            return False
        traced = provenance.of(self.analysis.latest).sources
        is_from_none = not any(kind == provenance.FLEET for kind, _ in traced)
        return is_from_none or bool(fleet_reuse.typed_fleets(self.document, traced))

    def _leader(self, entry: part2.Entry) -> part2.Entry | None:
        return self.entries.get(self._written[entry.row.key].get("same_as", ""))

    @cached_property
    def _written(self) -> dict[str, dict[str, str]]:
        return {key: part2.written_in(self.document, key) for key in self.entries}

    def _is_idle(self, entry: part2.Entry) -> bool:
        """The row of a rare input stays out of sight until that input is given."""
        is_written = bool(self._written[entry.row.key])
        return entry.row.optional and not (entry.applies or is_written)

    def _asks(self, entry: part2.Entry) -> bool:
        """One tick answers for a row and those that take its rationale."""
        giver = entry.assumptions_from
        return entry.stale and not (giver and self.entries[giver.key].stale)

    def _note(self, entry: part2.Entry) -> str:
        confidence = part2.CONFIDENCE.get(entry.confidence, "").lower()
        if entry.row.computed:
            if entry.confidence_from:
                return f"Fills itself. Confidence {confidence}, the lowest of its inputs."
            return "Fills itself." + f" Confidence {confidence}." * bool(confidence)
        if leader := self._leader(entry):
            needs = " Needs a source." * ("source" in entry.lacks and entry.row.own_source)
            is_whole = len(self._written[entry.row.key].keys() - {"source"}) == 1
            return f"{'As' if is_whole else 'Blank cells as'} in “{leader.row.label}”.{needs}"
        led = [
            self.entries[key].row.label
            for key, written in self._written.items()
            if written.get("same_as") == entry.row.key
        ]
        return f"Also for: {'; '.join(led)}" if led else ""

    def _takes(self, entry: part2.Entry) -> dict[str, str]:
        """The grey text of each blank cell."""
        written = self._written[entry.row.key]
        takes = dict(_DAH_PROMPTS if entry.row.key == "dah" else {})
        for column, text in entry.text.items():
            if column not in written:
                shown = part2.CONFIDENCE.get(text, "") if column == "confidence" else text
                line = "; ".join(shown.splitlines())
                is_short = len(line) <= SHOWN_CHARACTERS
                takes[column] = line if is_short else Truncator(line).chars(SHOWN_CHARACTERS)
        if "confidence" in takes:
            takes["confidence"] = f"({takes['confidence']})"
        return {"source": "", "assumptions": "", "confidence": "Choose…"} | takes
