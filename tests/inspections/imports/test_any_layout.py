"""One table, laid out in many ways at once, gives the same records once its questions are answered truthfully."""

from datetime import date
from decimal import Decimal
from random import Random

import pytest
from django.db import transaction

from inspections.imports.outcome import Choices
from inspections.models import PointReading
from tests import build
from tests.slewlog.workbooks import old_workbook, open_document, workbook

DAYS = (date(2020, 1, 20), date(2021, 3, 4), date(2021, 11, 25))
# In thousandths of an inch, by machine, day and point.
THOU = {"Crane 1": ((10, 12, 14), (30, 35, 40), (50, 60, 122)), "Crane 2": ((11, 13, 15), (21, 23, 25), (31, 33, 45))}
UNITS = {"mm": "0.0254", "in": "0.001", "1/100 mm": "2.54", "thou": "1"}
WORDS = {"mm": ["mm", "millimetres"], "in": ["inch", "Zoll", "inches"], "1/100 mm": ["1/100 mm"], "thou": ["thou"]}
LABELS = (["P1", "P2", "P3"], ["Point 1", "Point 2", "Point 3"], ["0°", "120°", "240°"], ["12:00", "4:00", "8:00"])
SHARED = {"Site": "North Quay", "Position": "Slew", "Method": "Tilting clearance"}
EXPECTED = sorted(
    (tag, day, day == DAYS[0], value * Decimal("0.0254"))
    for tag, days in THOU.items()
    for day, values in zip(DAYS, days, strict=True)
    for value in values
)


class Office:
    """Makes one file, with habits drawn at random."""

    def __init__(self, seed):
        self.random = pick = Random(seed)
        self.unit, self.labels = pick.choice(list(UNITS)), pick.choice(LABELS)
        self.word = pick.choice(WORDS[self.unit])
        self.unit_in = pick.choice(["title", "headers", "first header", "cells", "upper header", "lower header"])
        self.places = {name: pick.choice(["column", "once", "title", "nowhere"]) for name in SHARED}
        self.places["Machine"] = pick.choice(["column", "once", "title"])
        self.writer = pick.choice([None, workbook, old_workbook, open_document])
        self.beside = pick.choice([None, "T", "Average", "Limit"])
        self.turned = pick.random() < 0.25 and "header" not in self.unit_in.split()[1:]
        self.has_footer = pick.random() < 0.4

    def block(self, tag):
        facts = SHARED | {"Machine": tag}
        titles = [
            self.random.choice([[name, text], [f"{name}: {text}"]])
            for name, text in facts.items()
            if self.places[name] == "title"
        ]
        titles += [[f"Readings in {self.word}"]] * (self.unit_in == "title")
        names = [name for name in facts if self.places[name] in ("column", "once")]
        lead, gap = [*names, "Date", "Baseline"], [""] * (len(names) + 2)
        with_unit = [f"{label} ({self.word})" for label in self.labels]
        head = {
            "headers": [lead + with_unit],
            "first header": [lead + with_unit[:1] + self.labels[1:]],
            "upper header": [[*lead, f"Readings ({self.word})", "", ""], gap + self.labels],
            "lower header": [lead + self.labels, gap + [self.word] * 3],
        }.get(self.unit_in, [lead + self.labels])
        head[0] += [self.beside] * bool(self.beside)
        rows = []
        for day, values in zip(DAYS, THOU[tag], strict=True):
            readings = [float(value * Decimal(UNITS[self.unit])) for value in values]
            if self.unit_in == "cells" and "/" not in self.unit:
                readings = [f"{reading} {self.word}" for reading in readings]
            elif self.unit_in == "cells":
                titles = [*titles, [f"Unit: {self.word}"]] if not rows else titles
            said = ["" if rows and self.places[name] == "once" else facts[name] for name in names]
            rows.append([*said, day, "no" if rows else "yes", *readings, *[7] * bool(self.beside)])
        if self.turned:
            return titles + [list(line) for line in zip(*head, *rows, strict=True)]
        return titles + head + rows + [["Max", *gap[1:], 9, 9, 9], [], ["Checked by: ____"]] * self.has_footer

    def file(self):
        blocks = [self.block(tag) for tag in THOU]
        self.writer = self.writer or (workbook if self.turned else None)
        if self.writer and (self.turned or self.random.random() < 0.5):
            return self.writer(*blocks)
        rows = [*blocks[0], [], *blocks[1]]
        return self.writer(rows) if self.writer else "".join(";".join(map(str, row)) + "\n" for row in rows)

    def answer(self, question):
        subject, *rest = question.key.split(":")
        if subject in ("given", "table"):
            return self.unit if rest[0] == "unit" else SHARED[rest[0].title()]
        if subject == "column":
            assert rest == [self.beside]
        if subject == "row":
            assert question.example.startswith(("Max", "Checked"))
        return {"column": "", "row": "leave-out", "sheet": "*", "fill-down": "yes"}[subject]


@pytest.mark.slow
@pytest.mark.parametrize("seeds", [range(start, start + 20) for start in (0, 20, 40)], ids=str)
def test_any_layout_gives_the_same_records_or_a_question(load, slew, planner, seeds):
    site = slew.machine.site
    build.bearing(planner, build.machine(planner, site, tag="Crane 2"), installed_on=date(2020, 1, 1))
    for seed in seeds:
        office, choices = Office(seed), Choices()
        content = office.file()
        with transaction.atomic():
            while (outcome := load("measurements", content, **vars(choices))).questions:
                for question in outcome.questions:
                    assert question.key not in choices.by_key(), seed
                    choices = choices.answered(question.key, office.answer(question))
            assert outcome.problems == [], seed
            columns = [f"measurement__{name}" for name in ("bearing__machine__tag", "measured_at", "baseline")]
            rows = PointReading.objects.values_list(*columns, "value_mm")
            assert sorted((tag, at.astimezone(site.zone).date(), *rest) for tag, at, *rest in rows) == EXPECTED, seed
            transaction.set_rollback(True)
