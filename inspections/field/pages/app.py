"""The field app's shell and what makes it installable. None of it holds data, so none of it needs a log-in."""

import json
import re
from base64 import b64encode
from hashlib import sha256
from pathlib import Path

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.staticfiles import finders
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import path, reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control, never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_safe
from django.views.i18n import JavaScriptCatalog

STATIC_DIR = Path(__file__).resolve().parents[2] / "static"
NAVY = "#102a43"


def shell(request: HttpRequest) -> HttpResponse:
    # Rendered without the request: everybody on a tablet shares one stored copy.
    return HttpResponse(render_to_string("inspections/field/shell.html"))


def words(request: HttpRequest) -> HttpResponse:
    return JavaScriptCatalog().get(request)


def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {"src": static(f"field/icons/{size}.png"), "sizes": f"{size}x{size}", "type": "image/png", "purpose": purpose}
        for size in (192, 512)
        for purpose in ("any", "maskable")
    ]
    content = {
        "name": "Slewlog",
        "description": _("Inspect slewing bearings, with or without a signal."),
        "start_url": reverse("field"),
        "scope": "/",  # so that the log-in page opens inside the installed app, with its cookies
        "display": "standalone",
        "theme_color": NAVY,
        "background_color": NAVY,
        "icons": icons,
    }
    return JsonResponse(content, content_type="application/manifest+json")


def static_files(shell_html: str) -> dict[str, bytes]:
    """Everything in the app's folder, and whatever else the shell links to."""
    own = (file for file in (STATIC_DIR / "field").rglob("[!.]*") if file.is_file())
    names = {file.relative_to(STATIC_DIR).as_posix() for file in own}
    names.update(re.findall(rf'"{settings.STATIC_URL}([^"?#]+)', shell_html))
    return {static(name): Path(found).read_bytes() for name in sorted(names) if (found := finders.find(name))}


def integrity(content: bytes) -> str:
    return "sha256-" + b64encode(sha256(content).digest()).decode()


def service_worker(request: HttpRequest) -> HttpResponse:
    views = {"field": shell, "field_words": words, "field_manifest": manifest}
    pages = {reverse(name): view(request).content for name, view in views.items()}
    files = static_files(pages[reverse("field")].decode())
    digests = {address: integrity(content) for address, content in (pages | files).items()}
    release = {
        "version": sha256(json.dumps(digests).encode()).hexdigest()[:16],
        "files": digests | dict.fromkeys(pages, ""),  # unchecked, because proxies rewrite pages
    }
    script = render_to_string("inspections/field/sw.js", {"release": json.dumps(release)})
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")


@never_cache
@ensure_csrf_cookie
def session(request: HttpRequest) -> HttpResponse:
    """Asked before anything is sent. `login` tells one log-in from the next without giving the session's key away."""
    key = request.session.session_key if request.user.is_authenticated else None
    login = salted_hmac("field-login", key, algorithm="sha256").hexdigest()[:16] if key else None
    return JsonResponse({"user": request.user.pk, "login": login, "server_time": timezone.now()})


urlpatterns = [
    path(f"field/{route}", login_not_required(require_safe(cache_control(no_cache=True)(view))), name=name)
    for route, view, name in [
        ("", shell, "field"),
        ("words.js", words, "field_words"),
        ("manifest.webmanifest", manifest, "field_manifest"),
        ("sw.js", service_worker, "field_worker"),
        ("session/", session, "field_session"),
    ]
]
