"""Reading the working's arithmetic back from its text, units and all, with none of the program's code."""

import ast
import operator
import re

import astropy.units as u
import numpy as np

NUMBER = r"-?\d+\.?\d*(?:e-?\d+)?"
ATOM = r"(?:kg|m|s|rad|J|N|C|sr|W)[²³]?(?![\w(])"
UNIT = rf"(?:°| {ATOM}(?:[ /]{ATOM}|/\({ATOM} {ATOM}\))*)"
LITERAL = re.compile(
    rf"\(({NUMBER}), ({NUMBER}), ({NUMBER})\)({UNIT}?)|(?<![\w.,])(\d+\.?\d*(?:e-?\d+)?)({UNIT}?)"
)
SIGNS = {
    "√": "sqrt",
    "∛": "cbrt",
    "×": "*",
    "·": "@",
    "²": "**2",
    "³": "**3",
    "⁴": "**4",
    "⁵": "**5",
    "^": "**",
    "∞": "infinity",
    "V''": "ddV",
    "V'": "dV",
    " = ": " == ",
    "≤": "<=",
}
NODES, WEIGHTS = np.polynomial.legendre.leggauss(60)


def times(a, b):
    return np.cross(a, b) if np.size(a) == np.size(b) == 3 else a * b


OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: times,
    ast.MatMult: np.dot,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
PLAIN = "sqrt cbrt sin cos tan sinh cosh tanh exp arcsin arccos arctan"
FUNCTIONS = {
    **{name: getattr(np, name) for name in PLAIN.split()},
    **{f"ar{name}": getattr(np, f"arc{name}") for name in ("sinh", "cosh", "tanh")},
    "ln": np.log,
    "size": lambda x: np.sqrt(np.sum(x**2)),
}


class Printed:
    """A formula in numbers. Any symbol left in it is the unknown."""

    def __init__(self, text, functions=None):
        self.literals, self.functions = [], FUNCTIONS | (functions or {})
        text, *letters = text.split("; ")
        for letter, meaning in (each.split(" = ") for each in letters):
            text = re.sub(rf"\b{letter}\b", f"({meaning})", text)
        text = LITERAL.sub(self._named, re.sub(r"(\d)π(²?)", r"\1 × π\2", text))
        text = re.sub(r"∫\[(.*?) to (.*?)\] (.*?) dρ", r"integral(\3, \1, \2)", text)
        text = re.sub(r"\|([^|]*)\|", r"size(\1)", re.sub(r",(?=\w)", "", text))
        text = re.sub(r"(\w+?)([²³⁴])\(", lambda call: f"{call[1]}_{'²³⁴'.index(call[2]) + 2}(", text)
        for sign, plain in SIGNS.items():
            text = text.replace(sign, plain)
        self.tree = ast.parse(text, mode="eval").body
        self.is_equation = isinstance(self.tree, ast.Compare)

    def _named(self, match):
        value = np.array(match.groups()[:3], float) if match[1] else float(match[5])
        unit = (match[4] or match[6] or "").replace("°", "deg").replace("²", "2").replace("³", "3")
        self.literals.append((value * u.Unit(unit)).decompose())
        return f"q{len(self.literals) - 1}"

    def value(self, unknown=None, literals=None):
        """Of a comparison, the left side less the right."""
        names = {f"q{index}": each for index, each in enumerate(literals or self.literals)}
        return self._value(
            self.tree, {"π": np.pi * u.one, "infinity": np.inf * u.one, "unknown": unknown, **names}
        )

    def _value(self, node, names):
        def of(part):
            return self._value(part, names)

        match node:
            case ast.Name():
                return names.get(node.id, names["unknown"])
            case ast.Constant():
                return node.value
            case ast.UnaryOp():
                return -of(node.operand)
            case ast.Tuple():
                parts = list(map(of, node.elts))
                unit = next((part.unit for part in parts if part != 0), u.one)
                return u.Quantity([part if part != 0 else 0 * unit for part in parts])
            case ast.Compare():
                left, right = of(node.left), of(node.comparators[0])
                return left if np.all(right == 0) else left - right
            case ast.BinOp():
                return OPERATORS[type(node.op)](of(node.left), of(node.right))
            case ast.Call(func=ast.Name(id="integral")):
                return self._integral(*node.args, names)
        name, _, power = node.func.id.partition("_")  # sin_2 stands for sin²
        return self.functions[name](*map(of, node.args)) ** int(power or 1)

    def _integral(self, body, low, high, names):
        """Through a sine, which takes away the poles at the turning points."""
        low, angle = self._value(low, names), np.pi / 4 * (NODES + 1)
        if getattr(high, "id", "") == "infinity":
            place, pace = low / np.cos(angle) ** 2, 2 * low * np.sin(angle) / np.cos(angle) ** 3
        else:
            span = self._value(high, names) - low
            place, pace = low + span * np.sin(angle) ** 2, span * np.sin(2 * angle)
        return np.pi / 4 * np.sum(WEIGHTS * pace * self._value(body, {**names, "ρ": place}))

    def nudged(self, by):
        """The literals, with each number in turn rounded as badly as it could have been."""
        for index, literal in enumerate(self.literals):
            if literal.unit != u.one or not literal.isscalar or literal.value not in (1, 2, 3, 4, 5, 9):
                for part in np.eye(literal.size):
                    moved = literal * (1 - by * part.reshape(literal.shape))
                    yield [*self.literals[:index], moved, *self.literals[index + 1 :]]
