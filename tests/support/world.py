"""One store with every kind of row in every state, made through the real services.

Every text in it is hostile, and ends in a marker that says who may read it.
"""

import io
import json
from copy import deepcopy
from datetime import timedelta
from importlib.resources import files as package_files
from zipfile import ZipFile

import pytest
from django.db import connection, transaction
from django.utils import timezone

from analyses.engine.wear_out_methods.own_fleet import own_growth, own_values
from analyses.engine.wear_out_methods.scenario import make_scenario
from analyses.issues import handling
from analyses.issues.attachments import attach
from analyses.meetings import services as meetings
from analyses.monitoring import services as monitoring
from analyses.monitoring.acknowledging import acknowledge
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.slips import SLIP
from analyses.record import dotted_paths, downloads, enclosures, rosters, simulation_runs
from analyses.record.conditions import record_condition
from analyses.record.evaluating import model_of
from analyses.record.sharing import share
from analyses.record.versions import create_analysis
from analyses.reports.archive import store_approved
from analyses.reports.meetings import store_minutes
from analyses.review import comments, workflow
from analyses.review.rechecks import services as rechecks
from analyses.studies.monte_carlo import start_study
from fleets.importing import Options
from fleets.record import corrections, files, intake, snapshots, submissions, uploads, voiding
from guidelines import published
from guidelines import services as guidelines
from taram_site.accounts.models import Organization, Role, User
from taram_site.accounts.tokens import issue_token
from taram_site.jobs.services import run_chunk
from taram_site.store import backup, restore
from taram_site.store.archive import read_manifest
from tests.support import review
from tests.support.analyses import justified, resave
from tests.support.drawing import printing_each_worksheet_once
from tests.support.files import case
from tests.support.fleets import DAY, table
from tests.support.upgrades import stored

# A formula, both quotes, markup, template syntax, Matplotlib's mathematics and an SQL comment.
HOSTILE = """=1+1"'><xss>{{7*7}}{%x%}$\\x$;--"""
HEADER_BREAK = "\r\nX-Injected: 1"
# Besides the FAA: nobody, the first DAH, the second DAH, everyone.
FAA, FIRST, SECOND, PUBLIC = "zqfaa", "zqfirst", "zqsecond", "zqpublic"

_PROSE = ("title", "condition", "name", "rationale", "source", "assumptions", "recommendation")
_ROLES = {
    "ase": (Role.ASE, PUBLIC),
    "ase2": (Role.ASE, FAA),
    "carb1": (Role.MEMBER, FAA),
    "carb2": (Role.MEMBER, FAA),
    "carb3": (Role.MEMBER, FAA),
    "chair": (Role.CHAIR, FAA),
    "admin": (Role.ADMIN, PUBLIC),
    "dah": (Role.DAH, FIRST),
    "dah2": (Role.DAH, SECOND),
}


def example(name):
    return json.loads((package_files("analyses.demo") / f"{name}.json").read_text(encoding="utf-8"))


class World:
    """`rows` names what the addresses of `access_table` need. Of DAHs' rows it has the first's."""

    def __init__(self):
        self.planted, self.rows = set(), {}
        self.people = {name: self._person(name, *rest) for name, rest in _ROLES.items()}
        self.ase, self.dah, self.dah2 = (self.people[name] for name in ("ase", "dah", "dah2"))
        self.rows |= self.add_guidelines()
        self.rival_rows = self.add_dah_data(self.dah2, SECOND)
        self.rows |= self.add_dah_data(self.dah, FIRST)
        self.rows |= self.add_reviews()
        self.rows |= self._shared_wear_out() | self._engines()
        self.rows |= self.add_issues()
        self.rows |= self._meetings()
        self.rows |= {"person": self.dah, "organization": self.dah.organization}

    def text(self, marker, label):
        text = f"{HOSTILE} {marker} {label}"
        self.planted.add(text)
        return text

    def worded(self, document, marker):
        """The analysis file with Part 2 filled in and each of its texts replaced."""
        document = justified(document) | {"recommendation": ""}
        for path, value in list(dotted_paths.leaves(document)):
            if isinstance(value, str) and path.rpartition(".")[2] in _PROSE:
                dotted_paths.put(document, path, f"{HOSTILE} {marker} {path}")
        return document

    def analysis(self, marker=FAA, document=None, actor=None, **options):
        document = self.worded(document or case("handbook-c1"), marker)
        reason = self.text(FAA if actor is None else marker, "reason")
        return create_analysis(
            actor=actor or self.ase, document=document, reason=reason, **options
        ).analysis

    def add_guidelines(self):
        admin, cited = self.people["admin"], self.text(PUBLIC, "citation")
        guidelines.add_injury_ratio(
            actor=admin, outcome=self.text(PUBLIC, "outcome"), fir=0.5, citation=cited
        )
        made = guidelines.publish_set(
            actor=admin,
            name=self.text(PUBLIC, "guidelines"),
            effective=timezone.localdate(),
            rows=[row._replace(citation=cited) for row in published.ROWS],
        )
        return {"guidelines": made}

    def add_dah_data(self, dah, marker):
        """A condition, a draft, fleets, and requests and submissions in each state."""
        condition = record_condition(
            actor=dah,
            description=self.text(marker, "condition") + HEADER_BREAK,
            airplane_models=self.text(marker, "models"),
            reference=self.text(marker, "reference"),
            source="dah",
            outcomes=[(self.text(marker, "outcome"), 0.5)],
        )
        own = self.analysis(marker, actor=dah, condition=condition)
        resave(dah, own, self.text(marker, "second reason"), as_of="2026-02-01")
        fleet = snapshots.create_fleet(actor=dah, name=self.text(marker, "fleet"))
        rows = {"condition": condition, "own": own, "fleet": fleet}
        for actor, mark in ((self.ase, FAA), (dah, marker)):
            contents = [(f"<xss>{mark}\r\n.html", mark.encode())]
            (rows["attachment"],) = attach(actor=actor, condition=condition, contents=contents)
        rows |= self.add_exchange(dah, marker, rows)
        self.add_corrections(marker, rows)
        summary = snapshots.create_fleet(
            actor=self.ase, name=self.text(marker, "summary"), organization=dah.organization
        )
        figures = {"summary": {"airplanes_now": 9, "average_airplanes": 5, "life_days": 900}}
        for day in (DAY, DAY + timedelta(1)):
            note = self.text(FAA, "figures")
            corrections.set_summary(
                actor=self.ase, fleet=summary, as_of=day, figures=figures, note=note
            )
        mistaken = snapshots.standing(summary).first()
        voiding.void(actor=self.ase, data=mistaken, reason=self.text(FAA, "voiding"))
        issue_token(dah, self.text(marker, "token"))
        return rows | {"summary": summary, "token": dah.tokens.latest("pk")}

    def add_exchange(self, dah, marker, rows):
        ase, fleet, condition = self.ase, rows["fleet"], rows["condition"]

        def ask():
            return submissions.request_data(
                actor=ase,
                condition_id=condition.pk,
                organization=dah.organization,
                due=timezone.localdate() + timedelta(30),
                message=self.text(marker, "message"),
                fleet=fleet,
            )

        def send(request, **more):
            attached = files.attachment(name=f"<xss>{marker}\r\n.html", content=marker.encode())
            return submissions.send(
                actor=dah,
                request=request,
                confidence="high",
                statement=self.text(marker, "statement"),
                files=[table(_list(marker)), attached],
                **more,
            )

        draft_id = rows["own"] and rows["own"].head_id
        accepted = send(ask(), events=3, exposure=1e6, unit="hours", draft_id=draft_id)
        submissions.accept(actor=ase, submission=accepted, remarks=self.text(marker, "remarks"))
        returned = send(ask())
        submissions.send_back(actor=ase, submission=returned, reasons=self.text(marker, "returned"))
        submissions.cancel_request(actor=ase, request=ask())
        request = ask()
        staged = {"name": f"<xss>{marker}.csv", "content": _list(marker).encode(), "kind": "list"}
        staged |= {"options": Options(as_of=DAY, age_unit="cycles").to_json()}
        staged |= {"fleet": fleet, "condition": condition}
        return {
            "request": request,
            "accepted": accepted,
            "returned_request": returned.request,
            "submission": send(None, fleet=fleet, condition_id=condition.pk),
            "answered_request": send(ask()).request,
            "file": accepted.files.get(kind="list"),
            "upload": uploads.stage(actor=dah, request=request, **staged),
            "ase_upload": uploads.stage(actor=ase, **staged),
        }

    def add_corrections(self, marker, rows):
        """The DAH reads the corrected data, but not the ASE's notes or files."""
        fleet, condition = rows["fleet"], rows["condition"]
        intake.import_files(
            actor=self.ase,
            fleet=fleet,
            files=[table(_list(marker, hours=41_000), as_of=DAY + timedelta(30))],
            condition_id=condition.pk,
            note=self.text(FAA, "import"),
        )
        corrections.correct_finding(
            actor=self.ase,
            fleet=fleet,
            condition_id=condition.pk,
            serial="002",
            values={"finding": "clean", "finding_age": 100 + fleet.finding_sets.count()},
            unit="cycles",
            reason=self.text(FAA, "correction"),
            base=snapshots.stamp(fleet, condition.pk),
        )

    def add_reviews(self):
        """The FAA's own analyses, shared with nobody."""
        withdrawn, reopened = self.analysis(), self.analysis()
        for analysis in (withdrawn, reopened):
            workflow.withdraw(
                actor=self.ase, analysis=analysis, reason=self.text(FAA, "withdrawal")
            )
        workflow.reopen(actor=self.ase, analysis=reopened, reason=self.text(FAA, "reopening"))
        reason = self.text(FAA, "reassignment")
        workflow.reassign(
            actor=self.ase, analysis=reopened, owner=self.people["ase2"], reason=reason
        )
        submitted = review.voted(self.analysis(), ("abstain", "concur", "concur", "recuse"))
        self.add_comments(submitted)
        self.add_cautions()
        lacking = {key: value for key, value in case("handbook-c1").items() if key != "frequency"}
        return {
            "draft": self.analysis(document=example("pecu")),
            "incomplete": self.analysis(document=lacking, incomplete=True),
            "checking": review.checking(self.analysis()),
            "submitted": submitted,
            "returned": review.returned(self.analysis(), [self.text(FAA, "finding")]),
            "withdrawn": withdrawn,
            "reopened": reopened,
        }

    def add_issues(self):
        """Each DAH's report is merged into the other's issue. The FAA's words are its own."""

        def report(dah, marker):
            texts = {name: self.text(marker, name) for name in ("title", "description")}
            return record_condition(actor=dah, urgent=True, outcomes=[], **texts)

        def faa(*names):
            return {name: self.text(FAA, name) for name in names}

        ase, own = self.ase, self.rows["condition"].pk
        rows = {name: report(self.dah, FIRST) for name in ("reported", "merged", "closed")}
        handling.merge(actor=ase, pk=report(self.dah2, SECOND).pk, into=own, **faa("reason"))
        rivals = self.rival_rows["condition"].pk
        handling.merge(actor=ase, pk=rows["merged"].pk, into=rivals, **faa("reason"))
        handling.assign(actor=ase, pk=rows["closed"].pk, owner=self.people["ase2"], **faa("reason"))
        handling.close(actor=ase, pk=rows["closed"].pk, **faa("outcome", "lesson"))
        handling.plan(actor=ase, pk=own, due_on=timezone.localdate(), **faa("next_step"))
        foreign = faa("state_of_design", "foreign_action", "difference")
        handling.record_foreign_action(actor=ase, pk=own, stance="other_period", **foreign)
        return rows

    def add_cautions(self):
        """An answered caution, and the answered and open findings of an upgrade."""
        doubted = self.analysis(document=case("verdicts/batch-frequency"))
        answers = dict.fromkeys(review.answers_to(doubted.latest), self.text(FAA, "caution"))
        self.rows["doubted"] = review.submitted(doubted, answers=answers)
        for _ in range(2):
            old = stored(self.ase, "basis-mixed", review.submitted, lambda f: self.worded(f, FAA))
            found = rechecks.recheck(old.latest)
        rechecks.answer(actor=self.people["chair"], recheck=found, text=self.text(FAA, "recheck"))
        self.rows["rechecked"] = old

    def add_comments(self, analysis):
        """One that is resolved and one that is not."""
        member, version = self.people["carb1"], review.fresh(analysis).latest
        for target in ("part2:condition", "part2:dah"):
            text = self.text(FAA, f"comment {version.comments.count()}")
            comment = comments.add_comment(actor=member, version=version, target=target, text=text)
            comments.answer_comment(actor=self.ase, comment=comment, text=self.text(FAA, "answer"))
        comments.resolve_comment(actor=self.ase, comment=comment, text=self.text(FAA, "resolution"))

    def add_report(self, analysis):
        baseline = baseline_of(analysis.latest.decision.pk)
        return monitoring.report(
            actor=self.dah,
            baseline=baseline,
            as_of=timezone.localdate() - timedelta(50 - baseline.reports.count()),
            done=1,
            note=self.text(FIRST, "report"),
        )

    def _person(self, username, role, marker):
        name = self.text(marker, "organization") if role == Role.DAH else None
        return User.objects.create_user(
            username,
            email=f"{username}@example.org",
            first_name=f"{HOSTILE} {marker}",
            last_name=username,
            role=role,
            organization=name and Organization.objects.create(name=name),
        )

    def _shared_wear_out(self):
        """Version 2 is approved, monitored and shared with the first DAH. Version 1 is not."""
        ase, checker, document = self.ase, self.people["ase2"], example("spar")
        document["subfleets"][0]["airplanes"][0]["serial"] = f"{HOSTILE} {FIRST}"
        condition = self.rows["condition"]
        fleet = snapshots.create_fleet(
            actor=ase, name=self.text(FIRST, "freighters"), organization=self.dah.organization
        )
        for path, _ in list(rosters.places(document)):
            source = rosters.store_list(document, path, actor=ase, fleet=fleet, condition=condition)
            dotted_paths.put(document, path, source.reference)
        analysis = self.analysis(document=document, condition=condition)
        for row, marker in (("uncited_file", FAA), ("source_file", FIRST)):
            name = f"{HOSTILE} {marker} {row}".replace("\\", "").replace('"', "")
            self.rows[row] = file = enclosures.upload(
                actor=ase, analysis=analysis, name=name, content=name.encode(), holder=None
            )
        document["part2_sources"] = [{"title": "Report", "file": file.sha256, "serves": ["time"]}]
        version = resave(ase, analysis, self.text(FAA, "reason"), **self.worded(document, FIRST))
        share(actor=ase, version=version, organization=self.dah.organization)
        downloads.note_download(actor=self.dah, version=version)
        job = self._study(version)
        day = timezone.localdate() - timedelta(60)
        with review.on_day(day):
            review.submitted(analysis, checker=checker, note=self.text(FAA, "submission"))
            note = self.text(FAA, "check")
            workflow.pass_check(actor=checker, round=review.round_of(analysis), note=note)
            self.add_comments(analysis)
            review.voted(analysis, ("concur", "concur", "dissent"), self.text(FAA, "dissent"))
            rationale = self.text(FAA, "rationale")
            decision = review.decide(analysis, rationale=rationale, control_concurrence=True)
        store_approved(decision.pk)
        monitoring.arrange(
            actor=ase,
            baseline=baseline_of(decision.pk),
            organization=self.dah.organization,
            subject=self.text(FIRST, "subject"),
            fleet=53,
        )
        return {
            "shared": analysis,
            "job": job,
            "report": self.add_report(review.fresh(analysis)),
            "wearing": self.analysis(document=document, condition=condition),
        }

    def _meetings(self):
        """A past meeting decided on two actions, and the first has slipped. Another is today."""
        chair, day = self.people["chair"], timezone.localdate() - timedelta(300)
        place, said = self.text(FAA, "place"), self.text(FAA, "discussion")
        acted = self.analysis(document=deepcopy(review.TWO_PROGRAMS) | {"as_of": day.isoformat()})
        with review.on_day(day):
            held = review.meeting_on(review.voted(acted), place=place)
            review.take_up(held, acted, guests=self.text(FAA, "guests"), discussion=said)
            actions = [each._replace(description=self.text(FAA, "action")) for each in review.BOTH]
            review.shortened(review.decided(acted, actions), 5, 1, self.text(FAA, "shortening"))
            sealed = meetings.seal(actor=chair, meeting=held, remarks=self.text(FAA, "remarks"))
        store_minutes(sealed)
        number, note = self.text(FAA, "AD"), self.text(FAA, "milestone")
        review.in_effect(acted, timezone.localdate(), reference=number, note=note)
        final, reason = baseline_of(acted.latest.decision.pk, 2), self.text(FAA, "flag")
        acknowledge(actor=self.ase, baseline=final, label=SLIP, reason=reason)
        meeting = review.meeting_on(self.rows["doubted"], place=place)
        review.take_up(meeting, self.rows["doubted"], discussion=said)
        return {"acted": acted, "decision": final.decision, "held": held, "meeting": meeting}

    def _study(self, version):
        model = model_of(version.document)
        own = own_values(model) | own_growth(model) | {"undiscovered": 2, "trials": 100, "seed": 1}
        job = start_study(actor=self.ase, version=version, scenario=make_scenario(**own))
        for number in range(job.chunks_total):
            run_chunk(job.pk, number)
        return job

    def _engines(self):
        """Version 1 of `engine` is shared and version 2 is not. `simulating` waits for a worker."""
        document = example("disk")
        simulating = self.analysis(document=document)
        document["simulation"]["trials"] = 200
        engine = self.analysis(FIRST, document)
        simulation_runs.run_here(engine.latest)
        share(actor=self.ase, version=engine.latest, organization=self.dah.organization)
        simulation_runs.run_here(resave(self.ase, engine, **self.worded(document, FAA)))
        return {
            "engine": engine,
            "simulating": simulating,
            "open_job": simulation_runs.job_of(simulating.latest),
        }


def _list(marker, hours=40_000):
    serial = f"{HOSTILE}{marker}".replace('"', '""')  # A second word would be asked about.
    return (
        "serial,model,delivered,hours,cycles,finding,cycles at inspection\n"
        f'"{serial}","{serial}",2000-01-15,60000,30000,cracked,29000\n'
        f"002,,2005-06-01,{hours},20000,,\n"
    )


def load_world(shelf):
    """Put the world in the place of whatever the database holds. A run builds it only once."""
    world, tables = shelf.kept("world", _built)
    world.shelf = shelf
    with connection.cursor() as cursor:
        cursor.execute("SELECT sequencename, last_value FROM pg_sequences WHERE last_value > 0")
        reached = cursor.fetchall()
        with ZipFile(tables) as archive:
            restore._load(archive, read_manifest(archive).tables)
        # A rollback brings the earlier rows back, but would not bring their sequences back.
        cursor.executemany("SELECT setval(%s, greatest(%s, pg_sequence_last_value(%s)))", [
            (name, last, name) for name, last in reached
        ])  # fmt: skip
    return world


def _built():
    with transaction.atomic():
        world, tables = World(), io.BytesIO()
        with ZipFile(tables, "w") as archive:
            backup._write(archive)
        transaction.set_rollback(True)
    return world, tables


@pytest.fixture(scope="module")
def module_world(django_db_setup, django_db_blocker, shelf):
    with django_db_blocker.unblock(), transaction.atomic(), printing_each_worksheet_once(shelf):
        yield load_world(shelf)
        transaction.set_rollback(True)


@pytest.fixture
def world(module_world, db):
    """Loaded once for a module. What a test changes in the database is undone after it."""
    return module_world
