import pytest

from inspections.imports.memory import Memory
from inspections.imports.run import Choices, run_import
from inspections.models import PointReading

AT = "North Quay,Crane 1,Slew"


@pytest.fixture
def load(planner, slew, tmp_path):
    def run(last_header, last_cell, day, *, user=planner, dry_run=False, **choices):
        path = tmp_path / "table.csv"
        path.write_text(
            f"site,Thing,position,date,method,P1,{last_header}\n{AT},2021-03-{day},tilting,0.1,{last_cell}\n"
        )
        options = {"choices": Choices(**choices), "dry_run": dry_run, "memory": Memory(user)}
        return run_import(user, "measurements", path, **options)

    return run


def test_a_mapping_serves_the_same_persons_next_file_with_the_same_headers(load, admin):
    assert load("note", "x", 10, mapping={"Thing": "machine"}, dry_run=True).ok
    assert not load("note", "x", 10).ok
    load("note", "x", 10, mapping={"thing": "machine"})
    outcome = load("note", "x", 11)
    assert (outcome.added, outcome.remembered) == (1, {"column:Thing": "machine"})
    assert not load("note", "x", 12, user=admin).ok
    assert not load("gauge", "x", 12).ok


def test_a_new_answer_replaces_a_remembered_one(load):
    load("Xy", "x", 10, mapping={"Thing": "machine", "Xy": "note"})
    assert load("Xy", "x", 11, mapping={"xy": "gauge"}).remembered == {"column:Thing": "machine"}
    assert load("Xy", "x", 12).mapping["Xy"] == "gauge"


@pytest.mark.parametrize("header", ["unit", "Xy"])
def test_a_column_that_now_names_a_unit_is_not_left_out_from_memory(load, header):
    assert load(header, "?", 10, mapping={"Thing": "machine", header: ""}).stored
    outcome = load(header, "in", 11)
    assert outcome.remembered == {"column:Thing": "machine"}
    if header == "unit":
        assert outcome.questions or float(PointReading.objects.last().value_mm) == 2.54
