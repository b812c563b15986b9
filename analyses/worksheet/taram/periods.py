"""The separate values that table 2 allows a variable in each risk value."""

from analyses.worksheet.layout import Field, Line

_PERIODS = (
    ("days_90", "90 days", "90"),
    ("control", "Control program", "C"),
    ("individual", "Individual", "I"),
    ("control_individual", "Control, individual", "CI"),
)


def by_period(key: str, symbol: str) -> Line:
    return Line(
        [
            Field(f"{key}.{period}", label, symbol=f"{symbol}_{subscript}", blank="The same")
            for period, label, subscript in _PERIODS
        ]
    )
