"""How the run uses the processor. Nothing here bears on what a test asserts."""

import gc
import os

import pytest

from tests.support.drawing import draw_each_chart_once
from tests.support.keeping import Shelf

# Started first, so that no worker is left alone with a long file at the end.
_SLOW = (
    "tests/browser/test_accessibility.py",
    "tests/taram_site/store/",  # These need not wait while the world is built.
    "tests/site/test_hostile_text.py",
    "tests/site/",
    "tests/browser/",
    "tests/taram_site/jobs/",
    "tests/analyses/simulations/",
    "tests/analyses/reports/",
)

# At the default of 700, a sixth of the time goes on looking for cycles.
gc.set_threshold(100_000, 20, 20)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, as some tests wait for a browser or a server."""
    return (os.cpu_count() or 1) + 1


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    def place(item):
        return next((n for n, slow in enumerate(_SLOW) if item.nodeid.startswith(slow)), len(_SLOW))

    if hasattr(config, "workerinput"):
        items.sort(key=place)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def shelf(request, tmp_path_factory):
    own = tmp_path_factory.getbasetemp()
    shared = Shelf((own.parent if hasattr(request.config, "workerinput") else own) / "shelf")
    draw_each_chart_once(shared)
    return shared
