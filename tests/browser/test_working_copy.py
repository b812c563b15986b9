"""Typing is never lost: not to a crash, an ended session, a second tab or a newer version."""

import os
import signal

from django.conf import settings
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from taram_site.copies.services import copies_of
from tests.support.analyses import analysis_of, resave
from tests.support.worksheet import field, save, value


def kept(page):
    expect(page.get_by_text("Working copy kept")).to_be_visible()


def restore(page):
    page.get_by_role("button", name="Restore it").click()
    kept(page)


def test_a_browser_killed_in_mid_sentence_loses_nothing(
    ase, sign_in, browser, chromium, live_server, client_for
):
    analysis, name = analysis_of(ase), settings.SESSION_COOKIE_NAME
    doomed = browser.browser_type.launch(executable_path=chromium)
    processes = doomed.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    first = doomed.new_page(base_url=live_server.url)
    session = client_for(ase).cookies[name].value
    first.context.add_cookies([{"name": name, "value": session, "url": live_server.url}])
    first.goto(analysis.get_absolute_url())
    first.get_by_role("button", name="Add link").click()
    field(first, "outcomes.0.chain.1.name").fill("The crew cannot land")
    field(first, "outcomes.0.chain.1.p").fill("TBD")
    field(first, "recommendation").fill("Replace the capacitor within twenty-")
    kept(first)
    with first.expect_event("close"):
        os.kill(next(each["id"] for each in processes if each["type"] == "browser"), signal.SIGKILL)

    page = sign_in(ase)
    page.goto(analysis.get_absolute_url())
    restore(page)
    expect(field(page, "recommendation")).to_have_value("Replace the capacitor within twenty-")
    expect(field(page, "outcomes.0.chain.1.p")).to_have_value("TBD")
    assert analysis.versions.count() == 1
    field(page, "outcomes.0.chain.1.p").fill("0.5")
    expect(value(page, "individual_risk")).to_have_text("1.77E-9")  # 1.04E-6 x 0.005 x 0.5 x 0.68
    save(page)
    assert not copies_of(ase).exists()


def test_typing_and_saving_after_the_session_ended_survive_a_newer_version(ase, ase2, sign_in):
    analysis, page = analysis_of(ase), sign_in(ase)
    with page.expect_response("**/typing/page/*"):
        page.goto(analysis.get_absolute_url())
    Session.objects.all().delete()
    field(page, "recommendation").fill("Typed while signed out")
    kept(page)
    page.get_by_role("button", name="Save version").click()
    expect(page.get_by_label("Password")).to_be_visible()
    resave(ase2, analysis, title="Theirs")

    sign_in(ase).goto(analysis.get_absolute_url())
    expect(page.locator(".kept-offer")).to_contain_text("Another version has been saved since")
    restore(page)
    page.get_by_role("button", name="Save version").click()
    expect(page.get_by_role("heading", name="saved version 2 while you")).to_be_visible()
    kept(page)
    expect(page.locator(".kept-offer")).to_have_count(0)
    save(page)
    saved = analysis.versions.get(number=3).document
    assert (saved["title"], saved["recommendation"]) == ("Theirs", "Typed while signed out")
    assert not copies_of(ase).exists()


def test_two_tabs_keep_a_comment_each(ase, sign_in):
    analysis, page = analysis_of(ase), sign_in(ase)
    other = page.context.new_page()
    for tab, text in ((other, "From the first tab"), (page, "From the second tab")):
        tab.goto(f"/analyses/{analysis.pk}/review/")
        if tab is other:
            tab.get_by_text("Add a comment").click()
        field(tab, "comment-target").select_option("result:individual_risk")
        field(tab, "comment-text").fill(text)
        kept(tab)
    page.get_by_role("button", name="Restore it").click()
    expect(field(page, "comment-text")).to_have_value("From the first tab")
    expect(page.locator(".kept-offer[inert]")).to_have_count(0)
    held = sorted(dict(copy.fields)["text"] for copy in copies_of(ase))
    assert held == ["From the first tab", "From the second tab"]
    page.get_by_role("button", name="Discard it").click()
    expect(page.locator(".kept-offer")).to_have_count(0)
    page.get_by_role("button", name="Add comment").click()
    expect(page.locator("#comments .comment")).to_contain_text("From the first tab")
    assert not copies_of(ase).exists()
