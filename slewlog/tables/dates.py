"""Dates and times as spreadsheets spell them. A day and month that could be swapped are never guessed."""

import gettext
import re
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import cache
from pathlib import Path

import django.conf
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
_LANGUAGES = ("de", "nl", "fr", "es", "it", "pt", "da", "nb", "sv", "pl", "cs", "ru", "tr")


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


def looks_like_date(text: str) -> bool:
    """A bare number does not, although a column of dates may hold one."""
    if not 6 <= len(text) <= 60 or re.fullmatch(r"[\d]*[.,]?\d*|\D*", text):
        return False
    try:
        read_date(text, "", 2000)
    except ValueError as doubt:
        return isinstance(doubt, AmbiguousDate)
    return True


@cache
def _foreign_months() -> dict[str, int]:
    """Django's translations of the months, and each shortening of them that can mean only one."""
    meanings: dict[str, set[int]] = {"mrz": {3}, "mrt": {3}, "maerz": {3}, "jänner": {1}}
    for language in _LANGUAGES:
        words = gettext.translation("django", Path(django.conf.__file__).parent / "locale", [language], fallback=True)
        for month, (*_short, english) in enumerate(_WORDS.MONTHS, 1):
            for name in (words.gettext(english), words.pgettext("alt. month", english)):
                for length in (3, 4, len(name)):
                    meanings.setdefault(name.casefold()[:length], set()).add(month)
    return {name: months.pop() for name, months in meanings.items() if len(months) == 1}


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
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b", "", text))
    words = [part for part in parts if not part.isdigit() and _WORDS.weekday(part) is None]
    numbers = [part for part in parts if part.isdigit()]
    if len(words) != 1 or len(numbers) != 2 or not (month := _WORDS.month(words[0]) or _foreign_months().get(words[0])):
        raise ValueError(text)
    day, digits = reversed(numbers) if len(numbers[0]) == 4 else numbers
    if len(digits) not in (2, 4) or len(day) > 2:
        raise ValueError(text)
    return date(year(digits), month, int(day))
