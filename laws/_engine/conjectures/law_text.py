"""Write a conjecture as the Python of a law. Each user of this says what its own words are."""

import ast
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence

from laws._engine.logic import terms
from laws._engine.logic.symbols import CONS, NIL, Op
from laws._engine.logic.terms import Term, Type
from laws._engine.reader.iteration import written_out

_WIDTH = 88
_FORMS: dict[Op, str] = {
    **{op: f"{{0}} {op} {{1}}" for op in ("+", "-", "*", "<", "<=")},
    **{"=": "{0} == {1}", "append": "{0} + {1}", "div": "{0} // {1}", "mod": "{0} % {1}"},
    **{"true": "True", "false": "False", "not": "not {0}", "=>": "not {0} or {1}"},
    **{"ite": "{1} if {0} else {2}", "succ": "{0} + 1", "length": "len({0})"},
    **{"max": "max({0}, {1})", "min": "min({0}, {1})"},
}
_ENCLOSED = re.compile(r"(?:[(\[:]|, )\{(\d+)\}(?=[)\]:,])")


def call(name: str, term: Term, skipped: int = 0) -> str:
    """Return the form of a call with a term's arguments, but for the first few."""
    return f"{name}({', '.join(f'{{{n}}}' for n in range(skipped, len(term.args)))})"


def _tightness(code: str) -> int:
    match ast.parse(code, mode="eval").body:
        case ast.BoolOp() | ast.IfExp() | ast.UnaryOp(ast.Not()):
            return 0
        case ast.Compare():
            return 1
        case ast.BinOp() | ast.UnaryOp():
            return 2
    return 3


def _wrapped(start: str, parts: Sequence[str], end: str, indent: str = "") -> list[str]:
    line = f"{indent}{start}{', '.join(parts)}{end}"
    if len(line) <= _WIDTH:
        return [line]
    return [indent + start, *(f"{indent}    {each}," for each in parts), indent + end]


class LawWriter(ABC):
    @abstractmethod
    def parameter(self, variable: Term) -> tuple[str, str]:
        """Return a variable's name and its annotation."""

    @abstractmethod
    def container(self, kind: Type) -> type | None:
        """Return `list`, `tuple` or `str`."""

    @abstractmethod
    def word(self, term: Term) -> str | None:
        """Return the form of an operation, with `{0}` and so on, unless it is Python's own."""

    def _form(self, term: Term) -> str:
        if term.op in ("and", "or"):
            return f" {term.op} ".join(f"{{{n}}}" for n in range(len(term.args)))
        return self.word(term) or _FORMS[term.op]

    def _display(self, term: Term) -> str:
        container, items = self.container(term.type), written_out(term)
        if items is None:
            inside = f"{self.code(term.args[0])}, *{self._operand(term.args[1], 2)}"
        else:
            single = container is tuple and len(items) == 1
            inside = ", ".join(map(self.code, items)) + "," * single
        return '""' if container is str else f"({inside})" if container is tuple else f"[{inside}]"

    def _operand(self, term: Term, around: int) -> str:
        code = self.code(term)
        return f"({code})" if _tightness(code) <= min(around, 2) else code

    def code(self, term: Term) -> str:
        """Raises `KeyError` where there is no word for something."""
        if term.is_variable or term.value is not None:
            return self.parameter(term)[0] if term.is_variable else str(term.value)
        if term.op in (NIL, CONS):
            return self._display(term)
        if term.op == "-" and term.args[0] == terms.ZERO:
            return f"-{self._operand(term.args[1], 2)}"
        form = self._form(term)
        if not term.args:
            return form
        around, enclosed = _tightness(form.format(*"x" * len(term.args))), _ENCLOSED.findall(form)
        indices = enumerate(term.args)
        return form.format(
            *(self._operand(x, -1 if str(n) in enclosed else around) for n, x in indices)
        )

    def _parameters(self, *parts: Term) -> dict[str, str]:
        modelled = any(self.code(each).startswith("m.") for each in terms.parts_in(*parts))
        found = dict(map(self.parameter, terms.variables_in(*parts)))
        return ({"m": "Model"} if modelled else {}) | found

    def law(self, name: str, premise: Term, *sides: Term) -> str:
        """Return a law that claims two sides equal, or else one true."""
        lines, codes = ["@law"], [*map(self.code, sides)]
        if premise != terms.TRUE:
            when = f"when=lambda {', '.join(self._parameters(premise))}: {self.code(premise)}"
            lines = _wrapped("@law(", [when], ")")
        given = [f"{x}: {kind}" for x, kind in self._parameters(*sides, premise).items()]
        lines += _wrapped(f"def {name}(", given, "):")
        body = (
            _wrapped("return equal(", codes, ")", "    ")
            if sides[1:]
            else [f"    return {codes[0]}"]
        )
        return "\n".join(lines + body)
