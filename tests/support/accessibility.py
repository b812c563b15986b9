"""WCAG 2.1 AA by axe, at the width of a tablet."""

from axe_playwright_python.base import AXE_SCRIPT

TABLET = {"width": 820, "height": 900}
_OPTIONS = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
# Selectors are slow to work out, and the rules that pass are slow to send. Neither is read.
_RUN = "async (options) => (await axe.run({...options, selectors: false})).violations"
# Axe parses the same few colours for each element, which is a third of its work.
_PARSE_COLOURS_ONCE = """;{
    const colour = axe.commons.color.Color.prototype, parse = colour.parseString, met = new Map();
    colour.parseString = function (text) {
        if (!met.has(text)) {
            const {r, g, b, alpha} = parse.call(this, text);
            met.set(text, {r, g, b, alpha});
        }
        return Object.assign(this, met.get(text));
    };
}; null"""
_UNFOLD = """() => {
    const folded = [...document.querySelectorAll('details:not([open])')];
    folded.forEach((each) => { each.open = true });
    return folded;
}"""
_BROKEN_IMAGES = "[...document.images].filter((each) => !each.naturalWidth).map((each) => each.alt)"


def barriers(page):
    """What is wrong with the page once every folded part is open. It is left as it was found."""
    size, unfolded = page.viewport_size, page.evaluate_handle(_UNFOLD)
    page.set_viewport_size(TABLET)
    page.evaluate(AXE_SCRIPT + _PARSE_COLOURS_ONCE)
    found = [
        f"{rule['id']} in {len(rule['nodes'])} places, such as {rule['nodes'][0]['html'][:200]}"
        for rule in page.evaluate(_RUN, _OPTIONS)
    ]
    if (width := page.evaluate("document.documentElement.scrollWidth")) > TABLET["width"]:
        found.append(f"it is {width} px wide")
    found += [f"an image did not load: {alt}" for alt in page.evaluate(_BROKEN_IMAGES)]
    unfolded.evaluate("(all) => all.forEach((each) => { each.open = false })")
    page.set_viewport_size(size)
    return found


def assert_accessible(page):
    """For a state that only typing or clicking reaches. test_accessibility.py has the rest."""
    found = barriers(page)
    assert not found, "\n".join(found)
