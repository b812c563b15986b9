"""The pages that read or import files, handed to a worker where the data is large."""

from django.http import HttpRequest

from fleets.models import Upload
from fleets.pages import submissions, uploads
from fleets.record import sizes
from fleets.record.submissions import visible_submissions
from taram_site.accounts.access import user_of
from taram_site.jobs.offload import when_large


def _previews(request: HttpRequest, pk: int) -> bool:
    """Findings are matched to a list that waits with them."""
    own = Upload.objects.filter(owner=user_of(request), done=False)
    beside = own.filter(ready=True, fleet__in=own.filter(pk=pk).values("fleet"))
    return sizes.has_large_uploads(own.filter(pk=pk) | beside)


def _answers(request: HttpRequest, pk: int) -> bool:
    own = Upload.objects.filter(owner=user_of(request), request=pk)
    return request.method == "POST" and sizes.has_large_uploads(own)


def _sends(request: HttpRequest, pk: int) -> bool:
    own = Upload.objects.filter(owner=user_of(request), request=None, fleet=pk)
    return request.method == "POST" and sizes.has_large_uploads(own)


def _decides(request: HttpRequest, pk: int) -> bool:
    user = user_of(request)
    return user.is_ase and sizes.awaits_large_import(visible_submissions(user), pk)


preview = when_large(uploads.preview, _previews, "Reading the file")
answer = when_large(submissions.answer, _answers, "Sending the data")
unasked = when_large(submissions.unasked, _sends, "Sending the data")
submission = when_large(submissions.submission, _decides, "Checking the submission")
