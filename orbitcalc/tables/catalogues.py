"""Catalogues known by their headers, in any format: satellites' mean elements, and JPL's small bodies.

A catalogue writes bare numbers in units of its own, so taking a user's file for one would change every value.
A *whole* layout, with all the elements under the catalogue's headers, is beyond doubt. An *excerpt* counts
only where the file has no other reading: its sizes have no unit, and --si does not give them one.
"""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import NamedTuple

from orbitcalc.core.bodies import find_body, with_article
from orbitcalc.core.catalogue import has, normal_name
from orbitcalc.core.errors import InputError, listed, quoted
from orbitcalc.core.traits import Trait
from orbitcalc.reading.series import Series, read_series
from orbitcalc.reading.text import Style
from orbitcalc.tables.contents import ABSENT, Contents, Rows, Source
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.text import InputFile
from orbitcalc.tables.titles import name_and_unit

# Each header's given and unit. Of the sizes, the first that the file has is used.
_OMM_SIZES = {"mean_motion": ("mean_motion", "rev/day"), "semi_major_axis": ("semi_major_axis", "km")}
_OMM = {
    "eccentricity": ("eccentricity", ""),
    "inclination": ("inclination", "deg"),
    "ra_of_asc_node": ("ascending_node", "deg"),
    "arg_of_pericenter": ("argument_of_periapsis", "deg"),
    "mean_anomaly": ("mean_anomaly", "deg"),
}
_ANGLES_OF_OMM = {"ra_of_asc_node", "arg_of_pericenter"}
_ONLY_IN_OMM = {*_ANGLES_OF_OMM, "norad_cat_id", "bstar"}
_SBDB_SIZES = {"q": ("periapsis", "au"), "a": ("semi_major_axis", "au")}  # a is empty on parabolas
_SBDB = {
    "e": ("eccentricity", ""),
    "i": ("inclination", "deg"),
    "om": ("ascending_node", "deg"),
    "w": ("argument_of_periapsis", "deg"),
    "ma": ("mean_anomaly", "deg"),
}
_EPOCHS = {
    "epoch": "JD TDB",
    "epoch_mjd": "MJD TDB",
}  # what a bare number is; satellites' epochs are ISO text
_ONLY_IN_SBDB = {"spkid", "pdes", "orbit_id", "per_y", "moid"}
# As in "1 Ceres (A801 AA)", "(2019 AB)", "1P/Halley" and "C/1995 O1 (Hale-Bopp)".
_DESIGNATION = re.compile(r"\d+ [^\d\s].*|(?:\d+ )?\([\dA]\d{3} [A-Z].*\)|\d*[PCDXAI](?:-\w+)?/.+|\d+[PDI]")
_UNIT_IN_A_CELL = re.compile(r".*[\d.] ?[^\W\d_][a-zA-Z/]*")
SAMPLE = 100  # rows, whose cells are looked at
# In degrees of true anomaly. Near e = 1 a mean anomaly rounded to 0.00 could be anywhere on the way in.
MOST_ROUNDING = 2.0


class _Catalogue(NamedTuple):
    """How a file is read if it is a catalogue's."""

    sources: list[Source]
    is_whole: bool
    centre: str
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    guess: str = ""  # a note of how its columns are read, if the layout leaves any doubt


def as_catalogue(
    contents: Contents, first: Rows, file: InputFile, headers: Headers, flags: Sequence[Series], style: Style
) -> Contents:
    """Return the same contents, with the catalogue's givens if the layout is a catalogue's."""
    titles = contents.titles
    columns = _columns_by_name(titles, contents.passed)
    propagates = headers.command.name == "propagate"
    found = _mean_elements(titles, columns, propagates) or _small_bodies(titles, columns, first, propagates)
    if not found:
        return contents
    size, *others = found.sources
    if not found.is_whole and (style.si or _states_its_unit(size, titles, first)):
        return contents
    file.warnings += found.warnings
    file.notes += found.notes
    if headers.mappings:
        return contents._replace(sources=found.sources)
    if found.guess:
        file.notes.append(found.guess)
    if style.si:
        file.notes.append("--si is for the flags alone here, since the catalogue has units of its own.")
    typed = {series.name: series.label for series in flags}
    if replaced := [source for source in others if source.name in typed]:
        pairs = (f"{typed[source.name]} replaces {source.label}" for source in replaced)
        file.notes.append(f"{listed(pairs)}.")
    sources = [source for source in found.sources if source not in replaced]
    passed = {*contents.passed, *(source.indices[0] for source in replaced)}
    centre = columns.get("body", columns.get("center_name"))
    if centre is not None and "body" not in typed:
        label = f"column {quoted(titles[centre])}"
        sources.append(Source("body", label, (centre,), ("",), if_empty=found.centre))
    dated = _with_epochs(sources, columns, titles) if propagates else []
    return contents._replace(
        sources=sources,
        dated_sources=dated,
        passed=passed,
        with_implied=partial(_with_centre, found.centre, file),
    )


def _with_epochs(
    sources: Sequence[Source], columns: Mapping[str, int], titles: Sequence[str]
) -> list[Source]:
    """Return the sources with each row's epoch, or where no anomaly places a body, its perihelion's date."""

    def source(name: str, header: str, scale: str) -> Source:
        return Source(name, f"column {quoted(titles[columns[header]])}", (columns[header],), (scale,))

    anomaly = next((each for each in sources if each.name == "mean_anomaly"), None)
    header = next((header for header in _EPOCHS if header in columns), None)
    if not (header and anomaly):
        unplaced = [each for each in sources if each is not anomaly]
        return [*unplaced, source("periapsis_date", "tp", "JD TDB")] if "tp" in columns else []

    def is_placed(rows: Rows) -> list[bool]:
        usable = anomaly.usable(rows) if anomaly.usable else [True] * len(rows.places)
        cells = rows.columns[anomaly.indices[0]]
        return [use and cell.lower() not in ABSENT for use, cell in zip(usable, cells, strict=True)]

    dated = [*sources, source("epoch", header, _EPOCHS[header])._replace(usable=is_placed)]
    if "tp" in columns:
        perihelion = source("periapsis_date", "tp", "JD TDB")
        dated.append(perihelion._replace(usable=lambda rows: [not placed for placed in is_placed(rows)]))
    return dated


def _states_its_unit(size: Source, titles: Sequence[str], first: Rows) -> bool:
    """Return whether the orbits' sizes have a unit in the header or the cells, as no catalogue's have."""
    index = size.indices[0]
    return bool(name_and_unit(titles[index])[1]) or any(map(_UNIT_IN_A_CELL.fullmatch, _sample(first, index)))


def _sample(first: Rows, index: int) -> list[str]:
    return [cell.strip() for cell in islice(first.columns[index], SAMPLE) if cell.lower() not in ABSENT]


def _mean_elements(titles: Sequence[str], columns: Mapping[str, int], propagates: bool) -> _Catalogue | None:
    """Return how to read satellites' Orbit Mean-elements Messages (OMM), or None if these are not."""
    has_elements = {"eccentricity", "inclination", *_ANGLES_OF_OMM} <= columns.keys()
    is_whole = has_elements and ("ECCENTRICITY" in titles or {"object_name", "epoch"} <= columns.keys())
    is_marked = _ONLY_IN_OMM & columns.keys() or {"OBJECT_NAME", "MEAN_MOTION"} <= set(titles)
    is_excerpt = is_marked and {"mean_motion", "eccentricity"} <= columns.keys()
    sources = _sources(_OMM_SIZES, _OMM, columns, titles)
    if not (sources and (has_elements or is_excerpt)):
        return None
    # A command that needs no orientation still uses it, for the drift and the ground track.
    sources = [source._replace(expected=has(source.name, Trait.ORIENTATION)) for source in sources]
    if propagates:
        warning = (
            "these are mean elements, moved along a plain ellipse. This is not SGP4: with no drag or "
            "flattening, a low satellite is hundreds of km from here within a day."
        )
        return _Catalogue(sources, is_whole, "Earth", warnings=[warning])
    note = "the mean elements are taken as a plain ellipse, so distances differ from SGP4's by some km."
    return _Catalogue(sources, is_whole, "Earth", [note])


def _small_bodies(
    titles: Sequence[str], columns: Mapping[str, int], first: Rows, propagates: bool
) -> _Catalogue | None:
    """Return how to read an export of JPL's Small-Body Database (SBDB), or None if this is not one."""
    sources = _sources(_SBDB_SIZES, _SBDB, columns, titles)
    if not sources or "e" not in columns:
        return None
    names = _sample(first, columns["full_name"]) if "full_name" in columns else []
    is_marked = bool(_ONLY_IN_SBDB & columns.keys()) or 2 * len(
        [*filter(_DESIGNATION.fullmatch, names)]
    ) > len(names)
    has_its_angles = {"i", "om", "w"} <= columns.keys()
    if "q" in columns:  # which is no given's name, so that less else is needed to tell
        is_excerpt = "full_name" in columns or {"om", "w"} <= columns.keys()
    else:
        is_excerpt = has_its_angles and "ma" in columns
    if not (is_marked or is_excerpt):
        return None
    if "ma" in columns:
        sources[-1] = sources[-1]._replace(usable=partial(_anomaly_is_usable, columns["ma"], columns["e"]))
    is_named = is_marked or "full_name" in columns
    is_whole = has_its_angles and is_named and "q" in columns and not name_and_unit(titles[columns["q"]])[1]
    guess = (
        f"the headers are those of JPL's Small-Body Database, so {sources[0].label} is read in "
        f"{sources[0].units[0]}. To choose otherwise, add --column."
    )
    start = "each body starts at its epoch, or at perihelion where ma is missing or too coarsely rounded."
    return _Catalogue(
        sources, is_whole, "Sun", [start] if propagates else [], guess="" if is_marked else guess
    )


def refuse_if_unmapped(contents: Contents, file: InputFile, headers: Headers) -> None:
    """Refuse an unmapped table of the Exoplanet Archive, whose columns come from papers that disagree."""
    columns = _columns_by_name(contents.titles, contents.passed)
    unmapped = not headers.mappings and not headers.exact_only().count_recognised(contents.titles)
    if unmapped and {"pl_orbper", "pl_orbsmax"} & columns.keys():
        raise InputError(
            f"--input: {file.name} is from the NASA Exoplanet Archive, whose columns need not agree. "
            "Choose some, as in --column period=pl_orbper:d --column semi_major_axis=pl_orbsmax:au."
        )


def _columns_by_name(titles: Sequence[str], passed: Collection[int]) -> dict[str, int]:
    """Return the first column of each name, in any letter case. But Q beside q is the aphelion."""
    stems = [name_and_unit(title)[0] for title in titles]
    columns = {normal_name(stems[n]): n for n in reversed(range(len(stems))) if n not in passed}
    if "q" in columns and "q" in stems:
        columns["q"] = stems.index("q")
    elif "q" in columns and "e" in stems:
        del columns["q"]
    return columns


def _sources(
    sizes: Mapping[str, tuple[str, str]],
    others: Mapping[str, tuple[str, str]],
    columns: Mapping[str, int],
    titles: Sequence[str],
) -> list[Source]:
    """Return a catalogue's givens, the orbit's size first, or none if the file has no size."""
    size = next((header for header in sizes if header in columns), None)
    if size is None:
        return []
    sources = []
    for header, (name, unit) in {size: sizes[size], **others}.items():
        if header in columns:
            title = titles[columns[header]]
            unit = name_and_unit(title)[1] or unit
            sources.append(Source(name, f"column {quoted(title)}", (columns[header],), (unit,)))
    return sources


def _with_centre(
    centre: str, file: InputFile, flags: Sequence[Series], columns: Collection[str]
) -> list[Series]:
    """Return the flags with the catalogue's central body, unless --body or a column names one."""
    for series in flags:
        if series.name == "body":
            named = find_body(series.runs[0].first.word, series.label)
            if not named.stands_for(centre):
                file.warn(
                    f"this catalogue's orbits are about {with_article(centre)}, but are solved about "
                    f"{with_article(named.name)}, as {series.label} says."
                )
            return list(flags)
    if "body" in columns:
        return list(flags)
    return [*flags, read_series("body", [centre], "the catalogue's centre", Style())]


def _anomaly_is_usable(anomaly: int, eccentricity: int, rows: Rows) -> list[bool]:
    return list(map(_is_precise_enough, rows.columns[anomaly], rows.columns[eccentricity]))


def _is_precise_enough(mean_anomaly: str, eccentricity: str) -> bool:
    """Return whether a mean anomaly has enough digits to place the body within MOST_ROUNDING."""
    try:
        e = float(eccentricity.replace(",", "."))
        rounding = 0.5 * 10.0 ** int(Decimal(mean_anomaly.replace(",", ".")).as_tuple().exponent)
        # The true anomaly changes fastest at periapsis.
        return rounding * math.sqrt(1 + e) < MOST_ROUNDING * math.pow(abs(1 - e), 1.5)
    except (ValueError, ArithmeticError):
        return True  # the cell is empty, or gets its own error
