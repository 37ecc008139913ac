"""The text that JPL Horizons gives for vectors or osculating elements: CSV, labelled or unlabelled."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from orbitcalc.core.bodies import with_article
from orbitcalc.core.errors import InputError
from orbitcalc.tables.contents import Contents, Record, Rows, Source, runs_of
from orbitcalc.tables.horizons_header import Header
from orbitcalc.tables.text import InputFile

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
    signature, result = reply.get("signature"), reply.get("result")
    signed = isinstance(signature, dict) and signature.get("source") == "NASA/JPL Horizons API"
    return signed or (isinstance(result, str) and _START in result)


def read(file: InputFile, size: int, unwrapped: list[str] | None = None) -> Contents:
    """`unwrapped` is the text from inside the API's JSON."""
    table = _Ephemeris(file, unwrapped)
    return Contents(
        table.titles,
        table.rows(size),
        sources=table.sources(),
        with_implied=table.header.givens,
        implied_when_mapped=True,
        decimal_points=True,
    )


class _Ephemeris:
    def __init__(self, file: InputFile, unwrapped: list[str] | None) -> None:
        self._file = file
        lines = file.head if unwrapped is None else unwrapped
        start = next((number for number, line in enumerate(lines) if line.strip().upper() == _START), None)
        if start is None and any(line.rstrip(",;") == _START for line in lines):
            raise InputError(
                f"--input: {file.name} is a Horizons table that a spreadsheet has saved, which rounds its "
                "numbers. Use the text as Horizons gave it."
            )
        if start is None:
            raise InputError(
                f"--input: {file.name} is from Horizons, but holds no table (no {_START} line). "
                "Read its message, and ask again for vectors or osculating elements."
            )
        head = lines[:start]
        self._body: Iterable[tuple[int, str]] = (
            file.numbered_lines(start + 1) if unwrapped is None else enumerate(lines[start + 1 :], start + 2)
        )
        self.header = Header(head, file.warnings)
        rules = [number for number, line in enumerate(head) if line.lstrip().startswith("***")]
        names = " ".join(head[rules[-2] + 1 : rules[-1]] if len(rules) > 1 else [])
        self._commas = "," in names
        self._names = [name.strip() for name in names.strip(" ,").split("," if self._commas else None)]
        self._names = [_NAMES.get(name.upper(), name) for name in self._names]
        if not self._commas:
            self._names = [name for name in self._names if name not in _CLOCK_OFFSETS]
            self._names[1:1] = ["Calendar Date"]
        layouts = (each for each in (_VECTORS, _ELEMENTS) if set(self._names) >= set().union(*each.values()))
        self._givens = next(layouts, {})
        if not self._givens:
            raise InputError(
                f"--input: the Horizons table in {file.name} has neither full state vectors nor elements. "
                "Ask Horizons for a vector table with velocities, or for osculating elements."
            )
        system = self.header.fields.get("output units", "").partition(",")[0].strip().upper()
        if system not in _UNITS:
            raise InputError(
                f'--input: {file.name} has no "Output units" line. Save the whole Horizons text.'
            )
        length, speed = _UNITS[system]
        self._units = {
            **dict.fromkeys(("X", "Y", "Z", "QR", "A", "AD", "RG"), length),
            **dict.fromkeys(("VX", "VY", "VZ", "RR"), speed),
            **dict.fromkeys(("IN", "OM", "W", "MA", "TA"), "deg"),
        }
        self.titles = [
            f"{name} [{self._units[name]}]" if name in self._units else name for name in self._names
        ]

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

    def rows(self, most: int) -> Iterator[Rows]:
        records = (Record(number, cells, self._misfit(cells)) for number, cells in self._records())
        for rows in runs_of(records, len(self._names), most):
            self._warn_if_far(rows)
            yield rows

    def _misfit(self, cells: list[str]) -> InputError | None:
        if len(cells) == len(self._names):
            return None
        return InputError(
            f"the record has {len(cells)} values, and the header {len(self._names)}. Is it cut short?"
        )

    def _warn_if_far(self, rows: Rows) -> None:
        """With a GM from the file, the solver knows no Hill sphere to warn of."""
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
        record: tuple[int, list[str]] | None = None
        for number, line in self._lines():
            epoch = None if self._commas else _EPOCH.match(line)
            if record and not (self._commas or epoch):
                record[1].extend(_LABEL.sub(" ", line).split())
                continue
            if record:
                yield record
            cells = list(epoch.groups()) if epoch else [cell.strip() for cell in line.strip(" ,").split(",")]
            record = (number, cells)
        if record:
            yield record

    def _lines(self) -> Iterator[tuple[int, str]]:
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
