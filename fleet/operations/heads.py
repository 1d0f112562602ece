"""Chains' heads, kept outside the server. Only they can show that a chain was cut short or rewritten whole."""

import re
from collections.abc import Iterable
from pathlib import Path

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Machine
from fleet.models.ledger import Chain, Link
from fleet.rules.chain import Head
from slewlog.backup.archive import read_table

KeptHead = tuple[int, Head]  # with its machine's id
_LINE = re.compile(r"(\d{1,18}) +(\d{1,9}) +([0-9a-f]{64})")
_GZIP = b"\x1f\x8b"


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
        is_backup = file.read(len(_GZIP)) == _GZIP
    if is_backup:
        heads = [(row["machine_id"], Head(row["length"], row["digest"])) for row in read_table(path, "fleet.chain")]
    else:
        heads = list(_parsed(path))
    if not heads:
        raise ValidationError(_("%s holds no heads.") % path)
    return heads


def holds(machine_id: int, head: Head) -> bool:
    """Whether the machine's chain passes through this head."""
    links = Link.objects.filter(machine_id=machine_id, number=head.length, digest=head.digest)
    return head == Head() or links.exists()


def _parsed(path: Path) -> Iterable[KeptHead]:
    with path.open(encoding="utf-8-sig", errors="replace") as lines:
        for number, line in enumerate(lines, 1):
            if said := line.partition("#")[0].strip():
                if not (found := _LINE.fullmatch(said)):
                    message = _("%(path)s, line %(number)s: give a machine's id, a link's number and its digest.")
                    raise ValidationError(message % {"path": path, "number": number})
                yield int(found[1]), Head(int(found[2]), found[3])
