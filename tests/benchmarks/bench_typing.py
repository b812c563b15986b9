"""Recalculating a whole wear-out worksheet, Part 2 included, as the browser posts it."""

from urllib.parse import urlencode

from tests.benchmarks import store
from tests.benchmarks.bench_wear_out import document, records


def run():
    with store.running():
        from analyses.record.versions import create_analysis
        from taram_site.copies.services import permit_for
        from tests.support.analyses import form_of, justified
        from tests.support.review import person

        ase = person("ase")
        analysis = create_analysis(actor=ase, document=justified(document(records(5000)))).analysis
        client, form = store.client_of(ase), form_of(ase, analysis)
        # A different β each time, so that the fit and every forecast are worked out again.
        bodies = iter([urlencode(form | {"life.beta": 4 + n / 1000}) for n in range(99)])

        def keystroke():
            url = f"/analyses/{analysis.pk}/recalculate/"
            response = client.post(url, next(bodies), "application/x-www-form-urlencoded")
            assert b"result-mtcp_days" in response.content
            return response

        edits, permit = iter(range(99)), {"X-Permit": permit_for(ase)}

        def keep():
            typing = {"key": "a" * 32, "edit": next(edits), "fields": list(form.items())}
            return client.post("/typing/keep/", typing, "application/json", headers=permit)

        return store.against_a_trivial_page(
            client,
            {
                "Recalculating as one types, 5,000 airplanes": keystroke,
                "Keeping that worksheet's working copy, apart from it": keep,
            },
        )
