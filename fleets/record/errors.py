class Refused(ValueError):
    """The data or the record does not allow this. Each reason is a sentence for the user."""

    def __init__(self, *reasons: str) -> None:
        super().__init__(" ".join(reasons))
        self.reasons = reasons


class Stale(Refused):
    """The fleet's data have changed since the page was drawn."""
