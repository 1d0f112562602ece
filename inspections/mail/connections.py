"""Mail about feeds and webhooks. Their callers see to it that each trouble is mailed once."""

from uuid import uuid4

from django.utils.translation import gettext as _

from fleet.models import Role, User
from inspections.mail.letters import Letter, post
from inspections.mail.people import reachable
from inspections.models.mail import Message


def tell(person: User, letter: Letter) -> None:
    post(f"connection:{uuid4()}", person, letter, kind=Message.Kind.CONNECTION)


def tell_admins(heading: str, paragraphs: list[str], button: str, path: str) -> None:
    why = _("You are an admin. You are told once, and again only if it recovers and then fails anew.")
    letter = Letter(heading, heading, paragraphs, [], button, path, why, status="attention")
    for admin in reachable().filter(role=Role.ADMIN):
        tell(admin, letter)
