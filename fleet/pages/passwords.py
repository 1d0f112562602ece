"""Choosing a password: by a one-time link, after forgetting it, or while logged in."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from fleet.operations import passwords
from fleet.pages.base import form_page, posted, user_of
from fleet.pages.login import log_in
from slewlog.forms import Form


def password_field(label: Any, autocomplete: str = "new-password", **options: Any) -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, max_length=passwords.LONGEST_PASSWORD, widget=widget, **options)


class NewPasswordForm(Form):
    password = password_field(
        _("New password"), help_text=_("At least 8 characters. Not only digits, not a common password, not your name.")
    )
    password_again = password_field(_("Repeat the password"))

    def clean_password_again(self) -> str:
        again = self.cleaned_data["password_again"]
        if self.cleaned_data.get("password", again) != again:
            raise forms.ValidationError(_("The two passwords differ."))
        return again


class ChangePasswordForm(NewPasswordForm):
    current_password = password_field(_("Current password"), "current-password")
    field_order = ["current_password"]


class ForgottenForm(Form):
    email = forms.EmailField(label=_("Email"), max_length=254)


@login_not_required
@never_cache
def set_password(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    owner = passwords.link_owner(pk, token)
    if owner is None:
        return render(request, "fleet/dead_link.html", status=404)

    def save(data: dict[str, Any]) -> str:
        log_in(request, passwords.set_password_by_link(pk, token, password=data["password"]))
        messages.success(request, _("Your password is set."))
        return "/"

    intro = _("Your username is %s.") % owner.username
    form = NewPasswordForm(posted(request))
    return form_page(request, form, save, title=_("Choose a password"), intro=intro, submit=_("Set password"))


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    page: dict[str, Any] = {"title": _("Forgotten password"), "back": reverse("login")}
    if not settings.EMAIL_URL:
        text = _("This Slewlog sends no mail. Ask an admin for a password link.")
        return render(request, "message.html", {**page, "text": text})

    def send(data: dict[str, Any]) -> str:
        passwords.mail_password_links(data["email"])
        sent = _("If an account has this address, a link is on its way. If none arrives in %d minutes, ask an admin.")
        messages.info(request, sent % passwords.MINUTES_BETWEEN_MAILS)
        return reverse("login")

    intro = _("Give your account's email address to get a link for choosing a new password.")
    return form_page(request, ForgottenForm(posted(request)), send, intro=intro, submit=_("Send the link"), **page)


def change_password(request: HttpRequest) -> HttpResponse:
    user = user_of(request)

    def save(data: dict[str, Any]) -> str:
        passwords.change_password(user, current_password=data["current_password"], password=data["password"])
        update_session_auth_hash(request, user)
        messages.success(request, _("Your password is changed, and your other devices are logged out."))
        return reverse("account")

    form = ChangePasswordForm(posted(request))
    title = _("Change password")
    return form_page(request, form, save, title=title, submit=title, back=reverse("account"))


urlpatterns = [
    path("password/forgotten/", forgotten, name="password-forgotten"),
    path("password/<int:pk>/<str:token>/", set_password, name="set-password"),
    path("account/password/", change_password, name="password-change"),
]
