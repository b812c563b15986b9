import json
from importlib.resources import files

from axe_playwright_python.sync_playwright import Axe

from analyses.versions import create_analysis


def test_the_panels_load_their_charts_fit_a_tablet_and_pass_axe(ase, sign_in):
    document = json.loads((files("analyses.demo") / "spar.json").read_text(encoding="utf-8"))
    version = create_analysis(actor=ase, document=document)
    page = sign_in(ase)
    page.set_viewport_size({"width": 820, "height": 900})
    for tab in ("", "studies/"):
        page.goto(version.get_absolute_url() + tab)
        widths = page.eval_on_selector_all("img.chart", "all => all.map(i => i.naturalWidth)")
        assert widths and all(widths)
        assert page.evaluate("document.documentElement.scrollWidth") <= 820
        assert Axe().run(page).response["violations"] == []
