"""The one layout of all mail, as plain text and as HTML."""

from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse

from fleet.models import User
from inspections.mail.outbox import queue
from inspections.templatetags.verdicts import COLOURS


@dataclass(frozen=True)
class Line:
    status: str  # gives the colour
    word: Any
    text: str
    notes: list[str] = field(default_factory=list)
    remedy: str = ""  # what clears it, and where
    path: str = ""

    @property
    def colour(self) -> str:
        return COLOURS.get(self.status, COLOURS["unknown"])


@dataclass(frozen=True)
class Group:
    """A machine or a bearing."""

    title: str
    path: str
    lines: list[Line]
    more: str = ""  # what was left out for length


@dataclass(frozen=True)
class Section:
    heading: str
    groups: list[Group]
    more: str = ""  # what was left out for length


@dataclass(frozen=True)
class Letter:
    subject: str
    heading: str
    paragraphs: list[str]
    sections: list[Section]
    button: str
    path: str
    why: str  # the reader gets it
    status: str = ""  # colours the heading


def post(key: str, to: User, letter: Letter, **options: Any) -> bool:
    context = {
        "letter": letter,
        "colour": COLOURS.get(letter.status, "#102a43"),
        "root": settings.SLEWLOG_URL,
        "preferences": reverse("mail-preferences"),
        "demo": settings.SLEWLOG_DEMO,
    }
    text = render_to_string("inspections/mail/letter.txt", context).strip() + "\n"
    return queue(key, to, letter.subject, text, render_to_string("inspections/mail/letter.html", context), **options)
