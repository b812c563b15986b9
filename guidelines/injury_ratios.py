"""The fatal injury ratios printed in public FAA documents. The FAA's own table is not public."""

_TARA = "DOT/FAA/TC-17/66, chapter 4 (TARA's injury ratios)"

PUBLISHED = (
    ("Uncontrolled crash", 0.68, "TARAM Handbook (draft), C.1.6.2"),
    ("In-flight breakup", 1.0, "TARAM Handbook (draft), example C.2"),
    ("Crash", 0.98, _TARA),
    ("Runway departure", 0.03, _TARA),
    ("Individual fatality", 0.001, _TARA),
)
