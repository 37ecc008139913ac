"""How people write units, turned into what astropy reads."""

import re
from itertools import islice, product

from orbitcalc.core.tokens import FIRST_WORDS, tidy
from orbitcalc.core.units.table import UNITS

# astropy's name, then the words for it, in any letter case and singular or plural.
_WORDS = """
m: m meter metre
km: km kilometer kilometre
cm: cm centimeter centimetre
mm: millimeter millimetre
um: micron
fm: fm fermi
mi: mi mile statutemile
nmi: nmi nauticalmile
ft: ft foot feet
yd: yd yard
inch: in inch inches
au: au astronomicalunit
pc: pc parsec
kpc: kpc kiloparsec
Mpc: megaparsec
lyr: ly lyr lightyear
klyr: kly
Mlyr: mly
Glyr: gly
light_day: lightday
light_hour: lighthour
light_minute: lightminute lightmin
lsec: lightsecond lightsec
Rsun: rsun r_sun solarradius solarradii sunradius sunradii
Rearth: rearth r_earth re r_e earthradius earthradii rgeo georad
Rjup: rjup r_jup rj r_j jupiterradius jupiterradii jovrad
s: s sec second
ms: msec millisecond
min: min minute
h: h hr hour
d: d day earthday solarday
sday: siderealday
wk: wk week
month: month mo
yr: y yr year earthyear julianyear
sidereal_year: siderealyear
decade: decade
hyr: century centuries
Myr: my myr megayear
Gyr: gy gyr byr gigayear
kg: kg kilo kilogram
g: gram
t: tonne metricton metrictonne
ton: ton
lb: lb lbm pound
slug: slug
u: amu dalton
Msun: msun m_sun msol solarmass solarmasses sunmass sunmasses suns
Mearth: mearth m_earth earthmass earthmasses earths mgeo geomass
Mjup: mjup m_jup mj m_j jupitermass jupitermasses jovmass
deg: deg degree
rad: rad radian
arcmin: arcmin arcminute
arcsec: arcsec arcsecond
mas: mas milliarcsec milliarcsecond
cycle: rev revolution turn orbit
turn_per_minute: rpm
turn_per_second: rps
Hz: hz hertz
mile_per_hour: mph
km_per_hour: kph kmh kmph
km_per_second: kps kms kmps
m_per_second: mps
ft_per_second: fps
kn: kn kt knot
light_speed: c lightspeed
standard_gravity: g g0 gee
N: newton
J: j joule
eV: ev electronvolt
keV: kev
MeV: mev
GeV: gev
C: coulomb
elementary_charge: e
barn: b barn
hbar: hbar ħ ℏ
"""


def _names_by_word(table: str) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for line in table.strip().splitlines():
        name, words = line.split(": ")
        for word in words.split():
            names.setdefault(word, []).append(name)
    return names


SYNONYMS = _names_by_word(_WORDS)
# Read as written before any other way: here the letter case is the prefix.
_EXACT = ["Mm", "Gm", "nm", "pm", "uas", "meV", "kJ", "MJ", "GJ", "uC", "nC", "sr", "%"]
# The everyday units that are single words.
ATOMS = [*dict.fromkeys(names[0] for names in SYNONYMS.values()), *_EXACT]
# Here the letter case tells the Earth from the electron.
_CASED = {"ME": "Mearth", "M_E": "Mearth", "m_e": "M_e", "m_p": "M_p"}

# Products that books print without a space.
RUN_TOGETHER = {
    "ms": "m s", "kms": "km s", "cms": "cm s", "fts": "ft s", "kmh": "km h", "rads": "rad s",
    "Nm": "N m", "kgm": "kg m", "kgms": "kg m s", "Js": "J s", "Jkg": "J kg", "Nkg": "N kg",
}  # fmt: skip
MULTIPLIERS = {"thousand": 1e3, "million": 1e6, "billion": 1e9, "trillion": 1e12}
# Spellings with two likely meanings: how each is read, and how to type the other.
DOUBTFUL = {
    "ton": "the US ton of 2000 lb. For 1000 kg, type t or tonne",
    "tons": "US tons of 2000 lb. For 1000 kg, type t or tonne",
    "mpc": "a milliparsec. For a megaparsec, type Mpc",
    "mlyr": "a thousandth of a light-year. For a million, type Mlyr",
    "M_e": "the electron's mass. For the Earth's, type Mearth",
    "M_p": "the proton's mass. For a planet's, type its name",
    "Rm": "a ronnametre, 1e27 m. For the Moon's radius or Mars', type moon.radius or mars.radius",
    "mil": "a thousandth of an inch. For a mile, type mi",
    "meV": "a millielectronvolt. For a million electronvolts, type MeV",
}

_LENGTHS = ("m", "km", "cm", "mi", "ft", "au")
_TIMES = ("s", "min", "h", "d", "yr")
# The spellings that `table.py` holds, besides those that the kinds name.
COMMON = [
    *ATOMS,
    *(f"{top}/{time}" for top in (*_LENGTHS, "rad", "deg", "cycle", "1") for time in _TIMES),
    *(
        spelling
        for length, time in (("m", "s"), ("km", "s"), ("ft", "s"), ("au", "d"), ("au", "yr"))
        for power in ("", "2", "3")
        for spelling in (
            f"{length}{power}",
            f"{length}{power}/{time}",
            f"{length}{power}/{time}2",
            f"{length}{power} {time}-1",
            f"{length}{power} {time}-2",
        )
    ),
    "J/kg", "kJ/kg", "MJ/kg", "N/kg", "J s", "J m", "N m2/kg2", "m3/kg/s2", "m3 kg-1 s-2", "yr2/au3",
    "N m2 kg-2", "N m2/kg", "J kg-1", "N kg-1", "rad s-1", "s-1", "g/cm3", "kg m-3",
]  # fmt: skip

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−", "0123456789-+-")
_SIGNS = {
    "☉": "sun", "⊙": "sun", "⊕": "earth", "♃": "jup", "µ": "u", "μ": "u",
    "°": "deg", "º": "deg", "″": "arcsec", "''": "arcsec", '"': "arcsec", "”": "arcsec",
    "′": "arcmin", "'": "arcmin", "’": "arcmin",
    "**": "", "^": "", "*": " ", "·": " ", "⋅": " ", "×": " ",
}  # fmt: skip
_TWO_WORDS = rf"(?i)\b({FIRST_WORDS})[ _-](?=[a-z]{{3}})"
_FACTOR = re.compile(
    r"(?i)(?:[x×*] ?)?(?:10(?:\^|\*\*)[({]?(?P<power>[-+]?\d\d?)[)}]?"
    r"|1e(?P<exponent>[-+]?\d\d?)|1(?P<zeros>0{3,})"
    rf"|(?P<word>{'|'.join(MULTIPLIERS)})s?(?: of)?)(?![\d.])[ *]*"
)
_WORD = re.compile(r"(g0\b|[^\W\d]+|%)")
MOST_READINGS = 16


def plain_digits(text: str) -> str:
    """Replace raised digits and signs by ordinary ones."""
    return text.translate(_SUPERSCRIPTS)


def split_factor(text: str) -> tuple[float, str]:
    """Return the factor of a unit such as "10^6 km" or "million km", and the rest of its text."""
    text = tidy(text)
    if text in UNITS or not (found := _FACTOR.match(text)):
        return 1.0, text
    if found["word"]:
        return MULTIPLIERS[found["word"].lower()], text[found.end() :]
    return float(f"1e{found['power'] or found['exponent'] or len(found['zeros'])}"), text[found.end() :]


def is_everyday(word: str) -> bool:
    """Return whether a word, with or without a power, is a unit that needs no looking up in astropy."""
    return any(meaning in ATOMS for meaning in _meanings(word.rstrip("0123456789")))


def readings(text: str) -> list[str]:
    """Return the astropy spellings that a unit's text might mean, the likeliest first."""
    if text not in UNITS:  # the table's spellings are plain already
        text = _plainly_spelt(text)
        # astropy would take a stray number as a factor: "5 10 km" is a slip, not 50 km.
        if re.search(r"(^|[ (/])[-+.]?\d", re.sub(r"^1/|(?<=\w)\([-+\d./]+\)", "", text)):
            return []
        text = re.sub(r"(?<=\d)(?=[a-zA-Z])", " ", text)  # m3kg-1s-2
    split = _WORD.split(text)  # the words are at the odd places
    pieces = [[piece] for piece in split]
    for index in range(1, len(split), 2):
        meanings = _meanings(split[index])
        if apart := RUN_TOGETHER.get(split[index]):
            # With a power after it, as in ms-1, the product is the likelier.
            has_power = re.match(r"-?\d", split[index + 1])
            meanings = [apart, *meanings] if has_power else [*meanings, apart]
        pieces[index] = meanings
    return ["".join(choice) for choice in islice(product(*pieces), MOST_READINGS)]


def _plainly_spelt(text: str) -> str:
    """Undo dotted abbreviations, signs such as ° and ☉, carets, two-word names and "per"."""
    text = re.sub(r"(?i)\ba\. ?u\b\.?", "au", plain_digits(text))
    text = re.sub(r"(?i)\b(?:[mk]\.p\.h|r\.p\.m|l\.y)\b", lambda dotted: dotted[0].replace(".", ""), text)
    text = re.sub(r"(?<=[a-zA-Z])\.$", "", text)
    text = re.sub(r"(?<=[a-z]) ?(\^|\*\*) ?[({]([-+]?\d+)[)}]", r"\2", text)
    for sign, meaning in _SIGNS.items():
        text = text.replace(sign, meaning)
    text = re.sub(_TWO_WORDS, r"\1", " ".join(text.split()))
    text = re.sub(r"(?i) ?(/|\bper\b) ?", "/", text)
    return "1" + text if text.startswith("/") else text


def _meanings(word: str) -> list[str]:
    """Return the astropy names that one word might mean, the likeliest first."""
    if word in _CASED:
        return [_CASED[word]]
    lower = word.lower()
    synonyms = SYNONYMS.get(lower, [])
    if len(lower) > 2 and lower.endswith("s"):
        synonyms = synonyms + SYNONYMS.get(lower[:-1], [])
    return list(dict.fromkeys([word, *synonyms] if word in ATOMS else [*synonyms, word]))
