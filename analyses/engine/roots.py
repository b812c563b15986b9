"""Where a function is zero."""

from collections.abc import Callable


def root(
    function: Callable[[float], float],
    start: float,
    end: float,
    within: float = 1e-300,
    share: float = 1e-15,
) -> float:
    """Between ends of opposite sign, to `within` plus a `share` of itself."""
    from scipy.optimize import brentq  # It takes a quarter second to import.

    return float(brentq(function, start, end, xtol=within, rtol=share, maxiter=2000))
