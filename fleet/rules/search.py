"""Turns what somebody typed into patterns that ignore case and separators.

The patterns use only what Python's and PostgreSQL's regular expressions read alike, whatever the database's locale.
"""

import unicodedata
from itertools import groupby

# Goes between the columns that are searched together, so that no match runs from one into the next.
BETWEEN_COLUMNS = "\x01"
# ASCII's spaces and punctuation, then the dashes, dots and spaces that come with text pasted from a PDF.
_SEPARATORS = (
    r"[\t -/:-@\[-`{-~\u00a0-\u00a9\u00ab-\u00b1\u00b4\u00b6-\u00b8\u00bb\u00bf\u00d7"
    r"\u2000-\u206f\u2212\u3000-\u3002\uff0c-\uff0f]*"
)
_FULL_WIDTH_OFFSET = 0xFEE0
_SHORTEST_RUN = 3


def terms_of(text: str) -> list[str]:
    """The words without their separators. Three or more numbers in a row are one designation, typed with spaces."""
    words = ("".join(filter(str.isalnum, word)) for word in unicodedata.normalize("NFKC", text).split())
    terms = []
    for are_numbers, group in groupby(filter(None, words), str.isdecimal):
        run = list(group)
        terms += ["".join(run)] if are_numbers and len(run) >= _SHORTEST_RUN else run
    return list(dict.fromkeys(terms))


def pattern_of(term: str) -> str:
    """A term holds only letters and digits, so nothing in it needs escaping."""
    return _SEPARATORS.join(map(_any_spelling, term))


def _any_spelling(sign: str) -> str:
    spellings = {case for case in (sign, sign.lower(), sign.upper()) if len(case) == 1}
    spellings |= {chr(ord(case) + _FULL_WIDTH_OFFSET) for case in spellings if case.isascii()}
    return f"[{''.join(sorted(spellings))}]"
