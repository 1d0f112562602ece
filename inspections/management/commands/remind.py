from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.utils import timezone

from slewlog.management.base import ProductCommand
from slewlog.startup import start


class Command(ProductCommand):
    help = "Queue the digests and escalations that are due, whatever the hour, and send what is queued."

    def handle(self, *args: Any, **options: Any) -> None:
        start()
        from inspections.mail.delivery import send_queued
        from inspections.mail.digests import queue_digests
        from inspections.mail.escalation import queue_escalations
        from inspections.mail.trouble import note_missed_by_remind
        from inspections.models.mail import Message

        now = timezone.now()
        digests = queue_digests(now, whatever_the_hour=True)
        escalations = queue_escalations(now, whatever_the_hour=True)
        counts = send_queued(ignore_back_off=True)
        if settings.EMAIL_URL:
            note_missed_by_remind(now)
        waiting = Message.objects.filter(state=Message.State.QUEUED).count()
        self.stdout.write(
            f"Digests queued: {digests}, escalations queued: {escalations}, "
            f"sent: {counts.sent}, refused: {counts.failed}, waiting: {waiting}"
            + ("" if settings.EMAIL_URL else " (EMAIL_URL is not set, so mail is not being sent)")
        )
        if error := counts.server_error or counts.policy_error:
            raise CommandError(f"the mail server could not be reached or used ({error}); the mail is kept.")
