"""Reading the text that JPL Horizons gives for state vectors or osculating elements.

A header is followed by the records, between the lines $$SOE and $$EOE. In CSV a record is a line. Otherwise
it is a line with the date, and then lines of values, with or without labels such as "X =".
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from orbitcalc.core.bodies import with_article
from orbitcalc.core.errors import InputError
from orbitcalc.tables.contents import Contents, Record, Rows, Source, runs_of
from orbitcalc.tables.horizons_header import Header
from orbitcalc.tables.text import InputFile
from orbitcalc.tables.titles import with_unit

_START, _END = "$$SOE", "$$EOE"
_VECTORS = {"position": ("X", "Y", "Z"), "velocity": ("VX", "VY", "VZ")}
# These six are defined on every conic; Horizons fills A, AD and PR with 9.999E+99 on some.
_ELEMENTS = {
    "periapsis": ("QR",),
    "eccentricity": ("EC",),
    "inclination": ("IN",),
    "ascending_node": ("OM",),
    "argument_of_periapsis": ("W",),
    "true_anomaly": ("TA",),
}
_UNITS = {"AU-D": ("au", "au/d"), "KM-S": ("km", "km/s"), "KM-D": ("km", "km/d")}
_METRES = {"au": 149_597_870_700.0, "km": 1e3}
_LABEL = re.compile(r"[A-Za-z][\w-]*\s*=")
_EPOCH = re.compile(r"\s*(\d+\.\d+)\s*=\s*(.*?)\s*(?:\[?\s*del_T.*)?$", re.IGNORECASE)
# In a labelled table this stands on the date's line, and is not a value of the record.
_CLOCK_OFFSETS = ("delta-T", "del_T", "TDB-UT")
_BANNER = re.compile(
    r"^(?:JPL/HORIZONS|Ephemeris /.*/ Horizons|API SOURCE: NASA/JPL Horizons|[^\S\n]*(?i:\$\$SOE)[\s,;]*?$)",
    re.MULTILINE,
)
# Horizons' own spelling of the names that are looked for.
_NAMES = {
    name.upper(): name
    for names in (*_VECTORS.values(), *_ELEMENTS.values(), _CLOCK_OFFSETS)
    for name in names
}


def recognised(text: str) -> bool:
    return bool(_BANNER.search(text[:200_000]))


def is_api_reply(reply: dict[str, Any]) -> bool:
    """Return whether a JSON object is an answer of Horizons' API, which wraps the same text."""
    signature, result = reply.get("signature"), reply.get("result")
    signed = isinstance(signature, dict) and signature.get("source") == "NASA/JPL Horizons API"
    return signed or (isinstance(result, str) and _START in result)


def read(file: InputFile, run_length: int, unwrapped: list[str] | None = None) -> Contents:
    """Return a Horizons table. `unwrapped` has the lines from inside the API's JSON, if it came so."""
    table = _Ephemeris(file, unwrapped)
    return Contents(
        table.titles,
        table.rows(run_length),
        sources=table.sources(),
        dated_sources=[*table.sources(), table.epochs()],
        with_implied=table.header.givens,
        implied_when_mapped=True,
        decimal_points=True,
    )


def _start_of_table(lines: Sequence[str], file: InputFile) -> int:
    """Return the index of the line that ends the header."""
    for index, line in enumerate(lines):
        if line.strip().upper() == _START:
            return index
    if any(line.rstrip(",;") == _START for line in lines):
        raise InputError(
            f"--input: {file.name} is a Horizons table that a spreadsheet has saved, which rounds its "
            "numbers. Use the text as Horizons gave it."
        )
    raise InputError(
        f"--input: {file.name} is from Horizons, but holds no table (no {_START} line). "
        "Read its message, and ask again for vectors or osculating elements."
    )


def _column_names(head: Sequence[str]) -> tuple[list[str], bool]:
    """Return the names between the header's last two rules of stars, and whether commas separate them."""
    rules = [index for index, line in enumerate(head) if line.lstrip().startswith("***")]
    text = " ".join(head[rules[-2] + 1 : rules[-1]]) if len(rules) > 1 else ""
    is_csv = "," in text
    names = [name.strip() for name in text.strip(" ,").split("," if is_csv else None)]
    names = [_NAMES.get(name.upper(), name) for name in names]
    if not is_csv:
        names = [name for name in names if name not in _CLOCK_OFFSETS]
        names.insert(1, "Calendar Date")
    return names, is_csv


def _givens_among(names: Sequence[str], file: InputFile) -> Mapping[str, tuple[str, ...]]:
    """Return the columns of each given, for the state vectors if they are there, or else the elements."""
    for givens in (_VECTORS, _ELEMENTS):
        if all(column in names for columns in givens.values() for column in columns):
            return givens
    raise InputError(
        f"--input: the Horizons table in {file.name} has neither full state vectors nor elements. "
        "Ask Horizons for a vector table with velocities, or for osculating elements."
    )


def _column_units(header: Header, file: InputFile) -> dict[str, str]:
    system = header.fields.get("output units", "").partition(",")[0].strip().upper()
    if system not in _UNITS:
        raise InputError(f'--input: {file.name} has no "Output units" line. Save the whole Horizons text.')
    length, speed = _UNITS[system]
    return {
        **dict.fromkeys(("X", "Y", "Z", "QR", "A", "AD", "RG"), length),
        **dict.fromkeys(("VX", "VY", "VZ", "RR"), speed),
        **dict.fromkeys(("IN", "OM", "W", "MA", "TA"), "deg"),
    }


class _Ephemeris:
    """One Horizons table, with its header read and its records still to come."""

    def __init__(self, file: InputFile, unwrapped: list[str] | None) -> None:
        self._file = file
        lines = file.head if unwrapped is None else unwrapped
        start = _start_of_table(lines, file)
        head = lines[:start]
        self._body: Iterable[tuple[int, str]] = (
            file.numbered_lines(start + 1) if unwrapped is None else enumerate(lines[start + 1 :], start + 2)
        )
        self.header = Header(head, file.warnings)
        self._names, self._is_csv = _column_names(head)
        self._givens = _givens_among(self._names, file)
        self._units = _column_units(self.header, file)
        self.titles = [with_unit(name, self._units.get(name, "")) for name in self._names]

    def sources(self) -> list[Source]:
        return [
            Source(
                name,
                f"column {', '.join(columns)}",
                tuple(map(self._names.index, columns)),
                tuple(self._units.get(column, "") for column in columns),
            )
            for name, columns in self._givens.items()
        ]

    def epochs(self) -> Source:
        """Return the source of the rows' dates: the first column, a Julian date in TDB or UT."""
        title = self._names[0]
        return Source("epoch", f"column {title}", (0,), ("JD" if "UT" in title.upper() else "JD TDB",))

    def rows(self, run_length: int) -> Iterator[Rows]:
        records = (Record(number, cells, self._wrong_width_error(cells)) for number, cells in self._records())
        for rows in runs_of(records, len(self._names), run_length):
            self._warn_if_far(rows)
            yield rows

    def _wrong_width_error(self, cells: list[str]) -> InputError | None:
        if len(cells) == len(self._names):
            return None
        return InputError(
            f"the record has {len(cells)} values, and the header {len(self._names)}. Is it cut short?"
        )

    def _warn_if_far(self, rows: Rows) -> None:
        """Warn of an orbit outside the Hill sphere. With a GM from the file, the solver knows of none."""
        body = self.header.centre.body
        if not (self.header.stated_gm and body and body.hill_radius and "QR" in self._names):
            return
        column, metres = self._names.index("QR"), _METRES[self._units["QR"]]
        with suppress(ValueError):  # the row gets its own error
            if any(float(cell) * metres > body.hill_radius for cell in rows.columns[column]):
                self._file.warn(
                    f"the orbit lies outside {body.name}'s Hill sphere, where another body's pull takes "
                    f"over. Ask Horizons to export the table again about {with_article(str(body.primary))}."
                )

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        """Yield the line number and the cells of each record."""
        record: tuple[int, list[str]] | None = None
        for number, line in self._lines():
            epoch = None if self._is_csv else _EPOCH.match(line)
            if record and not (self._is_csv or epoch):
                record[1].extend(_LABEL.sub(" ", line).split())
                continue
            if record:
                yield record
            cells = list(epoch.groups()) if epoch else [cell.strip() for cell in line.strip(" ,").split(",")]
            record = (number, cells)
        if record:
            yield record

    def _lines(self) -> Iterator[tuple[int, str]]:
        """Yield the first table's lines with their numbers, and warn of a missing end or a second table."""
        ended = False
        for number, line in self._body:
            if ended and line.strip().upper() == _START:
                self._file.warnings.append(f"a second Horizons table, at line {number}, is not read.")
                return
            ended = ended or line.strip().upper() == _END
            if line.strip() and not ended:
                yield number, line
        if not ended:
            self._file.warnings.append(f"{self._file.name} ends before {_END}. Is it cut short?")
