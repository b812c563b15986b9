"""Finding things on the worksheet in a browser."""

from playwright.sync_api import expect


def field(page, name):
    return page.locator(f'[id="{name}"]')


def value(page, key):
    return page.locator(f"#result-{key} .value strong")


def save(page):
    page.get_by_role("button", name="Save version").click()
    expect(page.get_by_role("status")).to_contain_text("Saved version")
