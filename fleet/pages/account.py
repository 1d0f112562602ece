"""A person's own settings and API tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from fleet.operations.people import OWN_FIELDS, update_own_account
from fleet.operations.tokens import issue_token, revoke_token
from fleet.pages.base import form_page, posted, user_of
from slewlog.forms import Form
from slewlog.units import IMPERIAL, METRIC


class ContactForm(Form):
    first_name = forms.CharField(label=_("First name"), max_length=150, required=False)
    last_name = forms.CharField(label=_("Last name"), max_length=150, required=False)
    email = forms.EmailField(label=_("Email"), max_length=254, required=False)


class AccountForm(ContactForm):
    units = forms.ChoiceField(  # type: ignore[assignment]
        label=_("Units"),
        choices={METRIC: _("Metric (mm, kg, kN)"), IMPERIAL: _("Imperial (in, lb, kip)")}.items(),
        widget=forms.RadioSelect,
        help_text=_("Changes how you read and type values. The records stay as they are."),
    )


class TokenForm(Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("What will use it, such as Telemetry feed."))


def shown_once(request: HttpRequest, secret: str, **context: Any) -> HttpResponse:
    """The answer to the post itself: a redirect would mean storing the secret on the way."""
    response = render(request, "fleet/shown_once.html", {"secret": secret, **context})
    add_never_cache_headers(response)
    return response


def account(request: HttpRequest) -> HttpResponse:
    user = user_of(request)

    def save(data: dict[str, Any]) -> str:
        update_own_account(user, **data)
        messages.success(request, _("Your settings are saved."))
        return reverse("account")

    form = AccountForm(posted(request), initial={field: getattr(user, field) for field in OWN_FIELDS})
    tokens = user.tokens.filter(revoked_at=None).order_by("-created_at")
    return form_page(request, form, save, "fleet/account.html", tokens=tokens)


def new_token(request: HttpRequest) -> HttpResponse:
    form = TokenForm(posted(request))
    page: dict[str, Any] = {"title": _("New API token"), "back": reverse("account")}
    if form.is_valid():
        token = issue_token(user_of(request), name=form.cleaned_data["name"])
        text = _("Send it in the header “Authorization: Token …”. It can do all that you can, until you revoke it.")
        return shown_once(request, token, text=text, **page)
    return render(request, "form.html", {"form": form, "submit": _("Create token"), **page})


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    token = get_object_or_404(user.tokens, pk=pk)
    revoke_token(user, token)
    messages.success(request, _("The token %s no longer works.") % token.name)
    return redirect("account")


urlpatterns = [
    path("account/", account, name="account"),
    path("account/tokens/new/", new_token, name="token-new"),
    path("account/tokens/<int:pk>/revoke/", revoke, name="token-revoke"),
]
