"""One account of each kind. None has a password; `client_for` and `sign_in` need none."""

import pytest
from django.test import Client

from taram_site.accounts.models import Organization, Role, User


def make_user(username, role, organization=None):
    return User.objects.create_user(
        username,
        email=f"{username}@example.org",
        role=role,
        organization=organization and Organization.objects.get_or_create(name=organization)[0],
    )


def _account(username, role, organization=None):
    @pytest.fixture
    def account(db):
        return make_user(username, role, organization)

    return account


ase = _account("ase", Role.ASE)
ase2 = _account("ase2", Role.ASE)
dah = _account("dah", Role.DAH, "First DAH")
dah2 = _account("dah2", Role.DAH, "Second DAH")
carb1 = _account("carb1", Role.MEMBER)
carb2 = _account("carb2", Role.MEMBER)
carb3 = _account("carb3", Role.MEMBER)
chair = _account("chair", Role.CHAIR)
admin_account = _account("admin", Role.ADMIN)


@pytest.fixture
def client_for(db):
    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in
