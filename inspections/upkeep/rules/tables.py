"""The makers' tables of bolts, greases and flatness."""

from fleet.makers import rows_of_all_makers


def table(name: str) -> tuple[dict[str, str], ...]:
    """Gives every maker's rows together. A rule for one bearing reads its own maker's `rows` instead."""
    return rows_of_all_makers(name)
