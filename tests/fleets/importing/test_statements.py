"""What a sheet says beside its columns is asked about, and the right answer is on offer."""

import io

import openpyxl
import pytest
from openpyxl.comments import Comment

from analyses.readers.life_table import UnreadableLifeTable, read_life_table
from fleets.importing import Options, read_fleet
from tests.support.fleets import workbook_of

LIST = """MSN,Reg,Delivered,TSN,CSN,Finding,Remarks
301,N11AB,2001-03-14,41250,19870,clean,
302,N12AB,2002-04-15,38000,17500,clean,
303,N13AB,2003-05-16,36100,16900,clean,
304,N14AB,2004-06-17,30500,14200,clean,
"""
ROWS = [line.split(",") for line in LIST.splitlines()]
BARE = [row[:5] for row in ROWS]
ALL = "301 302 303 304"


def remark(text):
    return LIST.replace("17500,clean,", f"17500,clean,{text}")


def above_303(line):
    return LIST.replace("303,", f"{line}\n303,")


def commented():
    book, out = openpyxl.load_workbook(io.BytesIO(workbook_of(Fleet=ROWS))), io.BytesIO()
    book["Fleet"]["F3"].comment = Comment("Looked again: 8 mm", "Planner")
    book.save(out)
    return out.getvalue()


def answered(data, answers, options=None):
    """Each answer must be asked for, in turn, and be among the choices."""
    data, options = data if isinstance(data, bytes) else data.encode(), options or Options()
    for answer in answers.split():
        question = read_fleet(data, "f", options).questions[0]
        assert answer in [choice.value for choice in question.choices], question
        options = options.answer(question.option, answer)
    reading = read_fleet(data, "f", options)
    assert reading.ok, reading.obstacles
    return reading


def brief(reading):
    """The serials, with c for cracked and r for retired."""
    return " ".join(
        row["serial"] + "c" * (row.get("finding") == "cracked") + "r" * ("retired" in row)
        for row in reading.records
    )


CRACKED, RETIRED = "301 302c 303 304", "301 302r 303 304"
CASES = {
    "note above": ("Note: MSN 302 cracked\n\n" + LIST, "cracked", CRACKED),
    "note on one retirement": ("302 was scrapped in May\n\n" + LIST, "retired", RETIRED),
    "note by registration": (LIST + "N12AB went to a school", "retired", RETIRED),
    "note between": (above_303("See the report on MSN 302"), "cracked", CRACKED),
    "footnote": (LIST.replace("302", "302*") + "* Doubler put on", "cracked", CRACKED),
    "comment": (commented(), "cracked", CRACKED),
    "other sheet": (
        workbook_of(Fleet=ROWS, Notes=[["MSN 302 had a spar splice in May"]]),
        "cracked",
        CRACKED,
    ),
    "sheet of the retired": (workbook_of(Fleet=ROWS, Scrapped=[[302]]), "retired", RETIRED),
    "sheet name": (workbook_of(Cracked=BARE), "cracked", "301c 302c 303c 304c"),
    "title": (workbook_of(A=[["Found cracked"], [], *BARE]), "cracked", "301c 302c 303c 304c"),
    "word by the serial": (LIST.replace("302", "302 (cracked)"), "cracked", CRACKED),
    "word by the tail": (LIST.replace("N12AB", "N12AB - SPLIT"), "cracked", CRACKED),
    "word for a tail": (LIST.replace("N12AB", "Gone"), "retired", RETIRED),
    "template": (above_303("e.g. 1234,N1XX,2001-01-31,12345,6789,,"), "skip", ALL),
    "sample": (above_303("EXAMPLE,N1XX,2001-01-31,12345,6789,,"), "skip", ALL),
    "prefixed twin": (LIST + "MSN " + LIST.splitlines()[2], "nothing first", ALL),
    "padded twin": (LIST + "0" + LIST.splitlines()[2], "skip", ALL),
    "unknown remark": (remark("Anriss 4 mm links"), "cracked", CRACKED),
    "unknown retirement": (remark("Reduced to spares"), "retired", RETIRED),
    "continued finding": (above_303(",,,,,cracked,"), "cracked_above", CRACKED),
    "continued remark": (above_303(",RH side: crack 4 mm"), "cracked_above", CRACKED),
    "one word heading": (above_303("Boneyard"), "true retired_below", "301 302 303r 304r"),
    "side by side": ("MSN,TSN,,MSN,TSN\n301,50,,303,70\n302,60,,304,90", "tables", ALL),
    "idle remark": (remark("New livery 2025"), "", ALL),
    "numbers that name none": ("Model 301 fleet\n\n" + LIST + "Page 302 of 303", "", ALL),
    "mixed registrations": (LIST.replace("N12AB", "G-ABCD").replace("N13AB", "DAIXB"), "", ALL),
    "figures on another sheet": (workbook_of(A=ROWS, B=[["Ship", "Seats"], [302, 90]]), "", ALL),
}


@pytest.mark.parametrize("name", CASES)
def test_asked_and_then_right(name):
    data, answers, expected = CASES[name]
    assert brief(answered(data, answers)) == expected


def test_a_legend_is_asked_about_in_each_file():
    text = "Red = crack found\n\n" + LIST
    first = answered(text, "nothing", Options(rows={"5": "cracked"}))
    assert brief(first) == CRACKED
    later = read_fleet(text.replace("41250", "41400").encode(), "f", None, lambda _: first.lessons)
    assert [question.option for question in later.questions] == ["statements.Red = crack found"]


def test_a_continuation_is_not_dismissed_under_another_airplane():
    first = answered(above_303(",,,,,cracked,"), "skip")
    later = LIST.replace("304,", ",,,,,cracked,\n304,").encode()
    assert read_fleet(later, "f", None, lambda _: first.lessons).questions[0].option == "rows.5"


@pytest.mark.parametrize("ages", ["0,0", "99999,99999"])
def test_placeholder_ages(ages):
    record = answered(LIST.replace("38000,17500", ages), "unknown unknown").records[1]
    assert not {"hours", "cycles"} & record.keys()


@pytest.mark.parametrize(
    "text",
    [
        "MSN,Engine,TSN\n1,E193001,9000\n2,E193008,8000",
        "MSN,TSN\n301,9000\n302,8000\nHours are those of the No. 1 engine",
    ],
)
def test_ages_that_may_be_an_engines(text):
    assert [q.option for q in read_fleet(text.encode(), "f").questions] == ["columns.hours"]


def test_a_scale_in_a_title_of_utilization():
    reading = answered("Fleet utilisation ('000)\n\nMSN,Hours\n1,41.2\n2,38.5", "thousands")
    assert [record["hours"] for record in reading.records] == [41_200, 38_500]


def test_a_bulletin_may_say_whether_inspected():
    text = "MSN,SB 53-101,Crack found\n1,Complied,Yes\n2,Complied,No\n3,Open,No"
    reading = answered(text, "inspected yes no", Options(finding_words={"no": "clean"}))
    assert [record.get("finding") for record in reading.records] == ["cracked", "clean", None]


def test_a_clean_row_is_left_out_with_no_alarm():
    options = Options(rows={"3": "skip"}, finding_words={"ok": "clean"})
    reading = answered("MSN,TSN,Finding\n1,5,clean\n2,9,OK", "", options)
    assert not any("crack" in problem.cause for problem in reading.problems)


def test_a_column_with_no_header_is_named_once():
    (question,) = read_fleet(b"MSN,Finding,\n1,clean,\n2,clean,cracked RH", "f").questions
    assert question.text.startswith("Column C (")


def life(text, answer):
    with pytest.raises(UnreadableLifeTable) as refusal:
        read_life_table(text.encode(), "f")
    (question,) = refusal.value.reading.questions
    assert answer in [choice.value for choice in question.choices]
    return read_life_table(text.encode(), "f", Options().answer(question.option, answer)).data


def test_kilocycles():
    data = life("Lives in kilocycles\n\nage,status\n21.5,failed\n30,suspended", "thousands")
    assert list(data.ages) == [21_500, 30_000]


def test_two_columns_of_statuses_combine():
    data = life("age,status,RH\n10,failed,suspended\n20,suspended,failed\n30,s,s", "status + RH")
    assert list(data.failed) == [True, True, False]
