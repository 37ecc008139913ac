"""Catalogues known by their headers, in any format: satellites' mean elements, and JPL's small bodies."""

import math
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from functools import partial

from orbitcalc.core.bodies import find_body, with_article
from orbitcalc.core.catalogue import normal_name
from orbitcalc.core.errors import ConflictError, InputError, quoted
from orbitcalc.reading.series import Series, read_series
from orbitcalc.reading.text import Style
from orbitcalc.tables.contents import Contents, Rows, Source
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
    "center_name": ("body", ""),
}
_ONLY_IN_OMM = {"ra_of_asc_node", "arg_of_pericenter", "norad_cat_id", "bstar"}
_SBDB_SIZES = {"q": ("periapsis", "au"), "a": ("semi_major_axis", "au")}  # a is empty on parabolas
_SBDB = {
    "e": ("eccentricity", ""),
    "i": ("inclination", "deg"),
    "om": ("ascending_node", "deg"),
    "w": ("argument_of_periapsis", "deg"),
    "ma": ("mean_anomaly", "deg"),
}
_ONLY_IN_SBDB = {"full_name", "spkid", "pdes", "orbit_id", "per_y", "moid"}
# In degrees of true anomaly. Near e = 1 a mean anomaly rounded to 0.00 could be anywhere on the way in.
MOST_ROUNDING = 2.0


def as_catalogue(contents: Contents, file: InputFile, command: str) -> Contents:
    """The same contents, with the catalogue's givens if the headers are a catalogue's."""
    titles = contents.titles
    columns = _by_name(titles, contents.passed)
    is_omm = _ONLY_IN_OMM & columns.keys() or {"OBJECT_NAME", "MEAN_MOTION"} <= set(titles)
    if is_omm and "eccentricity" in columns and (sources := _sources(_OMM_SIZES, _OMM, columns, titles)):
        if command == "propagate":
            file.warn(
                "these are mean elements, moved along a plain ellipse. This is not SGP4: with no drag or "
                "flattening, a low satellite is hundreds of km from here within a day."
            )
        else:
            file.notes.append(
                "the mean elements are taken as a plain ellipse, so distances differ from SGP4's by some km."
            )
        centre = None if "center_name" in columns else partial(_with_centre, "Earth")
        return contents._replace(sources=sources, with_implied=centre)
    is_sbdb = _ONLY_IN_SBDB & columns.keys() or {"om", "w"} <= columns.keys()
    if is_sbdb and "e" in columns and (sources := _sources(_SBDB_SIZES, _SBDB, columns, titles)):
        if name_and_unit(titles[sources[0].indices[0]])[1] and not {"om", "w"} <= columns.keys():
            return contents  # the database writes no units, so this is someone's own table
        if "ma" in columns:
            usable = partial(_places_the_body, columns["ma"], columns["e"])
            sources[-1] = sources[-1]._replace(usable=usable)
        if command == "propagate":
            file.notes.append(
                "each body starts at its epoch, or at perihelion where ma is missing or too coarsely rounded."
            )
        return contents._replace(sources=sources, with_implied=partial(_with_centre, "Sun"))
    return contents


def refuse_if_unmapped(contents: Contents, file: InputFile, headers: Headers) -> None:
    """The Exoplanet Archive's columns come from different papers and disagree, so the user must choose."""
    columns = _by_name(contents.titles, contents.passed)
    unmapped = not headers.mappings and not headers.recognised(contents.titles)
    if unmapped and {"pl_orbper", "pl_orbsmax"} & columns.keys():
        raise InputError(
            f"--input: {file.name} is from the NASA Exoplanet Archive, whose columns need not agree. "
            "Choose some, as in --column period=pl_orbper:d --column semi_major_axis=pl_orbsmax:au."
        )


def _by_name(titles: Sequence[str], passed: Collection[int]) -> dict[str, int]:
    """The first column of each name, in any letter case. But Q beside q is the aphelion."""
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


def _with_centre(centre: str, flags: Sequence[Series], columns: Collection[str]) -> list[Series]:
    for series in flags:
        if series.name == "body":
            named = find_body(series.runs[0].first.word, series.label).name
            if named != centre:
                raise ConflictError(
                    f"{series.label} is {named}, but this catalogue's orbits are about "
                    f"{with_article(centre)}. Leave it out, or choose the givens with --column."
                )
            return list(flags)
    return [*flags, read_series("body", [centre], "the catalogue's centre", Style())]


def _places_the_body(anomaly: int, eccentricity: int, rows: Rows) -> list[bool]:
    return list(map(_is_fine_enough, rows.columns[anomaly], rows.columns[eccentricity]))


def _is_fine_enough(mean_anomaly: str, eccentricity: str) -> bool:
    try:
        e = float(eccentricity.replace(",", "."))
        rounding = 0.5 * 10.0 ** int(Decimal(mean_anomaly.replace(",", ".")).as_tuple().exponent)
        # The true anomaly changes fastest at periapsis.
        return rounding * math.sqrt(1 + e) < MOST_ROUNDING * math.pow(abs(1 - e), 1.5)
    except (ValueError, ArithmeticError):
        return True  # the cell is empty, or gets its own error
