import re
from collections.abc import Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
# What a proxy calls the server behind it: an IP address, or a name without dots such as "web".
_INNER_NAME = re.compile(r"[^.]*|[0-9.]+")


def public_host(get_response: Handler) -> Handler:
    """Keeps links on the public address when a TLS proxy replaces the Host header or drops its port."""
    if not settings.HTTPS:
        raise MiddlewareNotUsed
    public = urlsplit(settings.SLEWLOG_URL)

    def middleware(request: HttpRequest) -> HttpResponse:
        name, _port = split_domain_port(request.META.get("HTTP_HOST", ""))
        if name == public.hostname or (_INNER_NAME.fullmatch(name) and name not in settings.SLEWLOG_HOSTS):
            request.META["HTTP_HOST"] = public.netloc
        return get_response(request)

    return middleware


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware
