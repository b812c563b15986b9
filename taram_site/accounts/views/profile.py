"""A person's own page: who they are, and their API tokens."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from taram_site.accounts.access import user_of
from taram_site.accounts.forms import TokenForm
from taram_site.accounts.tokens import issue_token, revoke_token

NEW_TOKEN = "new_token"
SHOWN_WITHIN = 300  # Seconds.


@never_cache
def profile(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = TokenForm(request.POST if request.method == "POST" else None)
    salt = f"user {user.pk}"
    shown = request.get_signed_cookie(NEW_TOKEN, None, salt, max_age=SHOWN_WITHIN)
    if form.is_valid() and not form.cleaned_data["key"]:  # A script, which reads this answer.
        shown, form = issue_token(user, **form.cleaned_data), TokenForm()
    elif form.is_valid():
        # A cookie carries it past the redirect, since a session would store it on the server.
        moved = redirect("accounts:profile")
        moved.set_signed_cookie(
            NEW_TOKEN,
            issue_token(user, **form.cleaned_data),
            salt,
            path=request.path,
            secure=request.is_secure(),
            httponly=True,
            samesite="Strict",
        )
        return moved
    context = {
        "form": form,
        "new_token": shown,
        "tokens": user.tokens.filter(revoked_at=None),
    }
    response = render(request, "accounts/profile.html", context)
    if NEW_TOKEN in request.COOKIES:
        response.delete_cookie(NEW_TOKEN, path=request.path, samesite="Strict")
    return response


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    token = get_object_or_404(user.tokens, pk=pk)
    revoke_token(token, actor=user)
    messages.success(request, f"The token “{token.name}” no longer works.")
    return redirect("accounts:profile")
