"""The tails of a Poisson count with a given mean."""


def at_least(events: int, mean: float) -> float:
    from scipy.special import pdtrc

    return float(pdtrc(events - 1, mean)) if events else 1.0


def at_most(events: int, mean: float) -> float:
    from scipy.special import pdtr

    return float(pdtr(events, mean))
