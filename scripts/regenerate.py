"""Write the files that are generated from the code. A test holds that they are current."""

import json
from pathlib import Path

from orbitcalc.core.kinds import NUMERIC_KINDS
from orbitcalc.core.units import authority, spellings

ROOT = Path(__file__).resolve().parent.parent


def unit_table() -> str:
    shown = [unit for kind in NUMERIC_KINDS for unit in (kind.si, kind.usual, *dict(kind.ladder).values())]
    names = sorted({*spellings.COMMON, *(spellings.readings(unit)[0] for unit in shown)})
    rows = ",\n".join(f"  {json.dumps(name)}: {json.dumps(authority.measure(name))}" for name in names)
    return f'{{"constants": {json.dumps(authority.physical_constants())},\n "units": {{\n{rows}\n}}}}\n'


GENERATED = {"orbitcalc/core/units/table.json": unit_table}

if __name__ == "__main__":
    for path, make in GENERATED.items():
        (ROOT / path).write_text(make(), encoding="utf-8")
