import io
import json
import random

import openpyxl
import pytest

from analyses.trees.drafts import UnreadableTree
from analyses.trees.files import MAX_BYTES, read_trees
from analyses.trees.outline import read_outline, write_outline
from taram_site.cli import main
from tests.support.taram_files import close
from tests.support.trees import random_events, random_tree

XML = """<?xml version="1.0"?>
<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><label>No braking</label><and><basic-event name="a"/>
<atleast min="2"><event name="b"/><basic-event name="c"/><gate name="g"/></atleast></and>
</define-gate><define-gate name="g"><nor><basic-event name="b"/><house-event name="h"/></nor>
</define-gate><define-house-event name="h"><constant value="false"/></define-house-event>
</define-fault-tree><model-data>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
<define-basic-event name="c"><float value="3e-1"/></define-basic-event>
</model-data></opsa-mef>"""
TABLE = """name,type,inputs,probability,rate,time
Top,AND,Valve; Pumps,,,
Pumps,2 of 3,P1; P2; P3,,,
Valve,condition,,,,
P1,basic,,0.25,,
P2,,,1 in 20,,
P3,latent,,,0.5,3000
"""
OUTLINE = """Top = AND
  Valve = condition
  Pumps = 2 of 3
    P1 = 0.25
    P2 = 1 in 20
    P3 = latent 0.5 for 3,000"""


def tree_of(content, top=None):
    return read_trees(content if isinstance(content, bytes) else content.encode()).chosen(top)


def run(capsys, tmp_path, text, *words):
    (tmp_path / "tree").write_text(text)
    return main(["tree", str(tmp_path / "tree"), *words]), *capsys.readouterr()


def test_the_command_quantifies_with_and_without_given_events(capsys, tmp_path):
    """With g as NOT b, two of the three hold just where c does."""
    for words, expected in [
        ((), 0.1 * 0.3),
        (("--given", "a"), 0.3),
        (("--given", "a", "--given", "c"), 1),
    ]:
        status, out, _ = run(capsys, tmp_path, XML, "--json", *words)
        assert (status, json.loads(out)["probability"]) == (0, close(expected))
    out = run(capsys, tmp_path, XML, "--given", "a")[1]
    assert "a single failure is enough for the top event: “c”" in out
    assert "Minimal cut sets: 1" in out


def test_the_command_names_what_it_cannot_use(capsys, tmp_path):
    status, _, err = run(capsys, tmp_path, XML, "--given", "aa")
    assert (status, "--given aa: the tree has no such basic event" in err) == (2, True)
    second = XML.replace(
        "<define-house", '<define-gate name="z"><event name="b"/></define-gate><define-house'
    )
    assert "2 top events: top, z. Choose one with --top" in run(capsys, tmp_path, second)[2]
    assert (
        json.loads(run(capsys, tmp_path, second, "--top", "z", "--json")[1])["probability"] == 0.2
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("nor>", "imply>", "Line 5: <imply> is not supported"),
        ('<float value="0.1"/>', "<exponential/>", "Line 8: <exponential> is not supported"),
        ("<model-data>", '<define-CCF-group name="x"/><model-data>', "<define-CCF-group> is not"),
        ('name="g"><nor', 'name="g" role="private"><nor', 'role="private" is not supported'),
        ("<and>", "<and>or else", "The text “or else” is not supported"),
        ('<house-event name="h"/>', '<gate name="top"/>', "cycle: .*top.* → g"),
        ('<event name="b"/>', '<event name="x"/>', "Line 4: The event “x” is undefined"),
        ('<gate name="g"/>', '<basic-event name="g"/>', "“g” is a gate, not a basic-event"),
        ("<opsa-mef>", '<!DOCTYPE a [<!ENTITY x "y">]><opsa-mef>', "ENTITY"),
        ("No braking", "&x;", "undefined entity"),
        ('"0.1"', '"1.5"', "Line 8: The probability of “a”: Must be 1 or less"),
        ('"0.1"', '"nan"', "“nan” is not a number"),
        ('<float value="0.1"/>', "", "“a” needs one probability"),
        ('define-basic-event name="c"', 'define-basic-event name="b"', "“b” is defined twice"),
        ('min="2"', 'min="4"', "needs 4 of its inputs"),
        ("</opsa-mef>", "", "not well-formed"),
    ],
)
def test_xml_that_is_not_supported_is_refused_by_name(old, new, words):
    with pytest.raises(UnreadableTree, match=words):
        tree_of(XML.replace(old, new))


def test_a_file_past_the_limit_is_refused():
    with pytest.raises(UnreadableTree, match="limit of 5 MB"):
        tree_of(XML + " " * MAX_BYTES)


def test_a_table_reads_as_its_outline_does_however_it_is_laid_out():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    rows = [line.split(",") for line in TABLE.splitlines()]
    for sheet, own in ((book.active, rows[1:3]), (book.create_sheet("Events"), rows[3:])):
        for row in [rows[0], *own]:
            sheet.append(row)
    book.save(saved)
    german = TABLE.replace("; ", "+").replace(",", ";").replace("+", ",").replace("0.", "0,")
    by_parent = "ID,Type,Parent,P\nTop,and,,\nValve,condition,Top,\nPumps,2/3,Top,\nP1,,Pumps,25%\n"
    by_parent += "P2,,Pumps,1 in 20\nP3,,Pumps,latent 0.5 for 3000\n"
    for content in (TABLE, TABLE.encode("utf-16"), german, by_parent, saved.getvalue()):
        assert tree_of(content) == read_outline(OUTLINE)
    remarked = read_trees(TABLE.replace("time", "time,Remarks").replace("3000", "3000,ok").encode())
    assert "column Remarks: Not read" in "".join(remarked.notes)
    assert tree_of(XML.encode("utf-16")) == tree_of(f"\n{XML}") == tree_of(XML)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("rate,time", "rate,beta", "Column “beta”: It is not supported"),
        ("AND", "priority AND", "Row 2: The type “priority AND” is not supported"),
        ("Pumps,,,", "Pumps,0.1,,", "Row 2: “Top” is a gate, which takes no probability"),
        ("0.25,,", "0.25,1E-5,", "Row 5: .* takes no rate"),
        ("0.25", "TBD", "Row 5: “TBD” cannot be read"),
        ("; P3", "", "2 of 3, but has 2 inputs"),
        ("P1;", "P9;", "undefined input “P9”"),
    ],
)
def test_a_table_that_is_not_understood_is_refused(old, new, words):
    with pytest.raises(UnreadableTree, match=words):
        tree_of(TABLE.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("    P2", "   P2", "Line 5: It lines up with no line above it"),
        ("  Valve", "Valve", "Line 2: A tree has one top event"),
        ("Pumps = 2 of 3", "Pumps", "Line 3: “Pumps” has lines under it"),
        ("1 in 20", "1 of 20", "A count is written 2 in 3"),
        ("P2 =", "P1 =", "Line 5: “P1” is something else on line 4"),
        ("P2 = 1 in 20", "P1", "has “P1” twice"),
        ("P2 = 1 in 20", "Top", "cycle"),
        ("0.25", "", "nothing after the equals sign"),
        ("0.25", "25", "Line 4: The probability of “P1”: Must be 1 or less"),
    ],
)
def test_a_fault_in_an_outline_names_its_line(old, new, words):
    with pytest.raises(UnreadableTree, match=words):
        read_outline(OUTLINE.replace(old, new))


def test_an_outline_may_use_tabs_and_put_a_gates_kind_first():
    loose = OUTLINE.replace("Top = AND", "and Top").replace("  ", "\t").replace("\n", "\r\n\r\n")
    assert read_outline(loose) == read_outline(OUTLINE)


def test_any_tree_comes_back_from_its_outline():
    def by_name(tree):
        return {row["name"]: row for rows in tree.values() for row in rows}

    for seed in range(100):
        dice = random.Random(seed)
        tree = random_tree(dice, random_events(dice, 6))
        assert by_name(read_outline(write_outline(tree))) == by_name(tree)
    assert write_outline(read_outline(OUTLINE)) == OUTLINE
