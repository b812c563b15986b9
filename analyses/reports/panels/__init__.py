"""Blocks of results that a version's pages and its PDF both show, from the same templates.

Each module of this package has an `ORDER` and a `panels(version, results)` that yields those of its
panels that apply. A panel reads stored results; it does not compute risk.
"""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any, Literal

from django.template.loader import render_to_string

from analyses.models import Version

Tab = Literal["record", "studies", "life"]


@dataclass(frozen=True)
class Panel:
    """Drawn by `templates/panels/KEY.html`. `context` is called only if the panel is shown."""

    key: str
    title: str
    tab: Tab
    context: Callable[[], dict[str, Any]]
    paragraph: str = ""

    @cached_property
    def html(self) -> str:
        return render_to_string(f"panels/{self.key}.html", self.context())


def panels_of(version: Version) -> list[Panel]:
    if version.results is None:
        return []
    modules = [
        import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    ]
    return [
        panel
        for module in sorted(modules, key=lambda module: module.ORDER)
        for panel in module.panels(version, version.results)
    ]
