"""Evaluating a printed formula with Python's own parser, independently of orbitcalc's."""

import ast
import math
import operator

from support import run

OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
FUNCTIONS = vars(math) | {"ln": math.log}


def tree_of(text):
    return ast.parse(text.strip().replace("^", "**"), mode="eval").body


def evaluated(text, values):
    def value(node):
        match node:
            case ast.Constant(number):
                return number
            case ast.Name(name):
                return math.pi if name == "pi" else values[name]
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.BinOp(left, sign, right):
                return OPERATORS[type(sign)](value(left), value(right))
            case ast.Call(ast.Name(name), arguments):
                return FUNCTIONS[name](*map(value, arguments))
            case ast.Compare(left, [sign], [right]):
                return value(left) < value(right) if isinstance(sign, ast.Lt) else value(left) > value(right)
        raise AssertionError(f"{text} is not a plain formula")

    return value(tree_of(text))


def length_of(text):
    return sum(isinstance(node, ast.Name | ast.Constant) for node in ast.walk(tree_of(text)))


def formula(line, name):
    status, out, err = run(f"{line} --symbols --get '{name}'")
    assert status == 0, err
    return out.strip()
