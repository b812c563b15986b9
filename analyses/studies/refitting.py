"""A version's analysis file with another of its stored fits in the worksheet's place."""

import copy

from analyses.engine import variable_inputs
from analyses.engine.wear_out_methods.other_fits import FIT_KEYS
from analyses.models import Version
from analyses.record.dotted_paths import Document


def with_fit(version: Version, key: str) -> tuple[Document, str] | None:
    """The file, and a message that says what changed. None if the version has no such fit."""
    fits = version.life_data["other_fits"] if version.life_data else None
    row = next((row for row in fits["rows"] if row["key"] == key), None) if fits else None
    if row is None:
        return None
    document = copy.deepcopy(version.document)
    kept = {name: value for name, value in document["life"].items() if name not in FIT_KEYS}
    document["life"] = kept | row["chosen"]
    message = f"{row['label']} is filled in and not saved yet."
    if dropped := _drop_stale_ranges(document):
        message += f" Ranges on what it no longer takes as an input are left out: {dropped}."
    return document, message


def _drop_stale_ranges(document: Document) -> str:
    """A sensitivity or uncertainty row on a parameter that is gone would refuse the save."""
    inputs = {None, *dict(variable_inputs(document))}
    dropped: set[str] = set()
    for rows in (
        document.get("sensitivity", []),
        document.get("uncertainty", {}).get("inputs", []),
    ):
        for row in list(rows):
            if stale := {row.get("input"), row.get("second_input")} - inputs:
                rows.remove(row)
                dropped |= stale
    return ", ".join(sorted(path.removeprefix("life.") for path in dropped))
