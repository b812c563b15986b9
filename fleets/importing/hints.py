"""What unrecognized text may be about. A hint leads to a question, and never to a value.

Nothing here has to be complete. A column draws a question by its header, by any one of its values
or by its shape (see `doubts`), and text over an age draws one unless every word of it is known.
"""

import functools
import re

from fleets.importing.cells import words_of


def _any(stems: str) -> re.Pattern[str]:
    """Matches a word that starts with one of the stems. A final `.` ends the word."""
    return re.compile(
        r"\b(?:" + "|".join(stems.split()).replace(".", r"\b").replace("_", " ") + ")"
    )


CRACK = _any(
    "crack crk fractur fissur riss grieta crique trinca fatigue indication flaw ruptur "
    "severed. broken(?!_up) fail(?:ed|ure)?s?. reject unsat defect(?:s|ive)?."
)
VERDICT = _any(
    "clean. clear. nil. nff. ndf. nad. ok. sat. satisf pass(?:ed)?. neg. negative pos. positive "
    "good. fine. accept serviceable unserviceable no_find no_defect "
    "nothing intact sound. damage repair"
)
FINDING = _any(
    "crack crk fractur fissur riss grieta crique finding result outcome defect damage discrepan "
    "flaw indication insp ndt ndi hfec lfec eddy ultrason sb. ad. bulletin befund exam"
)
SIZE = _any("length len. size depth mm. inch(?:es)?. in$")
INSPECTED = _any("insp examined checked complied accomplish done. performed")
RETIRED = _any(
    "retire scrap wfu. withdraw written_off w_o. write_?off destroy part(?:ed|ing)?_?out dismantl "
    "broken_up tear_?down torn_down dereg de_reg decommission out_of_service oos. hull_loss crash "
    "preserved museum derelict cannibal salvag dispos(?:ed|al) phased?_out end_of_life eol. "
    "verschrott ausgemust retirad reforme"
)
SERVICE = _any(
    "live. active in_service flying operating operational airworthy stored parked current."
)
STATE = _any("status state. fate. disposition situation remov exit left. ceased last_flight")
HOURS = _any("hours? hrs?. h. t?fh. t?tsn. time tt(?:af)?. aftt. stunden heures horas")
CYCLES = _any(
    "cyc t?fc. t?csn. landing(?!_gear) ldgs?. lndg flights. sectors. "
    "departures take_?offs zyklen ciclos"
)
AGE = _any("age.")
AIRFRAME = _any("airframe aircraft airplane aeroplane acft. a_c. af. a_f. ttaf. tcaf. hull.")
COMPONENT = _any(
    "engines?. eng. eng[0-9] esn. motor power_?plant apu. prop. propeller gear. [mn]lg. parts?. "
    "component module"
)
# Hours or cycles that are counted from something else, over a period, or towards a limit.
PARTIAL = _any(
    "since_(?!new) tso. cso. tsi. csi. overhaul last. previous prev. prior next due. remain to_go "
    "limit interval threshold goal check. month(?!ly_report) annual yearly ytd. mtd. week daily "
    "per. average avg. ratio period quarter forecast project plan"
)
AT_FINDING = _any("crack insp find found detect discover when. at. exam")
DELIVERY = _any("deliver dlv eis. built build manufactured")
DATED = _any(
    "as_(?:of|at) asof report updat reading valid effective data. snapshot stand. recorded"
)
REMARKS = _any("remark comment notes?. observ narrative descript detail bemerk memo.")
IDENTITY = _any("serial s_n. sn. esn. msn. p_n. construction")
# Columns that lists of airplanes carry, and that bear on no age, finding or retirement.
ASIDE = _any(
    "operator owner lessor lessee airline carrier customer compan organi[sz]ation country region "
    "base. hub. station location airport city name. type. series variant version model make. "
    "manufacturer config cabin seat pax. capacity weight mtow. mlw. mzfw. thrust line. l_n. "
    "variable block. id. no. nr. number num. code. ref. index item. row. livery colou?r paint "
    "role. use. usage category class fleet. lease owned contract value price cost acqui issue "
    "contact e_?mail phone winglet etops. wi_?fi selcal hex. icao. iata. mode_s. designator source"
)
LOOKS = _any(
    "red. yellow. orange. amber. green. blue. gr[ae]y(?:ed)?. pink. purple. colou?r highlight "
    "shad(?:ed|ing) bold. italic underlin struck strike_?(?:through|out) crossed_out"
)
SIDE = _any(
    "lh. rh. l. r. h. left. right. port. starboard stbd. wing. side. fwd. aft. upper. lower."
)

# Words over an age that leave it the airframe's total.
_PLAIN = (
    "values figures numbers "
    "airframe aircraft airplane aeroplane acft a c f af ac total totals cumulative accumulated "
    "current latest since new to date as of at on flight flying hours hrs cycles landings time "
    "times fh fc tsn csn and age ages life utilization utilisation usage data details "
    "information info status fleet report list summary identification general the page updated "
    "confidential "
)
# A remark is idle only if each of its words is one of these, or of those that `ASIDE` lists.
_IDLE = _any(
    "new. old. ex. the. a. an. of. for. to. in. on. at. by. with. from. and. until. since. is. "
    "ends?. expir sub. wet. dry. interior galley lavator carpet ife. wi. fi. satcom avionics "
    "repaint refurbish install fitted. retrofit upgrad mods?. modified. conver freighter cargo "
    "passenger vip. door. demonstrator charter summer winter season awaiting. paperwork "
    "lightning. strike. inspected. [a-d]. check. due. next. deliver active. service. [0-9]+."
)
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_MONTH += r"(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
_DATE = re.compile(
    rf"(?:\b\d\d? ?)?(?<![a-z]){_MONTH}(?![a-z])(?: ?\d{{1,4}}\b){{0,2}}"
    r"|\b(?:\d\d? ){0,2}(?:19|20)\d\d(?: \d\d?\b){0,2}\b|\b\d\d? \d\d? \d\d\b"
)
SCALE = re.compile(
    r"thousand|hundreds|\btens\b|\bmin(?:utes|s)\b|\(min\)|(?<![\d,.])['’]?000'?s?\b"
    r"|\bk ?(?:fh|fc|h|hrs?|hours|cyc\w*)\b|\bkilo[ -]?(?:cyc|hour|flight|land|zykl)"
    r"|\(k\)|(?:(?<![a-z0-9])x|[×÷*]|\bby|units of|\bin) ?1[,. ]?00+s?\b"
    r"|/ ?1,?000\b|\b1,?000'?s\b|10\^3|10³"
    r"|tausend|milliers|\bmiles de\b",
    re.I,
)


@functools.lru_cache(maxsize=4096)
def spoken(text: str) -> str:
    """The words of a text as the patterns expect them: `PartTotalTime` gives `part total time`."""
    return words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:400]))


def says(text: str, *patterns: re.Pattern[str]) -> bool:
    return any(pattern.search(spoken(text)) for pattern in patterns)


def undated(text: str) -> str:
    """The words without their dates, which change from one month's file to the next."""
    return " ".join(_DATE.sub(" ", spoken(text)).split())


def is_plain(heading: str) -> bool:
    return set(undated(heading).split()) <= set(_PLAIN.split()) and not SCALE.search(heading)


def is_idle(remark: str) -> bool:
    return all(says(word, _IDLE, ASIDE, SERVICE) for word in undated(remark).split())


def is_phrase(text: str) -> bool:
    """Whether the text describes something, where a name or a code would have only capitals."""
    return bool(
        re.search(
            r"(?:^|\s)(?!(?:de|of|and|y|la|del|do|da)\s+[A-Z])[a-z]{2,}\b|^[A-Za-z]{3,}(?:ed|ED)$",
            text,
        )
    )


def alarms(text: str) -> bool:
    """Whether the text may tell of a crack or a retirement."""
    return says(text, CRACK, RETIRED)
