"""A version's cautions as those who know of its review see them, and the submitter's answers."""

from collections.abc import Mapping
from datetime import datetime

from analyses.models import Analysis, Version
from analyses.record.cautions import of_version
from analyses.record.cautions.notices import Caution, Notices, key_of, topic_of
from analyses.record.versions import Refused
from analyses.review.models import CautionAnswer, Round, signature
from analyses.review.rechecks.differences import in_short
from analyses.review.rechecks.queries import latest_of
from taram_site.accounts.models import User

LONGEST_ANSWER = 4_000


def notices_of(
    version: Version, sources: of_version.Sources | None = None, until: datetime | None = None
) -> Notices:
    """With the cautions that a later engine has added, and the answers of its last submission."""
    notices = of_version.notices_of(version, sources)
    if recheck := latest_of(version, until):
        origin = f"Raised by engine {recheck.engine_version}, on the values that it recomputed."
        notices.add(recheck.cautions, origin)
        notices.recomputed = {
            each["then"]["key"]: in_short(each) for each in recheck.differences if each["then"]
        }
    if notices.cautions:
        given = CautionAnswer.objects.filter(round__version=version)
        answers = {key_of(answer.notice): answer for answer in given}
        for caution in notices.cautions:
            if answer := answers.get(caution.key):
                caution.answer, caution.answered_by = answer.text, answer.actor_name
    return notices


def earlier_answers(analysis: Analysis, cautions: list[Caution]) -> dict[str, CautionAnswer]:
    """By a caution's key, the last submission's answer to it, even if its figures have moved."""
    last = analysis.rounds.last() if cautions else None
    given = list(last.caution_answers.all()) if last else []
    by_key = {key_of(answer.notice): answer for answer in given}
    by_topic = {topic_of(answer.notice): answer for answer in given}
    found = {
        each.key: by_key.get(each.key) or by_topic.get(topic_of(each.notice)) for each in cautions
    }
    return {key: answer for key, answer in found.items() if answer}


def record_answers(actor: User, round: Round, answers: Mapping[str, str]) -> list[CautionAnswer]:
    """One row for each caution of the round's version, for the caller to seal."""
    cautions = notices_of(round.version).cautions
    texts = {each.key: answers.get(each.key, "").strip() for each in cautions}
    if lacking := [each for each in cautions if not texts[each.key]]:
        listed = " ".join(f"Caution {each.number}: {each.notice['message']}" for each in lacking)
        raise Refused(f"Answer each caution in writing. {listed}")
    if any(len(text) > LONGEST_ANSWER for text in texts.values()):
        raise Refused(f"An answer may have at most {LONGEST_ANSWER:,} characters.")
    return [
        CautionAnswer.objects.create(
            round=round, notice=each.notice, text=texts[each.key], **signature(actor)
        )
        for each in cautions
    ]
