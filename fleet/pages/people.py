"""Where admins manage people."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.forms import UsernameField
from django.core.exceptions import ValidationError
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from fleet.exports.columns import list_response
from fleet.exports.lists import people_columns
from fleet.models import Role, Site, User
from fleet.operations import people
from fleet.operations.access import require
from fleet.operations.lockouts import locked_usernames
from fleet.operations.passwords import link_days
from fleet.pages.account import ContactForm, shown_once
from fleet.pages.base import form_page, page_of, posted, user_of
from slewlog.forms import Form


class PersonForm(ContactForm):
    username = UsernameField(label=_("Username"), max_length=150, help_text=_("Letters, digits and @ . + - _"))
    role = forms.ChoiceField(
        label=_("Role"),
        choices=Role.choices,
        initial=Role.TECHNICIAN,
        widget=forms.RadioSelect,
        help_text=_(
            "Technicians record. Planners also manage bearings, intervals and limits, and void records. "
            "Managers also sign off. Admins also manage people."
        ),
    )
    sites = forms.ModelMultipleChoiceField(
        Site.objects.all(),
        label=_("Sites"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Only ticked sites are visible to this person. Admins see every site."),
    )
    field_order = ["username"]


def admin_of(request: HttpRequest) -> User:
    require(user_of(request), Role.ADMIN)
    return user_of(request)


def people_list(request: HttpRequest) -> HttpResponse:
    admin_of(request)
    rows = User.objects.order_by("-is_active", Lower("username")).prefetch_related("sites")
    locked = locked_usernames()
    if download := list_response(request, "people", people_columns(locked), rows):
        return download
    return render(request, "fleet/people.html", {"page": page_of(request, rows), "locked": locked})


def new_person(request: HttpRequest) -> HttpResponse:
    admin, form = admin_of(request), PersonForm(posted(request))
    if form.is_valid():
        try:
            return _link_page(request, people.create_person(admin, **form.cleaned_data))
        except ValidationError as refusal:
            form.add_refusal(refusal)
    intro = _("Next you get a link to hand over, with which they choose their own password.")
    context = {"form": form, "title": _("Add a person"), "intro": intro, "back": reverse("people")}
    return render(request, "form.html", context)


def edit_person(request: HttpRequest, pk: int) -> HttpResponse:
    admin, person = admin_of(request), get_object_or_404(User, pk=pk)

    def save(data: dict[str, Any]) -> str:
        # On a copy, so that a refused change does not show as if it had been made.
        saved = people.update_person(admin, User.objects.get(pk=pk), **data)
        messages.success(request, _("%s is saved.") % saved.username)
        return reverse("account" if saved == admin and not saved.is_admin else "people")

    initial = {field: getattr(person, field) for field in people.ADMIN_FIELDS} | {"sites": list(person.site_ids)}
    return form_page(
        request,
        PersonForm(posted(request), initial=initial),
        save,
        "fleet/person.html",
        title=str(person),
        about=_("People"),
        back=reverse("people"),
        person=person,
        locked=locked_usernames(),
        token_count=person.tokens.filter(revoked_at=None).count(),
    )


def deactivate(request: HttpRequest, pk: int) -> HttpResponse:
    admin, person = admin_of(request), get_object_or_404(User, pk=pk)

    def save(data: dict[str, Any]) -> str:
        people.deactivate_person(admin, person)
        messages.success(request, _("%s is deactivated.") % person.username)
        return reverse("people")

    return form_page(
        request,
        Form(posted(request)),
        save,
        title=_("Deactivate %s?") % person.username,
        intro=_(
            "They are logged out, and their password and API tokens stop working. "
            "Their records stay, under their name. You can reactivate the account later."
        ),
        submit=_("Deactivate"),
        back=reverse("person", args=[pk]),
    )


@require_POST
def make_link(request: HttpRequest, pk: int) -> HttpResponse:
    admin_of(request)
    try:
        return _link_page(request, get_object_or_404(User, pk=pk))
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
        return redirect("person", pk)


def _link_page(request: HttpRequest, person: User) -> HttpResponse:
    text = _("Give it to them and nobody else: whoever opens it chooses the password. It works once, within %d days.")
    return shown_once(
        request,
        people.hand_over_link(user_of(request), person),
        title=_("Password link for %s") % person.username,
        text=text % link_days(),
        back=reverse("people"),
    )


def _button(operation: Callable[[User, User], object], done: Any) -> Callable[..., HttpResponse]:
    @require_POST
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        operation(admin_of(request), get_object_or_404(User, pk=pk))
        messages.success(request, done)
        return redirect("person", pk)

    return view


unlock = _button(people.unlock_person, _("The account is unlocked."))
revoke = _button(people.revoke_tokens, _("Their API tokens no longer work."))
reactivate = _button(people.reactivate_person, _("The account is active again. It needs a new password link."))

urlpatterns = [
    path("people/", people_list, name="people"),
    path("people/new/", new_person, name="person-new"),
    path("people/<int:pk>/", edit_person, name="person"),
    path("people/<int:pk>/password-link/", make_link, name="person-link"),
    path("people/<int:pk>/unlock/", unlock, name="person-unlock"),
    path("people/<int:pk>/revoke-tokens/", revoke, name="person-revoke"),
    path("people/<int:pk>/deactivate/", deactivate, name="person-deactivate"),
    path("people/<int:pk>/reactivate/", reactivate, name="person-reactivate"),
]
