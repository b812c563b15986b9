"""The fate that the user gave an airplane's row, kept by its serial for the fleet's next file."""

from collections import Counter
from dataclasses import replace
from typing import Any

from fleets.importing import hints
from fleets.importing.cells import shown_text, text_of
from fleets.importing.headings import AGES
from fleets.importing.options import AIRPLANE_FATES, Options
from fleets.importing.reading import Reading, row_key
from fleets.importing.table import Table


def with_fates(table: Table, mapped: dict[str, str], options: Options, reading: Reading) -> Options:
    """Learns the fates given, and adds those remembered. A changed row is not left out unasked."""
    if not options.rows and not any(matter.startswith("fate:") for matter in reading.memory):
        return options
    names = [shown_text(cell).casefold() for cell in table.column(mapped["serial"])]
    ages = {table.headers.index(header) for field, header in mapped.items() if field in AGES}
    counts, fates = Counter(names), dict[str, Any](options.rows)
    for name, number, row in zip(names, table.numbers, table.rows, strict=True):
        key, matter = row_key(number), f"fate:{name}"
        fate = fates.get(key) or reading.memory.get(matter, {}).get("value")
        alone = name and counts[name] == 1 and len(row) - row.count("") > 1
        if fate not in (*AIRPLANE_FATES, "skip") or not alone:
            continue
        if fate == "keep" and key not in fates:
            continue  # `Rows.ask` remembers it for a row that is in doubt
        texts = (hints.undated(text_of(cell)) for at, cell in enumerate(row) if at not in ages)
        choices = {"keep": "An airplane", "skip": "Leave it out"}
        if answer := reading.ask(
            f"rows.{key}",
            f"Serial {name.upper()} was left out before, and its row has changed. What is it now?",
            choices if fate == "skip" else {fate: fate},
            given=fates.get(key),
            matter=matter,
            seen=texts if fate == "skip" else (),
        ):
            fates[key] = answer
    return replace(options, rows=fates)
