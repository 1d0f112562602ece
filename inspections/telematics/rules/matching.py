"""Which row of a feed is which machine. Where that is open to doubt, no row is matched."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

MOST_RIVALS = 5  # a placeholder such as "N/A" may be on every row


class Identity(NamedTuple):
    feed: int
    pin: str
    serial: str
    equipment_id: str

    @property
    def keys(self) -> set[str]:
        return {id_key(text) for text in (self.pin, self.serial, self.equipment_id)} - {""}


class Match(NamedTuple):
    machines: list[int]  # all that the row fits
    rival_rows: list[int]  # other rows that fit one of those machines

    @property
    def is_clear(self) -> bool:
        return len(self.machines) == 1 and not self.rival_rows


def id_key(text: str) -> str:
    return " ".join(text.split()).casefold()


def are_rivals(one: Identity, other: Identity) -> bool:
    """Two feeds may report one machine, which shows in a common PIN or serial number. One feed lists it once."""
    ones, others = ({id_key(row.pin), id_key(row.serial)} - {""} for row in (one, other))
    pins_differ = bool(one.pin and other.pin and id_key(one.pin) != id_key(other.pin))
    return one.feed == other.feed or pins_differ or not ones & others


def match_rows(rows: Mapping[int, Identity], machines: Iterable[tuple[int, str]]) -> dict[int, Match]:
    """Take rows by their ids, and each machine's id and telematics id. Rows that fit no machine are left out."""
    by_key = defaultdict(list)
    for machine, telematics_id in machines:
        by_key[id_key(telematics_id)].append(machine)
    fits = {row: sorted(one for key in identity.keys for one in by_key.get(key, ())) for row, identity in rows.items()}
    rows_of = defaultdict(list)
    for row, fitting in fits.items():
        for machine in fitting:
            rows_of[machine].append(row)

    def rivals(row: int) -> list[int]:
        others = (other for machine in fits[row] for other in rows_of[machine] if other != row)
        return list(islice((other for other in others if are_rivals(rows[row], rows[other])), MOST_RIVALS))

    return {row: Match(fitting, rivals(row)) for row, fitting in fits.items() if fitting}
