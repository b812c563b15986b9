"""The six Weibayes cases of DOT/FAA/TC-17/66, section 5.1."""

from typing import Literal, NamedTuple

CrackSize = Literal["accident", "moderate", "detectable"]

CRACK_SIZES: dict[CrackSize, str] = {
    "accident": "accident size",
    "moderate": "moderate size or larger",
    "detectable": "detectable size or larger",
}


class Case(NamedTuple):
    name: str
    counts: CrackSize  # the cracks that the report holds this case's DA against
    paragraph: str


CASES = {
    "1": Case("TARAM, two-parameter", "accident", "TC-17/66 equations 13 and 14"),
    "2": Case("As found, whole fleet", "moderate", "TC-17/66 equations 16 and 17"),
    "3": Case("As found, inspected only", "detectable", "TC-17/66 equations 19 and 20"),
    "4": Case("Detectable size, inspected only", "detectable", "TC-17/66 equations 22 and 23"),
    "5": Case("TARAM, no credit for clean inspections", "accident", "TC-17/66 equations 25 and 26"),
    "6": Case("TARAM, three-parameter", "accident", "TC-17/66 equations 28 and 29"),
}
