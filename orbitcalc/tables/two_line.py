"""Reading two-line elements, with or without names, as the columns of the equivalent OMM."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from math import degrees, tau

from orbitcalc.core.errors import InputError, quoted
from orbitcalc.tables.contents import Contents, Record, runs_of
from orbitcalc.tables.text import InputFile

_TITLES = [
    "OBJECT_NAME",
    "NORAD_CAT_ID",
    "EPOCH",
    "MEAN_MOTION",
    "ECCENTRICITY",
    "INCLINATION",
    "RA_OF_ASC_NODE",
    "ARG_OF_PERICENTER",
    "MEAN_ANOMALY",
]
# Loose, so that a set whose spacing is damaged is known for what it is.
_FIRST_LINE = re.compile(r"^[^\S\n]*1\s+[A-Z]?\d{1,5}[A-Z]\s.{0,16}\d\.\d{8}\s+[-+0]?\.\d{8}\s", re.M | re.I)
# With blank fields, line 1 is known by its columns up to the epoch, and by the line 2 that follows it.
_SPARSE_SET = re.compile(
    r"^[^\S\n]*1 ([A-Z\d ]{4}\d)[A-Z ] .{8} [\d ]{4}\d\.\d{8}(?: .*)?\s+2 \1 ", re.M | re.I
)
_ELEMENT_LINE = re.compile(r"([12])\s+[A-Z]?\d{1,5}[A-Z]?\s+.*\d\.\d{4}", re.I)
# The last fields of each line may be blank, and an ellipse needs none of them. sgp4 wants a number in each.
# Line 1 has the mean motion's derivatives, the drag term, the ephemeris type and the set's number.
# Line 2 has the count of revolutions.
_UNUSED_AS_ZEROS = {"1": "  .00000000  00000 0  00000 0 0 0000", "2": "00000"}
CHECKSUM_COLUMN = 68
MINUTES_A_DAY = 1440


def recognised(text: str) -> bool:
    opening = text[:20_000].replace("\xa0", " ")
    return bool(_FIRST_LINE.search(opening) or _SPARSE_SET.search(opening))


def read(file: InputFile, run_length: int) -> Contents:
    return Contents(_TITLES, runs_of(_records(file), len(_TITLES), run_length))


def _records(file: InputFile) -> Iterator[Record]:
    """Yield a row for each set of lines. A set ends where the line numbers stop rising."""
    held: dict[str, tuple[int, str]] = {}  # the name, line 1 and line 2 of a set, each with its place
    begun = False
    for number, line in file.numbered_lines():
        line = line.replace("\xa0", " ").strip()
        if not line or line.startswith(("#", "```")):
            continue
        match = _ELEMENT_LINE.match(line)
        part = match[1] if match else "0"  # a name is line 0
        if begun and held and part <= max(held):  # the next set begins
            yield _record(held)
            held = {}
        held[part] = (number, line)
        begun = begun or part != "0"  # until then, text is a title
    if held:
        yield _record(held)


def _record(held: dict[str, tuple[int, str]]) -> Record:
    """Return the row for one set of lines, with its fault if it is incomplete or damaged."""
    place = held.get("1", min(held.values()))[0]
    name = held["0"][1].removeprefix("0 ") if "0" in held else ""
    try:
        if missing := [part for part in "12" if part not in held]:
            raise InputError(f"line {missing[0]} of the two-line elements is missing. Is the file cut short?")
        number, *elements = _elements(held["1"][1], held["2"][1])
    except InputError as fault:
        return Record(place, [name], fault.with_traceback(None))
    return Record(place, [name or number, number, *elements])


def _elements(first: str, second: str) -> list[str]:
    """Check a set's two lines, and return its cells from the catalogue number on."""
    from sgp4.earth_gravity import wgs72
    from sgp4.io import compute_checksum, twoline2rv

    for which, line in enumerate((first, second), 1):
        stated, tally = line[CHECKSUM_COLUMN : CHECKSUM_COLUMN + 1], str(compute_checksum(_ascii(line)))
        if stated.strip() and stated != tally:
            raise InputError(
                f"line {which} of the two-line elements fails its checksum: it ends in {quoted(stated)}, "
                f"but tallies to {tally}. Download it again."
            )
    if first[2:7] != second[2:7]:
        raise InputError("the two lines of the elements have different catalogue numbers. Is one missing?")
    try:
        found = twoline2rv(_with_blanks_filled(first), _with_blanks_filled(second), wgs72)
    except (ValueError, ArithmeticError, TypeError):
        raise InputError(
            "these are not valid two-line elements, in which every space counts. Download them again."
        ) from None
    epoch = datetime(found.epochyr, 1, 1) + timedelta(days=found.epochdays - 1)
    # Rounded to the format's own digits, which undoes sgp4's conversion to radians.
    return [
        found.satnum_str.strip(),
        epoch.isoformat(timespec="microseconds"),
        f"{found.no_kozai * MINUTES_A_DAY / tau:.8f}",
        f"{found.ecco:.7f}",
        *(f"{degrees(angle):.4f}" for angle in (found.inclo, found.nodeo, found.argpo, found.mo)),
    ]


def _with_blanks_filled(line: str) -> str:
    """Return a line with zeros in its blank unused fields. One that is cut off before them stays short."""
    zeros = _UNUSED_AS_ZEROS[line[0]]
    start = CHECKSUM_COLUMN - len(zeros)
    if len(line) < start:
        return line
    unused = line[start:CHECKSUM_COLUMN].ljust(len(zeros))
    filled = "".join(zero if own == " " else own for own, zero in zip(unused, zeros, strict=True))
    return f"{line[:start]}{filled}0"  # sgp4 does not test the checksum, but older versions want one there


def _ascii(line: str) -> str:
    return line.encode("ascii", "replace").decode()
