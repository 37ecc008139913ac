"""The text that JPL Horizons gives for vectors or osculating elements: CSV, labelled or unlabelled."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, OrbitError, quoted
from orbitcalc.core.reading.series import Series, read_series
from orbitcalc.core.reading.text import Style
from orbitcalc.solver.solution import Problem
from orbitcalc.tables.headers import Source
from orbitcalc.tables.rows import Rows
from orbitcalc.tables.text import TextFile

_START, _END = "$$SOE", "$$EOE"
_VECTORS = {"position": ("X", "Y", "Z"), "velocity": ("VX", "VY", "VZ")}
# These six are defined on every conic; Horizons fills A, AD and PR with 9.999E+99 on some.
_ELEMENTS = {
    "eccentricity": ("EC",),
    "periapsis": ("QR",),
    "inclination": ("IN",),
    "ascending_node": ("OM",),
    "argument_of_periapsis": ("W",),
    "true_anomaly": ("TA",),
}
_UNITS = {"AU-D": ("au", "au/d"), "KM-S": ("km", "km/s"), "KM-D": ("km", "km/d")}
_SETS_THE_FORCE = {"body", "mu", "mass1", "total_mass", "surface_gravity", "charge1", "force_constant"}
_LABEL = re.compile(r"[A-Za-z][\w-]*\s*=")
_EPOCH = re.compile(r"\s*(\d+\.\d+)\s*=\s*(.*?)\s*(?:del_T.*)?$")


def recognised(lines: Sequence[str]) -> bool:
    return any(line.strip() == _START for line in lines[:2000])


class Ephemeris:
    def __init__(self, file: TextFile) -> None:
        self._file = file
        self._start = [line.strip() for line in file.head].index(_START)
        head = file.head[: self._start]
        self._fields = {
            key.strip(): re.sub(r"\{.*", "", value).strip()
            for key, _, value in (line.partition(":") for line in head)
        }
        rules = [number for number, line in enumerate(head) if line.lstrip().startswith("***")]
        names = " ".join(head[rules[-2] + 1 : rules[-1]] if len(rules) > 1 else [])
        self._commas = "," in names
        self._names = [name.strip() for name in names.strip(" ,").split("," if self._commas else None)]
        if not self._commas:
            self._names[1:1] = ["Calendar Date"]
        layouts = (each for each in (_VECTORS, _ELEMENTS) if set(self._names) >= set().union(*each.values()))
        self._givens = next(layouts, {})
        if not self._givens:
            raise InputError(
                f"--input: the Horizons table in {file.name} has neither full state vectors nor elements. "
                "Ask Horizons for a vector table with velocities, or for osculating elements."
            )
        system = self._fields.get("Output units", "").partition(",")[0].strip()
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

    def sources(self, problem: Problem) -> list[Source]:
        if not {"position", "periapsis"} & set(self._givens) & set(problem.takes):
            raise InputError(
                f"--input: {problem.command} cannot use this Horizons table. Use classify or propagate."
            )
        return [
            Source(
                name,
                f"column {', '.join(columns)}",
                tuple(map(self._names.index, columns)),
                tuple(self._units.get(column, "") for column in columns),
            )
            for name, columns in self._givens.items()
            if name in problem.takes
        ]

    def centre(self, problem: Problem, flags: Sequence[Series]) -> list[Series]:
        """The central body and its GM from the header, unless a flag names the force."""
        if any(series.name in _SETS_THE_FORCE for series in flags):
            return []
        centre = re.sub(r"\(.*", "", self._fields.get("Center body name", "")).strip()
        found = {}
        if gm := re.match(r"\S+ \S+", self._fields.get("Keplerian GM", "")):
            found["mu"] = gm[0]
        barycentre = "barycent" in centre.lower()
        word = (
            re.split("[ -]", centre.lower().replace("solar system", "sun"))[0]
            if barycentre
            else centre.lower()
        )
        word = word.removeprefix("1 ")  # Ceres has a number
        if word in all_bodies():
            found["body"] = word
        if not found:
            raise InputError(
                f"--input: the centre, {quoted(centre)}, is not a built-in body. Add --mu or --body."
            )
        if barycentre and "mu" not in found:
            self._file.warnings.append(
                f"the states are from a barycentre, {quoted(centre)}, but are taken as from {word.title()}'s "
                "centre, so the elements are approximate."
            )
        if self._fields.get("Center-site name", "BODY CENTER").upper() not in ("BODY CENTER", "GEOCENTRIC"):
            self._file.warnings.append(
                "the states are from a site, not the body's centre: the elements are off."
            )
        return [
            read_series(name, [text], f"the header's {name}", Style())
            for name, text in found.items()
            if name in problem.takes
        ]

    def rows(self, most: int) -> Iterator[Rows]:
        records = self._records()
        width = len(self._names)
        while run := list(islice(records, most)):
            faults: dict[int, OrbitError] = {
                row: InputError(
                    f"the record has {len(cells)} values, and the header {width}. Is it cut short?"
                )
                for row, (_, cells) in enumerate(run)
                if len(cells) != width
            }
            columns = zip(*((cells + [""] * width)[:width] for _, cells in run), strict=True)
            yield Rows([number for number, _ in run], list(columns), faults)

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
        for first, lines in self._file.lines(self._start + 1, 10_000):
            for number, line in enumerate(lines, first):
                if ended and line.strip() == _START:
                    self._file.warnings.append(f"a second Horizons table, at line {number}, is not read.")
                    return
                ended = ended or line.strip() == _END
                if line.strip() and not ended:
                    yield number, line
        if not ended:
            self._file.warnings.append(f"{self._file.name} ends before {_END}. Is it cut short?")
