"""Reading --column NAME=HEADER[:UNIT], where a header may also be a column's number, as in @3."""

import re
from collections.abc import Sequence

from orbitcalc.core.catalogue import is_vector
from orbitcalc.core.errors import InputError, did_you_mean, listed, quoted
from orbitcalc.tables.contents import Source
from orbitcalc.tables.titles import MOST_LISTED, first_few, matches, name_and_unit

_NUMBERED = re.compile(r"\s*@(\d{1,9})\s*")


def numbered_columns(target: str) -> list[int]:
    """Return the indices that a target such as @2,@3,@4:km names, or none if it names a header."""
    found = [_NUMBERED.fullmatch(part) for part in target.partition(":")[0].split(",")]
    return [int(match[1]) - 1 for match in found if match] if all(found) else []


def mapped(name: str, target: str, titles: Sequence[str], typed: str = "") -> Source:
    """Return the source that HEADER[:UNIT] names for a given. A vector may have a header for each axis.

    `typed` is what errors call the mapping, if not by the given's name.
    """
    header, unit = target, ""
    if ":" in target and not matches(target, titles):
        header, _, unit = target.rpartition(":")
    parts = header.split(",") if is_vector(name) and not matches(header, titles) else [header]
    if len(parts) > 3:
        raise InputError(f"--column {name} takes two or three headers, as in {name}=x,y,z:km.")
    indices = tuple(_index(typed or name, part, titles) for part in parts)
    units = tuple(unit.strip() or name_and_unit(titles[index])[1] for index in indices)
    return Source(name, f"column {quoted(header)}", indices, units)


def _index(name: str, header: str, titles: Sequence[str]) -> int:
    """Return the one column that a header or a number means."""
    found = matches(header, titles)
    if not found and (numbered := numbered_columns(header)):
        if not 0 <= numbered[0] < len(titles):
            raise InputError(f"--column {name}: the columns run from @1 to @{len(titles)}, not to {header}.")
        return numbered[0]
    if not found:
        remedy = did_you_mean(header, titles, f"The header has {first_few(titles)}.")
        raise InputError(f"--column {name}: there is no column {quoted(header)}. {remedy}")
    if len({titles[index] for index in found}) > 1:
        either = listed((quoted(titles[index]) for index in found[:MOST_LISTED]), "or")
        raise InputError(f"--column {name}: {quoted(header)} could be {either}. Type it exactly.")
    return found[0]
