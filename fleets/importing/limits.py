"""How much we read, and how a file is refused. Each limit is checked before the work it guards."""

MAX_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 500 * 2**20
MAX_AIRPLANES = 250_000
MAX_ROWS = MAX_AIRPLANES + 1_000  # room for titles and totals
MAX_COLUMNS = 1_000
MAX_CELLS = 20_000_000
MAX_SHEETS = 200
MAX_MEMORY_BYTES = 3 * 2**30
MAX_SECONDS = 120

TOO_MANY_ROWS = f"The file has too many rows: the limit is {MAX_AIRPLANES:,} airplanes."
TOO_MANY_CELLS = (
    f"The file is over the limit of {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. "
    "Delete unused columns, and stray cells far below or to the right of the table."
)


class UnreadableFile(ValueError):
    """The file cannot be read as a table. The text says why and what to do."""


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise UnreadableFile(
            f"The file is over the limit of {MAX_BYTES // 2**20} MB. Delete unused columns."
        )
