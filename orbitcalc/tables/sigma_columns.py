"""Columns of a user's file that hold the uncertainties of its givens, such as period_err."""

import re
from collections.abc import Callable, Collection, Sequence

from orbitcalc.core.catalogue import QUANTITIES, is_vector, normal_name
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.tables.contents import Sigma, Source
from orbitcalc.tables.mappings import mapped
from orbitcalc.tables.titles import name_and_unit

_OF_A_SIGMA = re.compile(r"(.+?)[\s_-]+(?:uncertainty|unc|error|err|sigma)", re.IGNORECASE)


def uncertain_name(text: str) -> str:
    """Return the NAME in NAME_uncertainty, NAME_err and the like, or "" for any other text."""
    match = _OF_A_SIGMA.fullmatch(text.strip())
    return match[1] if match else ""


def with_sigma_columns(
    sources: Sequence[Source],
    titles: Sequence[str],
    passed: Collection[int],
    meaning: Callable[[str], tuple[str, int | None]],
) -> list[Source]:
    """Return each source with the columns that are named for its uncertainty, by its header or its given."""
    taken = {*passed, *(index for source in sources for index in source.indices)}
    stems = {n: uncertain_name(name_and_unit(title)[0]) for n, title in enumerate(titles) if n not in taken}
    stems = {index: stem for index, stem in stems.items() if stem}
    found = []
    for source in sources:
        sigmas = []
        for axis, index in enumerate(source.indices if _may_be_uncertain(source) else ()):
            header = normal_name(name_and_unit(titles[index])[0])
            given = (source.name, axis if is_vector(source.name) else None)
            columns = [n for n, stem in stems.items() if normal_name(stem) == header]
            columns += [n for n, stem in stems.items() if meaning(stem) == given]
            sigmas += [_sigma(axis, n, name_and_unit(titles[n])[1], titles) for n in columns[:1]]
        found.append(source._replace(sigmas=tuple(sigmas)))
    return found


def with_mapped_sigmas(
    sources: Sequence[Source], mappings: Sequence[tuple[str, str]], titles: Sequence[str]
) -> list[Source]:
    """Return the sources with the uncertainties that --column NAME_uncertainty=HEADER[:UNIT] maps."""
    found = list(sources)
    for name, target in mappings:
        flag = f"{name}_uncertainty"
        columns = mapped(name, target, titles, flag)
        places = [n for n, source in enumerate(found) if source.name == name and _may_be_uncertain(source)]
        if not places:
            raise InputError(f"--column {flag} needs a column of numbers for the {name}. Map that too.")
        if len(columns.indices) != len(found[places[0]].indices):
            raise InputError(f"--column {flag} needs a header for each of the {name}'s columns.")
        pairs = enumerate(zip(columns.indices, columns.units, strict=True))
        sigmas = tuple(
            _sigma(axis, index, unit, titles)._replace(mapped=True) for axis, (index, unit) in pairs
        )
        found[places[0]] = found[places[0]]._replace(sigmas=sigmas)
    return found


def _sigma(axis: int, index: int, unit: str, titles: Sequence[str]) -> Sigma:
    return Sigma(axis, index, unit, f"column {quoted(titles[index])}")


def _may_be_uncertain(source: Source) -> bool:
    """Return whether each of a source's cells holds one number."""
    if source.name not in QUANTITIES or source.setting or not QUANTITIES[source.name].kind.numeric:
        return False
    return len(source.indices) > 1 or not is_vector(source.name)
