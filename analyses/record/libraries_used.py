"""The versions that a result depends on, besides the engine's.

NumPy does not promise that a seed gives the same draws in its next version.
"""

import platform
from collections.abc import Mapping

import numpy
import scipy

VERSIONS = {
    "python": platform.python_version(),
    "numpy": numpy.__version__,
    "scipy": scipy.__version__,
}
_NAMES = {"python": "Python", "numpy": "NumPy", "scipy": "SciPy"}


def in_words(versions: Mapping[str, str]) -> str:
    named = [f"{name} {versions[key]}" for key, name in _NAMES.items() if key in versions]
    return ", ".join(named) or "libraries that were not recorded"
