"""Where the Python names of earlier releases are now. Imports and queued jobs both come here."""

import sys
from functools import cache, partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

# Each key is a dotted name as it was released. Its value is one of:
#   "package.module"       a moved module, or a moved package with all in it that has no key
#   "package.module:name"  a function, class or constant that left its module or was renamed
#   None                   removed, with all below it
MOVED: dict[str, str | None] = {
    "analyses.access": "analyses.record.access",
    "analyses.computing": "analyses.record.evaluating",
    "analyses.conditions": "analyses.record.conditions",
    "analyses.downloads": "analyses.reports.downloads",
    "analyses.engine.caam.direct.events_within": "analyses.engine.caam.forecasts:events_within",
    "analyses.engine.caam.direct.integrated": "analyses.engine.caam.forecasts:integrated",
    "analyses.engine.caam.direct.uncorrected_span": (
        "analyses.engine.caam.forecasts:uncorrected_span"
    ),
    "analyses.engine.caam.direct.worst_rate": "analyses.engine.caam.forecasts:worst_rate",
    "analyses.engine.caam.programs.Row": "analyses.record.dotted_paths:Document",
    "analyses.engine.methods": "analyses.engine.wear_out_methods",
    "analyses.engine.methods.comparison.Row": "analyses.record.dotted_paths:Document",
    "analyses.engine.methods.other_fits.Row": "analyses.record.dotted_paths:Document",
    "analyses.engine.taram.individual.REASONABLE_FLIGHTS": (
        "analyses.engine.taram.special:REASONABLE_FLIGHTS"
    ),
    "analyses.engine.taram.mtcp.Status": "analyses.engine.results.taram:MtcpStatus",
    "analyses.engine.taram.studies": "analyses.engine.taram.what_if",
    "analyses.engine.uncertainty.break_even.Row": "analyses.record.dotted_paths:Document",
    "analyses.engine.uncertainty.check": None,
    "analyses.engine.uncertainty.statistics.Row": "analyses.record.dotted_paths:Document",
    "analyses.engine.uncertainty.trials": "analyses.engine.uncertainty",
    "analyses.engine.uncertainty.trials.airplanes": None,
    "analyses.engine.uncertainty.trials.arrays": None,
    "analyses.engine.uncertainty.trials.fleets": None,
    "analyses.engine.uncertainty.trials.lives": None,
    "analyses.engine.uncertainty.trials.model.Judged": None,
    "analyses.engine.uncertainty.trials.mtcp": None,
    "analyses.engine.uncertainty.trials.outcomes": None,
    "analyses.engine.uncertainty.trials.sheet": None,
    "analyses.engine.uncertainty.trials.stand_ins.listed_airplanes": None,
    "analyses.monitoring.forms": "analyses.pages.monitoring.forms",
    "analyses.monitoring.page": "analyses.pages.monitoring.display",
    "analyses.monitoring.urls": "analyses.pages.monitoring.urls",
    "analyses.monitoring.views": "analyses.pages.monitoring.views",
    "analyses.part2": "analyses.record.part2",
    "analyses.paths": "analyses.record.dotted_paths",
    "analyses.reports.charts.methods": "analyses.reports.charts.wear_out_methods",
    "analyses.reports.charts.tornado.Row": "analyses.record.dotted_paths:Document",
    "analyses.reports.panels.methods": "analyses.reports.panels.wear_out_methods",
    "analyses.reports.spreadsheet.views": "analyses.pages.reports.spreadsheet",
    "analyses.reports.urls": "analyses.pages.reports.urls",
    "analyses.reports.views": "analyses.pages.reports.pdfs",
    "analyses.review.docket": "analyses.worklists.docket",
    "analyses.review.forms": "analyses.pages.review.forms",
    "analyses.review.forms.LONGEST_TEXT": "analyses.pages.forms:LONGEST_TEXT",
    "analyses.review.inbox": "analyses.worklists.inbox",
    "analyses.review.urls": "analyses.pages.review.urls",
    "analyses.review.views": "analyses.pages.review",
    "analyses.rosters": "analyses.record.rosters",
    "analyses.sharing": "analyses.record.sharing",
    "analyses.simulations.runs": "analyses.record.simulation_runs",
    "analyses.simulations.status": "analyses.pages.simulations.status",
    "analyses.simulations.views": "analyses.pages.simulations.views",
    "analyses.starting": "analyses.record.first_version",
    "analyses.studies.forms": "analyses.pages.studies.forms",
    "analyses.studies.tables": "analyses.pages.studies.tables",
    "analyses.studies.urls": "analyses.pages.studies.urls",
    "analyses.studies.views": "analyses.pages.studies",
    "analyses.verification": "analyses.record.verification",
    "analyses.versions": "analyses.record.versions",
    "analyses.views": "analyses.pages",
    "analyses.views.starting": "analyses.pages.new_analysis",
    "analyses.views.versions.ShareForm": "analyses.pages.sharing:ShareForm",
    "analyses.views.versions.share": "analyses.pages.sharing:share",
    "analyses.worksheet.caam.pieces.yes_or_no": "analyses.worksheet.common:yes_or_no",
    "analyses.worksheet.condition": "analyses.pages.condition_form",
    "analyses.worksheet.form_data.to_document": "analyses.worksheet.reading:to_document",
    "analyses.worksheet.libraries": "analyses.record.libraries",
    "analyses.worksheet.taram.studies": "analyses.worksheet.taram.what_if",
    "fleets.access": "fleets.record.access",
    "fleets.browsing": "fleets.pages.browsing",
    "fleets.comparison": "fleets.record.comparison",
    "fleets.corrections": "fleets.record.corrections",
    "fleets.errors": "fleets.record.errors",
    "fleets.files": "fleets.record.files",
    "fleets.findings": "fleets.record.findings",
    "fleets.forms": "fleets.pages.forms",
    "fleets.importing.rows.MAX_NAME": "fleets.importing.names:MAX_NAME",
    "fleets.importing.rows.read_names": "fleets.importing.names:read_names",
    "fleets.intake": "fleets.record.intake",
    "fleets.once": "fleets.record.form_keys",
    "fleets.snapshots": "fleets.record.snapshots",
    "fleets.submissions": "fleets.record.submissions",
    "fleets.uploads": "fleets.record.uploads",
    "fleets.views": "fleets.pages",
    "fleets.wording": "taram_site.wording",
}
_PACKAGES = ("analyses.", "fleets.")


def current(name: str) -> str | None:
    """Today's name for a released one, which is the same name if it has not moved."""
    if name in MOVED or "." not in name:
        return MOVED.get(name, name)
    parent, _, last = name.rpartition(".")
    return (home := current(parent)) and f"{home}.{last}"


@cache
def left_from(module: str) -> dict[str, str]:
    """The attributes that one of today's modules once had, and where they are."""
    keys = ((*old.rpartition("."), new) for old, new in MOVED.items())
    return {name: new for parent, _, name, new in keys if new and current(parent) == module}


def install(package: str) -> None:
    """Called by the `__init__` of each of `_PACKAGES`."""
    _keep_attributes(sys.modules[package])
    if _Finder not in sys.meta_path:
        # First, or a moved package's modules would be found under their old names and run twice.
        sys.meta_path.insert(0, _Finder)


def _keep_attributes(module: ModuleType) -> None:
    vars(module)["__getattr__"] = partial(_attribute, module.__name__)


def _attribute(module: str, name: str) -> Any:
    if name not in left_from(module):
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return resolve_name(left_from(module)[name])


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if not name.startswith(_PACKAGES):
            return None
        if (new := current(name)) is None:
            raise ModuleNotFoundError(f"{name} has been removed", name=name)
        if new != name and ":" not in new:
            return ModuleSpec(name, _Alias(name, new))
        if left_from(name) and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _Keeper(name, spec.origin)
            return spec
        return None


class _Alias(SourceFileLoader):
    """Puts the one real module under its old name too. `path` is its dotted name."""

    def create_module(self, spec: ModuleSpec) -> None:
        import_module(self.path)

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[self.name] = sys.modules[self.path]


class _Keeper(SourceFileLoader):
    """Loads a module that names have left."""

    def exec_module(self, module: ModuleType) -> None:
        _keep_attributes(module)
        super().exec_module(module)
