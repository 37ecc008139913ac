"""`orbitcalc.fit`, which takes its tables as files, astropy tables, data frames or dictionaries."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from astropy.table import QTable, Table
from astropy.time import Time

from orbitcalc.api.keywords import given_named, in_keywords, read_call, read_setting, read_switch
from orbitcalc.api.result import Result
from orbitcalc.core.errors import InputError, OrbitError, OrbitWarning
from orbitcalc.core.question import Given
from orbitcalc.fitting.columns import MOST_ROWS, FitHeaders, read_columns
from orbitcalc.fitting.measurements import ReadTable, joined, read_file, reading_remarks
from orbitcalc.fitting.solution import (
    Data,
    command_for,
    fitted,
    on_the_datas_scale,
    read_range,
    solution_of,
    usual_units,
)
from orbitcalc.reading.config import FileName, configured_call
from orbitcalc.reading.text import Style
from orbitcalc.tables.astropy_columns import titled_columns
from orbitcalc.tables.astropy_tables import contents_of


def fit(
    table: Any,
    *,
    column: Mapping[str, str] | Sequence[str] | None = None,
    solution: int | None = None,
    si: bool = False,
    encoding: str | None = None,
    config: FileName | None = None,
    **keywords: Any,
) -> Result:
    """Fit one orbit to measurements, and weigh it.

    `table` is a file's path, an astropy table, a pandas data frame, a dictionary of columns, or a list of
    those. `column` maps columns, as in {"rv": "speed:km/s"}. A keyword such as `eccentricity=0` fixes a
    parameter, and a range such as `period="1d..10d"` bounds it. Others, such as `mass1`, `inclination` and
    `parallax`, go on to give the masses. `solution` picks among periods that fit nearly as well.
    """
    if isinstance(column, Mapping):
        column = [f"{name}={header}" for name, header in column.items()]
    try:
        with configured_call(config):
            style = Style(si=read_switch("si", si))
            headers = FitHeaders([column] if isinstance(column, str) else column or ())
            several = table if isinstance(table, list | tuple) and table else [table]
            tables = [_read(each, number, headers, style, encoding) for number, each in enumerate(several, 1)]
            data = joined(tables)
            flags = _flags(keywords, data, style)
            number = None if solution is None else int(read_setting("solution", int, solution).word)
            found, count = fitted(data, flags, number)
            settings = {"solution": None if count > 1 else number}
            solved = solution_of(command_for(data), found, flags, settings, reading_remarks(tables))
            result = Result(solved.command, [(np.array([0]), solved)], (), units=usual_units(solved, data))
    except OrbitError as error:
        raise type(error)(in_keywords(str(error).removeprefix("--input: "))) from None
    for text in result.cautions:
        warnings.warn(text, OrbitWarning, stacklevel=2)
    return result


def _read(table: Any, number: int, headers: FitHeaders, style: Style, encoding: str | None) -> ReadTable:
    if isinstance(table, str | os.PathLike):
        return read_file(os.fspath(table), headers, style, encoding)
    try:
        table = Table.from_pandas(table) if hasattr(table, "iloc") else QTable(table)
    except (TypeError, ValueError) as error:
        raise InputError(f"fit() needs a path, a table or a dictionary of equal columns: {error}") from None
    for name in table.colnames:
        if isinstance(table[name], Time):
            table[name] = table[name].isot
    contents = contents_of(titled_columns(table, headers), len(table), MOST_ROWS)
    return ReadTable(f"table {number}", read_columns(contents, headers, style, f"table {number}"))


def _flags(keywords: Mapping[str, Any], data: Data, style: Style) -> dict[str, Given]:
    command, flags, values = command_for(data), {}, {}
    for keyword, value in keywords.items():
        name = given_named(command, keyword)
        if isinstance(value, str):
            value = on_the_datas_scale(name, value, keyword, data)
        if isinstance(value, str) and ".." in value:
            flags[name] = read_range(name, value, keyword, style)
        else:
            values[keyword] = value
    call = read_call(command, {**values, "si": style.si})
    if call.shape:
        raise InputError('fit() takes one value for each keyword, or a range such as period="1d..10d".')
    givens = (column.variants[column.choice[0]] for column in call.batch.columns if column.choice[0] >= 0)
    return flags | {given.name: given for given in givens}
