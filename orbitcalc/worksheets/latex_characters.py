"""Rewriting any character as something that pdflatex can set, since one that it cannot stops the document."""

import re
import unicodedata

from orbitcalc.core.greek import GREEK

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma "
    "tau upsilon phi chi psi omega"
)
_SYMBOL_NAMES = {
    "Γ": "Gamma", "Θ": "Theta", "Λ": "Lambda", "Ξ": "Xi", "Π": "Pi", "Σ": "Sigma", "Ψ": "Psi", "∆": "Delta",
    "≈": "approx", "≤": "le", "≥": "ge", "≠": "ne", "≡": "equiv", "∼": "sim", "∝": "propto", "≪": "ll",
    "≫": "gg", "→": "to", "←": "leftarrow", "↔": "leftrightarrow", "⇒": "Rightarrow", "∞": "infty",
    "√": "surd", "∫": "int", "∑": "sum", "∂": "partial", "∇": "nabla", "⋅": "cdot", "☉": "odot", "⊙": "odot",
    "⊕": "oplus", "⊥": "perp", "∥": "parallel", "∓": "mp", "∈": "in", "ℓ": "ell", "ℏ": "hbar", "✓": "surd",
}  # fmt: skip
_MATHS = {
    **{chr(code): f"\\{name}" for code, name in enumerate(_GREEK_NAMES.split(), ord("α"))},
    "ο": "o",  # LaTeX has no \omicron, nor the capitals that look like Latin ones
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", (rf"\mathrm{{{letter}}}" for letter in "ABEZHIKMNOPTYX"), strict=True)),
    **{letter: f"\\{name}" for name, letter in GREEK.items()},
    **{symbol: f"\\{name}" for symbol, name in _SYMBOL_NAMES.items()},
    "−": "-",
    "⁄": "/",
    "′": "{}'",
    "″": "{}''",
    "∛": r"\sqrt[3]{}",
    **{low: f"{{}}_{{{plain}}}" for low, plain in zip("₀₁₂₃₄₅₆₇₈₉₊₋", "0123456789+-", strict=True)},
}  # fmt: skip
# What LaTeX's own UTF-8 and the T1 fonts have.
_NATIVE = {*map(chr, range(0xA1, 0x17F)), *"–—‘’‚“”„†‡•…‰€™"} - {*"ĦħĸĿŀŉŦŧ"}


def for_pdflatex(latex: str) -> str:
    if latex.isascii():
        return latex
    return re.sub(r"[^\0-\x7f]", lambda match: _typeset(match[0]), unicodedata.normalize("NFC", latex))


def _typeset(character: str) -> str:
    """Return a character as a symbol, as itself, without its accents, or failing those as its code."""
    if character in _MATHS:
        return rf"\ensuremath{{{_MATHS[character]}}}"
    if character in _NATIVE:
        return character
    plainer = "".join(
        each for each in unicodedata.normalize("NFKD", character) if not unicodedata.combining(each)
    )
    if plainer.isalnum() and plainer != character:
        return for_pdflatex(plainer)
    return f"{{[}}U+{ord(character):04X}{{]}}"
