"""Dates and times as spreadsheets spell them. A day and month that could be swapped are never guessed."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone

from dateutil.parser import parserinfo

_WORDS = parserinfo()
_CLOCK = re.compile(
    r"(.+?)(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:([ap])\.?m\.?)?"
    r" ?(z|utc|gmt)?(?:([+-])(\d\d?)(?::?([0-5]\d))?)?"
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/. 年] ?(\d\d?)[-/. 月] ?(\d\d?)[.日]?|(\d\d)(\d\d))")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?")
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?")
_EXCEL_DAY_ZERO = datetime.combine(date(1899, 12, 30), time())


class AmbiguousDate(ValueError):
    pass


def read_date(text: str, order: str, this_year: int) -> datetime:
    """Naive unless the text has an offset. `order` is dmy or mdy, if known. Raises ValueError."""
    text = text.casefold()
    if len(text) > 60:
        raise ValueError(text)
    if _SERIAL.fullmatch(text):
        return _EXCEL_DAY_ZERO + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
    clock = _CLOCK.fullmatch(text)
    if not clock:
        return datetime.combine(_day(text, order, this_year), time())
    day, hour, minute, second, fraction, half, utc, sign, off_hours, off_minutes = clock.groups("")
    if half and not 1 <= int(hour) <= 12:
        raise ValueError(text)
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    zone = UTC if utc else None
    if sign:
        zone = timezone(int(f"{sign}1") * timedelta(hours=int(off_hours), minutes=int(off_minutes or 0)))
    moment = time(hours, int(minute), int(second or 0), int(fraction.ljust(6, "0")[:6]), zone)
    return datetime.combine(_day(day, order, this_year), moment)


def order_shown(text: str) -> str:
    """The order of day and month that this date proves, if any."""
    if not _YEAR_LAST.match(text):
        return ""
    possible = []
    for order in ("dmy", "mdy"):
        try:
            read_date(text, order, 2000)
            possible.append(order)
        except ValueError:
            pass
    return possible[0] if len(possible) == 1 else ""


def _day(text: str, order: str, this_year: int) -> date:
    def year(digits: str) -> int:
        return int(digits) if len(digits) == 4 else this_year + 1 - (this_year + 1 - int(digits)) % 100

    if found := _YEAR_FIRST.fullmatch(text):
        return date(*(int(part) for part in found.groups() if part))
    if found := _YEAR_LAST.fullmatch(text):
        first, second = int(found[1]), int(found[3])
        if found[2] == "-" and len(found[4]) == 2:
            raise ValueError(text)  # 24-03-18 is as often written with the year first
        if not order and first != second and 0 < min(first, second) <= max(first, second) <= 12:
            raise AmbiguousDate(text)
        day_first = order == "dmy" if order else first > 12
        return date(year(found[4]), second, first) if day_first else date(year(found[4]), first, second)
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b", "", text))
    months = [_WORDS.month(part) for part in parts if not part.isdigit() and _WORDS.weekday(part) is None]
    numbers = [part for part in parts if part.isdigit()]
    if len(months) != 1 or not months[0] or len(numbers) != 2:
        raise ValueError(text)
    day, digits = reversed(numbers) if len(numbers[0]) == 4 else numbers
    if len(digits) not in (2, 4) or len(day) > 2:
        raise ValueError(text)
    return date(year(digits), months[0], int(day))
