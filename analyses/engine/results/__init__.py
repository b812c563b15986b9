"""The declared shape of the engine's results. At run time they are plain JSON values.

Stored results are sealed, so a key added after a release must be `NotRequired`.
"""

from analyses.engine.results.caam import CaamResults
from analyses.engine.results.common import *  # noqa: F403
from analyses.engine.results.taram import TaramResults

Results = TaramResults | CaamResults
