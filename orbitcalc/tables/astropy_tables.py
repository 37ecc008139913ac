"""Reading ECSV, IPAC, VOTable and FITS through astropy.table."""

import io
import math
import re
import warnings
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat

import numpy as np

from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.tables.contents import Contents, Rows
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.text import LARGEST_WHOLE, InputFile

_ECSV = re.compile(r'^"?#\s*%ECSV\s', re.MULTILINE | re.IGNORECASE)
_VOTABLE = re.compile(r"<(?:\w+:)?VOTABLE[\s>]", re.IGNORECASE)
# A line of names between bars, then one of types.
_IPAC = re.compile(
    r"^\|.*\|\s*\n(?:\|[ -]*(?:char|date|double|doub|float|real|int|integer|long|[cdfril])[ -]*)+\|\s*$",
    re.MULTILINE | re.IGNORECASE,
)
LONGEST_REASON = 120


def is_fits(start: bytes) -> bool:
    return start.startswith(b"SIMPLE  =")


def text_format(text: str) -> str | None:
    """Return the name of the format that a file's opening text shows, if astropy should read it."""
    if _ECSV.search(text[:2000]):
        return "ECSV"
    if text.lstrip().startswith("<") and _VOTABLE.search(text):
        return "VOTable"
    return "IPAC" if text.lstrip().startswith(("\\", "|")) and _IPAC.search(text) else None


def read(file: InputFile, form: str, headers: Headers, run_length: int) -> Contents:
    """Return the first table in a file of this format."""
    content = file.whole_bytes(form) if form == "FITS" else file.whole_text(form)
    from astropy.utils.data import conf

    from orbitcalc.tables.astropy_columns import titled_columns  # which imports astropy

    try:
        with warnings.catch_warnings(), conf.set_temp("allow_internet", False):
            warnings.simplefilter("ignore")  # of units that it does not know, which we may
            table, count = _first_table(file, content, form)
            columns = titled_columns(table, headers)
    except OrbitError:
        raise
    except Exception as error:  # astropy raises almost any kind for a damaged file
        reason = " ".join(str(error).split())[:LONGEST_REASON].rstrip(".") or type(error).__name__
        reason = "".join(character for character in reason if character.isprintable())
        raise InputError(
            f"--input: {file.name} cannot be read as {form} ({reason}). Export it again, or as CSV."
        ) from None
    if count > 1:
        file.warn(f"{file.name} holds {count} tables, and only the first is read.")
    return contents_of(columns, len(table), run_length)


def contents_of(columns: list[tuple[str, Any]], length: int, run_length: int) -> Contents:
    """Return titled arrays as a table of text."""
    runs = _runs([values for _, values in columns], length, run_length)
    return Contents([title for title, _ in columns], runs, "row", decimal_points=True)


def _first_table(file: InputFile, content: bytes | str, form: str) -> tuple[Any, int]:
    """Return the first table, and how many there are."""
    from astropy.table import Table

    if isinstance(content, bytes):
        from astropy.io import fits

        units = fits.open(io.BytesIO(content), disable_image_compression=True)
        tables = [unit for unit in units if isinstance(unit, fits.BinTableHDU | fits.TableHDU)]
        if not tables:
            raise InputError("--input: the FITS file holds an image, and no table. Export a table.")
        return _fits_table(tables[0]), len(tables)
    if form == "VOTable":
        from astropy.io import votable

        document = re.sub(r"\A\s*<\?xml[^>]*>", "", content).encode()  # it is UTF-8 now
        _refuse_unsafe_xml(document)
        parsed = votable.parse(io.BytesIO(document), verify="ignore")
        tables = list(parsed.iter_tables())
        if not tables:
            raise InputError("--input: the VOTable holds no table. Read its message, and export it again.")
        _warn_if_cut_short(file, parsed)
        return tables[0].to_table(use_names_over_ids=True), len(tables)
    # As lines, since astropy would take a text of one line for a path or an address.
    lines = content.lstrip().split("\n")
    return Table.read(lines, format=f"ascii.{form.lower()}", guess=False), 1


def _fits_table(extension: Any) -> Any:
    """Return a FITS table with its nulls masked.

    TNULL is a stored value, from before TSCAL and TZERO apply. astropy compares it with the scaled values,
    which misses the nulls and may hide a real value, and it fails on the TNULL of an ASCII table.
    """
    from astropy.table import Column, MaskedColumn, Table

    stored = extension.data.view(np.ndarray)
    nulls = {}
    for column, field in zip(extension.columns, stored.dtype.names, strict=True):
        nulls[column.name] = _nulls(stored[field], column.null)
        extension.data.field(column.name)  # an ASCII table needs its TNULL while this parses its numbers
        column.null = None
    table = Table.read(extension, unit_parse_strict="silent")
    for name, column in list(table.columns.items()):
        mask = nulls.get(name)
        if mask is not None and isinstance(column, Column) and mask.size == column.size:
            table[name] = MaskedColumn(np.asarray(column), mask=mask.reshape(column.shape), unit=column.unit)
    return table


def _nulls(stored: Any, null: int | str | None) -> Any:
    """Return which of a FITS column's stored values are null, or None if it has no way to say."""
    if stored.dtype.kind == "S":  # an ASCII table holds its numbers as text
        return np.isin(np.char.strip(stored), [b"", b"" if null is None else str(null).strip().encode()])
    return stored == null if isinstance(null, int) and stored.dtype.kind in "iu" else None


def _warn_if_cut_short(file: InputFile, votable: Any) -> None:
    """Warn if the service that wrote a VOTable says that it left rows out."""
    for info in votable.iter_info():
        name, value = str(info.name).upper(), str(info.value).strip().upper()
        # The first is the standard's way to say so, and the second is VizieR's.
        if (name, value) == ("QUERY_STATUS", "OVERFLOW") or value.startswith("TRUNCATED RESULT"):
            reason = "overflowed the service's limit on rows. Raise the limit (MAXREC), or narrow the query."
        elif (name, value) == ("QUERY_STATUS", "ERROR"):
            reason = "ended in an error. Run it again."
        else:
            continue
        file.warn(f"{file.name} is cut short: its query {reason}")
        return


def _refuse_unsafe_xml(document: bytes) -> None:
    """Refuse XML on which astropy would expand entities, fetch a link, or set aside too much memory."""
    declared = {"rows": 1, "cells": 0}

    def entity(*_: object) -> None:
        raise InputError("--input: the VOTable declares XML entities, which are not expanded. Remove them.")

    def element(tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("STREAM", "PARQUET") and any(key.endswith("href") for key in attributes):
            raise InputError(
                "--input: the VOTable only links to its data, and nothing is fetched. "
                "Export it with the data inside."
            )
        if tag == "TABLE":
            declared.update(rows=max(int(attributes.get("nrows", 1)), 1), cells=0)
        if tag in ("FIELD", "PARAM"):
            cells = math.prod(map(int, re.findall(r"\d+", attributes.get("arraysize", ""))))
            declared["cells"] += cells
            if cells > len(document) + 10_000 or declared["rows"] * declared["cells"] > 4 * LARGEST_WHOLE:
                raise InputError("--input: the VOTable declares more data than it holds. Export it again.")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler, parser.StartElementHandler = entity, element
    parser.Parse(document, True)


def _runs(columns: list[Any], length: int, run_length: int) -> Iterator[Rows]:
    for start in range(0, length, run_length):
        stop = min(start + run_length, length)
        yield Rows(range(start + 1, stop + 1), [_texts(values[start:stop]) for values in columns], {})


def _texts(values: Any) -> list[str]:
    """Return a column's values as cells, with the masked ones and NaN empty."""
    if values.ndim > 1 or values.dtype.kind in "OV":
        return ["" if each is np.ma.masked else " ".join(str(each).split()) for each in values]
    data = np.ma.getdata(values)
    texts = np.char.decode(data, "utf-8", "replace") if data.dtype.kind == "S" else data.astype(str)
    missing = np.ma.getmaskarray(values)
    if data.dtype.kind == "f":
        missing = missing | np.isnan(data)
    return [text.strip() for text in np.where(missing, "", texts).tolist()]
