"""The system's Chromium, pointed at the live server."""

import os
import shutil

import pytest
from django.conf import settings
from django.contrib.staticfiles.handlers import StaticFilesHandler
from django.db import connections

_DISABLED = (
    # Chromium's own toolbar and pop-ups, which cost each new window a second of processor time.
    "InitialWebUI", "PreloadTopChromeWebUI", "SpareRendererForSitePerProcess", "WebUIReloadButton",
    "WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup",
    "RenderDocument",  # A new frame and compositor for each page.
    # From Playwright's own list, which this one replaces.
    "AimEnabled", "AvoidCorsURLLoaderRestartOnRedirect", "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose", "HttpsFirstBalancedModeAutoEnable", "HttpsUpgrades",
    "LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "PaintHolding",
    "ThirdPartyStoragePartitioning", "Translate",
)  # fmt: skip
_ARGUMENTS = [
    f"--disable-features={','.join(_DISABLED)}",
    "--disable-gpu",
    # No page lives long enough to repay the optimizing of its scripts.
    "--js-flags=--no-opt --single-threaded --min-semi-space-size=64",
]


@pytest.fixture(scope="session")
def chromium():
    for name in ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"):
        if path := shutil.which(name):
            return path
    if os.environ.get("CI"):
        pytest.fail("Chromium is not installed, and CI must run the browser tests")
    pytest.skip("Browser tests skipped: Chromium is not installed")


@pytest.fixture(scope="module")
def browser(chromium, django_db_setup):
    """One for each module: Playwright's event loop would get in the way of other tests."""
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)  # Other tests share the processor.
    connections.close_all()  # Within Playwright's loop, Django opens others.

    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        # Static files come from WhiteNoise, as in use, and so the browser may keep them.
        patch.setattr(StaticFilesHandler, "_should_handle", lambda *_: False)
        launched = playwright.chromium.launch(executable_path=chromium, args=_ARGUMENTS)
        yield launched
        launched.close()
        connections.close_all()


@pytest.fixture
def browser_errors():
    """What the page's console complained of. A test that expects a complaint clears this list."""
    return []


@pytest.fixture
def page(browser, live_server, transactional_db, browser_errors):
    """A page that takes paths (`page.goto("/inbox/")`). Console and CSP errors fail the test."""

    def on_console(message):
        # Chromium also reports each 4xx answer, such as a refused form, as a console error.
        url = message.location.get("url", "")
        refusal = "responded with a status of 4" in message.text and "/static/" not in url
        if message.type == "error" and not refusal:
            browser_errors.append(f"{message.text} ({url})")

    context = browser.new_context(base_url=live_server.url, viewport={"width": 1400, "height": 900})
    opened = context.new_page()
    opened.on("console", on_console)
    opened.on("pageerror", lambda error: browser_errors.append(str(error)))
    yield opened
    context.close()
    assert browser_errors == []


@pytest.fixture
def sign_in(page, live_server, client_for):
    """Make `page` this user's, in place of whoever had it, and return it."""

    def as_user(user):
        name = settings.SESSION_COOKIE_NAME
        session = client_for(user).cookies[name].value
        page.context.add_cookies([{"name": name, "value": session, "url": live_server.url}])
        return page

    return as_user
