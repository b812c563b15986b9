"""The layout of each method's worksheet."""

from analyses.models import Method
from analyses.worksheet import caam, taram
from analyses.worksheet.justifications import with_sources
from analyses.worksheet.layout import Layout

_LAYOUTS: dict[str, Layout] = {
    Method.CONSTANT_RATE: taram.CONSTANT_RATE,
    Method.WEAR_OUT: taram.WEAR_OUT,
    Method.CAAM: caam.LAYOUT,
}


_LAYOUTS = {method: with_sources(layout, method) for method, layout in _LAYOUTS.items()}


def layout_for(method: str) -> Layout:
    return _LAYOUTS[method]
