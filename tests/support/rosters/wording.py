"""How operators, lessors and maintenance systems might word a list."""


def _each(text):
    return text.split("|")


# The headers that most lists have, and those that a house style puts in their place.
USUAL = {
    "serial": _each("MSN|Serial No.|S/N|Serial Number|A/C Serial|Aircraft S/N|C/N|Mfr Serial #"),
    "tail": _each("Reg|Registration|Tail|Tail No|Reg. Mark|A/C Reg|Tail #"),
    "delivered": _each("Delivery Date|Delivered|Del. Date|Date of Delivery|EIS|First Delivery"),
    "hours": _each(
        "TSN|Total Hours|FH|TTAF|Flight Hours|Airframe Hours|Total Time|Hrs|A/F TT|Hours"
    ),
    "cycles": _each("CSN|Total Cycles|FC|Landings|Flight Cycles|Airframe Cycles|Cycles|Ldgs|TAC"),
    "retired": _each("Status|Aircraft Status|Fleet Status"),
    "finding": _each("Finding|Result|Inspection Result|Findings"),
}
HOUSE = {
    "serial": _each("Ship|Frame|Hull no|Production no|Unit"),
    "delivered": _each("Handover|Into fleet|Accepted|Ferry date"),
    "hours": _each("Airframe time|Air time to date|Logged hrs|Clock|Lifetime FH|Cum. block|Meter"),
    "cycles": _each("Legs flown|Sectors|Pressurisations|Touchdowns|Lifetime FC|Cum. LDG|Trips"),
    "retired": _each("Fate|Disposition|Situation|Where is it now|Standing|Lifecycle|Position"),
    "finding": _each(
        "NDT outcome|HFEC|SB 57-1042|AD 2019-14-03|Spar check|Lug|What was seen|Task 53-10-02|"
        "Borescope|Frame 47|Assessment|Dye pen"
    ),
}
CRACKED = _each(
    "Cracked|CRACK|Crack found|Linear indication|Positive|Fail|Reject|Unsat|Fractured|"
    "Split at hole 3|"
    "0.3 in at fastener|Confirmed|Hit|Beyond limits|Stop drilled|Signal above threshold|Broken lug"
)
CLEAN = _each(
    "Clean|No crack|NFF|Nil|Negative|Pass|Sat|OK|No indications|Nothing seen|Good|Within limits|"
    "Serviceable|All clear|NAD|Unremarkable"
)
NOT_INSPECTED = ["", "", "", *_each("Not inspected|Open|To do|Planned Q3|Awaiting slot|-")]
IN_SERVICE = _each(
    "Active|In service|Flying|Operational|On line|Revenue|Current|Live|With operator"
)
RETIRED = _each(
    "Retired|Scrapped|W/O|Parted out|WFU|Sold for spares|Broken up|Recycled|Museum piece|Gone|"
    "Fire trainer|Struck off|Cut up|Ground instructional"
)
RETIRED_ON = _each(
    "Out of service date|Retired|Left fleet|Last flight|Withdrawn on|Date scrapped|Exit|Ended|"
    "Off register|Teardown"
)
RETIRED_FLAG = _each("Retired?|Scrapped|Gone?|Permanently grounded|Dead|Off the books")
CRACK_SIZE = _each("Crack length (in)|Length, mm|Indication size|a (mm)|Depth|Measured|Extent")
SECOND_FINDING = _each(
    "RH finding|Right wing|Repeat inspection|Other side|Second look|Stbd result|Aft lug"
)
FOUND_AT = _each(
    "CSN at inspection|Cycles when found|FC at detection|CSN when cracked|Landings at finding|"
    "Found at|Cycles at SB|Count that day"
)
INSPECTED = _each("Inspected?|SB done|Checked|Complied|Looked at|C/W")
REMARKS = _each("Remarks|Notes|Comments|Comment")
IDLE_REMARKS = _each(
    "New interior 2022|Lease ends 2027|Winglets fitted|Ex demonstrator|Repainted|Cargo door mod|"
    "Sub-leased for the summer|Lightning strike, inspected|Awaiting paperwork"
)
CRACK_REMARKS = _each(
    "Crack at STA 360|0.4 in crack, LH lug|Fatigue damage found at rib 5|Spar cap fractured|"
    "Eddy current indication confirmed"
)
RETIRED_REMARKS = _each(
    "Scrapped 2019|Parted out at Marana|Written off after overrun|Broken up|Retired May 2021"
)
DATA_DATE = _each("As of|Report date|Last updated|Reading taken|Counters dated|Figures of")

# What stands over hours and cycles that are not the airframe's totals, and over those that are.
NOT_TOTALS = _each(
    "ENG 1|No. 2 Engine|LH Powerplant|This month|At last C check|Since overhaul|Nose leg|APU|"
    "Last 90 days|To next shop visit|Under current lease|With us|Pos 1|At redelivery"
)
TOTALS = _each("Airframe|Aircraft|Since new|Totals|Cumulative|Whole life|Ship|Log book")
COMPONENT_SERIALS = _each("ESN|Engine S/N|APU serial|Eng 1 SN")
IN_THOUSANDS = _each(
    "in thousands|(000s)|x1000|figures in '000|all values ×1,000|thousands of hours and cycles"
)
TITLES = _each(
    "Fleet status|Model 200 fleet listing|Northwind Air - Technical Records|Aircraft status report|"
    "Monthly fleet report|Response to FAA data request|Operator survey, November 2026|CONFIDENTIAL"
)
FOOTERS = _each(
    "Source: operator reports|Prepared by Technical Records|* provisional figure|Page 1 of 1|"
    "End of report|Printed 2026-12-01|Data as reported by the operators"
)
SUMMARIES = {
    "sum": _each("Total|TOTAL|Fleet|All aircraft|Overall|Σ|Combined|Altogether|Gesamt|ALL|"),
    "mean": _each("Average|Mean|Typical|Per aircraft|AVG"),
    "max": _each("Max|Fleet leader|Highest|High time|Oldest"),
    "min": _each("Min|Lowest|Youngest"),
}
LIVE_SECTIONS = _each("Active aircraft|In service|Current fleet|Flying|Line aircraft")
RETIRED_SECTIONS = _each(
    "Retired aircraft|Withdrawn from use|No longer flying|Former fleet|Scrapped|"
    "Gone to the breakers"
)
OPERATORS = _each(
    "Northwind Air|Alpha|Sol y Mar|Kestrel Cargo|Beta Regional|Lessor: Harbor|Air Tamarind"
)

# Columns that bear on nothing, by header.
BYSTANDERS = {
    "Operator": OPERATORS,
    "Flown by": OPERATORS,
    "Lessor": _each("Harbor Leasing|Owned|Meridian Capital"),
    "Base": _each("ORD|DFW|SEA|FRA"),
    "Home airport": _each("Chicago|Dallas|Seattle"),
    "Domicile": _each("Denver|Miami|Anchorage"),
    "Country": _each("USA|Canada|Germany|Brazil"),
    "Engine type": _each("CFM56-7B26|CFM56-7B24|V2527-A5"),
    "Engines": _each("PW127M|PW127F"),
    "Series": _each("-200|-300|-300F"),
    "Config": _each("Y189|C12Y150|Freighter"),
    "Layout": _each("C8Y132|Y174|Combi"),
    "Seats": [137, 162, 189],
    "MTOW (kg)": [70080, 75500, 79015],
    "Winglets": _each("Y|N"),
    "ETOPS": _each("Yes|No"),
    "Livery": _each("Standard|Retro|all white"),
    "Mission": _each("Passenger|Cargo|VIP"),
    "Programme": _each("MSG-3|Low Util"),
}
