"""Which catalogue maker a file may mean by a name that the catalogue does not list."""

from fleet.catalogue.makers import MAKERS, known_maker, similar_maker
from fleet.catalogue.search import matching_rows, read_from_designation


def makers_meant(name: str, designation: str) -> list[str]:
    """Those that the name contains or resembles, and those that have this designation."""
    if known_maker(name):
        return []
    words = name.split()[:12]
    phrases = (" ".join(words[start:end]) for start in range(len(words)) for end in range(start + 1, len(words) + 1))
    meant = [*map(known_maker, phrases), similar_maker(name)]
    meant += [
        maker for maker in MAKERS if matching_rows(maker, designation) or read_from_designation(maker, designation)
    ]
    return [maker for maker in dict.fromkeys(meant) if maker]
