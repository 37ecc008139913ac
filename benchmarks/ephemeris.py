"""Compare `voyage` on real dates with JPL's DE421 and lamberthub's Lambert solver.

python benchmarks/ephemeris.py PATH/de421.bsp
"""

import os
import sys
from datetime import UTC, datetime

import numpy as np
from lamberthub import izzo2015
from skyfield.api import load, load_file
from skyfield.framelib import ecliptic_J2000_frame

import orbitcalc

VOYAGES = [
    ("earth", "mars", "2020-07-30", "2021-02-18"),
    ("earth", "mars", "2011-11-26", "2012-08-06"),
    ("earth", "venus", "2005-11-09", "2006-04-11"),
    ("earth", "jupiter", "2006-01-19", "2007-02-28"),
    ("earth", "jupiter", "1977-08-20", "1979-07-09"),
    ("venus", "mercury", "1974-02-05", "1974-03-29"),
    ("jupiter", "saturn", "1979-07-09", "1981-08-25"),
    ("saturn", "uranus", "1981-08-25", "1986-01-24"),
    ("uranus", "neptune", "1986-01-24", "1989-08-25"),
]


def main(path: str) -> None:
    kernel, clock = load_file(path), load.timescale(builtin=True)

    def state(planet: str, date: str) -> tuple[np.ndarray, np.ndarray]:
        body = kernel[planet if planet == "earth" else f"{planet} barycenter"] - kernel["sun"]
        moment = clock.from_datetime(datetime.fromisoformat(date).replace(tzinfo=UTC))
        position, velocity = body.at(moment).frame_xyz_and_velocity(ecliptic_J2000_frame)
        return position.m, velocity.m_per_s

    for origin, destination, depart, arrive in VOYAGES:
        ours = orbitcalc.voyage(origin=origin, destination=destination, depart=depart, arrive=arrive)
        (start, left), (end, met) = state(origin, depart), state(destination, arrive)
        first, last = izzo2015(ours.mu.value, start, end, ours.flight_time.value, atol=1e-12, rtol=1e-12)
        theirs = np.linalg.norm([first - left, last - met], axis=1)
        gaps = np.array([ours.from_excess_speed.value, ours.to_excess_speed.value]) - theirs
        errors = "  ".join(
            f"{gap:+6.2f} m/s ({abs(gap) / speed:.1e})" for gap, speed in zip(gaps, theirs, strict=True)
        )
        print(f"{origin:8} {destination:8} {depart}  {errors}")


if __name__ == "__main__":
    os.environ["ORBITCALC_CONFIG"] = os.devnull  # so that the developer's own file is not read
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
