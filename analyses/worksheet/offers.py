"""Putting the values that a notice offers into the typing."""

import copy
from typing import Any

from analyses.engine.results import Offer
from analyses.record import dotted_paths
from analyses.record.dotted_paths import Document
from analyses.worksheet.form_data import Typed, from_document
from analyses.worksheet.layout import Layout
from analyses.worksheet.reading import with_cases


def with_offer(layout: Layout, typed: Typed, document: Document, offer: Offer) -> Typed:
    """`document` is what was typed. Only the texts that the offer changes are written anew."""
    changed = copy.deepcopy(document)
    for path, value in offer["values"].items():
        dotted_paths.put(changed, path, _rounded(value))
    before = from_document(layout, document)
    after = from_document(layout, dotted_paths.without_nulls(changed))

    def is_offered(name: str) -> bool:
        return any(dotted_paths.is_within(name, path) for path in offer["values"])

    typed = with_cases(layout, typed)  # The offer may replace the text that gave them.
    kept = {name: text for name, text in typed.items() if name in after or name not in before}
    return kept | {
        name: text for name, text in after.items() if text != before.get(name) or is_offered(name)
    }


def _rounded(value: Any) -> Any:
    """Six figures, or the whole part where that has more."""
    if not isinstance(value, float):
        return value
    return round(value, 0) if abs(value) >= 1e6 else float(f"{value:.6g}")
