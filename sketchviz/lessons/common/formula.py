"""A formula in j, such as `1 if j <= 20 else 1/j`. It is parsed and walked, never executed."""

import ast
import re
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.progress import SettingsError

_LONGEST = 200
_SPELLINGS = str.maketrans({"^": "**", "−": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">="})
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.FloorDiv: np.floor_divide,
    ast.Mod: np.mod,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
    ast.And: np.logical_and,
    ast.Or: np.logical_or,
}
_UNARY = {name: getattr(np, name) for name in ("exp", "log", "sqrt", "abs", "floor", "cos", "sin")}
_BINARY = {"min": np.minimum, "max": np.maximum}
_HELP = (
    f"A formula may use j, d, numbers, + − * / ^, {', '.join(_UNARY | _BINARY)} and a condition, "
    "as in 1 if j <= 20 else 1/j."
)


def is_formula(text: str) -> bool:
    return re.search(r"(?<![A-Za-z])j(?![A-Za-z])", text) is not None


def evaluate(text: str, count: int) -> Array:
    """The values at j = 1 … count, in that order. In the formula, d stands for `count`."""
    if len(text) > _LONGEST:
        raise SettingsError(f"A formula may have {_LONGEST} characters; this has {len(text)}.")
    # Python would read 2j as an imaginary number.
    source = re.sub(r"(?<=[\d.)])\s*(?=j\b)", "*", " ".join(text.translate(_SPELLINGS).split()))
    try:
        tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, MemoryError):
        raise SettingsError(f"This formula cannot be read. {_HELP}") from None
    names = {"j": np.arange(1.0, count + 1), "d": count, "pi": np.pi, "e": np.e}

    def value(node: ast.expr) -> Array:
        return np.asarray(walk(node), dtype=float)

    def walk(node: ast.expr) -> Any:
        match node:
            case ast.Constant(int(number) | float(number)):
                return float(str(number)) if number > 1 else number  # too large becomes infinite
            case ast.Name(name) if name in names:
                return names[name]
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](value(operand))
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](value(left), value(right))
            case ast.BoolOp(op, parts):
                return reduce(_OPERATORS[type(op)], map(value, parts))
            case ast.Compare(first, ops, others) if all(type(op) in _OPERATORS for op in ops):
                sides = [value(side) for side in (first, *others)]
                tests = (_OPERATORS[type(op)](*sides[k : k + 2]) for k, op in enumerate(ops))
                return reduce(np.logical_and, tests)
            case ast.IfExp(test, then, otherwise):
                return np.where(value(test), value(then), value(otherwise))
            case ast.Call(ast.Name(name), [argument], []) if name in _UNARY:
                return _UNARY[name](value(argument))
            case ast.Call(ast.Name(name), [_, _, *_] as arguments, []) if name in _BINARY:
                return reduce(_BINARY[name], map(value, arguments))
        raise SettingsError(f"Part of this formula is not known here. {_HELP}")

    with np.errstate(all="ignore"):
        return np.broadcast_to(value(tree), count).copy()
