import json
from contextlib import suppress
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.telematics.rules.snapshot import Equipment, Page, Unreadable, read_page

AT = "2026-01-05T05:58:00Z"
EXPECTED = Page(
    [Equipment("X", "M", "P1", "S1", "E1", Decimal("1937.23"), datetime(2026, 1, 5, 5, 58, tzinfo=UTC))], "/Fleet/2"
)
XML = f"""<Fleet xmlns="http://standards.iso.org/iso/15143/-3" version="1">
<Links><rel>self</rel><href>/Fleet/1</href></Links><Links><rel>next</rel><href> /Fleet/2 </href></Links>
<Equipment><EquipmentHeader><OEMName>X</OEMName><Model>M</Model><EquipmentID>E1</EquipmentID>
<SerialNumber>S1</SerialNumber><PIN>P1</PIN></EquipmentHeader>
<CumulativeIdleHours datetime="{AT}"><Hour>7</Hour></CumulativeIdleHours>
<CumulativeOperatingHours datetime="{AT}"><Hour>1937.23</Hour></CumulativeOperatingHours></Equipment></Fleet>"""
HEADER = {"OEMName": "X", "Model": "M", "EquipmentID": "E1", "SerialNumber": "S1", "PIN": "P1"}
ROW = {"EquipmentHeader": HEADER, "CumulativeOperatingHours": {"Hour": 1937.23, "Datetime": AT}}
LINK = {"Rel": "Next", "Href": "/Fleet/2"}
JSON = json.dumps({"Links": [LINK], "Equipment": [ROW]})
SPELLINGS = {
    "xml": XML,
    "no namespace": XML.replace(' xmlns="http://standards.iso.org/iso/15143/-3"', ""),
    "prefixes": XML.replace("<", "<a:").replace("<a:/", "</a:").replace("xmlns=", "xmlns:a="),
    "time as a child": XML.replace(f' datetime="{AT}">', f"><DateTime>{AT}</DateTime>"),
    "byte order mark": "\ufeff" + XML,
    "json": JSON,
    "other case": JSON.replace("Equipment", "equipment").replace("Hour", "HOUR").replace("Datetime", "dateTime"),
    "wrapped": json.dumps({"Fleet": json.loads(JSON)}),
    "nested links": json.dumps({"Links": [{"Link": [LINK]}], "Equipment": [ROW]}),
    "one row and no list": json.dumps({"Links": LINK, "Equipment": ROW}),
    "number as text": JSON.replace("1937.23", '"1937.2300"'),
    "decimal comma": JSON.replace("1937.23", '"1937,23"'),
    "other zone": JSON.replace(AT, "2026-01-05T07:58:00.0000000+02:00"),
    "no zone": JSON.replace(AT, AT[:-1]),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_reads_the_same(spelling):
    assert read_page(SPELLINGS[spelling].encode()) == EXPECTED


def test_utf_16_is_read():
    assert read_page(XML.encode("utf-16")) == read_page(JSON.encode("utf-16")) == EXPECTED


@pytest.mark.parametrize("hours", ["null", '""', '"n/a"', "-1", "NaN", "1e999999999", "1000000", "true", "{}", "[]"])
def test_missing_or_impossible_hours_are_not_zero(hours):
    assert read_page(JSON.replace("1937.23", hours).encode()).equipment[0].hours is None


@pytest.mark.parametrize("time", ["", "never", "0001-01-01T00:00:00", "1970-01-01T00:00:00Z"])
def test_a_time_that_is_no_time_is_absent(time):
    assert read_page(JSON.replace(AT, time).encode()).equipment[0].at is None


@pytest.mark.parametrize("content", ["<Fleet/>", '{"Equipment": []}', '{"Fleet": {"Equipment": null}}'])
def test_a_fleet_may_be_empty(content):
    assert read_page(content.encode()) == Page([])


@pytest.mark.parametrize(
    ("content", "why"),
    [
        ('<!DOCTYPE Fleet [<!ENTITY a "b">]><Fleet>&a;</Fleet>', "malformed"),
        ('<?xml version="1.0" encoding="nonsense"?><Fleet/>', "malformed"),
        (XML[:-20], "malformed"),
        ("", "malformed"),
        ("<Fleet>" * 100_000, "too_deep"),
        ("[" * 100_000, "too_deep"),
        ('{"Fleet":' * 30 + "1" + "}" * 30, "too_deep"),
        ("<html><body>Log in</body></html>", "not_a_fleet"),
        ('{"error": "no"}', "not_a_fleet"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_no_fleet_is_refused(content, why):
    with pytest.raises(Unreadable, match=why):
        read_page(content.encode())


NAMES = st.sampled_from(
    ["Fleet", "Equipment", "EquipmentHeader", "PIN", "CumulativeOperatingHours", "Hour", "Links", ""]
)
LEAVES = st.none() | st.floats() | st.text(st.characters(), max_size=5)


@given(st.recursive(LEAVES, lambda inner: st.lists(inner, max_size=2) | st.dictionaries(NAMES, inner, max_size=3)))
def test_any_json_is_read_or_refused(value):
    with suppress(Unreadable):
        for row in read_page(json.dumps({"Equipment": value}).encode()).equipment:
            assert row.pin.isprintable()
            assert row.hours is None or row.hours >= 0
