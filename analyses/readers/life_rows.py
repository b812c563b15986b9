"""The rules for one row of life data, whether it was typed or read from a file."""

from collections.abc import Sequence

from analyses.engine.life.data import LifeData


def wrong_from_age(status: str, from_age: float | None, age: float) -> str | None:
    """A suspension's earlier inspection says nothing more, so it is passed over."""
    if status == "failed_between":
        if from_age is None:
            return "A failure between inspections needs from_age: its age when last found sound."
        return (
            None if 0 <= from_age < age else "The from_age must be below the age, and not below 0."
        )
    if status != "suspended" and from_age and (from_age != age or status != "failed"):
        return "This row has a from_age. Make its status failed_between, or clear the from_age."
    return None


def missing_label(status: str, label: str, split: str | None) -> str | None:
    if split == "groups" and not label:
        return "No group. Every row needs one, suspensions too."
    if split == "modes" and not label and status != "suspended":
        return "A failure needs its mode. Give unknown ones a name of their own."
    return None


def life_data_of(
    ages: Sequence[float],
    statuses: Sequence[str],
    counts: Sequence[float],
    from_ages: Sequence[float],
) -> LifeData:
    failed = [status == "failed" for status in statuses]
    found = [status in ("failed_before", "failed_between") for status in statuses]
    return LifeData.of(ages, failed, counts, found, from_ages)


def one_spelling(labels: Sequence[str], counts: Sequence[float]) -> list[str]:
    """The labels of the rows that hold units. Those that differ only by case are one."""
    first: dict[str, str] = {}
    pairs = zip(labels, counts, strict=True)
    return [first.setdefault(label.casefold(), label) for label, count in pairs if count]
