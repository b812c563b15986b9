"""Programs and queued jobs that use the Python names of a release.

`names/` holds a line for each released module: its path, then its public names. `calls/` holds
their parameters and members.
"""

import ast
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps

from analyses.record import simulation_runs
from analyses.studies import monte_carlo
from taram_site.aliases import MOVED, current
from taram_site.jobs.models import Job
from taram_site.jobs.tasks import defer
from tests.support.caam import disk, saved
from tests.support.files import ROOT
from tests.support.public_calls import calls_of, still_takes
from tests.support.public_names import modules

RELEASED = [
    (module, names)
    for file in Path(__file__).with_name("names").glob("*.txt")
    for module, *names in map(str.split, file.read_text().splitlines())
]
KEPT = [(module, names) for module, names in RELEASED if current(module)]


def run(program):
    """In a new interpreter, where nothing has been imported yet."""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_every_released_name_is_there_unless_the_table_removes_it():
    lost = []
    for path, names in KEPT:
        module = import_module(path)
        assert module is sys.modules[current(path)]
        assert module.__name__ == module.__spec__.name == current(path)
        lost += [f"{path}.{n}" for n in names if current(f"{path}.{n}") and not hasattr(module, n)]
    assert lost == []
    assert all(current(model.__module__) == model.__module__ for model in apps.get_models())


# The workings of two samplers, which docs/reference/python-names.md lists as changed.
REWRITTEN = {"Sampler.fly", "Fitting", "Fitting.lives", "Model.sheet", "Model.is_for_passengers"}


def test_every_released_member_is_there_and_takes_the_same_calls():
    broken = set()
    for file in Path(__file__).with_name("calls").glob("*.txt"):
        for path, called, *then in map(str.split, file.read_text().splitlines()):
            if current(f"{path}.{(name := called.partition('.')[0])}"):
                now = dict(calls_of(path, name)).get(called)
                if now is None or not still_takes(then, now):
                    broken.add(called)
    assert broken == REWRITTEN


@pytest.mark.parametrize(
    ("now", "takes"),
    [
        ("a b= .c= .d=", True),
        ("a= b= c=", True),
        ("b= a .c=", False),
        ("a b .c=", False),
        ("a .b= .c=", False),
        ("a b=", False),
        ("a b= .c= .d", False),
    ],
)
def test_which_changes_break_a_call(now, takes):
    assert still_takes(["a", "b=", ".c="], now.split()) == takes


def test_the_table_names_only_what_was_released_and_hides_no_module():
    released = {module for module, _ in RELEASED}
    released |= {f"{module}.{name}" for module, names in RELEASED for name in names}
    assert MOVED.keys() - released == set()
    assert [name for name, _ in modules(ROOT) if current(name) != name] == []


def test_the_source_uses_no_old_path():
    """The import contracts and mypy cannot see through one."""
    imported = []
    for module, tree in modules(ROOT):
        for node in ast.walk(tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported += [(module, start + each.name) for each in node.names]
    assert [(module, name) for module, name in imported if current(name) != name] == []


def test_old_engine_paths_need_no_django():
    paths = [path for path, _ in KEPT if path.startswith("analyses.engine")]
    run(f"import sys\nimport {', '.join(paths)}\nassert 'django' not in sys.modules")


def test_each_way_of_importing_gives_the_one_module():
    run("""
import os, warnings, django
os.environ["DJANGO_SETTINGS_MODULE"] = "taram_site.settings"
django.setup()
warnings.simplefilter("error", RuntimeWarning)  # Django's, for a model registered twice.

import analyses.review.urls, fleets.urls
by_attribute = analyses.review.views.docket, analyses.views.starting, fleets.forms.preview
from analyses import versions
from analyses.rosters.references import Source
import analyses.views.worksheet

from analyses.pages import new_analysis, worksheet
from analyses.pages.review import docket
from analyses.record import rosters, versions as todays
from fleets.pages.forms import preview
assert by_attribute == (docket, new_analysis, preview)
assert (versions, Source, analyses.views.worksheet) == (todays, rosters.Source, worksheet)
""")


def test_a_name_that_left_its_module_is_found_there():
    run("""
from taram_site import aliases
aliases.MOVED["analyses.engine.methods.cases.Renamed"] = "analyses.engine.errors:InputError"
aliases.left_from.cache_clear()
from analyses.engine.methods.cases import Renamed
from analyses.engine.errors import InputError
assert Renamed is InputError
""")


def test_patching_an_old_path_reaches_todays_code(monkeypatch):
    monkeypatch.setattr("analyses.simulations.runs.KIND", "patched")
    assert simulation_runs.KIND == "patched"


@pytest.mark.parametrize("path", ["analyses.nothing", "analyses.views.nothing"])
def test_what_never_was_is_not_found(path):
    with pytest.raises(ModuleNotFoundError):
        import_module(path)
    assert not hasattr(import_module(path.removesuffix(".nothing")), "nothing")


def test_a_removed_module_says_so(monkeypatch):
    monkeypatch.setitem(MOVED, "analyses.gone", None)
    with pytest.raises(ModuleNotFoundError, match="gone has been removed"):
        import_module("analyses.gone.below")


def test_a_task_queued_under_its_old_name_runs(ase, run_jobs):
    saved(ase, disk())
    defer("analyses.simulations.runs.drop", job_id=Job.objects.get().pk)
    run_jobs()
    assert Job.objects.get().state == "cancelled"


def test_jobs_keep_their_released_kinds():
    """A version finds its stored jobs by these texts, so an alias would not do."""
    assert simulation_runs.KIND == "analyses.simulations.plan"
    assert monte_carlo.__name__ == "analyses.studies.monte_carlo"
