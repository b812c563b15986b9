from django.test import Client

from taram_site.accounts.tokens import issue_token


def api_for(user):
    """A client with no session, which sends the user's token and is held to CSRF checks."""
    token = issue_token(user)
    return Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {token}"})
