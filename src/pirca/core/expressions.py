"""Turns a formula into a column expression in which a blank stays unknown.

Logic has three values: `a or b` is true if either is true, false if both are false, and otherwise unknown.
"""

import ast
import operator
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Literal, TypeAlias

import polars as pl

from pirca.core.errors import InputError
from pirca.core.fields import Field
from pirca.core.formulas import parse
from pirca.core.messages import _
from pirca.core.spelling import suggestion
from pirca.core.units import UNITS, Unit

# 1.95 / 0.13 is 15.000000000000002, and must fall on the limit 15.
COMPARED_DECIMALS = 9
UNIT_CONSTANTS = {unit.suffix: unit.in_si for unit in UNITS.values()}

_Type: TypeAlias = Literal["number", "yes_no", "choice"]
_Binary: TypeAlias = Callable[[pl.Expr, pl.Expr], pl.Expr]
_TYPES: dict[str, _Type] = {"number": "number", "integer": "number", "yes_no": "yes_no", "choice": "choice"}
_ARITHMETIC: dict[type, _Binary] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_COMPARISONS: dict[type, _Binary] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
_FUNCTIONS: dict[str, Callable[[pl.Expr], pl.Expr]] = {"sqrt": pl.Expr.sqrt, "abs": pl.Expr.abs}
_EXTREMES: dict[str, _Binary] = {"min": operator.le, "max": operator.ge}


@dataclass(frozen=True)
class Scope:
    """The names that formulas may use, and those of them for which there is a column.

    Its methods return None for what is unknown in every row, which then costs nothing to compute.
    """

    fields: Mapping[str, Field]
    present: Collection[str]
    works_in: Unit | None = None  # for empirical formulas, which hold in one unit only

    def condition(self, formula: str) -> pl.Expr | None:
        return self._typed(parse(formula), "yes_no")

    def value(self, formula: str, target: Field) -> pl.Expr | None:
        node = parse(formula)
        if target.kind == "choice":
            return pl.lit(self._choices(node, target)[0], target.dtype)
        if target.kind == "yes_no":
            return self._typed(node, "yes_no")
        number = self._typed(node, "number")
        return None if number is None else (number * self._scale(target)).fill_nan(None)

    def _scale(self, field: Field) -> float:
        if self.works_in and field.unit and field.unit.dimension == self.works_in.dimension:
            return self.works_in.in_si
        return 1.0

    def _typed(self, node: ast.expr, wanted: _Type) -> pl.Expr | None:
        found, expression = self._term(node)
        if found != wanted:
            expected = _("a number") if wanted == "number" else _("a condition")
            raise InputError(_("“{part}” should be {expected}.", part=ast.unparse(node), expected=expected))
        return expression

    def _term(self, node: ast.expr) -> tuple[_Type, pl.Expr | None]:
        match node:
            case ast.Constant(value=bool(flag)):
                return "yes_no", pl.lit(flag)
            case ast.Constant(value=int(number) | float(number)) if abs(number) < 1e300:
                return "number", pl.lit(float(number), pl.Float64)
            case ast.Name(id=name):
                return self._name(name)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return "yes_no", _apply(operator.invert, self._typed(operand, "yes_no"))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return "number", _apply(operator.neg, self._typed(operand, "number"))
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _ARITHMETIC:
                sides = self._typed(left, "number"), self._typed(right, "number")
                return "number", _apply(_ARITHMETIC[type(op)], *sides)
            case ast.BoolOp(op=op, values=values):
                join = operator.and_ if isinstance(op, ast.And) else operator.or_
                return "yes_no", _logic(join, [self._typed(value, "yes_no") for value in values])
            case ast.Compare(left=left, ops=ops, comparators=rights):
                pairs = zip([left, *rights], ops, rights, strict=False)
                return "yes_no", _logic(operator.and_, [self._compare(*pair) for pair in pairs])
            case ast.Call(func=ast.Name(id=name), args=[only], keywords=[]) if name in _FUNCTIONS:
                return "number", _apply(_FUNCTIONS[name], self._typed(only, "number"))
            case ast.Call(func=ast.Name(id=name), args=[first, second], keywords=[]) if name in _EXTREMES:
                sides = self._typed(first, "number"), self._typed(second, "number")
                return "number", _apply(lambda a, b: _extreme(_EXTREMES[name](a, b), a, b), *sides)
            case ast.Call(func=ast.Name(id="at_least"), args=[ast.Constant(value=int(count)), *tests]):
                return "yes_no", _at_least(count, [self._typed(test, "yes_no") for test in tests])
        raise InputError(_("“{part}” is not allowed in a formula.", part=ast.unparse(node)))

    def _name(self, name: str) -> tuple[_Type, pl.Expr | None]:
        field = self.fields.get(name)
        if field is None and name in UNIT_CONSTANTS:
            return "number", pl.lit(UNIT_CONSTANTS[name], pl.Float64)
        if field is None or field.kind not in _TYPES:
            hint = suggestion(name, self.fields)
            raise InputError(_("“{name}” is not an observation or a quantity.{hint}", name=name, hint=hint))
        kind = _TYPES[field.kind]
        if name not in self.present:
            return kind, None
        return kind, pl.col(name).cast(pl.Float64) / self._scale(field) if kind == "number" else pl.col(name)

    def _compare(self, left: ast.expr, op: ast.cmpop, right: ast.expr) -> pl.Expr | None:
        kind, value = self._term(left)
        if (
            kind == "choice"
            and isinstance(left, ast.Name)
            and isinstance(op, ast.Eq | ast.NotEq | ast.In | ast.NotIn)
        ):
            options = self._choices(right, self.fields[left.id])
            among = _logic(operator.or_, [_apply(lambda v, o=option: v == o, value) for option in options])
            return among if isinstance(op, ast.Eq | ast.In) else _apply(operator.invert, among)
        if type(op) not in _COMPARISONS:
            raise InputError(_("“{part}” is not allowed in a formula.", part=ast.unparse(right)))
        sides = [_apply(comparable, self._typed(side, "number")) for side in (left, right)]
        return _apply(_COMPARISONS[type(op)], *sides)

    @staticmethod
    def _choices(node: ast.expr, field: Field) -> list[str]:
        items = node.elts if isinstance(node, ast.Tuple | ast.List) and node.elts else [node]
        options = [str(item.value) if isinstance(item, ast.Constant) else "" for item in items]
        if not set(options) <= set(field.choices):
            raise InputError(
                _(
                    "{part} is not a value of “{name}”; its values, in quotes, are: {choices}.",
                    part=ast.unparse(node),
                    name=field.name,
                    choices=list(field.choices),
                )
            )
        return options


def comparable(number: pl.Expr) -> pl.Expr:
    """The number without the noise of binary arithmetic, and unknown if it is not a number."""
    return number.round(COMPARED_DECIMALS).fill_nan(None)


def _apply(function: Callable[..., pl.Expr], *arguments: pl.Expr | None) -> pl.Expr | None:
    return None if any(argument is None for argument in arguments) else function(*arguments)


def _extreme(first_wins: pl.Expr, first: pl.Expr, second: pl.Expr) -> pl.Expr:
    return pl.when(first_wins).then(first).when(~first_wins).then(second)


def _logic(join: _Binary, terms: list[pl.Expr | None]) -> pl.Expr | None:
    if all(term is None for term in terms):
        return None
    return reduce(join, [pl.lit(None, pl.Boolean) if term is None else term for term in terms])


def _at_least(count: int, tests: list[pl.Expr | None]) -> pl.Expr | None:
    known = [test for test in tests if test is not None]
    if not known:
        return None
    surely = pl.sum_horizontal(test.fill_null(False) for test in known)
    at_most = pl.sum_horizontal(test.fill_null(True) for test in known) + len(tests) - len(known)
    return pl.when(surely >= count).then(True).when(at_most < count).then(False)
