"""The Monitoring tab, viewed again and for the first time since a report."""

from datetime import timedelta
from functools import partial

from tests.benchmarks import store


def _large(people):
    """10,000 airplanes, of which 12 reports name half."""
    from django.utils import timezone

    from analyses.monitoring import services
    from analyses.monitoring.baselines import baseline_of
    from analyses.record.versions import create_analysis
    from tests.support.analyses import justified
    from tests.support.review import approved
    from tests.support.taram_files import airplane, listed, program, wear_out

    start, ase = timezone.localdate() - timedelta(360), people["ase"]
    rows = [airplane(f"A{n}", 5_000 + 4 * n) for n in range(10_000)]
    document = wear_out(listed(*rows), as_of=str(start), control_program=program(0, 720))
    analysis = create_analysis(actor=ase, document=justified(document)).analysis
    baseline = baseline_of(approved(analysis, decided_on=start).latest.decision.pk)
    services.arrange(actor=ase, baseline=baseline, organization=None, subject="All", fleet=10_000)
    for month in range(1, 13):
        serials = [row["serial"] for row in rows[: 417 * month]]
        services.report(
            actor=ase, baseline=baseline, as_of=start + timedelta(30 * month), serials=serials
        )
    return analysis.pk


def run():
    with store.running():
        from django.urls import reverse

        from analyses import demo
        from analyses.monitoring.models import Report
        from analyses.pages.monitoring import display
        from taram_site.accounts.demo import create_demo_accounts
        from taram_site.accounts.models import User

        create_demo_accounts()
        demo.load()
        people = {user.username: user for user in User.objects.all()}
        shown = Report.objects.earliest("pk").baseline.decision.version.analysis_id
        client = store.client_of(people["ase"])

        def view(pk, first=False):
            if first:
                display._overview.cache_clear()
            return client.get(reverse("monitoring:monitoring", args=[pk]))

        large = "Monitoring tab, 10,000 airplanes and 12 reports by serial"
        again = {"Monitoring tab": partial(view, shown), large: partial(view, _large(people))}
        first = {"Monitoring tab, first view after a report": partial(view, shown, first=True)}
        return [
            row for each in (again, first) for row in store.against_a_trivial_page(client, each)
        ]
