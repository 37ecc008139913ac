"""How people write units, turned into what astropy reads."""

import re
from itertools import islice, product

# astropy's name, then the words for it, in any letter case and singular or plural.
_WORDS = """
m: m meter metre
km: km kilometer kilometre
cm: cm centimeter centimetre
mm: millimeter millimetre
um: micron
fm: fm fermi
mi: mi mile
nmi: nmi nauticalmile
ft: ft foot feet
yd: yd yard
inch: in inch inches
au: au astronomicalunit
pc: pc parsec
kpc: kpc kiloparsec
lyr: ly lyr lightyear
light_day: lightday
light_hour: lighthour
light_minute: lightminute lightmin
lsec: lightsecond lightsec
Rsun: rsun r_sun solarradius solarradii sunradius sunradii
Rearth: rearth r_earth re earthradius earthradii
Rjup: rjup r_jup rj jupiterradius jupiterradii
s: s sec second
min: min minute
h: h hr hour
d: d day
sday: siderealday
wk: wk week
yr: y yr year
hyr: century centuries
kg: kg kilo kilogram
g: gram
t: tonne
lb: lb lbm pound
slug: slug
u: amu dalton
Msun: msun m_sun msol solarmass solarmasses sunmass sunmasses
Mearth: mearth m_earth earthmass earthmasses
Mjup: mjup m_jup mj jupitermass jupitermasses
deg: deg degree
rad: rad radian
arcmin: arcmin arcminute
arcsec: arcsec arcsecond
mas: mas milliarcsec milliarcsecond
cycle: rev revolution turn orbit
turn_per_minute: rpm
Hz: hz hertz
mile_per_hour: mph
km_per_hour: kph kmh kmph
km_per_second: kps kms kmps
m_per_second: mps
ft_per_second: fps
kn: kn kt knot
light_speed: c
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
SYNONYMS: dict[str, list[str]] = {}
for _line in _WORDS.strip().splitlines():
    _name, _words = _line.split(": ")
    for _word in _words.split():
        SYNONYMS.setdefault(_word, []).append(_name)

# Read as written before any other way: here the letter case is the prefix.
_EXACT = ["Mm", "Gm", "nm", "pm", "Mpc", "ms", "Myr", "Gyr", "uas", "meV", "kJ", "MJ", "uC", "nC", "sr", "%"]
ATOMS = [*dict.fromkeys(names[0] for names in SYNONYMS.values()), *_EXACT]

_LENGTHS = ("m", "km", "cm", "mi", "ft", "au")
_TIMES = ("s", "min", "h", "d", "yr")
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
    *("J/kg", "kJ/kg", "MJ/kg", "N/kg", "J s", "J m", "N m2/kg2", "m3/kg/s2", "m3 kg-1 s-2", "yr2/au3"),
]

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−", "0123456789-+-")
_SIGNS = {
    "☉": "sun", "⊙": "sun", "⊕": "earth", "♃": "jup", "µ": "u", "μ": "u",
    "°": "deg", "º": "deg", "″": "arcsec", "''": "arcsec", '"': "arcsec", "”": "arcsec",
    "′": "arcmin", "'": "arcmin", "’": "arcmin",
    "**": "", "^": "", "*": " ", "·": " ", "⋅": " ", "×": " ",
}  # fmt: skip
_TWO_WORDS = (
    r"(?i)\b(solar|sun|earth|jupiter|light|nautical|astronomical|arc|sidereal|electron)[ _-](?=[a-z]{3})"
)
_WORD = re.compile(r"(g0\b|[^\W\d]+|%)")
MOST_READINGS = 16


def plain_digits(text: str) -> str:
    return text.translate(_SUPERSCRIPTS)


def readings(text: str) -> list[str]:
    """What a unit's text might mean, likeliest first. The expected dimension picks among them."""
    text = plain_digits(text)
    for sign, meaning in _SIGNS.items():
        text = text.replace(sign, meaning)
    text = re.sub(_TWO_WORDS, r"\1", " ".join(text.split()))
    text = re.sub(r"(?i) ?(/|\bper\b) ?", "/", text)
    text = "1" + text if text.startswith("/") else text
    # astropy would take a stray number as a factor: "5 10 km" is a slip, not 50 km.
    if re.search(r"(^|[ (/])[-+.]?\d", re.sub(r"^1/|(?<=\w)\([-+\d./]+\)", "", text)):
        return []
    pieces = [_meanings(piece) if odd % 2 else [piece] for odd, piece in enumerate(_WORD.split(text))]
    return ["".join(choice) for choice in islice(product(*pieces), MOST_READINGS)]


def _meanings(word: str) -> list[str]:
    lower = word.lower()
    synonyms = SYNONYMS.get(lower, [])
    if len(lower) > 2 and lower.endswith("s"):
        synonyms = synonyms + SYNONYMS.get(lower[:-1], [])
    return list(dict.fromkeys([word, *synonyms] if word in ATOMS else [*synonyms, word]))
