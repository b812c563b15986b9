import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from taram_site.accounts.models import Organization, User
from taram_site.audit.log import events_for


def edit(client, person, **form):
    url = f"/accounts/people/{person.pk}/"
    return client.post(url, {"seen": client.get(url).context["form"]["seen"].value(), **form})


@pytest.mark.parametrize("who", ["ase", "dah", "carb1", "chair"])
def test_only_administrators_manage_people(request, who, client_for, dah2):
    client = client_for(request.getfixturevalue(who))
    for path in [
        "people/", "people/new/", f"people/{dah2.pk}/", f"people/{dah2.pk}/password-link/",
        "organizations/new/", f"organizations/{dah2.organization_id}/",
    ]:  # fmt: skip
        url = f"/accounts/{path}"
        assert client.get(url).status_code == client.post(url).status_code == 403


def test_a_change_is_logged_before_and_after(admin_account, ase, client_for):
    session = client_for(ase)
    edit(client_for(admin_account), ase, username="renamed", email=ase.email, role="chair")
    ase.refresh_from_db()
    assert (ase.username, ase.role, ase.is_active) == ("ase", "chair", False)
    (event,) = events_for(ase)
    assert event.actor == admin_account
    assert event.details == {"changes": {"role": ["ase", "chair"], "is_active": ["yes", "no"]}}
    assert session.get("/accounts/profile/").status_code == 302


def test_a_stale_form_does_not_reopen_a_closed_account(admin_account, ase, client_for):
    client, url = client_for(admin_account), f"/accounts/people/{ase.pk}/"
    seen = client.get(url).context["form"]["seen"].value()
    edit(client, ase, role="ase")
    typed = {"role": "ase", "is_active": "on", "first_name": "Typed"}
    refusal = client.post(url, {"seen": seen, **typed})
    assert "changed after you opened it" in refusal.text and 'value="Typed"' in refusal.text
    assert not User.objects.get(pk=ase.pk).is_active
    client.post(url, {"seen": refusal.context["form"]["seen"].value(), **typed})
    assert User.objects.get(pk=ase.pk).is_active


def test_an_administrator_cannot_change_their_own_role(admin_account, client_for):
    edit(client_for(admin_account), admin_account, role="chair", first_name="First")
    admin_account.refresh_from_db()
    assert admin_account.first_name == "First"
    assert admin_account.is_admin and admin_account.is_active


@pytest.mark.parametrize(
    ("path", "form", "message"),
    [
        ("people", {"username": "new", "role": "dah"}, "A DAH engineer has an organization"),
        ("people", {"username": "DAH", "role": "ase"}, "Another account"),
        ("people", {"username": "n", "role": "ase", "email": "DAH@example.org"}, "Another account"),
        ("organizations", {"name": "first dah"}, "exists already"),
    ],
)
def test_refuses_a_bad_form(admin_account, dah, client_for, path, form, message):
    assert message in client_for(admin_account).post(f"/accounts/{path}/new/", form).text
    assert (User.objects.count(), Organization.objects.count()) == (2, 1)


def test_from_a_new_organization_to_its_engineers_first_sign_in(sign_in, admin_account):
    def accessible():
        assert (report := Axe().run(page)).violations_count == 0, report.generate_report()

    page, name = sign_in(admin_account), "<b>Airframes</b> & Co"
    page.goto("/")
    page.get_by_role("link", name="Add an organization").click()
    page.get_by_label("Name").fill(name)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("link", name=name)).to_be_visible()
    accessible()
    page.get_by_role("link", name="Add a person").click()
    page.get_by_label("Username").fill("engineer")
    page.get_by_label("Role").select_option("dah")
    page.get_by_label("Organization").select_option(label=name)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Account added")).to_be_visible()
    accessible()
    page.get_by_role("button", name="Make a password link").click()
    link = page.locator("#password-link").inner_text()
    page.get_by_role("button", name="Sign out").click()

    page.goto(link[link.index("/accounts/") :])
    for field in page.locator("[type=password]").all():
        field.fill("a password of my own")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Your new password is saved")).to_be_visible()
    page.goto("/accounts/profile/")
    accessible()
    page.get_by_label("Username").fill("engineer")
    page.get_by_label("Password").fill("a password of my own")
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_text(f"DAH engineer, {name}")).to_be_visible()
    accessible()


def test_the_people_page_says_when_the_board_is_too_small(
    admin_account, carb1, chair, client_for, settings
):
    client = client_for(admin_account)
    settings.CARB_QUORUM = 3
    assert "It has 2 people." in client.get("/accounts/people/").text
    settings.CARB_QUORUM = 2
    assert "cannot decide" not in client.get("/accounts/people/").text
