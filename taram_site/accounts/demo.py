"""The accounts of the demonstration."""

from django.contrib.auth.hashers import PBKDF2PasswordHasher, check_password
from django.db import transaction
from django.utils.crypto import salted_hmac

from taram_site.accounts.models import Organization, Role, User
from taram_site.accounts.services import add_person
from taram_site.environment import SetupError

_ORGANIZATIONS = {"dah": "First DAH", "dah2": "Second DAH"}
_ROLES = {
    "ase": Role.ASE,
    "ase2": Role.ASE,
    "dah": Role.DAH,
    "dah2": Role.DAH,
    "carb1": Role.MEMBER,
    "carb2": Role.MEMBER,
    "carb3": Role.MEMBER,
    "chair": Role.CHAIR,
    "admin": Role.ADMIN,
}


@transaction.atomic
def create_demo_accounts() -> list[tuple[User, str | None]]:
    """Each account and its password, or None for a password that someone has changed.

    The passwords derive from the installation's secret key, so every start can print the same ones.
    """
    existing = {user.username: user for user in User.objects.select_related("organization")}
    if not _ROLES.keys() <= existing.keys() and not all(u.is_admin for u in existing.values()):
        raise SetupError(
            "this store has accounts of its own, and examples could never be removed from its"
            " record; set TARAM_HOME to another folder for the demo"
        )
    accounts = []
    for username in _ROLES:
        password = salted_hmac("demo password", username, algorithm="sha256").hexdigest()[:20]
        user = existing.get(username) or _create(username, password)
        accounts.append((user, password if check_password(password, user.password) else None))
    return accounts


def _create(username: str, password: str) -> User:
    user = User(username=username, role=_ROLES[username])
    if name := _ORGANIZATIONS.get(username):
        user.organization, _ = Organization.objects.get_or_create(name=name)
    # Eighty random bits need no slow hash, and Django strengthens it at the first sign-in.
    hasher = PBKDF2PasswordHasher()
    user.password = hasher.encode(password, hasher.salt(), iterations=1000)
    add_person(user, actor=None)
    return user
