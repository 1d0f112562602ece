"""Chains' heads, kept outside the server. Only they can show that a chain was cut short or rewritten whole."""

import re
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Machine
from fleet.models.ledger import AuditEntry, Chain, Link
from fleet.models.record_kinds import setup_models
from fleet.rules.chain import Head, extended
from slewlog.backup.archive import read_table

KeptHead = tuple[int, Head]  # with its machine's id
_LINE = re.compile(r"(\d{1,18}) +(\d{1,9}) +([0-9a-f]{64})")
KEPT_LINKS = "links"  # names a deleted machine's chain in its entry in the audit log
_GZIP, _PDF = b"\x1f\x8b", b"%PDF"


def heads_text(machines: QuerySet[Machine]) -> str:
    lines = [
        f"# The heads of Slewlog's hash chains on {timezone.now():%Y-%m-%d %H:%M} UTC: machine, links, digest.",
        "# To check the records against them: slewlog verify --heads FILE",
    ]
    for chain in Chain.objects.filter(machine__in=machines).select_related("machine__site").order_by("pk"):
        name = " ".join(f"{chain.machine.site}, {chain.machine}".split())
        lines.append(f"{chain.pk} {chain.length} {chain.digest}  # {name}")
    return "\n".join(lines) + "\n"


def read_heads(path: Path) -> list[KeptHead]:
    """Read the heads in a backup, or in a file that `heads_text` made."""
    with path.open("rb") as file:
        beginning = file.read(len(_PDF))
    if beginning == _PDF:
        raise ValidationError(_("%s is a PDF. To check a signed report, upload it at /reports/check/.") % path)
    if beginning.startswith(_GZIP):
        heads = [(row["machine_id"], Head(row["length"], row["digest"])) for row in read_table(path, "fleet.chain")]
    else:
        heads = list(_parsed(path))
    if not heads:
        raise ValidationError(_("%s holds no heads.") % path)
    return heads


def holds(machine_id: int, head: Head) -> bool:
    """Whether the machine's chain passes through this head."""
    links = Link.objects.filter(machine_id=machine_id, number=head.length, digest=head.digest)
    return head == Head() or links.exists() or head in _heads_before_deletion(machine_id)


def links_text(links: QuerySet[Link]) -> str:
    """A chain of registrations, as the audit log keeps it once its machine is deleted."""
    facts = links.order_by("number").values_list("action", "kind", "subject", "at", "content")
    return "\n".join(
        f"{action} {kind} {subject} {at.isoformat()} {content}" for action, kind, subject, at, content in facts
    )


def _heads_before_deletion(machine_id: int) -> list[Head]:
    """Only registrations are believed, so a forged entry cannot explain away a chain that held a record."""
    entry = AuditEntry.objects.filter(kind="machine", subject_id=str(machine_id), action="deleted").first()
    if entry is None or Machine.objects.filter(pk=machine_id).exists():
        return []
    heads = [Head()]
    try:
        for action, kind, subject, at, content in map(str.split, entry.changes[KEPT_LINKS][1].splitlines()):
            if kind not in ("bearing", *setup_models()):
                return []
            heads.append(extended(heads[-1], machine_id, action, kind, subject, datetime.fromisoformat(at), content))
    except (AttributeError, LookupError, TypeError, ValueError):
        return []  # Slewlog writes no such entry
    return heads


def _parsed(path: Path) -> Iterable[KeptHead]:
    with path.open(encoding="utf-8-sig", errors="replace") as lines:
        for number, line in enumerate(lines, 1):
            if said := line.partition("#")[0].strip():
                if not (found := _LINE.fullmatch(said)):
                    message = _("%(path)s, line %(number)s: give a machine's id, a link's number and its digest.")
                    raise ValidationError(message % {"path": path, "number": number})
                yield int(found[1]), Head(int(found[2]), found[3])
