"""The steps that every kind of import takes."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.core.exceptions import ValidationError

from fleet.models import Machine, User
from fleet.operations.ledger import chain_head
from fleet.operations.locks import lock
from inspections.imports.outcome import Outcome
from inspections.imports.places import Places
from inspections.imports.twins import Draft
from inspections.imports.values import Values

CHUNK = 1000
Advance = Callable[[float], None]  # told the share of a step that is done


class Importer:
    """`read` and `plan` write nothing. `store` runs in the transaction, which is undone if it finds a problem."""

    checks_by_storing = False  # then a dry run stores too, and undoes it
    columns: dict[str, str] = {}  # for the operations' fields that have another name here

    def __init__(self, user: User, outcome: Outcome) -> None:
        self.user, self.outcome, self.places = user, outcome, Places(user)
        self.touched: set[int] = set()  # the machines that gain something

    def read(self, rows: Iterable[tuple[int, Values]]) -> None:
        for row, values in rows:
            self.attempt(row, self.read_row, row, values)

    def attempt(self, row: int, step: Callable[..., Any], *arguments: Any) -> None:
        try:
            step(*arguments)
        except ValidationError as refusal:
            self.outcome.refused(row, refusal, **self.columns)

    def read_row(self, row: int, values: Values) -> None:
        raise NotImplementedError

    def plan(self, advance: Advance) -> None:
        raise NotImplementedError

    def store(self, advance: Advance) -> None:
        raise NotImplementedError


class RecordImporter(Importer):
    """An importer of records, which it compares and stores machine by machine."""

    def __init__(self, user: User, outcome: Outcome) -> None:
        super().__init__(user, outcome)
        self.drafts: dict[Machine, list[Draft]] = defaultdict(list)
        self._planned: dict[Machine, tuple[Any, list[Draft]]] = {}

    def new_among(self, machine: Machine, drafts: list[Draft]) -> list[Draft]:
        """Returns the records that are not stored yet, made ready for storing."""
        raise NotImplementedError

    def store_records(self, machine: Machine, records: Sequence[Any]) -> None:
        raise NotImplementedError

    def plan(self, advance: Advance) -> None:
        for done, machine in enumerate(self.drafts, 1):
            self._plan(machine)
            advance(done / len(self.drafts))
        self._count()

    def store(self, advance: Advance) -> None:
        lock(*self.drafts)
        # Something may have arrived since the plan was made, such as this same file.
        for machine in self.drafts:
            if chain_head(machine.pk) != self._planned[machine][0]:
                self._plan(machine)
        self._count()
        done = 0
        for machine, records in self._chunks() if self.outcome.ok else ():
            self.store_records(machine, records)
            done += len(records)
            advance(done / self.outcome.added)

    def _plan(self, machine: Machine) -> None:
        self._planned[machine] = chain_head(machine.pk), self.new_among(machine, self.drafts[machine])

    def _count(self) -> None:
        self.touched = {machine.pk for machine, (_head, new) in self._planned.items() if new}
        self.outcome.added = sum(len(new) for _head, new in self._planned.values())
        self.outcome.already_there = sum(map(len, self.drafts.values())) - self.outcome.added

    def _chunks(self) -> Iterator[tuple[Machine, list[Any]]]:
        self.drafts.clear()
        for machine, (_head, new) in self._planned.items():
            while new:
                yield machine, [draft.record for draft in new[:CHUNK]]
                del new[:CHUNK]  # frees the memory for the refresh that follows


def only(values: Values, names: Iterable[str]) -> Values:
    return {name: values[name] for name in names if name in values}
