"""Files that can be recognised but not read, each with what to export instead."""

import re
from typing import Any

from orbitcalc.core.errors import InputError
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.text import InputFile

_AS_CSV = "Export the table as CSV."
_UNPACK = "Unpack it, as with `{} FILE | orbitcalc ... --input -`."
_FROM_HORIZONS = "Export vectors or elements from JPL Horizons instead."
_FROM_SBDB = "Export the same objects as CSV from JPL's Small-Body Database instead."
_BY_MAGIC = {
    b"PK\x03\x04": "a spreadsheet or a zip archive. Save it as CSV.",
    b"\xd0\xcf\x11\xe0": "a spreadsheet. Save it as CSV.",
    b"\x1f\x8b": f"compressed with gzip. {_UNPACK.format('zcat')}",
    b"BZh9": f"compressed with bzip2. {_UNPACK.format('bzcat')}",
    b"\xfd7zXZ": f"compressed with xz. {_UNPACK.format('xzcat')}",
    b"\x28\xb5\x2f\xfd": f"compressed with Zstandard. {_UNPACK.format('zstdcat')}",
    b"7z\xbc\xaf": "a 7-Zip archive. Unpack it first.",
    b"%PDF-": "a PDF document. Copy its table into a CSV file.",
    b"{\\rtf": "rich text (RTF). Save it as plain text.",
    b"PAR1\x15": f"Parquet. {_AS_CSV}",
    b"ARROW1\0": f"Arrow (Feather). {_AS_CSV}",
    b"\x89HDF": f"HDF5. {_AS_CSV}",
    b"\x93NUMPY": f"a NumPy array. {_AS_CSV}",
    b"SQLite format 3": f"an SQLite database. {_AS_CSV}",
    b"\x89PNG": "a picture. Type its table into a CSV file.",
    b"\xff\xd8\xff": "a picture. Type its table into a CSV file.",
    b"DAF/": f"a SPICE kernel. {_FROM_HORIZONS}",
    b"KPL/": f"a SPICE kernel. {_FROM_HORIZONS}",
}
_CCSDS = "Export OMM as CSV or JSON, or state vectors as CSV."
_ANGLES = r"(?:\s+\d{1,3}\.\d{4,5}){3}"
_CHOOSE_PULSAR_COLUMNS = "choose its columns, as in --column period=PB:d."
_PULSARS_AS_CSV = f'Export the catalogue as "short csv without errors", and {_CHOOSE_PULSAR_COLUMNS}'
# The catalogue numbers its rows under "#", and has its own names for a pulsar and its parameters.
_PULSAR_HEADER = re.compile(
    r'^"?#"?(?P<separator>[;,\t ])(?=.*\b(?:NAME|PSR[JB]|[JB]NAME)\b)(?=.*\b(?:PSR[JB]|PB|P0|F0|DM)\b).*',
    re.MULTILINE,
)
SMALL_BODY_REPLY = (
    "a reply of JPL's Small-Body Database to a look-up of one object, which is not a table. "
    "Export CSV or JSON from its Small-Body Database Query instead, with full_name, e, q, i, om, w and ma."
)
_BY_TEXT = {
    r"^\s*CCSDS_[A-Z]{3}_VERS\s*=": f"a CCSDS message in text (KVN). {_CCSDS}",
    r"\A\s*<[\s\S]*?<(?:\w+:)?(?:ndm|omm|opm|oem|ocm|cdm)[\s>]": f"a CCSDS message in XML. {_CCSDS}",
    r"\A\s*<[\s\S]*?(?:office:spreadsheet|office:document)": "a spreadsheet. Save it as CSV.",
    r"\A\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|table|head|body|!--)": (
        "a web page (HTML). Download the data itself, or save its table as CSV."
    ),
    r"\A\s*<(?:\?xml|!doctype|[\w:]+(?:\s+[\w:]+=|>\s*<))": f"XML, but not a VOTable. {_AS_CSV}",
    rf"^[ \d]{{0,4}}[CPDXIA].{{7,9}} \d{{4}} \d\d +\d+\.\d+ +\d+\.\d{{6}} +\d\.\d{{6}}{_ANGLES}": (
        f"in the Minor Planet Center's (MPC) format for comets. {_FROM_SBDB}"
    ),
    rf"^[\w~]{{5,7}} [ \d.-]{{11,14}} [I-K]\d\d[1-9A-C][1-9A-V] +\d+\.\d{{5}}{_ANGLES}": (
        f"in the Minor Planet Center's (MPC) format for minor planets, MPCORB. {_FROM_SBDB}"
    ),
    r"^.{14}[A-Za-z ]\d{4} \d\d \d\d\.\d{4}[\d ]{2}\d\d \d\d \d\d\.[\d ]{3}[-+]\d\d \d\d \d\d": (
        f"a list of Minor Planet Center (MPC) observations, which holds no orbits. {_FROM_SBDB}"
    ),
    r"\A\s*#CATALOGUE +\d+\.\d|^PSR[JB] +[JB]?\d{4}[-+]\d": (
        f"a list of a pulsar's parameters, as in the ATNF pulsar catalogue's psrcat.db. {_PULSARS_AS_CSV}"
    ),
    r"^Byte-by-byte Description": "a CDS or AAS machine-readable table. Export it as a VOTable or CSV.",
    r"\A#[a-d][PV]\d{4} ": "an SP3 orbit file. Export two-line elements, or state vectors as CSV.",
    r"\A\s*\*+ +Week +\d+ +almanac": "a YUMA almanac. Export two-line elements instead.",
    r"\Astk\.v\.\d": "an STK file. Export a report of state vectors as CSV.",
    r"^\s*\\begin\{(?:tabular|deluxetable|longtable)": f"a LaTeX table. {_AS_CSV}",
}
SEARCHED = 20_000  # characters: past the longest preamble, which is MPCORB's


def refuse_if_not_text(file: InputFile) -> None:
    """Raise an error for a file that is binary or empty, naming its format if the first bytes show it."""
    for magic, what in _BY_MAGIC.items():
        if file.start.startswith(magic):
            raise InputError(f"--input: {file.name} is {what}")
    start = file.opening[:4096]
    if sum(c < " " and c not in "\n\t\f\x1a" for c in start) > len(start) / 20:
        raise InputError(f"--input: {file.name} is binary, not text. Save it as CSV.")
    if "\0" in start:
        line = start.partition("\0")[0].count("\n") + 1
        raise InputError(
            f"--input: {file.name} has a NUL byte in line {line}, so it is binary or damaged. Save it as CSV."
        )
    if not file.opening.rstrip("\x1a").strip():
        raise InputError(f"--input: {file.name} is empty. It needs a header, then a problem a line.")


def refuse_if_known(file: InputFile) -> None:
    """Raise an error for text in a format that is recognised but not read."""
    text = re.sub(r"\n\s*\n", "\n", file.opening[:SEARCHED])
    for pattern, what in _BY_TEXT.items():
        if re.search(pattern, text, re.MULTILINE | re.IGNORECASE):
            raise InputError(f"--input: {file.name} is {what}")


def refuse_if_pulsar_table(file: InputFile, headers: Headers) -> None:
    """Raise an error for a table of the ATNF pulsar catalogue, unless its columns can be read as asked."""
    opening = file.opening[:SEARCHED]
    if not (header := _PULSAR_HEADER.search(opening)):
        return
    what = f"--input: {file.name} is from the ATNF pulsar catalogue"
    if header["separator"] == " ":
        # Its headings do not line up with its cells. The rule above them tells them from a comment.
        if opening[: header.start()].rstrip().endswith("-" * 10) and not headers.numbered_indices():
            raise InputError(f"{what}, laid out for reading. {_PULSARS_AS_CSV}")
    elif not headers.mappings:
        titles = [title.strip('" ') for title in header[0].split(header["separator"])]
        # Its A1 is a sin i, which is not our a1.
        if not headers.count_recognised(titles) or ("A1" in titles and headers.count_recognised(["A1"])):
            raise InputError(f"{what}, whose names are its own, so {_CHOOSE_PULSAR_COLUMNS}")


def is_small_body_reply(document: dict[str, Any]) -> bool:
    """Return whether a JSON object answers a look-up in JPL's Small-Body Database, rather than a query."""
    signature, orbit = document.get("signature"), document.get("orbit")
    if isinstance(signature, dict) and "(SBDB) API" in str(signature.get("source")):
        return "data" not in document
    return isinstance(document.get("object"), dict) and isinstance(orbit, dict) and "elements" in orbit
