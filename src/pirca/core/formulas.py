"""Formulas as data. The same text is computed and displayed, so the two cannot differ."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from pirca.core.errors import InputError
from pirca.core.messages import Words, _

_LONGEST_FORMULA = 1000


@dataclass(frozen=True)
class Step:
    """One line of a calculation: symbol = formula = formula with its values = result."""

    label: Words
    symbol: str  # "A_min" is A with the subscript min
    formula: str
    symbols: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, float] = field(default_factory=dict)  # empty: the formula alone is shown
    result: float | None = None
    unit: str = ""


@cache
def parse(formula: str) -> ast.expr:
    """The formula's tree. It is only ever walked, never executed."""
    try:
        if len(formula) <= _LONGEST_FORMULA:
            return ast.parse(" ".join(formula.replace("^", "**").split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        pass
    raise InputError(_("“{formula}” is not a formula that Pirca can read.", formula=formula[:80]))


def names_in(formula: str) -> list[str]:
    """The names that a formula uses, in order of appearance, without those of functions."""
    nodes = list(ast.walk(parse(formula)))
    called = {id(node.func) for node in nodes if isinstance(node, ast.Call)}
    names = [node for node in nodes if isinstance(node, ast.Name) and id(node) not in called]
    return list(dict.fromkeys(node.id for node in sorted(names, key=lambda node: node.col_offset)))
