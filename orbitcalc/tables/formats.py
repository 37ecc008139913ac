"""Telling the format from the content, and handing the file to its reader."""

from orbitcalc.tables import astropy_tables, delimited, horizons, json_tables, two_line, unreadable
from orbitcalc.tables.contents import Contents
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.text import InputFile


def read_contents(file: InputFile, headers: Headers, run_length: int) -> Contents:
    """Return a file's table. Delimited text comes last, since nearly anything can be read as that."""
    if astropy_tables.is_fits(file.start):
        return astropy_tables.read(file, "FITS", headers, run_length)
    unreadable.refuse_if_not_text(file)
    if json_tables.recognised(file.opening):
        return json_tables.read(file, headers, run_length)
    if form := astropy_tables.text_format(file.opening):
        return astropy_tables.read(file, form, headers, run_length)
    if horizons.recognised(file.opening):
        return horizons.read(file, run_length)
    if two_line.recognised(file.opening):
        return two_line.read(file, run_length)
    unreadable.refuse_if_known(file)
    unreadable.refuse_if_pulsar_table(file, headers)
    return delimited.read(file, headers, run_length)
