"""Analyses as release 0.1.0 left them, with results that it really computed."""

from contextlib import ExitStack, contextmanager
from unittest import mock

from analyses.record.evaluating import Evaluation
from analyses.record.versions import create_analysis
from tests.support.analyses import justified
from tests.support.files import case


@contextmanager
def before_the_upgrade():
    """Saving and reviewing as if engine 1.0.0 were still the current one."""
    with ExitStack() as stack:
        for module in ("record.versions", "review.rechecks.queries"):
            stack.enter_context(mock.patch(f"analyses.{module}.ENGINE_VERSION", "1.0.0"))
        stack.enter_context(mock.patch("analyses.record.versions.caution_texts", return_value=[]))
        yield


def stored(user, name, then=lambda analysis: analysis, change=justified):
    """`then` takes it through a review. `change` alters the file and not the stored results."""
    kept = case(f"stored-0.1.0/{name}")
    evaluation = Evaluation(results=kept["results"])
    with before_the_upgrade():
        with mock.patch("analyses.record.versions.evaluate", return_value=evaluation):
            analysis = create_analysis(actor=user, document=change(kept["document"])).analysis
        then(analysis)
    analysis.refresh_from_db()
    return analysis
