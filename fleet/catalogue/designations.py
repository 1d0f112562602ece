"""Reading a maker's designation as people copy it off a nameplate."""

import re
import unicodedata

from fleet.makers import maker_named
from fleet.makers.designations import Parsed


def words(text: str) -> str:
    """Gives the text in upper case, with every run of separators as one space."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).upper()))


def parse(maker: str, text: str) -> Parsed | None:
    """The maker must be given: 011.40.2240 is a different bearing at Rothe Erde and at Chenghui."""
    parsed = maker_named(maker).read_designation(words(text))
    # Sizes that no slewing ring has mean that the groups were misread.
    return parsed if parsed and 5 <= parsed.element_mm <= 150 and 100 <= parsed.raceway_mm <= 20_000 else None


def ending_fits(typed: tuple[str, ...], full: tuple[str, ...]) -> bool:
    """Whether `typed` is `full` or its first groups, give or take separators and leading zeros."""
    if any("".join(typed) == "".join(full[:count]) for count in range(len(full) + 1)):
        return True
    return [group.lstrip("0") for group in typed] == [group.lstrip("0") for group in full[: len(typed)]]
