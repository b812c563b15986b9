"""Blocks of results that a version's pages and its PDF both show, from the same templates.

Each module of this package has an `ORDER` and a `panels(version, results)` that yields those of its
panels that apply. A panel reads stored results; it does not compute risk.
"""

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from importlib import import_module
from typing import Any, Literal, NamedTuple, TypeVar

from django.core.cache.backends.locmem import LocMemCache
from django.template.loader import render_to_string

from analyses.engine.document import ShownStudy
from analyses.models import Version
from analyses.record.cautions.notices import Notices
from analyses.record.cautions.of_version import notices_of

Tab = Literal["record", "studies", "life"]
Drawn = TypeVar("Drawn")

KEPT_PANELS = 300
# Private to the process, so new templates are never hidden by what old code drew.
_DRAWN = LocMemCache("panels", {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": KEPT_PANELS}})


class Picture(NamedTuple):
    """`image` is a data URI. The caption says in words what it shows, so it serves as alt text."""

    image: str
    caption: str


@dataclass(frozen=True)
class Panel:
    """Drawn by `templates/reports/panels/KEY.html`. `context` is called only if the panel is shown.

    What is drawn is kept by the version's hash. A panel that shows anything from outside its
    version sets `cached=False`. With `brief`, a panel offers a picture for the board's brief.

    A panel is of record unless it names a `study`, which the engineer must choose before the
    worksheet prints it. An `empty` one only says why it has nothing, and is never printed.
    """

    key: str
    title: str
    tab: Tab
    context: Callable[[], Mapping[str, Any]]
    paragraph: str = ""
    brief: Callable[[], Picture] | None = None
    cached: bool = True
    faa_only: bool = False
    version_hash: str = ""  # Set by `panels_of`, as are those after `empty`.
    study: ShownStudy | None = None
    empty: bool = False
    chosen: bool = True
    outline: bool = False
    notices: Callable[[], Notices | None] = lambda: None

    @property
    def on_page(self) -> bool:
        """The Studies tab keeps to what is chosen, and to the record's uncertainty and detail."""
        return self.chosen or self.tab != "studies" or self.study in ("uncertainty", "details")

    @cached_property
    def html(self) -> str:
        if self.outline and self.cached:
            return self.key
        template = f"reports/panels/{self.key}.html"
        return self._kept(
            "html",
            lambda: render_to_string(template, {"notices": self.notices(), **self.context()}),
        )

    @cached_property
    def picture(self) -> Picture | None:
        if self.outline and self.cached and self.brief:
            return Picture(self.key, "")
        return self._kept("picture", self.brief) if self.brief else None

    def _kept(self, kind: str, draw: Callable[[], Drawn]) -> Drawn:
        if not (self.cached and self.version_hash):
            return draw()
        key = f"{self.version_hash}/{self.key}/{kind}"
        if (drawn := _DRAWN.get(key)) is None:
            _DRAWN.set(key, drawn := draw())
        return drawn


def detail(key: str, title: str, context: Callable[[], Mapping[str, Any]], paragraph: str) -> Panel:
    """A panel of the Results tab that is printed once "Results in detail" is chosen."""
    return Panel(key, title, "record", context, paragraph, study="details")


def panels_of(version: Version, *, for_faa: bool = False, outline: bool = False) -> list[Panel]:
    """The panels that any reader of the version may see, and `for_faa` the FAA's own too.

    In an `outline`, a panel that depends on nothing but its version is only named.
    """
    if version.results is None:
        return []
    modules = [
        import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    ]
    notices = cache(lambda: notices_of(version))
    chosen = {None, *version.document.get("show_studies", ())}
    return [
        replace(
            panel,
            chosen=panel.study in chosen,
            version_hash=version.hash,
            outline=outline,
            notices=notices,
        )
        for module in sorted(modules, key=lambda module: module.ORDER)
        for panel in module.panels(version, version.results)
        if for_faa or not panel.faa_only
    ]
