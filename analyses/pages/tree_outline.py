"""Turns a file of fault trees into the outline that the worksheet holds. Nothing is stored."""

from typing import Any

from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from analyses.record import access, submitted_trees
from analyses.trees.drafts import SeveralTops, UnreadableTree
from analyses.trees.files import MAX_BYTES, read_trees
from analyses.trees.outline import write_outline
from fleets.record.files import safe_name
from taram_site.accounts.access import user_of
from taram_site.wording import counted

_PLAIN = (
    "Every event came as a plain probability. Rewrite any that is latent or dispatched, so that it "
    "counts in individual risk."
)


@require_POST
def tree_outline(request: HttpRequest, pk: int) -> JsonResponse:
    user = user_of(request)
    analysis = access.get_analysis(user, pk)
    if not access.may_edit(user, analysis):
        raise PermissionDenied
    sent, answer = request.POST.get("sent", ""), dict[str, Any]()
    if upload := request.FILES.get("file"):
        name, content = safe_name(upload.name or ""), upload.read(MAX_BYTES + 1)
    elif sent.isascii() and sent.isdecimal() and len(sent) < 10:
        file = get_object_or_404(submitted_trees.offered(user, analysis.condition_id), pk=sent)
        assert file.submission
        name, content = file.name, bytes(file.content)
        answer = {
            "submission": file.submission_id,
            "source": f"{name}. {file.submission.participation}",
        }
    else:
        raise BadRequest("Choose a file.")
    try:
        draft = read_trees(content)
        tree = draft.chosen(request.POST.get("top"))
    except SeveralTops as error:
        return JsonResponse(
            {"tops": error.tops, "said": f"{name} has several top events. Choose one."}
        )
    except UnreadableTree as error:
        return JsonResponse({"said": f"{name} was not read. {error}", "is_fault": True})
    gates, events = counted(len(tree["gates"]), "gate"), counted(len(tree["events"]), "event")
    said = [f"Read {gates} and {events} from {name}.", *draft.notes]
    if not any("given" in event for event in tree["events"]):
        said.append("Now write “= condition” after each event that is the condition under study.")
    if not any("latent" in event or "mel" in event for event in tree["events"]):
        said.append(_PLAIN)
    outline, top = write_outline(tree), tree["gates"][0]
    named = top.get("label") or top["name"]
    return JsonResponse(
        {"source": name, **answer, "outline": outline, "name": named, "said": " ".join(said)}
    )
