"""Signing in, and changing or resetting a password."""

from datetime import timedelta
from typing import Any

from axes.utils import reset as clear_lockout
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils import timezone

from taram_site.accounts.forms import ResetForm
from taram_site.accounts.models import User
from taram_site.accounts.services import issue_password_link
from taram_site.accounts.tokens import PasswordLinks
from taram_site.audit.log import events_for, record
from taram_site.jobs import mail

_TIME_BETWEEN_LINKS = timedelta(minutes=10)
_RESET_MESSAGE = """\
Someone asked to reset the password of your TARAM account, {username}.
If it was you, choose a new one within three days at:

{link}

If it was not, you need do nothing.
"""


class SignIn(auth.LoginView):
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(single_sign_on=bool(settings.OIDC_RP_CLIENT_ID), **kwargs)


class ChangePassword(auth.PasswordChangeView):
    template_name = "form_page.html"
    title = "Change your password"
    success_url = reverse_lazy("accounts:profile")
    extra_context = {"cancel": success_url}

    @transaction.atomic
    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        _note_new_password(self.request, form.user)
        return response


class SetPassword(auth.PasswordResetConfirmView):
    template_name = "registration/password_set.html"
    token_generator = PasswordLinks()
    success_url = reverse_lazy("accounts:login")

    @transaction.atomic
    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        clear_lockout(username=form.user.username)
        _note_new_password(self.request, form.user)
        return response


def _note_new_password(request: HttpRequest, user: User) -> None:
    record(actor=user, action="password.changed", subject=user)
    messages.success(request, "Your new password is saved.")


@login_not_required
def reset_password(request: HttpRequest) -> HttpResponse:
    form = ResetForm(request.POST if request.method == "POST" else None)
    if mail.is_configured() and form.is_valid():
        for user in User.objects.filter(is_active=True, email__iexact=form.cleaned_data["email"]):
            _mail_link(user)
        messages.info(request, "If an account has that address, a link is on its way to it.")
        return redirect("accounts:login")
    context = {"form": form, "can_mail": mail.is_configured()}
    return render(request, "registration/password_reset.html", context)


@transaction.atomic
def _mail_link(user: User) -> None:
    """An account with no password stays that way: it may be meant for single sign-on only."""
    recent = events_for(user).filter(created_at__gt=timezone.now() - _TIME_BETWEEN_LINKS)
    if user.has_usable_password() and not recent.filter(action="password.link_issued").exists():
        link = issue_password_link(user, actor=None)
        body = _RESET_MESSAGE.format(username=user.username, link=link)
        mail.notify([user], "Reset your password", body)
