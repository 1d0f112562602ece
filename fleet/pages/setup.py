"""The page behind the one-time link that creates the first admin."""

from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UsernameField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from fleet.operations.first_admin import create_first_admin, opens_setup
from fleet.pages.base import form_page, posted
from fleet.pages.login import log_in
from fleet.pages.passwords import NewPasswordForm


class FirstAdminForm(NewPasswordForm):
    username = UsernameField(label=_("Username"), max_length=150)
    email = forms.EmailField(label=_("Email"), max_length=254, required=False)
    field_order = ["username", "email"]


@login_not_required
@never_cache
def setup(request: HttpRequest, secret: str) -> HttpResponse:
    if not opens_setup(secret):
        return render(request, "fleet/dead_link.html", status=404)

    def create(data: dict[str, Any]) -> str:
        admin = create_first_admin(secret, username=data["username"], email=data["email"], password=data["password"])
        log_in(request, admin)
        return "/"

    return form_page(
        request,
        FirstAdminForm(posted(request)),
        create,
        title=_("Welcome to Slewlog"),
        intro=_("Create the first admin. This account sees every site and adds everyone else."),
        submit=_("Create admin"),
    )


urlpatterns = [path("setup/<str:secret>/", setup, name="setup")]
