from graphlib import TopologicalSorter

import grimp

from tests.support.public_names import PACKAGES


def test_no_modules_import_each_other_in_a_circle():
    """The import contracts look only at siblings, and leave out most of the engine."""
    graph = grimp.build_graph(*PACKAGES, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # A CycleError names the circle.
    assert order.index("analyses.engine") < order.index("analyses.record.versions")
