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


def as_catalogue(contents: Contents, file: InputFile, command_name: str) -> Contents:
    """Return the same contents, with the catalogue's givens if the headers are a catalogue's."""
    columns = _columns_by_name(contents.titles, contents.passed)
    propagates = command_name == "propagate"
    return (
        _as_mean_elements(contents, columns, file, propagates)
        or _as_small_bodies(contents, columns, file, propagates)
        or contents
    )


def _as_mean_elements(
    contents: Contents, columns: Mapping[str, int], file: InputFile, propagates: bool
) -> Contents | None:
    """Return the contents as satellites' Orbit Mean-elements Messages (OMM), or None if they are not."""
    is_omm = _ONLY_IN_OMM & columns.keys() or {"OBJECT_NAME", "MEAN_MOTION"} <= set(contents.titles)
    sources = _sources(_OMM_SIZES, _OMM, columns, contents.titles)
    if not (is_omm and "eccentricity" in columns and sources):
        return None
    if propagates:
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


def _as_small_bodies(
    contents: Contents, columns: Mapping[str, int], file: InputFile, propagates: bool
) -> Contents | None:
    """Return the contents as an export of JPL's Small-Body Database (SBDB), or None if they are not."""
    has_its_angles = {"om", "w"} <= columns.keys()
    is_sbdb = _ONLY_IN_SBDB & columns.keys() or has_its_angles
    sources = _sources(_SBDB_SIZES, _SBDB, columns, contents.titles)
    if not (is_sbdb and "e" in columns and sources):
        return None
    size_title = contents.titles[sources[0].indices[0]]
    if name_and_unit(size_title)[1] and not has_its_angles:
        return None  # the database writes no units, so this is someone's own table
    if "ma" in columns:
        sources[-1] = sources[-1]._replace(usable=partial(_anomaly_is_usable, columns["ma"], columns["e"]))
    if propagates:
        file.notes.append(
            "each body starts at its epoch, or at perihelion where ma is missing or too coarsely rounded."
        )
    return contents._replace(sources=sources, with_implied=partial(_with_centre, "Sun"))


def refuse_if_unmapped(contents: Contents, file: InputFile, headers: Headers) -> None:
    """Refuse an unmapped table of the Exoplanet Archive, whose columns come from papers that disagree."""
    columns = _columns_by_name(contents.titles, contents.passed)
    unmapped = not headers.mappings and not headers.count_recognised(contents.titles)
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


def _with_centre(centre: str, flags: Sequence[Series], columns: Collection[str]) -> list[Series]:
    """Return the flags with the catalogue's central body, which --body must not contradict."""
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
