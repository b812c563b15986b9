from playwright.sync_api import expect

from analyses.issues import handling
from tests.support.issues import report


def test_similar_conditions_appear_while_one_is_recorded(sign_in, ase):
    old = report(ase, "Flap track cracks", take=True)
    handling.close(actor=ase, pk=old.pk, outcome="Peened.", lesson="Avoid sharp fillets.")
    page = sign_in(ase)
    page.goto("/conditions/new/")
    page.get_by_label("Short title").fill("Cracked flap track")
    expect(page.locator(".similar")).to_contain_text("Avoid sharp fillets.")
    page.locator("#description").fill("As before.")
    page.locator("#source").select_option("21.3")
    page.get_by_label("I am taking it on").uncheck()
    page.get_by_role("button", name="Save the condition").click()
    page.get_by_role("link", name=f"Merge into no. {old.pk}").click()
    page.get_by_role("button", name="Merge", exact=True).click()
    page.get_by_role("link", name="Flap track cracks").click()
    expect(page.locator(".stages [aria-current]")).to_have_text("Being analysed")
