"""The administrators' pages: people, their roles, and organizations."""

from django.conf import settings
from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from taram_site.accounts import services
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.forms import OrganizationForm, PersonForm
from taram_site.accounts.models import Organization, Role, User
from taram_site.audit.log import events_for
from taram_site.posting import is_current, once, status_of

_ACCOUNT_EVENTS = r"^(person|password|token)\."


@roles(Role.ADMIN)
@require_safe
def people(request: HttpRequest) -> HttpResponse:
    context = {
        "people": User.objects.select_related("organization").order_by("-is_active", "username"),
        "organizations": Organization.objects.annotate(size=Count("people")).order_by("name"),
        "board": User.objects.filter(is_active=True).aggregate(
            voters=Count("pk", filter=Q(role__in=[Role.MEMBER, Role.CHAIR])),
            chairs=Count("pk", filter=Q(role=Role.CHAIR)),
        ),
        "quorum": settings.CARB_QUORUM,
    }
    return render(request, "accounts/people.html", context)


@roles(Role.ADMIN)
@once
def add_person(request: HttpRequest) -> HttpResponse:
    actor = user_of(request)
    form = PersonForm(request.POST if request.method == "POST" else None, actor=actor)
    if form.is_valid():
        services.add_person(form.instance, actor=actor)
        messages.success(request, f"{form.instance} is added, and has no password yet.")
        return redirect("accounts:person", form.instance.pk)
    context = {"form": form, "title": "Add a person", "cancel": reverse("accounts:people")}
    return render(request, "form_page.html", context)


@roles(Role.ADMIN)
@once
def person(request: HttpRequest, pk: int) -> HttpResponse:
    actor, shown = user_of(request), get_object_or_404(User, pk=pk)
    data = request.POST if request.method == "POST" else None
    form = PersonForm(data, instance=User.objects.get(pk=pk), actor=actor)
    if form.is_valid():
        successor = form.cleaned_data.get("successor")
        remarks = services.change_person(form.instance, actor=actor, successor=successor)
        handed = f" {successor} has taken over the work." if successor else ""
        messages.success(request, f"{form.instance} is saved.{handed}")
        if not successor and form.work and not (form.instance.is_ase and form.instance.is_active):
            remarks.append("Nobody has taken over the work. It shows in every engineer's inbox.")
        for remark in remarks:
            messages.warning(request, remark)
        return redirect("accounts:people")
    events = events_for(shown).filter(action__regex=_ACCOUNT_EVENTS).reverse()
    context = {"form": form, "person": shown, "events": events}
    context["only_theirs"] = services.handover().left_by(shown)
    return render(request, "accounts/person.html", context)


@roles(Role.ADMIN)
@require_POST
@never_cache
def password_link(request: HttpRequest, pk: int) -> HttpResponse:
    shown = get_object_or_404(User, pk=pk, is_active=True)
    link = services.issue_password_link(shown, actor=user_of(request))
    return render(request, "accounts/password_link.html", {"person": shown, "link": link})


@roles(Role.ADMIN)
@once
def organization(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    instance = None if pk is None else get_object_or_404(Organization, pk=pk)
    form = OrganizationForm(request.POST if request.method == "POST" else None, instance=instance)
    name = instance.name if instance else ""
    stale = f"It has been renamed {name} since you opened this page. Save again to replace that."
    if is_current(form, name, stale) and form.is_valid():
        services.save_organization(form.instance, actor=user_of(request))
        messages.success(request, f"{form.instance} is saved.")
        return redirect("accounts:people")
    title = "Rename the organization" if instance else "Add a design approval holder"
    context = {"form": form, "title": title, "cancel": reverse("accounts:people")}
    return render(request, "form_page.html", context, status=status_of(form, invalid=200))
