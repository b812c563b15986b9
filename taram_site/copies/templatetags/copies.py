from django import template

from taram_site.accounts.models import User
from taram_site.copies.services import copies_of

register = template.Library()


@register.filter
def working_copies(user: User) -> int:
    return copies_of(user).count()
