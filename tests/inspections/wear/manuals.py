"""The wear tests of four machine manuals, as bodies for the API."""

VERTICAL, CIRCULAR = "vertical movement", "circular movement"
SIX_MONTHLY = [{"task": "wear_measurement", "months": 6}]

CATERPILLAR = {
    "make": "Caterpillar",
    "model": "330D",
    "source": "RENR9585-23",
    "points": ["front"],
    "quantities": [
        {"name": VERTICAL, "kind": "absolute", "limit_mm": 3.0, "repeats": 3},
        {"name": CIRCULAR, "kind": "absolute", "limit_mm": 13.5, "repeats": 4},
    ],
}
NATIONAL = {
    "make": "National Crane",
    "model": "NBT40",
    "source": "Control 287-11",
    "points": list("12345678"),
    "quantities": [{"name": "tilt", "kind": "absolute", "limit_mm": 2.2, "repeats": 3}],
}
MITSUBISHI = {
    "make": "Mitsubishi",
    "model": "Deck crane",
    "source": "AS-DC08-003 R1",
    "points": list("1234"),
    "quantities": [{"name": "tilt", "kind": "increase", "limit_mm": 3.0, "assumed_mm": 0.6}],
    "intervals": SIX_MONTHLY,
}
MACGREGOR = {
    "make": "MacGregor",
    "model": "Deck crane",
    "source": "Rocking test sheet",
    "points": ["forward", "starboard", "aft", "port"],
    "quantities": [
        {"name": "Difference A", "kind": "absolute", "limit_mm": 1.5},
        {"name": "Difference B", "kind": "absolute", "limit_mm": 7},
    ],
    "gauge_resolution_mm": 0.1,
    "intervals": SIX_MONTHLY,
    "steps": "Slew to the heading.\nRead both dials with the jib in and out.",
}


def with_limit(manual, limit_mm):
    """Its quantities, with another limit for the first."""
    first, *others = manual["quantities"]
    return [first | {"limit_mm": limit_mm}, *others]
