"""A store that has the events of release 0.1.0, but no notes and no provenance."""

from analyses.models import Analysis, Download, Provenance, Share
from analyses.record.adoption import adopt
from analyses.record.first_version import copy_analysis
from analyses.record.sharing import share, unshare
from analyses.record.versions import create_analysis
from fleets.models import Fleet
from fleets.record.snapshots import amend_fleet
from taram_site.accounts import services
from taram_site.accounts.models import User
from taram_site.audit import notes
from taram_site.audit.log import head, record
from taram_site.audit.models import Note
from tests.support.analyses import analysis_of
from tests.support.database import unsealed
from tests.support.files import case
from tests.support.fleets import fleet_of, request_to


def upgrade():
    with unsealed("analyses_provenance", "analyses_download", "audit_note"):
        for model in (Provenance, Download, Note):
            model.objects.all().delete()
    adopt()
    return {
        (model.__name__, key, fault.split(" is ")[0])
        for model in notes.guarded_models()
        for key, fault in notes.faults(model)
    }


def test_honest_history_is_adopted_once_and_earlier_edits_show(ase, dah, dah2, admin_account):
    first, second, admin = dah.organization, dah2.organization, admin_account
    person = User(username="mover", role="dah", organization=first)
    services.add_person(person, actor=admin)
    fleet, theirs, ours = (
        fleet_of(ase),
        analysis_of(person),
        create_analysis(actor=ase, document=case("handbook-c2")).analysis,
    )
    amend_fleet(actor=ase, fleet=fleet, name="Given", organization=first)
    request_to(dah, ase)
    share(actor=ase, version=ours.latest, organization=first)
    share(actor=ase, version=ours.latest, organization=second)
    unshare(actor=ase, version=ours.latest, organization=second)
    for organization, name in ((first, "Third"), (second, "First DAH")):
        organization.name = name
        services.save_organization(organization, actor=admin)
    person.organization = second
    services.change_person(person, actor=admin)
    assert upgrade() == set()
    before = head()
    adopt()
    assert (head(), Share.objects.count()) == (before, 1)

    Fleet.objects.filter(pk=fleet.pk).update(organization=second)
    Analysis.objects.filter(pk=theirs.pk).update(organization=second)
    User.objects.filter(pk=person.pk).update(organization=first)
    added = Share.objects.create(version=ours.latest, organization=second)
    assert upgrade() == {
        ("Fleet", fleet.pk, "its organization"),
        ("Analysis", theirs.pk, "its organization"),
        ("User", person.pk, "its organization"),
        ("Share", added.pk, "added without an audit event"),
    }


def test_a_stored_share_of_a_rivals_data_ends(ase, dah, dah2):
    draft = analysis_of(dah)
    copy = copy_analysis(actor=ase, original=draft.latest, condition=draft.condition, title="Ours")
    for each in (dah.organization, dah2.organization):
        Share.objects.create(version=copy, organization=each)
        record(
            actor=ase,
            action="version.shared",
            subject=copy.analysis,
            version=1,
            organization=each.name,
        )
    Analysis.objects.update(copied_from=None)
    assert upgrade() == set()
    assert Share.objects.get().organization == dah.organization
