"""The steps that every kind of import takes."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fleet.models import Machine, User
from fleet.operations.ledger import chain_head
from fleet.operations.locks import lock
from inspections.imports import corrections
from inspections.imports.outcome import Choices, Outcome, Unused
from inspections.imports.places import Places
from inspections.imports.twins import Draft
from inspections.imports.values import Values

CHUNK = 1000
Advance = Callable[[float], None]  # told the share of a step that is done


class Importer:
    """`read` and `plan` write nothing. `store` runs in the transaction, which is undone if it finds a problem."""

    checks_by_storing = False  # then it stores also when rows have been refused, to find the other problems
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

    def ask_about_doubts(self, choices: Choices) -> None:
        """Asks about rows that can be read, but are unlikely beside what is stored."""

    def plan(self, advance: Advance) -> None:
        raise NotImplementedError

    def offer_corrections(self, choices: Choices) -> None:
        """Asks about the rows that differ from a stored record of their time, unless `choices` has the answer."""

    def store(self, advance: Advance) -> None:
        raise NotImplementedError

    def parts(self) -> Iterator[Callable[[], Collection[int]]]:
        """For a dry run: steps that can each be stored and undone alone. Each returns the machines it added to."""

        def whole_file() -> set[int]:
            self.store(lambda share: None)
            return self.touched

        yield whole_file


class RecordImporter(Importer):
    """An importer of records, which it compares and stores machine by machine."""

    def __init__(self, user: User, outcome: Outcome) -> None:
        super().__init__(user, outcome)
        self.drafts: dict[Machine, list[Draft]] = defaultdict(list)
        self._planned: dict[Machine, tuple[Any, list[Draft]]] = {}
        self._to_void: set[Any] = set()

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

    def offer_corrections(self, choices: Choices) -> None:
        message = _("The record in %s repeats one that has been voided.")
        for row in sorted(draft.row for drafts in self.drafts.values() for draft in drafts if draft.is_voided):
            self.outcome.leave_unused(Unused(message % corrections.place_of(row), row))
        offered = [(machine, draft) for machine, (_head, new) in self._planned.items() for draft in new if draft.rival]
        answer = corrections.offer(offered, choices, self.outcome) if offered else ""
        if answer == corrections.CORRECT:
            self._to_void = {draft.rival.record.pk for _machine, draft in offered if draft.rival}
        elif answer == corrections.KEEP:
            for machine in {machine for machine, _draft in offered}:
                while any(draft.rival for draft in self.drafts[machine]):
                    self.drafts[machine] = [draft for draft in self.drafts[machine] if not draft.rival]
                    self._plan(machine)
            self._count()

    def store(self, advance: Advance) -> None:
        lock(*self.drafts)
        for machine in self.drafts:
            self._make_ready(machine)
        self._count()
        self.drafts.clear()
        done = 0
        for machine in self._planned if self.outcome.ok else ():
            for count in self._store_planned(machine):
                done += count
                advance(done / self.outcome.added)

    def parts(self) -> Iterator[Callable[[], Collection[int]]]:
        return (partial(self._store_machine, machine) for machine in list(self.drafts) if machine.pk in self.touched)

    def _store_machine(self, machine: Machine) -> list[int]:
        lock(machine)
        self._make_ready(machine)
        del self.drafts[machine]
        return [machine.pk] if self.outcome.ok and list(self._store_planned(machine)) else []

    def _plan(self, machine: Machine) -> None:
        outcome = self.outcome
        listed, counted = len(outcome.problems), outcome.problem_count
        _head, new = self._planned[machine] = chain_head(machine.pk), self.new_among(machine, self.drafts[machine])
        if any(draft.rival for draft in new):
            # A row may only be at odds with the record that it corrects. They are checked again once that is settled.
            del outcome.problems[listed:]
            outcome.problem_count = counted

    def _make_ready(self, machine: Machine) -> None:
        """Voids what the user has agreed to correct. The machine must be locked."""
        # Something may have arrived since the plan was made, such as this same file.
        if chain_head(machine.pk) != self._planned[machine][0]:
            self._plan(machine)
        while rivals := [(draft, draft.rival) for draft in self._planned[machine][1] if draft.rival]:
            for draft, rival in rivals:
                if rival.record.pk not in self._to_void:
                    message = _("Another record for this time has just been stored. Check the file again.")
                    self.outcome.refuse(draft.row, "", message)
                    return
                corrections.make_way(self.user, draft, rival)
            self._plan(machine)

    def _store_planned(self, machine: Machine) -> Iterator[int]:
        """Gives the size of each chunk that it has stored."""
        new = self._planned[machine][1]
        while new:
            records = [draft.record for draft in new[:CHUNK]]
            del new[:CHUNK]  # frees the memory for the refresh that follows
            self.store_records(machine, records)
            yield len(records)

    def _count(self) -> None:
        self.touched = {machine.pk for machine, (_head, new) in self._planned.items() if new}
        self.outcome.added = sum(len(new) for _head, new in self._planned.values())
        self.outcome.corrected = sum(
            draft.corrects or bool(draft.rival) for _head, new in self._planned.values() for draft in new
        )
        self.outcome.already_there = sum(map(len, self.drafts.values())) - self.outcome.added


def only(values: Values, names: Iterable[str]) -> Values:
    return {name: values[name] for name in names if name in values}
