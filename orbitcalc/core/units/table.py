"""Everyday units and the constants, as astropy gives them. `scripts/regenerate.py` writes the file."""

import json
import os

PATH = os.path.join(os.path.dirname(__file__), "table.json")

with open(PATH, encoding="utf-8") as _file:
    _table = json.load(_file)

UNITS: dict[str, tuple[float, str]] = _table["units"]
CONSTANTS: dict[str, float] = _table["constants"]
