"""The shared risk engine: NumPy and SciPy, no Django, no clock, no I/O."""

from analyses.engine.errors import InputError
from analyses.engine.parsing import parse
from analyses.engine.roster import Roster
from analyses.engine.taram.inputs import variable_inputs

ENGINE_VERSION = "1.0.0"

__all__ = ["ENGINE_VERSION", "InputError", "Roster", "parse", "variable_inputs"]
