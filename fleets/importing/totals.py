"""Rows that are the sum, count, mean or extreme of other rows, whatever they are called."""

import bisect
import statistics
from collections.abc import Sequence

from fleets.importing.cells import Cell
from fleets.importing.quantities import rough_number

_MOST_CELLS = 5_000_000  # of arithmetic, which keeps a sheet of nothing but odd rows quick


class Arithmetic:
    """Tests a row against the `plain` rows: its own block above or below, all above, or all."""

    def __init__(self, rows: list[list[Cell]], plain: list[int], columns: Sequence[int]) -> None:
        self.rows, self.plain, self.columns = rows, plain, columns
        self._values: dict[int, list[float | None]] = {}
        self._spent = 0

    def groups(self, index: int) -> list[tuple[int, int]]:
        """Slices of `plain`. A block ends at the nearest row that is not plain."""
        plain = self.plain
        above, below = bisect.bisect_left(plain, index), bisect.bisect_right(plain, index)
        found = (
            [(0, above), (0, len(plain))] if above == below else [(0, above), (below, len(plain))]
        )
        # Within a block, a row's index less its place among the plain rows is constant.
        places = range(len(plain))
        if above:
            gap = plain[above - 1] - (above - 1)
            found.insert(0, (bisect.bisect_left(places, gap, key=lambda at: plain[at] - at), above))
        if below < len(plain):
            gap = plain[below] - below
            found.append((below, bisect.bisect_right(places, gap, key=lambda at: plain[at] - at)))
        return [(first, last) for first, last in dict.fromkeys(found) if last > first]

    def summarizes(self, index: int, *, count: float | None = None, sums: bool = False) -> int:
        """How many rows this one summarizes, or 0. It must be `count` rows, if that is given."""
        own = {at: value for at in self.columns if (value := rough_number(self.rows[index][at]))}
        for first, last in self.groups(index) if own else ():
            if count not in (None, last - first) or self._spent > _MOST_CELLS:
                continue
            self._spent += (last - first) * len(own)
            if all(_is_summary(own[at], self._column(at)[first:last], sums) for at in own):
                return last - first
        return 0

    def towers(self, index: int) -> bool:
        """Whether a row is far above every other, as a total that was not kept up to date is."""
        own = {at: value for at in self.columns if (value := rough_number(self.rows[index][at]))}
        if not own or len(self.plain) < 3 or self._spent > _MOST_CELLS:
            return False
        self._spent += len(self.plain) * len(own)
        return all(
            own[at] > 1.5 * max(filter(None, self._column(at)), default=own[at]) for at in own
        )

    def _column(self, at: int) -> list[float | None]:
        if at not in self._values:
            self._values[at] = [rough_number(self.rows[index][at]) for index in self.plain]
        return self._values[at]


def _is_summary(value: float, column: list[float | None], sums: bool) -> bool:
    values = [each for each in column if each is not None]
    if not values:
        return False
    total = sum(values)
    if abs(value - total) <= min(0.5 * len(values), 1e-3 * total):  # the rows may be rounded
        return True
    exact = (min(values), max(values), len(values))
    middle = (total / len(values), statistics.median(values))
    return not sums and (value in exact or any(abs(value - each) <= 0.51 for each in middle))
