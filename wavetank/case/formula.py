"""Formulas such as `1 - 0.3 * sech(x - 2*t)^2`.

Python's parser gives the syntax tree. Only arithmetic is kept from it, and nothing is executed.
"""

import ast
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial, reduce
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.wording import closest, either, show

MAX_LENGTH = 2_000
MAX_DEPTH = 200
MAX_ARGUMENTS = 20


class FormulaError(InputError):
    """A formula that cannot be read. The message says why, but not where it was written."""


class _Function(NamedTuple):
    apply: Callable[..., Any]
    fewest: int = 1
    most: int = 1


_CONSTANTS = {"pi": math.pi, "e": math.e}
_FUNCTIONS = {
    "sin": _Function(np.sin),
    "cos": _Function(np.cos),
    "tan": _Function(np.tan),
    "asin": _Function(np.arcsin),
    "acos": _Function(np.arccos),
    "atan": _Function(np.arctan),
    "atan2": _Function(np.arctan2, 2, 2),
    "sinh": _Function(np.sinh),
    "cosh": _Function(np.cosh),
    "tanh": _Function(np.tanh),
    "sech": _Function(lambda value: 1 / np.cosh(value)),
    "asinh": _Function(np.arcsinh),
    "acosh": _Function(np.arccosh),
    "atanh": _Function(np.arctanh),
    "exp": _Function(np.exp),
    "log": _Function(np.log),
    "log10": _Function(np.log10),
    "sqrt": _Function(np.sqrt),
    "hypot": _Function(np.hypot, 2, 2),
    "erf": _Function(np.vectorize(math.erf, otypes=[float])),
    "abs": _Function(np.abs),
    "sign": _Function(np.sign),
    "step": _Function(lambda value: np.heaviside(value, 1.0)),
    "min": _Function(lambda *values: reduce(np.minimum, values), 2, MAX_ARGUMENTS),
    "max": _Function(lambda *values: reduce(np.maximum, values), 2, MAX_ARGUMENTS),
    "clip": _Function(np.clip, 3, 3),
}
_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.UAdd: np.positive,
    ast.USub: np.negative,
}
_SPELLINGS = str.maketrans(
    {"^": "**", "²": "**2", "³": "**3", "−": "-", "–": "-", "×": "*", "·": "*", "π": "pi"}
)
_SYNONYMS = {"ln": "log", "heaviside": "step", "pow": "^", "minimum": "min", "maximum": "max"}
_FOREIGN_CHARACTER = re.compile(r"[^\w .,()+*/-]", re.ASCII)
_LEADING_ZEROS = re.compile(r"(?<![\w.])0+(?=\d)")
_MISSING_PRODUCT = re.compile(r"(?:(?<![\w.])\.?\d[\d.]*(?:[eE][-+]?\d+)?+|\)) ?(?:[A-Za-z]\w*|\()")
# Python warns about such as `1if x`, where it should refuse.
_NUMBER_INTO_WORD = re.compile(r"(?<![\w.])[\d.]+(?:[eE][-+]?\d+)?+[A-Za-z_]")


@dataclass(frozen=True)
class _Operation:
    apply: Callable[..., Any]
    operands: tuple["_Term", ...]
    name: str = ""


_Term = float | str | _Operation
"""A number, a variable's name, or an operation on other terms."""


class Formula:
    """A function of the variables in `names`, evaluated on arrays."""

    def __init__(self, text: str | float, names: Sequence[str]) -> None:
        self.text = text
        self.names = tuple(names)
        self._term = _parse(text, self.names) if isinstance(text, str) else float(text)

    def __call__(self, **variables: ArrayLike) -> Reals:
        """A new array of the variables' broadcast shape: NaN or infinite where undefined."""
        return _evaluate(self._term, **variables)

    def __repr__(self) -> str:
        return f"Formula({self.text!r}, {self.names!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.text, self.names)

    def uses(self, name: str) -> bool:
        return name in _variables(self._term)

    def switches(self) -> list[Callable[[ArrayLike], Reals]]:
        """Functions of t that cross zero where the formula has a kink or a jump in time."""
        terms = dict.fromkeys(_switches(self._term))
        return [partial(_at_time, term) for term in terms if _variables(term) == {"t"}]


def _evaluate(term: _Term, /, **variables: ArrayLike) -> Reals:
    arrays = {name: np.asarray(values, dtype=float) for name, values in variables.items()}

    def value(term: _Term) -> Any:
        if isinstance(term, _Operation):
            return term.apply(*map(value, term.operands))
        return arrays[term] if isinstance(term, str) else term

    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    with np.errstate(all="ignore"):
        return np.full(shape, value(term), dtype=float)


def _at_time(term: _Term, t: ArrayLike) -> Reals:
    return _evaluate(term, t=t)


def _variables(term: _Term) -> set[str]:
    if isinstance(term, _Operation):
        return set().union(*map(_variables, term.operands))
    return {term} if isinstance(term, str) else set()


def _switches(term: _Term) -> Iterator[_Term]:
    if not isinstance(term, _Operation):
        return
    if term.name in ("abs", "sign", "step"):
        yield term.operands[0]
    elif term.name in ("min", "max", "clip"):
        yield from (_Operation(np.subtract, pair) for pair in combinations(term.operands, 2))
    for operand in term.operands:
        yield from _switches(operand)


def _parse(text: str, names: tuple[str, ...]) -> _Term:
    if len(text) > MAX_LENGTH:
        raise FormulaError(
            f"the formula has {len(text):,} characters, and the limit is {MAX_LENGTH:,}. "
            "Shorten it, or give a table."
        )
    source = _LEADING_ZEROS.sub("", " ".join(text.translate(_SPELLINGS).split()))
    if foreign := _FOREIGN_CHARACTER.search(source):
        remedy = (
            "For a condition use step, min or max."
            if foreign[0] in "<>?"
            else "Use numbers, names, + - * / ^ and round brackets."
        )
        raise FormulaError(f"{foreign[0]!r} has no meaning in the formula {show(text)}. {remedy}")
    try:
        if _NUMBER_INTO_WORD.search(source):
            raise SyntaxError
        tree = ast.parse(source, mode="eval")
    except (SyntaxError, RecursionError, MemoryError):
        raise FormulaError(f"{show(text)} is not a formula. {_syntax_remedy(source)}") from None
    return _convert(tree.body, names, depth=0)


def _syntax_remedy(source: str) -> str:
    opened, closed = source.count("("), source.count(")")
    if opened != closed:
        return f"It has {opened} opening and {closed} closing brackets."
    if opened >= MAX_DEPTH:
        return f"Nest fewer than {MAX_DEPTH} brackets."
    if product := _MISSING_PRODUCT.search(source):
        return f"At {show(product[0])}, write * for a product, and leave out units."
    return "Check that an operator stands between every two values, and nowhere else."


def _convert(node: ast.expr, names: tuple[str, ...], depth: int) -> _Term:
    def operands(*nodes: ast.expr) -> tuple[_Term, ...]:
        return tuple([_convert(child, names, depth + 1) for child in nodes])

    if depth > MAX_DEPTH:
        raise FormulaError(
            f"the formula chains more than {MAX_DEPTH} operations. Shorten it, or give a table."
        )
    match node:
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            if not math.isfinite(value := float(str(number))):
                raise FormulaError("a number in the formula is too large. Keep it below 1e308.")
            return value
        case ast.Name(id=name):
            return _named(name, names)
        case ast.UnaryOp(op=operator, operand=operand) if type(operator) in _OPERATORS:
            return _Operation(_OPERATORS[type(operator)], operands(operand))
        case ast.BinOp(left=left, op=operator, right=right) if type(operator) in _OPERATORS:
            return _Operation(_OPERATORS[type(operator)], operands(left, right))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            return _Operation(_function(name, len(arguments), names), operands(*arguments), name)
        case ast.Call(func=ast.Constant() | ast.BinOp() | ast.UnaryOp() | ast.Call()):
            raise FormulaError("a bracket follows a value. Write * between them for a product.")
        case ast.Tuple(elts=[_, *_]):
            raise FormulaError("a comma stands outside a function. Write decimals with a point.")
    raise FormulaError(
        "the formula is not plain arithmetic. Use + - * / ^ and bare function names, as sin(x)."
    )


def _named(name: str, names: tuple[str, ...]) -> _Term:
    if name in names:
        return name
    if name in _CONSTANTS:
        return _CONSTANTS[name]
    if name in _FUNCTIONS:
        raise FormulaError(f"{name} is a function. Put its argument in brackets, as {name}(x).")
    known = [*names, *_CONSTANTS]
    match = closest(name, known)
    remedy = f"Did you mean {match}?" if match else f"Use {either([*known, 'a number'])}."
    raise FormulaError(f"{show(name)} is not a name that this formula knows. {remedy}")


def _function(name: str, count: int, names: tuple[str, ...]) -> Callable[..., Any]:
    if name in names or name in _CONSTANTS:
        raise FormulaError(f"{name} is not a function. Write {name}*(...) for a product.")
    if name not in _FUNCTIONS:
        match = _SYNONYMS.get(name.lower()) or closest(name.replace("arc", "a"), _FUNCTIONS)
        remedy = f"Did you mean {match}?" if match else f"Choose from {either(_FUNCTIONS)}."
        raise FormulaError(f"{show(name)} is not a known function. {remedy}")
    apply, fewest, most = _FUNCTIONS[name]
    if not fewest <= count <= most:
        wanted = f"{fewest} to {most}" if fewest < most else fewest
        raise FormulaError(
            f"{name} takes {wanted} argument{'s' * (most > 1)}, not {count}. "
            "Commas separate arguments; write decimals with a point."
        )
    return apply


@lru_cache(maxsize=64)
def parse_formula(text: str | float, variables: str) -> Formula:
    """A formula in these one-letter variables, which is parsed once however often it is wanted."""
    return Formula(text, tuple(variables))
