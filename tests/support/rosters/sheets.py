"""A fleet drawn at random, and a sheet that tells of it in one of the ways that people do."""

import datetime
import random
import statistics
from dataclasses import dataclass, field

from tests.support.rosters import wording as w

AS_OF = datetime.date(2026, 11, 30)


@dataclass
class Styled:
    """A cell that shows something other than its bare value."""

    value: object
    number_format: str = ""
    footnote: str = ""
    uncalculated: bool = False


@dataclass
class Column:
    """`role` is what it truly gives, and `cells` has its cell for each serial."""

    header: str
    role: str
    cells: dict
    heading: str = ""
    unit: str = ""
    hidden: bool = False


@dataclass
class Row:
    cells: list
    fate: str = "keep"
    struck: bool = False


@dataclass
class Roster:
    """`truth` has each airplane's record. `meanings` says what the sheet's own words mean."""

    seed: int
    plain: bool
    kind: str
    truth: dict = field(default_factory=dict)
    columns: list = field(default_factory=list)
    sheets: dict = field(default_factory=dict)
    meanings: dict = field(default_factory=dict)
    twists: list = field(default_factory=list)
    titles: list = field(default_factory=list)
    footers: list = field(default_factory=list)
    date_format: str = "%Y-%m-%d"

    def column(self, role):
        return next((column for column in self.columns if column.role == role), None)

    def add(self, header, role, cell_of, at=None, **more):
        cells = {serial: cell_of(plane) for serial, plane in self.truth.items()}
        column = Column(header, role, cells, **more)
        self.columns.insert(len(self.columns) if at is None else at, column)
        return column


def draw(seed):
    """Two in five are plain: usual headers and words, idle columns, perhaps a title and a total."""
    rng = random.Random(seed)
    roster = Roster(seed, rng.random() < 0.4, rng.choices(["csv", "xlsx", "html"], [5, 4, 1])[0])
    roster.date_format = rng.choice(["%Y-%m-%d", "%d-%b-%Y", "%d %B %Y"])
    if not roster.plain:
        roster.twists = rng.sample(
            sorted(COLUMN_TWISTS | dict.fromkeys(ROW_TWISTS)), rng.randint(1, 3)
        )
        roster.date_format = rng.choice([roster.date_format, "%d/%m/%Y", "%m/%d/%Y"])
    _fleet(roster, rng)
    _usual_columns(roster, rng)
    for name, twist in COLUMN_TWISTS.items():
        if name in roster.twists:
            twist(roster, rng)
    _lay_out(roster, rng)
    return roster


def _fleet(roster, rng):
    serial, flight = rng.choice([1, 7, 101, 2304, 28001]), rng.uniform(0.9, 6)
    style = rng.choice(["{}", "{}", "{}", "{:05}", "560-{:04}", "RB{}"])
    for _ in range(rng.choice([3, 5, 8, 12, 25, 60])):
        delivered = AS_OF - datetime.timedelta(rng.randint(1500, 11000))
        hours = round((AS_OF - delivered).days * rng.uniform(4, 10))
        roster.truth[style.format(serial)] = {
            "serial": style.format(serial),
            "delivered": delivered,
            "hours": hours,
            "cycles": round(hours / flight / rng.uniform(0.85, 1.15)),
        }
        serial += rng.choice([1, 1, 2, 9, 40])


def _usual_columns(roster, rng):
    def add(role, cell_of):
        roster.add(rng.choice(w.USUAL[role]), role, cell_of)

    add("serial", lambda plane: int(s) if (s := plane["serial"]).isdigit() and s[0] != "0" else s)
    if rng.random() < 0.6:
        add("tail", lambda _: f"N{rng.randint(100, 999)}{rng.choice(['AB', 'NW', 'KC'])}")
    if rng.random() < 0.7:
        add("delivered", lambda plane: plane["delivered"])
    else:
        for plane in roster.truth.values():
            del plane["delivered"]
    for role in rng.sample(["hours", "cycles"], 2):
        add(role, lambda plane, role=role: plane[role])
    if rng.random() < 0.3 and not {"status", "retired_on", "retired_flag", "sections"} & {
        *roster.twists
    }:
        _some(roster, rng, "retired", True)
        add("retired", lambda plane: "Retired" if "retired" in plane else "Active")
    if rng.random() < 0.3 and not {"findings", "crack_size"} & {*roster.twists}:
        _inspect(roster, rng)
        add("finding", lambda plane: plane.get("finding", ""))
    for header in rng.sample(sorted(w.BYSTANDERS), rng.choice([0, 1, 1, 2, 3, 4])):
        at = rng.choice([0, 1, None, None])
        roster.add(header, "unused", lambda _, h=header: rng.choice(w.BYSTANDERS[h]), at)
    if rng.random() < 0.2:
        numbers = iter(range(rng.randint(1, 900), 9999, 7))
        roster.add(rng.choice(["Line no", "L/N", "Fleet no"]), "unused", lambda _: next(numbers), 1)
    if rng.random() < 0.2 and "remarks" not in roster.twists:
        idle = [*w.IDLE_REMARKS, *[""] * 15]
        roster.add(rng.choice(w.REMARKS), "unused", lambda _: rng.choice(idle))
    roster.titles = rng.sample(w.TITLES, rng.choice([0, 0, 1, 2]))
    roster.footers = rng.sample(w.FOOTERS, rng.choice([0, 0, 1]))


def _some(roster, rng, key, value):
    planes = list(roster.truth.values())
    chosen = rng.sample(planes, rng.randint(1, max(1, len(planes) // 4)))
    for plane in chosen:
        plane[key] = value
    return chosen


def _inspect(roster, rng):
    for plane in roster.truth.values():
        if rng.random() < 0.7:
            plane["finding"] = "clean"
    _some(roster, rng, "finding", "cracked")


def _words(roster, rng, **lists):
    """One word for each meaning, which the roster then knows the meaning of."""
    chosen = {meaning: rng.choice(words) for meaning, words in lists.items()}
    roster.meanings |= {word.casefold(): meaning for meaning, word in chosen.items()}
    return chosen


def _house_headers(roster, rng):
    for column in roster.columns:
        if (
            column.role in w.HOUSE
            and rng.random() < 0.5
            and not (column.role == "serial" and roster.column("tail"))
        ):
            column.header = rng.choice(w.HOUSE[column.role])


def _findings(roster, rng):
    _inspect(roster, rng)
    said = _words(roster, rng, cracked=w.CRACKED, clean=w.CLEAN, uninspected=w.NOT_INSPECTED)
    header = rng.choice(w.HOUSE["finding"] + w.USUAL["finding"])
    roster.add(header, "finding", lambda plane: said[plane.get("finding", "uninspected")])


def _with_findings(roster, rng):
    if not roster.column("finding") and not roster.column("crack_size"):
        _inspect(roster, rng)
        roster.add("Finding", "finding", lambda plane: plane.get("finding", ""))
    return roster.column("finding")


def _second_findings(roster, rng):
    if first := _with_findings(roster, rng):
        said = _words(roster, rng, cracked=w.CRACKED, clean=w.CLEAN)
        second = roster.add(
            rng.choice(w.SECOND_FINDING), "finding", lambda p: said["clean"] * ("finding" in p)
        )
        for plane in _some(roster, rng, "finding", "cracked"):
            second.cells[plane["serial"]] = said["cracked"]
            first.cells[plane["serial"]] = "clean"


def _crack_size(roster, rng):
    if not roster.column("finding"):
        _some(roster, rng, "finding", "cracked")
        sizes = [0.05, 0.35, 1.2, 4, 12]
        roster.add(
            rng.choice(w.CRACK_SIZE),
            "crack_size",
            lambda p: rng.choice(sizes) if "finding" in p else "",
        )


def _found_at(roster, rng):
    _with_findings(roster, rng)
    for plane in roster.truth.values():
        if plane.get("finding") == "cracked":
            plane["finding_age"] = round(plane["cycles"] * rng.uniform(0.5, 0.95))
    roster.add(rng.choice(w.FOUND_AT), "finding_cycles", lambda plane: plane.get("finding_age", ""))


def _inspected(roster, rng):
    if (column := _with_findings(roster, rng)) and "second_findings" not in roster.twists:
        for serial, plane in roster.truth.items():
            if plane.get("finding") != "cracked":
                column.cells[serial] = ""
        yes, no = rng.choice([("Y", "N"), ("Yes", "No"), ("x", ""), ("TRUE", "FALSE")])
        roster.add(rng.choice(w.INSPECTED), "inspected", lambda p: yes if "finding" in p else no)


def _remarks(roster, rng):
    idle = [*w.IDLE_REMARKS, *[""] * 15]
    column = roster.add(rng.choice(w.REMARKS), "remarks", lambda _: rng.choice(idle))
    key, meaning, texts = rng.choice(
        [("finding", "cracked", w.CRACK_REMARKS), ("retired", "retired", w.RETIRED_REMARKS)]
    )
    if key == "finding" or "sections" not in roster.twists:
        for plane in _some(roster, rng, key, True if key == "retired" else meaning):
            column.cells[plane["serial"]] = _words(roster, rng, **{meaning: texts})[meaning]


def _retirements(roster, rng, header, gone, flying):
    if not roster.column("retired") and "sections" not in roster.twists:
        _some(roster, rng, "retired", True)
        roster.add(header, "retired", lambda plane: gone() if "retired" in plane else flying)


def _status(roster, rng):
    said = _words(roster, rng, retired=w.RETIRED, in_service=w.IN_SERVICE)
    header = rng.choice(w.HOUSE["retired"] + w.USUAL["retired"])
    _retirements(roster, rng, header, lambda: said["retired"], said["in_service"])


def _retired_on(roster, rng):
    never = rng.choice(["", "", "", "-", "9999-12-31"])
    _retirements(
        roster,
        rng,
        rng.choice(w.RETIRED_ON),
        lambda: AS_OF - datetime.timedelta(rng.randint(30, 1400)),
        never,
    )


def _retired_flag(roster, rng):
    yes, no = rng.choice([("Y", "N"), ("yes", ""), ("x", "")])
    roster.meanings |= {f"status {yes.lower()}": "retired", f"status {no.lower()}": "in_service"}
    _retirements(roster, rng, rng.choice(w.RETIRED_FLAG), lambda: yes, no)


def _other_ages(roster, rng):
    """Hours and cycles of something else, with the usual headers, under a spanning heading."""
    heading, own, share = (
        rng.choice(w.NOT_TOTALS),
        rng.choice(w.TOTALS),
        rng.choice([0.01, 0.3, 0.8]),
    )
    roster.meanings[heading.casefold()] = "other"
    at, absent = (
        rng.choice([None, roster.columns.index(roster.column("serial")) + 1]),
        rng.random() < 0.3,
    )
    for role in ("cycles", "hours"):
        roster.column(role).heading = own
        if rng.random() < 0.5:
            roster.column(role).header = rng.choice(w.HOUSE[role])
        roster.add(
            rng.choice(w.USUAL[role][:3]),
            "unused",
            lambda p, r=role: round(p[r] * share * rng.uniform(0.5, 1.2)),
            at,
            heading=heading,
        )
    if absent and not {"found_at", "thousands"} & {*roster.twists}:
        roster.columns = [
            column for column in roster.columns if column.role not in ("hours", "cycles")
        ]
        for plane in roster.truth.values():
            del plane["hours"], plane["cycles"]


def _engine_beside(roster, rng):
    if "other_ages" not in roster.twists:
        roster.add(
            rng.choice(w.COMPONENT_SERIALS), "unused", lambda _: f"E{rng.randint(7000, 9999)}"
        )
        for role, header in (("hours", "TSN"), ("cycles", "CSN")):
            roster.column(role).header = rng.choice(w.HOUSE[role])
            roster.add(
                header, "unused", lambda p, role=role: round(p[role] * rng.uniform(0.2, 1.3))
            )


def _stale_column(roster, rng):
    """Last period's hours keep the usual header, and are hidden where the format can hide them."""
    if (column := roster.column("hours")) and not {"other_ages", "engine_beside", "thousands"} & {
        *roster.twists
    }:
        at = roster.columns.index(column)
        roster.add(
            "TSN", "unused", lambda plane: plane["hours"] - rng.randint(100, 900), at, hidden=True
        )
        column.header = rng.choice(["TSN Nov-26", "Hours now", "Latest", "30 Nov", "Updated FH"])


def _thousands(roster, rng):
    phrase, place = rng.choice(w.IN_THOUSANDS), rng.choice(["title", "footer", "unit", "header"])
    if "found_at" in roster.twists:
        return
    roster.meanings["scale"] = "thousands"
    for role in ("hours", "cycles"):
        column = roster.column(role)
        for serial, plane in roster.truth.items():
            plane[role] = round(plane[role], -2)
            column.cells[serial] = plane[role] / 1000
        column.unit = phrase * (place == "unit")
        column.header += f" {phrase}" * (place == "header")
    roster.titles += [f"Fleet ages {phrase}"] * (place == "title")
    roster.footers += [f"Note: ages {phrase}"] * (place == "footer")


def _units_row(roster, rng):
    for role, units in (("hours", ["FH", "hrs", "(h)"]), ("cycles", ["FC", "cycles", "(ldgs)"])):
        if (column := roster.column(role)) and not column.unit:
            column.unit = rng.choice(units)


def _data_dates(roster, rng):
    roster.add(
        rng.choice(w.DATA_DATE),
        "as_of",
        lambda _: AS_OF - datetime.timedelta(rng.choice([0, 0, 0, 3, 2000])),
    )


def _looks(roster, rng):
    """Serials that only their format completes, footnote marks, or formulas with no values."""
    serials, ages = roster.column("serial"), roster.column("cycles")
    for serial in roster.truth if roster.kind == "xlsx" else ():
        if serial.startswith(("560-", "RB")):
            number = int(serial.replace("-", "").removeprefix("RB"))
            serials.cells[serial] = Styled(
                number, "000-" + "0" * (len(serial) - 4) if "-" in serial else '"RB"0'
            )
    for column in filter(None, (serials, ages)):
        serial = rng.choice(list(roster.truth))
        if not isinstance(column.cells[serial], Styled) and (
            roster.kind != "csv" or column is serials
        ):
            column.cells[serial] = Styled(column.cells[serial], footnote=rng.choice("12a"))
    if ages and roster.kind == "xlsx" and rng.random() < 0.1:
        ages.cells = {
            serial: Styled(plane["cycles"], uncalculated=True)
            for serial, plane in roster.truth.items()
        }


COLUMN_TWISTS = {
    "house_headers": _house_headers,
    "findings": _findings,
    "crack_size": _crack_size,
    "second_findings": _second_findings,
    "inspected": _inspected,
    "status": _status,
    "retired_on": _retired_on,
    "retired_flag": _retired_flag,
    "found_at": _found_at,
    "remarks": _remarks,
    "other_ages": _other_ages,
    "engine_beside": _engine_beside,
    "stale_column": _stale_column,
    "thousands": _thousands,
    "units_row": _units_row,
    "data_dates": _data_dates,
    "looks": _looks,
}
ROW_TWISTS = ("summaries", "subtotals", "sections", "sheets", "pages", "spares", "struck", "quotes")
_SUMMARY = {
    "sum": sum,
    "mean": lambda ages: round(statistics.mean(ages), 1),
    "max": max,
    "min": min,
}


def _lay_out(roster, rng):
    twists, serials = roster.twists, list(roster.truth)
    if "quotes" in twists and roster.kind == "csv":
        notes = roster.add(
            "Cabin", "unused", lambda _: "", roster.columns.index(roster.column("serial")) + 1
        )
        notes.cells |= {serials[0]: '"new seats', serials[rng.choice([1, 2])]: 'pitch 31"'}
    cut = rng.randint(1, len(serials) - 1)
    halves = [serials[:cut], serials[cut:]]
    if "sheets" in twists and roster.kind == "xlsx":
        for name, half in zip(("Northwind", "Kestrel"), halves, strict=True):
            roster.sheets[name] = _sheet(roster, rng, [half])
    else:
        grouped = {"subtotals", "sections", "pages"} & {*twists}
        roster.sheets["Fleet"] = _sheet(roster, rng, halves if grouped else [serials])


def _sheet(roster, rng, groups):
    columns, twists = roster.columns, roster.twists
    head = [Row([column.header for column in columns], "head")]
    if any(column.heading for column in columns):
        head.insert(0, Row([column.heading for column in columns], "headings"))
    if any(column.unit for column in columns):
        head.append(Row([column.unit for column in columns], "head"))
    rows = [
        *(Row([title], "skip") for title in roster.titles),
        *[Row([], "skip")] * rng.randint(0, 1),
        *head,
    ]
    for index, group in enumerate(groups):
        if "pages" in twists and index:
            rows += [
                Row([], "skip"),
                *(Row(row.cells, "skip") for row in head if row.fate == "head"),
            ]
        if "sections" in twists and len(groups) > 1:
            words = rng.choice(w.RETIRED_SECTIONS if index else w.LIVE_SECTIONS)
            rows.append(Row([words], "retired_below" if index else "skip"))
            for serial in group * index:
                roster.truth[serial]["retired"] = True
        rows += [Row([column.cells[serial] for column in columns]) for serial in group]
        if "struck" in twists and roster.kind != "csv" and len(group) > 1 and not index:
            rows[-1].struck, rows[-1].fate = True, "skip"
            roster.truth[group[-1]]["struck"] = True
        if "subtotals" in twists:
            label = rng.choice(["{} Total", "Subtotal", "Total {}", "{}", ""]).format(
                rng.choice(w.OPERATORS)
            )
            rows.append(_summary(roster, rng, group, "sum", label))
    everyone = [serial for group in groups for serial in group]
    for kind in rng.sample(sorted(_SUMMARY), rng.randint(1, 3)) if "summaries" in twists else ():
        rows.append(_summary(roster, rng, everyone, kind, rng.choice(w.SUMMARIES[kind])))
    if roster.plain and rng.random() < 0.25:
        rows.append(_summary(roster, rng, everyone, "sum", "Total"))
    if "spares" in twists:
        rows += [Row([0 if c.role in ("hours", "cycles") else "" for c in columns], "skip")] * 3
    return rows + [Row([footer], "skip") for footer in roster.footers]


def _summary(roster, rng, serials, kind, label):
    """The label is in the first column. The serial's column may count the airplanes."""
    cells = [""] * len(roster.columns)
    for at, column in enumerate(roster.columns):
        if column.role in ("hours", "cycles"):
            ages = [
                getattr(column.cells[serial], "value", column.cells[serial]) for serial in serials
            ]
            cells[at] = round(_SUMMARY[kind](ages), 1)
        elif column.role == "serial" and kind == "sum" and rng.random() < 0.5:
            cells[at] = len(serials)
    if cells[0] == "" or roster.plain:
        cells[0] = label
    return Row(cells, "skip")
