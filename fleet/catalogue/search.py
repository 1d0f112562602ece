"""Finding catalogue rows: strictly, to identify a bearing, and loosely, for search as you type."""

import re
from collections import defaultdict
from functools import cache
from typing import Any

from fleet.catalogue.designations import ending_fits, parse, words
from fleet.catalogue.makers import MAKERS, known_maker
from fleet.catalogue.rows import all_specs
from fleet.catalogue.spec import Spec, from_cells
from fleet.makers import maker_named


def _squashed(text: str) -> str:
    return words(text).replace(" ", "")


@cache
def _by_stem() -> dict[tuple[str, str], list[tuple[tuple[str, ...], Spec]]]:
    index = defaultdict(list)
    for spec in all_specs():
        if parsed := parse(spec.maker, spec.designation):
            index[spec.maker, parsed.stem].append((parsed.ending, spec))
    return dict(index)


@cache
def _by_name() -> dict[tuple[str, str], list[Spec]]:
    index = defaultdict(list)
    for spec in all_specs():
        for name in {_squashed(spec.designation), _squashed(spec.alias)} - {""}:
            index[spec.maker, name].append(spec)
    return dict(index)


def _without_maker(maker: str, designation: str) -> str:
    """People copy the maker's name off the nameplate with the designation, as in "INA VSA 20 0414 N"."""
    declared, text = maker_named(maker), words(designation)
    for name in map(words, (declared.name, *declared.other_spellings)):
        rest = text.removeprefix(f"{name} ")
        if rest != text and parse(maker, rest):
            return rest
    return designation


def matching_rows(maker: str, designation: str) -> list[Spec]:
    """The maker's rows that `designation` can mean. A complete one gives only itself."""
    designation = _without_maker(maker, designation)
    if named := _by_name().get((maker, _squashed(designation))):
        return list(named)
    parsed = parse(maker, designation)
    if parsed is None:
        return []
    rows = _by_stem().get((maker, parsed.stem), [])
    return [spec for ending, spec in rows if ending_fits(parsed.ending, ending)]


def type_key(maker: str, designation: str) -> tuple[str, str]:
    """Gives the same key for every spelling of one type, including those stored before its maker was listed."""
    maker = known_maker(maker) or maker
    rows = matching_rows(maker, designation)
    return maker, rows[0].designation if len(rows) == 1 else designation


def read_from_designation(maker: str, designation: str) -> Spec | None:
    """Reads the design, gear and diameters of a bearing that is not in the catalogue."""
    parsed = parse(maker, designation)
    if parsed is None or not maker_named(maker).reads_unlisted_designations:
        return None
    cells: dict[str, Any] = {
        "maker": maker,
        "designation": designation,
        "design": parsed.design,
        "gear": parsed.gear,
    }
    sizes: set[tuple[Any, Any]] = {(parsed.element_mm, parsed.raceway_mm)}
    if parsed.design in maker_named(maker).designs_with_nominal_sizes:
        # These numbers are only nominal, so the real sizes come from sister rows or stay unknown.
        sisters = _by_stem().get((maker, parsed.stem), [])
        sizes = {(spec.element_diameter_mm, spec.raceway_diameter_mm) for _, spec in sisters}
    if len(sizes) == 1:
        cells["element_diameter_mm"], cells["raceway_diameter_mm"] = sizes.pop()
    return from_cells(cells)


def _without_zeros(text: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)", "", words(text))


@cache
def _haystacks() -> list[tuple[Spec, str, str]]:
    return [
        (
            spec,
            f"{_squashed(spec.designation)} {_squashed(spec.alias)}",
            " ".join(
                _without_zeros(re.sub(r"(?<=\d)(?=[A-Z])|(?<=[A-Z])(?=\d)", " ", text) + " " + text)
                for text in (spec.designation, spec.alias, spec.maker, spec.series, spec.design, spec.gear)
            )
            + f" {_squashed(spec.maker)} {spec.raceway_diameter_mm}",
        )
        for spec in all_specs()
    ]


def search(query: str, maker: str = "") -> list[Spec]:
    """Best first: what the text identifies, then designations that contain it, then rows with all its words.

    Text that reads as a designation is not taken apart into words. Failing a match, it finds the same type with
    other endings.
    """
    makers = (maker,) if maker else MAKERS
    exact = [spec for name in makers for spec in matching_rows(name, query)]
    stems = [(name, parsed.stem) for name in makers if (parsed := parse(name, query))]
    sisters = [] if exact else [spec for stem in stems for _, spec in _by_stem().get(stem, [])]
    squashed, terms = _squashed(query), _without_zeros(query).split()
    starting, containing, by_words = [], [], []
    for spec, names, text in _haystacks():
        if spec.maker not in makers:
            continue
        if names.startswith(squashed):
            starting.append(spec)
        elif squashed in names:
            containing.append(spec)
        elif not stems and all(f" {term}" in f" {text}" for term in terms):
            by_words.append(spec)
    return list({id(spec): spec for spec in exact + starting + containing + sisters + by_words}.values())
