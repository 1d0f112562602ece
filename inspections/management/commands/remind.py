from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.utils import timezone

from slewlog.management.base import ProductCommand
from slewlog.startup import start


class Command(ProductCommand):
    help = "Queue the digests and escalations that are due, whatever the hour, send what is queued, and pull feeds."

    def handle(self, *args: Any, **options: Any) -> None:
        start()
        from inspections.mail.delivery import send_queued
        from inspections.mail.digests import queue_digests
        from inspections.mail.escalation import queue_escalations
        from inspections.mail.trouble import alert_trouble, note_missed_by_remind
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
        self._call_other_systems()
        if error := counts.server_error or counts.policy_error:
            raise CommandError(f"the mail server could not be reached or used ({error}); the mail is kept.")
        if settings.EMAIL_URL and (trouble := alert_trouble()):
            self.stderr.write(f"An alert is {trouble}. The outbox has the mail server's reply.")

    def _call_other_systems(self) -> None:
        """It comes after the mail, so that a slow feed or webhook delays no alert."""
        from inspections.mail.delivery import send_queued
        from inspections.models.telematics import MeterFeed
        from inspections.models.webhooks import Webhook
        from inspections.telematics.operations.pulls import pull_due_feeds
        from inspections.webhooks.delivery import remove_old_deliveries, send_deliveries
        from inspections.webhooks.events import queue_changes_by_time, queue_summaries

        connections = [model.objects.filter(enabled=True) for model in (MeterFeed, Webhook)]
        if not any(rows.exists() for rows in connections):
            return
        readings = pull_due_feeds(timezone.now(), everything=True)
        mails = send_queued().sent
        for step in (queue_changes_by_time, queue_summaries, remove_old_deliveries):
            step(timezone.now())
        events = send_deliveries(timezone.now(), everything=True)
        mails += send_queued().sent
        self.stdout.write(f"Readings from feeds: {readings}, webhook events sent: {events}, further mail sent: {mails}")
        for rows in connections:
            for connection in rows.exclude(error=""):
                self.stderr.write(f"{connection}: {connection.error}")
