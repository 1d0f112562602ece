import json
from dataclasses import asdict

from inspections.imports.outcome import LEAVE_OUT, Choices, column_key, given_key, row_key, value_key

ANSWERS = {
    "dates": "dmy",
    column_key("12:00:00"): "point:12",
    value_key("method", "Kipp: spiel"): "tilting_clearance",
    given_key("machine"): "Crane 1",
    given_key("machine", "Second"): "Crane 2",
    row_key(9): LEAVE_OUT,
    row_key(4, "Second"): LEAVE_OUT,
    row_key(5, "Second"): "keep",
    "fill-down": "yes",
}


def test_each_answer_is_filed_where_the_reader_looks_for_it():
    choices = Choices.from_keys(ANSWERS)
    assert (choices.dates, choices.mapping) == ("dmy", {"12:00:00": "point:12"})
    assert choices.values == {"method": {"Kipp: spiel": "tilting_clearance"}}
    assert [choices.given_for(sheet) for sheet in ("First", "Second")] == [{"machine": f"Crane {n}"} for n in (1, 2)]
    assert [choices.rows_left_out(sheet) for sheet in ("First", "Second")] == [{9}, {4, 9}]
    assert choices.answers == {"row:5:Second": "keep", "fill-down": "yes"}


def test_answers_survive_being_stored_with_an_upload():
    assert Choices(**json.loads(json.dumps(asdict(Choices.from_keys(ANSWERS))))).by_key() == ANSWERS
