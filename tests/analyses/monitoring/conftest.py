"""A decision takes long to reach, so a module may make its rows once, for all of its tests."""

import pytest
from django.db import transaction

from taram_site.accounts.models import Role, User
from tests.support.people import make_user
from tests.support.review import person


@pytest.fixture(scope="module")
def module_db(django_db_setup, django_db_blocker):
    """Gives an ASE and a DAH engineer. Each test is rolled back to where the module began."""
    with django_db_blocker.unblock(), transaction.atomic():
        yield person("ase"), _dah()
        transaction.set_rollback(True)


def _dah():
    return User.objects.filter(username="dah").first() or make_user("dah", Role.DAH, "First DAH")


@pytest.fixture
def dah(db):
    return _dah()


@pytest.fixture
def ase(db):
    return person("ase")


@pytest.fixture
def carb1(db):
    return person("carb1")


@pytest.fixture
def chair(db):
    return person("chair")
