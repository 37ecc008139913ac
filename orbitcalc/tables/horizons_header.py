"""Reading what the header of a Horizons table says of the two bodies, as givens."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from orbitcalc.core.bodies import FILE_CENTRE, Body, built_in_bodies, find_body, with_article
from orbitcalc.core.errors import ConflictError, InputError, quoted
from orbitcalc.core.units import CONSTANTS
from orbitcalc.reading.series import Series, read_series
from orbitcalc.reading.text import Style

# Givens that overrule what the header says: of the total mass, of the force, and of the target's mass.
_SETS_THE_TOTAL = {"mu", "total_mass", "charge1", "force_constant"}
_SETS_THE_FORCE = {*_SETS_THE_TOTAL, "body", "mass1", "surface_gravity"}
_SETS_THE_SECOND_MASS = {"mass2", "mass_ratio", "reduced_mass"}
# The CSV columns that follow the others when the target's mass comes from the header. Their order is
# released, so this is a fixed record, and not every quantity that needs a second mass.
SECOND_MASS_RESULTS = frozenset(
    _SETS_THE_SECOND_MASS
    | {"force_constant", "barycentric_position1", "barycentric_position2", "a1", "a2", "speed1", "speed2"}
    | {"energy", "kinetic_energy", "potential_energy", "force", "angular_momentum"}
)
# Other asteroids share their names with moons, as 52 Europa and 85 Io do.
_ASTEROIDS = {"1 ceres": "ceres", "4 vesta": "vesta", "ceres": "ceres", "vesta": "vesta"}
_MOON_NUMBER = re.compile(r"\([3-9]\d\d\)")
_OWN_GM = re.compile(r"\bGM[ ,(]+km\^3/s\^2\)?\s*=\s*(\d*\.?\d+(?:E[-+]?\d+)?)(?![\d.]|\s*[x*])", re.I)


class Place(NamedTuple):
    """A table's target or centre, which is a body or a barycentre."""

    name: str
    body: Body | None  # of a barycentre, its largest body
    barycentre: bool

    @property
    def members(self) -> list[Body]:
        """The built-in bodies that it stands for."""
        if self.body is None:
            return []
        satellites = [each for each in built_in_bodies().values() if each.primary == self.body.name]
        return [self.body, *satellites] if self.barycentre else [self.body]


def _place(field: str) -> Place:
    """Return the place that a field such as "Mars Barycenter (4)" names."""
    name = re.sub(r"\(.*", "", field).strip()
    word = name.lower()
    if "barycent" not in word:
        return Place(name, built_in_bodies().get(_ASTEROIDS.get(word, word)), False)
    place = Place(name, built_in_bodies().get(re.split("[ -]", word.replace("solar system", "sun"))[0]), True)
    return place._replace(barycentre=len(place.members) != 1)  # a planet with no moon is its own


class Header:
    """The lines above a Horizons table, as fields by their lower-case names."""

    def __init__(self, lines: Sequence[str], warnings: list[str]) -> None:
        self._lines, self._warnings = lines, warnings
        self.fields: Mapping[str, str] = {
            " ".join(key.lower().split()): re.sub(r"\{.*", "", value).strip()
            for key, _, value in (line.partition(":") for line in lines)
        }
        self.centre = _place(self.fields.get("center body name", ""))
        self._target = _place(self.fields.get("target body name", ""))
        # Horizons' own mu, which counts the target's mass. Older files call it the system's.
        stated = re.match(r"\S+ \S+", self.fields.get("keplerian gm") or self.fields.get("system gm", ""))
        self.stated_gm = stated[0].lower() if stated else None

    def givens(self, flags: Sequence[Series], columns: Collection[str]) -> list[Series]:
        """Return the flags, and whichever of the central body, its GM and the target's mass they lack."""
        asked = {*columns, *(series.name for series in flags)}
        self._warn_of_the_origin()
        found: dict[str, str] = {}
        for series in flags:
            if series.name == "body" and self._confirms_the_centre(series):
                found["body"] = series.runs[0].first.word
        flags = [series for series in flags if series.name not in found]
        if not asked & _SETS_THE_FORCE:
            if self.centre.body:
                found["body"] = self.centre.body.name
            if mu := self.stated_gm or self._gm_about_barycentre():
                found["mu"] = mu
            if not found:
                raise InputError(
                    f"--input: the centre, {quoted(self.centre.name)}, is not a built-in body. Add --mu."
                )
        # About a barycentre, mu is not the sum of the two masses.
        mu_is_effective = self.centre.barycentre and "mu" in found
        mass_is_settled = mu_is_effective or asked & (_SETS_THE_TOTAL | _SETS_THE_SECOND_MASS)
        if not mass_is_settled and (mass := self._target_mass()):
            found["mass2"] = mass
        labels = {"body": FILE_CENTRE, "mu": "the file's GM", "mass2": "the file's target"}
        return [*flags, *(read_series(name, [text], labels[name], Style()) for name, text in found.items())]

    def _confirms_the_centre(self, flag: Series) -> bool:
        """Return whether --body names the file's centre. If not, raise an error or warn."""
        named, centre = find_body(flag.runs[0].first.word, flag.label), self.centre
        if named == centre.body:
            return True
        if centre.body and not centre.barycentre:
            raise ConflictError(
                f"{flag.label} is {named.name}, but the file is centred on {with_article(centre.body.name)}. "
                f"Leave it out, or export the table again about {with_article(named.name)}."
            )
        self._warnings.append(
            f"the file is centred on {quoted(centre.name)}, and {flag.label} does not move its origin. "
            f"To do that, export the table again about {with_article(named.name)}."
        )
        return False

    def _target_mass(self) -> str | None:
        """Return the mass of a planet, a moon or a planet's system, as text. Horizons takes others as
        massless.
        """
        target = self._target
        if target.body is None:
            is_moon = _MOON_NUMBER.search(self.fields.get("target body name", ""))
            own = _OWN_GM.search("\n".join(self._lines)) if is_moon else None
            return f"{float(own[1]) * 1e9 / CONSTANTS['G']!r} kg" if own and float(own[1]) else None
        if target.body.name.lower() in _ASTEROIDS or self.centre.body in target.members:
            return None
        if target.barycentre:
            return f"{sum(body.mass for body in target.members)!r} kg"
        return target.body.name

    def _gm_about_barycentre(self) -> str | None:
        """Return the GM that pulls a member of a planet's system towards the barycentre, as text.

        The other members count as one body.
        """
        centre, target = self.centre, self._target
        if not (centre.barycentre and centre.body and centre.body.primary and target.body):
            return None
        if target.barycentre or target.body not in centre.members:
            return None
        total = sum(body.mu for body in centre.members)
        return f"{(total - target.body.mu) ** 3 / total**2!r} m3/s2"

    def _warn_of_the_origin(self) -> None:
        """Warn if the states are not from one body's centre to another's."""
        centre, name = self.centre, quoted(self.centre.name)
        if centre.barycentre and not self.stated_gm:
            body = with_article(centre.body.name) if centre.body else "the central body"
            if self._gm_about_barycentre():
                effect = "so this is the orbit about that point, which is smaller than the relative orbit"
            else:
                effect = (
                    f"but are taken as from the centre of {body}, so the elements can be far off: "
                    "an ellipse can even become a hyperbola"
                )
            self._warnings.append(
                f"the states are from a barycentre, {name}, {effect}. Export them again about {body}."
            )
        if self._target.barycentre and centre.body in self._target.members and not centre.barycentre:
            self._warnings.append(
                f"the target is a barycentre that includes the centre, {name}, so it does not orbit it "
                "and the elements mean nothing. Export the table again with a body as the target."
            )
        if self.fields.get("center-site name", "BODY CENTER").upper() not in ("BODY CENTER", "GEOCENTRIC"):
            self._warnings.append("the states are from a site, not the body's centre: the elements are off.")
