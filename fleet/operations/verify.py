"""Holds machines' records against their hash chains. docs/manager.md says what that proves."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, Record
from fleet.models.ledger import Chain, Link
from fleet.operations.heads import KeptHead, holds
from fleet.operations.ledger import RECORDED, REGISTERED, VOIDED, content_digest
from fleet.operations.locks import lock
from fleet.operations.verify_log import log_fault, read_log
from fleet.rules.chain import Head, extended

Rows = dict[tuple[str, str], Any]  # by model name and id


@dataclass(frozen=True)
class Fault:
    machine: Machine
    what: str

    def __str__(self) -> str:
        return f"{self.machine.site}, {self.machine}: {self.what}"


def first_fault(machine: Machine, *, head: Head | None = None) -> Fault | None:
    """Check a machine's records against its chain. If `head` is given, the chain must still pass through it."""
    fault = next(iter(first_faults([machine])), None)
    if fault is None and head and not holds(machine.pk, head):
        return _head_lost(machine, head)
    return fault


def lost_heads(heads: Sequence[KeptHead]) -> list[str]:
    """Name each kept head that its chain no longer passes through."""
    lost = []
    for machine_id, head in dict.fromkeys(heads):
        if not holds(machine_id, head):
            machine = Machine.objects.filter(pk=machine_id).first()
            gone = _("Machine %s was removed, or its head comes from another installation.") % machine_id
            lost.append(str(_head_lost(machine, head)) if machine else gone)
    return lost


def _head_lost(machine: Machine, head: Head) -> Fault:
    return Fault(machine, _("The chain no longer has the head given for link %s.") % head.length)


def first_faults(machines: Sequence[Machine]) -> list[Fault]:
    """Return the first fault of each machine that has one, in a fixed number of queries."""
    ids = [machine.pk for machine in machines]
    links = defaultdict(list)
    with transaction.atomic():
        lock(*machines)
        rows = _rows(ids)
        heads = {chain.pk: Head(chain.length, chain.digest) for chain in Chain.objects.filter(pk__in=ids)}
        for link in Link.objects.filter(machine_id__in=ids).order_by("machine_id", "number"):
            links[link.machine_id].append(link)
        bearings = {pk: [row for row in rows[pk].values() if isinstance(row, Bearing)] for pk in ids}
        log = read_log(ids, [bearing.pk for pk in ids for bearing in bearings[pk]])
        current = Machine.objects.only("site_id", "archived_at").in_bulk(ids)
    faults = []
    for machine in machines:
        pk = machine.pk
        if pk not in current:  # it was deleted since the caller listed it
            continue
        site_id, archived = current[pk].site_id, current[pk].archived_at is not None
        what = _check(links[pk], heads.get(pk, Head()), rows[pk])
        if what := what or log_fault(machine, site_id, bearings[pk], links[pk], log, archived):
            faults.append(Fault(machine, what))
    return faults


def _rows(machine_ids: list[int]) -> dict[int, Rows]:
    rows: dict[int, Rows] = defaultdict(dict)
    for bearing in Bearing.objects.filter(machine_id__in=machine_ids):
        rows[bearing.machine_id]["bearing", str(bearing.pk)] = bearing
    for model in apps.get_models():
        if issubclass(model, Record) and (path := model.machine_path()):
            records = model._base_manager.annotate(chain=F(path)).filter(chain__in=machine_ids).order_by()
            for record in records.prefetch_related(*model.part_relations):
                rows[record.chain][str(model._meta.model_name), str(record.pk)] = record
    return rows


def _check(links: list[Link], stored_head: Head, rows: Rows) -> str:
    head = Head()
    # A registration may be corrected, so only its latest link describes the row. A record is stored once.
    latest = {(link.kind, link.subject, link.action): link for link in links}
    seen = set()
    for link in links:
        if link.number != head.length + 1:
            return _("Link %s of the chain was removed.") % (head.length + 1)
        head = extended(head, link.machine_id, link.action, link.kind, link.subject, link.at, link.content)
        if head.digest != link.digest:
            return _("Link %(number)s of the chain, for %(name)s, was altered.") % _words(link)
        event = (link.kind, link.subject, link.action)
        is_registration = (link.kind, link.action) == ("bearing", REGISTERED)
        if event in seen and not is_registration:
            return _("The %(name)s was given a second link (link %(number)s) outside Slewlog.") % _words(link)
        seen.add(event)
        if (latest[event] is link or not is_registration) and (what := _check_subject(link, rows)):
            return what
    if head != stored_head:
        return _("The chain was cut or rewritten after link %s.") % head.length
    for (kind, subject), row in rows.items():
        name = f"{_name_of(kind)} {subject}"
        if (kind, subject, REGISTERED if isinstance(row, Bearing) else RECORDED) not in latest:
            return _("The %s was added outside Slewlog.") % name
        if getattr(row, "voided_at", None) and (kind, subject, VOIDED) not in latest:
            return _("The %s was voided outside Slewlog.") % name
    return ""


def _check_subject(link: Link, rows: Rows) -> str:
    row = rows.get((link.kind, link.subject))
    if row is None:
        return _("The %(name)s, stored %(at)s (link %(number)s), was removed.") % _words(link)
    if content_digest(row, link.action) != link.content:
        if link.action == VOIDED:
            return _("The voiding of the %(name)s, on %(at)s (link %(number)s), was altered or undone.") % _words(link)
        return _("The %(name)s, stored %(at)s (link %(number)s), was altered.") % _words(link)
    if link.action == RECORDED and (damage := row.file_fault()):
        return _("The file of the %(name)s: %(damage)s") % {**_words(link), "damage": damage}
    return ""


def _name_of(kind: str) -> str:
    return next((str(model._meta.verbose_name) for model in apps.get_models() if model._meta.model_name == kind), kind)


def _words(link: Link) -> dict[str, Any]:
    return {
        "name": f"{_name_of(link.kind)} {link.subject}",
        "at": f"{link.at:%Y-%m-%d %H:%M} UTC",
        "number": link.number,
    }
