from typing import Any, ClassVar

from django.contrib.auth.models import AbstractUser, UserManager
from django.db import models, transaction
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.crypto import salted_hmac

from taram_site.audit.log import record
from taram_site.audit.models import Guarded
from taram_site.audit.notes import note


class Organization(Guarded):
    """A design approval holder (DAH)."""

    GUARDED = ("name",)  # An ASE picks by name whom to share with.
    EXISTENCE_MATTERS = False

    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                Lower("name"),
                name="organization_name_unique",
                violation_error_message="An organization with this name exists already.",
            )
        ]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    ASE = "ase", "Aviation safety engineer"
    DAH = "dah", "DAH engineer"
    MEMBER = "member", "CARB member"
    CHAIR = "chair", "CARB chair"
    ADMIN = "admin", "Administrator"


class People(UserManager["User"]):
    """An account that a script makes in Django's usual way is on record too."""

    use_in_migrations = False

    @transaction.atomic
    def _create_user(self, *args: Any, **fields: Any) -> "User":
        user = super()._create_user(*args, **fields)  # type: ignore[misc]
        noted = note(user)
        record(actor=None, action="account.noted", subject=noted, seals=[noted])
        return user


class User(AbstractUser, Guarded):
    # Single sign-on and password resets go by the e-mail address.
    GUARDED = ("username", "email", "role", "organization_id", "is_active", "epoch")

    role = models.CharField(max_length=10, choices=Role.choices)
    organization = models.ForeignKey(
        Organization, models.PROTECT, null=True, blank=True, related_name="people"
    )
    # Raised when the account is closed or reopened, which ends its sessions and password links.
    epoch = models.PositiveIntegerField(default=0, db_default=0, editable=False)

    objects: ClassVar[People] = People()

    REQUIRED_FIELDS = ["role"]

    class Meta:
        ordering = ["username"]
        constraints = [
            models.CheckConstraint(condition=Q(role__in=Role.values), name="user_role_known"),
            models.CheckConstraint(
                condition=Q(role=Role.DAH, organization__isnull=False)
                | (~Q(role=Role.DAH) & Q(organization__isnull=True)),
                name="user_organization_only_for_dah",
                violation_error_message="A DAH engineer has an organization, and nobody else does.",
            ),
        ]

    def __str__(self) -> str:
        return self.display_name

    def get_session_auth_hash(self) -> str:
        usual = super().get_session_auth_hash()
        if not self.epoch:
            return usual
        return salted_hmac("session epoch", f"{usual} {self.epoch}", algorithm="sha256").hexdigest()

    @property
    def display_name(self) -> str:
        return self.get_full_name() or self.username

    @property
    def is_ase(self) -> bool:
        return self.role == Role.ASE

    @property
    def is_dah(self) -> bool:
        return self.role == Role.DAH

    @property
    def is_board(self) -> bool:
        return self.role in (Role.MEMBER, Role.CHAIR)

    @property
    def is_chair(self) -> bool:
        return self.role == Role.CHAIR

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN

    @property
    def is_faa(self) -> bool:
        return self.is_ase or self.is_board


class ApiToken(Guarded):
    """A bearer token. Only its SHA-256 hash is kept."""

    GUARDED = ("user_id", "hash", "revoked_at", "expires_at")

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True, blank=True)
    # Unset for a token of release 0.1.0, which works until it is revoked.
    expires_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class Receipt(models.Model):
    """A person's last successful post, and the page that it led to. See `taram_site.posting`."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    post = models.CharField(max_length=64)
    location = models.TextField()
    posted_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.location
