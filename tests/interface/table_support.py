from math import pi, sqrt

import pytest
from support import MU


def periods(outcome):
    return [float(row["period [s]"]) for row in outcome.rows]


def period(kilometres):
    return pytest.approx(2 * pi * sqrt((kilometres * 1e3) ** 3 / MU), rel=1e-14)
