"""Running lines as a worksheet."""

import json

from support import run


def sheet(*lines, flags=()):
    return run(["worksheet", *(word for line in lines for word in ("-c", line)), *flags])


def records(*lines, flags=()):
    outcome = sheet(*lines, flags=["--json", *flags])
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


def last(*lines):
    """The last line's value, with its unit and uncertainty."""
    return records(*lines)[-1]["results"]["value"]


def value(*lines):
    return last(*lines)["value"]
