"""Charts and PDFs take seconds, and many tests ask for the same ones. Each is drawn once."""

import functools
import inspect
import pkgutil
import sys
from contextlib import contextmanager
from importlib import import_module
from unittest import mock

from django.template.loader import render_to_string

from analyses.reports import charts
from analyses.reports.printing import Press


def _once(draw, shelf):
    @functools.wraps(draw)
    def kept(*arguments, **options):
        given = (draw.__module__, draw.__name__, arguments, options)
        return shelf.kept(given, lambda: draw(*arguments, **options))

    return kept


def draw_each_chart_once(shelf):
    """For the rest of this process, wherever a chart is imported."""
    kept = {}
    for found in pkgutil.iter_modules(charts.__path__, f"{charts.__name__}."):
        for name, draw in inspect.getmembers(import_module(found.name), inspect.isfunction):
            if name.endswith("_chart") or name == "probability_plot":
                kept[draw] = _once(draw, shelf)
    for module in [each for name, each in sys.modules.items() if name.startswith("analyses.")]:
        for name, value in list(vars(module).items()):
            if inspect.isfunction(value) and value in kept:
                setattr(module, name, kept[value])


@contextmanager
def printing_each_worksheet_once(shelf):
    """Papers whose HTML differs only in the time of printing share one PDF."""
    lay_out = Press.lay_out

    class Kept:
        def __init__(self, press, template, context, *css, **options):
            self.given = (render_to_string(template, context | {"printed_at": None}), css)
            self.laid_out = functools.cache(
                lambda: lay_out(press, template, context, *css, **options)
            )

        @property
        def pages(self):
            return range(shelf.kept(("pages", self.given), lambda: len(self.laid_out().pages)))

        def write_pdf(self, **more):
            return shelf.kept(self.given, lambda: self.laid_out().write_pdf(**more))

    def kept(*arguments, **options):
        return Kept(*arguments, **options)

    with mock.patch.object(Press, "lay_out", kept):
        yield
