from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower


class Organization(models.Model):
    """A design approval holder (DAH)."""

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


class User(AbstractUser):
    role = models.CharField(max_length=10, choices=Role.choices)
    organization = models.ForeignKey(
        Organization, models.PROTECT, null=True, blank=True, related_name="people"
    )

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


class ApiToken(models.Model):
    """A bearer token. Only its SHA-256 hash is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name
