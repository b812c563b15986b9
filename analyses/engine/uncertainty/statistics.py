"""Percentiles, chances and shares of the spread, each with its Monte Carlo standard error."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.results import Verdict, finite
from analyses.engine.results.uncertainty import SpreadShare, ValueSpread
from analyses.engine.uncertainty.outcome import Evaluate, Trials
from analyses.engine.uncertainty.spreads import PERCENTILES, Spread


def summary(verdict: Verdict, trials: Trials) -> ValueSpread:
    """A percentile is None where it has no number: an MTCP that is never reached, say."""
    key = verdict["key"]
    values, size = np.sort(trials.values[key][trials.valid]), int(trials.valid.sum())
    row = ValueSpread(
        key=key,
        varies=_varies(values),
        errors={},
        p5=None,
        p50=None,
        p95=None,
        chance_no_value=float(np.isinf(values).mean()),
        chance_above=None,
        shares=[],
    )
    for name, share in PERCENTILES.items():
        # The error is half the distance between the ranks one binomial deviation to each side.
        step = math.sqrt(share * (1 - share) / size)
        low, value, high = (
            float(values[min(int((share + side * step) * size), size - 1)]) for side in (-1, 0, 1)
        )
        row[name], row["errors"][name] = finite(value), finite((high - low) / 2)
    if key in trials.above:
        above = int(trials.above[key][trials.valid].sum())
        # Two trials are added to each side, so that none or all above is not called certain.
        adjusted = (above + 2) / (size + 4)
        row["chance_above"] = above / size
        row["errors"]["chance_above"] = math.sqrt(adjusted * (1 - adjusted) / (size + 4))
    return row


def shares(
    evaluate: Evaluate,
    samples: Sequence[tuple[Spread, Mapping[str, Floats]]],
    trials: Trials,
    pairs: int,
) -> dict[str, list[SpreadShare]]:
    """For each risk value, the sources in order of their share of its spread.

    Each of the first `pairs` trials is run again with one source alone drawn afresh. Half the mean
    squared change in ln(risk) is that source's total effect (Jansen's estimator of the Sobol'
    index). The shares are these effects over their sum.
    """
    kept = {path: each[:pairs] for _, draws in samples for path, each in draws.items()}
    again = [
        evaluate(kept | {path: each[-pairs:] for path, each in draws.items()})
        for _, draws in samples
    ]
    valid = np.all([trials.valid[:pairs], *(each.valid for each in again)], axis=0)
    ranked = {}
    for key in again[0].values if valid.sum() > 1 else ():
        table = np.array([trials.values[key][:pairs], *(each.values[key] for each in again)])
        ranked[key] = _ranked(table[:, valid], [spread for spread, _ in samples])
    return ranked


def _ranked(table: Floats, spreads: list[Spread]) -> list[SpreadShare]:
    """`table` has the trials, then a row for each source. A risk that can be 0 has no logarithm."""
    if not _varies(table):
        return []
    table = np.log(table) if table.min() > 0 else table / table.max()
    squares = (table[1:] - table[0]) ** 2
    total = squares.sum(axis=0)
    if not total.any():
        return []
    share = squares.mean(axis=1) / total.mean()
    error = (squares - share[:, None] * total).std(axis=1) / total.mean() / math.sqrt(len(total))
    rows = [
        SpreadShare(input=spread.key, share=float(own), error=float(own_error))
        for spread, own, own_error in zip(spreads, share, error, strict=True)
    ]
    return sorted(rows, key=lambda row: -row["share"])


def _varies(values: Floats) -> bool:
    return not math.isclose(values.min(), values.max(), rel_tol=1e-7)
