"""A person's own page: who they are, and their API tokens."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from taram_site.accounts.access import user_of
from taram_site.accounts.forms import TokenForm
from taram_site.accounts.tokens import issue_token, revoke_token


@never_cache
def profile(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = TokenForm(request.POST if request.method == "POST" else None)
    new_token = None
    if form.is_valid():
        # Shown in this answer and not after a redirect, so that the text is never stored.
        new_token, form = issue_token(user, **form.cleaned_data), TokenForm()
    context = {"form": form, "new_token": new_token, "tokens": user.tokens.filter(revoked_at=None)}
    return render(request, "accounts/profile.html", context)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    token = get_object_or_404(user.tokens, pk=pk)
    revoke_token(token, actor=user)
    messages.success(request, f"The token “{token.name}” no longer works.")
    return redirect("accounts:profile")
