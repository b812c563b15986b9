import base64
import html
import re
from xml.etree import ElementTree

import pytest
from django.utils.html import strip_tags

from analyses.record.versions import create_analysis
from analyses.reports import panels
from analyses.reports.charts.cumulative import windows
from analyses.reports.panels import Panel, panels_of
from tests.support.files import case


@pytest.fixture
def shown(ase):
    def by_key(document):
        return {p.key: p for p in panels_of(create_analysis(actor=ase, document=document))}

    return by_key


def words(panel):
    return " ".join(html.unescape(strip_tags(panel.html.replace("</td>", " "))).split())


def images(panel):
    found = re.findall(r'src="data:image/svg\+xml;base64,([^"]+)" alt="([^"]+)"', panel.html)
    return [(ElementTree.fromstring(base64.b64decode(svg)), alt) for svg, alt in found]


def test_each_panel_shows_its_figures(shown, everything):
    found = shown(everything)
    # Crash: 10 × 0.02 × 0.5; 1E-6 × 10 × 0.01; 90 days × 2E-3 a day × 0.01 × 80 aboard.
    assert "Crash 0.1 1E-7 0.144" in words(found["breakdown"])
    assert "Long body 0.065" in words(found["breakdown"])
    assert "Time T days 5,000 90 300" in words(found["variables"])
    # 0.13 over 5,000 days reaches 0.02 on day 769.
    assert "0.02 on day 769" in images(found["cumulative"])[0][1]
    assert (
        "10 expected; then Fire starts, P = 0.02; then Crash, 0.2" in images(found["chain"])[0][1]
    )
    # 1E-5 of 1,000 flights a day, for 5,000 days and for 300.
    life, control = words(found["special"]).split("During the control program")
    assert "counts" in life and "= 50 flights" in life
    assert "left out" in control and "= 3 flights" in control
    assert "0.13 Above 0.02 0.065 Above 0.02" in words(found["residual"])
    assert "0.24 predicted, 3 observed. Optimistic" in words(found["validation"])
    assert "0.013 to 0.26" in words(found["sensitivity"])
    assert "Few reports" in words(found["sensitivity"])
    assert "Slow retrofit 100 4,000 – 2,100 0.0273 Above" in words(found["design"])


@pytest.mark.parametrize(
    ("rate", "statement"),
    [
        # Half of 0.13 over 5,000 days reaches 0.02 on day 1,538.5, which is 100 + 2,876.9 / 2.
        (1e-6, "is 2,876 days. That is a ceiling, not a target"),
        (1e-3, "No compliance time can meet"),
        (1e-9, "Any compliance time stays within"),
    ],
)
def test_design_says_plainly_what_the_guideline_allows(shown, everything, rate, statement):
    everything["frequency"]["rate"] = rate
    text = words(shown(everything)["design"])
    assert statement in text
    assert "Control program individual risk" in text.partition(statement)[2]


def test_the_leading_airplanes_are_listed_by_falling_share(shown):
    text = words(shown(case("spar-weibayes"))["leading_airplanes"])
    total, *shares = map(float, re.findall(r"([\d.]+)%", text))
    assert len(shares) == 20 and shares == sorted(shares, reverse=True)
    assert sum(shares) == pytest.approx(total, rel=0.01)


def test_a_forecast_from_another_tool_has_no_curve_or_ceiling(shown):
    found = shown(case("handbook-c2"))
    assert not {"cumulative", "design", "leading_airplanes"} & found.keys()
    assert "Defect airplanes" in words(found["variables"])


def test_odd_names_and_no_risk_still_draw(shown, everything):
    link = {"name": "<tspan>$x^$\x0b--&" + "W" * 200, "p": 0.0}
    everything["outcomes"] = [{"name": "Crash", "fir": 1, "chain": [link]}]
    everything["sensitivity"] = [{"input": "outcomes.0.chain.0.p", "low": 0, "high": 0.1}]
    found = shown(everything)
    drawn = "".join(images(found["chain"])[0][0].itertext())
    assert "<tspan>$x^$ --&" in drawn and drawn.count("W") == 200
    assert "from 0 to 1 weighted events" in images(found["sensitivity"])[0][1]
    assert "never passes" in images(found["cumulative"])[0][1]


def test_a_short_program_gets_a_close_view():
    curves = {"days": [0, 12_000], "focus_days": 7_500, "mtcp_days": 5_000, "control_days": 30}
    near, whole = windows(curves)
    assert 30 < near < 150 and whole == 12_000


def test_a_panel_is_drawn_once_for_a_hash_and_the_store_is_bounded(monkeypatch):
    drawn = []
    monkeypatch.setattr(panels, "render_to_string", lambda *_: drawn.append(1) or str(len(drawn)))

    def show(version_hash, **options):
        return Panel("counted", "", "record", dict, version_hash=version_hash, **options).html

    assert [show("a"), show("a"), show("b"), show("a", cached=False)] == ["1", "1", "2", "3"]
    for number in range(panels.KEPT_PANELS):
        show(str(number))
    assert show("a") != "1"
