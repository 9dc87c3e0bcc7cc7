"""A calculation that keeps its working. The formula that is evaluated is the one that the report shows."""

import ast
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from types import CodeType
from typing import Any, TypeAlias

from pirca.core.formulas import names_in, parse

# Each symbol's formula. They are Pirca's own, never a user's, and hold in any consistent units.
Book: TypeAlias = Mapping[str, str]
_FUNCTIONS: dict[str, Any] = {"__builtins__": {}, "min": min, "max": max, "abs": abs, "sqrt": math.sqrt}


@dataclass(frozen=True)
class Worked:
    symbol: str
    formula: str
    values: Mapping[str, float]
    result: float


class Working:
    """Works out a symbol when it is asked for. One that rests on an unknown input is None."""

    def __init__(self, book: Book, /, **given: float | None) -> None:
        self._book, self._given, self._values = book, given, dict(given)

    def extended(self, book: Book | None = None, /, **given: float | None) -> "Working":
        found = Working({**self._book, **book} if book else self._book)
        found._given = self._given | given
        found._values = found._given.copy()
        return found

    def get(self, symbol: str) -> float | None:
        values = self._values
        if symbol not in values:
            values[symbol] = self._worked_out(self._book[symbol]) if symbol in self._book else None
        return values[symbol]

    def _worked_out(self, formula: str) -> float | None:
        (code, names), values = _compiled(formula), self._values
        for name in names:
            if (values[name] if name in values else self.get(name)) is None:
                return None
        try:
            return float(eval(code, _FUNCTIONS, values))
        except ZeroDivisionError:
            return math.inf

    def __getitem__(self, symbol: str) -> float:
        if (value := self.get(symbol)) is None:
            raise KeyError(symbol)
        return value

    def __contains__(self, symbol: str) -> bool:
        return self.get(symbol) is not None

    def steps(self, *symbols: str) -> list[Worked]:
        """Each formula behind these symbols, after those that it needs."""
        return [
            Worked(
                name,
                self._book[name],
                {each: self[each] for each in _compiled(self._book[name])[1]},
                self[name],
            )
            for name in self._needs(symbols)
            if self._is_formula(name) and self.get(name) is not None
        ]

    def inputs(self, *symbols: str) -> dict[str, float | None]:
        return {name: self.get(name) for name in self._needs(symbols) if not self._is_formula(name)}

    def _is_formula(self, symbol: str) -> bool:
        return symbol in self._book and symbol not in self._given

    def _needs(self, symbols: tuple[str, ...]) -> list[str]:
        def walk(symbol: str) -> Iterator[str]:
            for name in _compiled(self._book[symbol])[1] if self._is_formula(symbol) else ():
                yield from walk(name)
            yield symbol

        return list(dict.fromkeys(name for symbol in symbols for name in walk(symbol)))


@cache
def _compiled(formula: str) -> tuple[CodeType, list[str]]:
    return compile(ast.Expression(parse(formula)), "<formula>", "eval"), names_in(formula)
