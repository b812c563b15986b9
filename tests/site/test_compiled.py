import pytest
from django.db.transaction import TransactionManagementError
from django.http import Http404

from analyses.record import access, stages
from analyses.record.sharing import share, unshare
from taram_site.accounts.models import Role, User
from taram_site.compiled import among, compiled
from tests.support.analyses import analysis_of


def test_a_query_is_built_once_and_asked_each_time(ase, ase2):
    built = []

    @compiled
    def names(keys, *, role):
        built.append(role)
        return User.objects.filter(pk__in=among(keys), role=role).values_list("username", flat=True)

    assert names([ase.pk], role=Role.ASE) == ["ase"]
    User.objects.filter(pk=ase.pk).update(role=Role.CHAIR)
    assert names([ase.pk, ase2.pk], role=Role.ASE) == ["ase2"]
    assert names([], role=Role.ASE) == []
    assert names([ase.pk, ase2.pk], role=Role.CHAIR) == ["ase"]
    assert built == [Role.ASE, Role.CHAIR]
    for values, role in (([None], Role.ASE), ([[ase.pk]], ase)):
        with pytest.raises(TypeError):
            names(*values, role=role)


def test_access_follows_each_change_of_a_share_or_an_account(ase, dah, dah2):
    version = analysis_of(ase).latest
    terms = {"actor": ase, "version": version, "organization": dah.organization}

    def sees(user):
        try:
            return access.get_version(user, version.analysis_id) == version
        except Http404:
            return False

    assert (sees(ase), sees(dah)) == (True, False)
    share(**terms)
    assert (sees(dah), sees(dah2)) == (True, False)
    dah2.organization = dah.organization
    assert sees(dah2)
    unshare(**terms)
    ase.role = Role.ADMIN
    assert not any(map(sees, (ase, dah, dah2)))
    with pytest.raises(Http404):
        access.get_version(dah, 10**30, 10**30)


def test_a_lock_outside_a_transaction_is_refused_every_time(db, monkeypatch):
    assert stages.lock_above(0) == []
    monkeypatch.setattr("django.db.connection.get_autocommit", lambda: True)
    with pytest.raises(TransactionManagementError):
        stages.lock_above(0)
