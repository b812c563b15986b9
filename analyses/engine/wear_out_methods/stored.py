"""The life data and method comparison that are stored with a wear-out analysis's results."""

import json
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from analyses.engine.errors import InputError
from analyses.engine.results.wear_out import WearOutStudies
from analyses.engine.taram.worksheet import Worksheet
from analyses.engine.wear_out_methods import fleet_life
from analyses.engine.wear_out_methods.comparison import compare_methods
from analyses.engine.wear_out_methods.other_fits import other_fits

Part = TypeVar("Part")


def wear_out_studies(sheet: Worksheet) -> WearOutStudies:
    """Empty unless airplanes are listed. A part that fails is None, and `skipped` says why."""
    if sheet.life is None:
        return {}
    skipped: dict[str, str] = {}

    def attempt(key: str, work: Callable[[], Part]) -> Part | None:
        try:
            with np.errstate(all="ignore"):
                return json.loads(json.dumps(work(), allow_nan=False))
        except InputError as error:
            skipped[key] = error.problems[0].message
        except (ValueError, ArithmeticError, RuntimeError):  # SciPy's searches raise the last.
            skipped[key] = "These inputs give no finite, converged values for it."
        return None

    analysis, life = sheet.analysis, sheet.life
    return {
        "life_data": {
            "report": attempt("report", lambda: fleet_life.worksheet_report(analysis, life)),
            "other_reports": attempt("report", lambda: fleet_life.other_reports(analysis, life)),
            "one_life": attempt("one_life", lambda: fleet_life.one_life_test(analysis, life)),
            "unit_comparison": attempt(
                "unit_comparison", lambda: fleet_life.hours_against_cycles(analysis)
            ),
            "findings": attempt("findings", lambda: fleet_life.findings(analysis)),
            "other_fits": attempt("other_fits", lambda: other_fits(sheet)),
        },
        "comparison": attempt("comparison", lambda: compare_methods(analysis, sheet)),
        "skipped": skipped,
    }
