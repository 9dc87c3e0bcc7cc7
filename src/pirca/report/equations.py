"""Sets a step of a calculation as MathML, or as Word's own equations."""

import ast
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape

from pirca.core.formulas import Step, parse

_SIGNS: dict[type, str] = {ast.Add: "+", ast.Sub: "−", ast.Mult: "·"}
_ONE_LINE = 42  # characters of symbols and values beyond which they go on separate lines


@dataclass(frozen=True)
class Notation:
    symbol: Callable[[str], str]
    number: Callable[[str], str]
    sign: Callable[[str], str]
    word: Callable[[str], str]
    subscript: Callable[[str, str], str]
    power: Callable[[str, str], str]
    fraction: Callable[[str, str], str]
    root: Callable[[str], str]
    brackets: Callable[[str], str]


def _mathml(tag: str) -> Callable[..., str]:
    return lambda *parts: f"<{tag}>" + "".join(f"<mrow>{part}</mrow>" for part in parts) + f"</{tag}>"


def _omml(tag: str, *slots: str, properties: str = "") -> Callable[..., str]:
    def element(*parts: str) -> str:
        inner = "".join(f"<m:{slot}>{part}</m:{slot}>" for slot, part in zip(slots, parts, strict=True))
        return f"<m:{tag}>{properties}{inner}</m:{tag}>"

    return element


def _run(properties: str = "") -> Callable[[str], str]:
    font = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
    return lambda text: f'<m:r>{properties}{font}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'


MATHML = Notation(
    symbol=lambda text: f"<mi>{escape(text)}</mi>",
    number=lambda text: f"<mn>{text}</mn>",
    sign=lambda text: f"<mo>{text}</mo>",
    word=lambda text: f"<mtext>{escape(text)}</mtext>",
    subscript=_mathml("msub"),
    power=_mathml("msup"),
    fraction=_mathml("mfrac"),
    root=_mathml("msqrt"),
    brackets=lambda inner: f"<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>",
)
OMML = Notation(
    symbol=_run(),
    number=_run(),
    sign=_run(),
    word=_run("<m:rPr><m:nor/></m:rPr>"),
    subscript=_omml("sSub", "e", "sub"),
    power=_omml("sSup", "e", "sup"),
    fraction=_omml("f", "num", "den"),
    root=_omml("rad", "e", properties='<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'),
    brackets=_omml("d", "e"),
)


def lines(step: Step, notation: Notation) -> list[str]:
    """Symbols, values and result, on one line or two. Each line begins with the step's symbol."""
    tree, equals = parse(step.formula), notation.sign("=")
    start = _symbol(step.symbol, notation) + equals
    in_symbols = _Setter(notation, step, with_values=False).set(tree)
    if step.result is None:
        return [start + in_symbols]
    result = notation.number(figures(step.result)) + (
        notation.word("\u00a0" + step.unit) if step.unit else ""
    )
    if isinstance(tree, ast.Name):
        return [start + in_symbols + equals + result]
    in_values = _Setter(notation, step, with_values=True).set(tree) + equals + result
    terms = sum(isinstance(node, ast.Name | ast.Constant) for node in ast.walk(tree))
    return (
        [start + in_symbols + equals + in_values]
        if 8 * terms < _ONE_LINE
        else [start + in_symbols, start + in_values]
    )


def figures(value: float, significant: int = 4) -> str:
    """Four significant figures, never in exponent form, and all the digits of a whole part."""
    if not math.isfinite(value):
        return "∞"
    if abs(value) < 1e-9:
        return "0"
    # Scores such as 142.25 are exact, and rounding them would make a sum look wrong.
    decimals = (
        2
        if round(value, 2) == round(value, 9)
        else max(significant - 1 - math.floor(math.log10(abs(value))), 0)
    )
    text = f"{value:.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).replace("-", "−")


def _symbol(text: str, notation: Notation) -> str:
    base, _, index = text.partition("_")
    return notation.subscript(notation.symbol(base), notation.word(index)) if index else notation.symbol(base)


@dataclass(frozen=True)
class _Setter:
    notation: Notation
    step: Step
    with_values: bool

    def set(self, node: ast.expr) -> str:
        n = self.notation
        match node:
            case ast.Name(id=name) if self.with_values:
                value = self.step.values[name]
                return n.brackets(n.number(figures(value))) if value < 0 else n.number(figures(value))
            case ast.Name(id=name):
                known = name in self.step.symbols
                return _symbol(self.step.symbols[name], n) if known else n.word(name.replace("_", "/"))
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                return n.fraction(self.set(left), self.set(right))
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return n.power(
                    self._grouped(left, (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow)), self.set(right)
                )
            case ast.BinOp(left=left, op=op, right=right):
                sums = (ast.Add, ast.Sub)
                first = self._grouped(left, sums if isinstance(op, ast.Mult) else ())
                return (
                    first
                    + n.sign(_SIGNS[type(op)])
                    + self._grouped(right, () if isinstance(op, ast.Add) else sums)
                )
            case ast.UnaryOp(operand=operand):
                return n.brackets(n.sign("−") + self._grouped(operand, (ast.Add, ast.Sub)))
            case ast.Call(func=ast.Name(id="sqrt"), args=[only]):
                return n.root(self.set(only))
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return n.word(name) + n.brackets(n.sign(",").join(map(self.set, arguments)))
        return n.number(ast.unparse(node))

    def _grouped(self, node: ast.expr, weaker: Sequence[type]) -> str:
        needs_brackets = isinstance(node, ast.BinOp) and type(node.op) in weaker
        return self.notation.brackets(self.set(node)) if needs_brackets else self.set(node)
