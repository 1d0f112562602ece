"""Verdicts by word and shape as well as colour. Only `pass` is green."""

import re

from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from inspections.templatetags.verdicts import status_icon
from selection.words import describe, labels

register = template.Library()

# The wear status whose shape and colour each verdict borrows.
_LOOKS = {
    "pass": "ok",
    "indicative": "attention",
    "incomplete": "unknown",
    "consult_maker": "watch",
    "fail": "limit_reached",
}
_EXPONENT = re.compile(r"\^(?:\(([^()]*)\)|(-?[\w.]+))")


@register.filter
def verdict_look(verdict: str) -> str:
    return _LOOKS.get(verdict, "not_due")


@register.simple_tag
def verdict_badge(verdict: str) -> SafeString:
    look = verdict_look(verdict)
    return format_html('<span class="badge is-{}">{}{}</span>', look, status_icon(look), labels.VERDICTS[verdict])


@register.filter
def verdict_text(verdict: str) -> object:
    return labels.VERDICTS[verdict]


@register.filter
def formula(text: str) -> SafeString:
    """Shows a formula's exponents as superscripts."""
    return mark_safe(_EXPONENT.sub(lambda match: f"<sup>{match[1] or match[2]}</sup>", escape(text)))


register.filter("check_name", describe.check_name)
register.filter("reason_text", describe.reason_text)
register.filter("safety", describe.safety)
register.filter("revolutions", describe.revolutions)
