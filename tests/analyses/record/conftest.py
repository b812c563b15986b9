from types import SimpleNamespace

import pytest

from analyses.models import Download, Provenance
from analyses.record import provenance
from tests.support.database import unsealed
from tests.support.fleets import condition_of


@pytest.fixture
def office(ase, ase2, dah, dah2, client_for):
    return SimpleNamespace(
        ase=ase, ase2=ase2, dah=dah, dah2=dah2, client=client_for(ase), condition=condition_of(ase)
    )


@pytest.fixture(params=["recorded", "worked out"])
def traced(request):
    def as_stored(version):
        if request.param == "worked out":
            with unsealed("analyses_provenance", "analyses_download"):
                Provenance.objects.all().delete()
                Download.objects.all().delete()
            provenance.catch_up()
        return type(version).objects.get(pk=version.pk)

    return as_stored
