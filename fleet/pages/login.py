"""Logging in and out."""

from typing import Any

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView, LogoutView
from django.http import HttpRequest
from django.urls import path
from django.utils.translation import gettext_lazy as _

from fleet.models import User
from fleet.operations.people import active_admins, stored_username


class LoginForm(AuthenticationForm):
    error_messages = {**AuthenticationForm.error_messages, "invalid_login": _("The username or password is wrong.")}

    def clean_username(self) -> str:
        # Tablets capitalise, and every spelling must count towards the same lock-out.
        return stored_username(self.cleaned_data["username"])


class Login(LoginView):
    form_class = LoginForm
    template_name = "fleet/login.html"
    next_page = "/"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context, needs_setup=not active_admins().exists())


def log_in(request: HttpRequest, user: User) -> None:
    """For someone who has just proved who they are with a one-time link."""
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")


urlpatterns = [
    path("login/", Login.as_view(), name="login"),
    path("logout/", login_not_required(LogoutView.as_view()), name="logout"),
]
