"""Terms as people read them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from laws._engine.language import extensions
from laws._engine.language.papers import Notation, notation_for

from . import symbols, terms
from .datatypes import fields_of, is_member_of_union
from .definitions import Definition
from .precedence import AND, APPLY, ATOM, BINDER, CONS, INFIX, OR, PRODUCT, RELATION, SUM
from .symbols import Constructor, Field, Finishes, Lambda, MadeBy, Op, Symbol, Undefined
from .terms import Term

# Forms that only serve to show a term. The last part of a lambda is its body.
COMPREHENSION, LAMBDA = "for", "lambda"

_SIGNS: dict[Op, tuple[str, int]] = {
    **{"=>": ("⇒", BINDER), "or": ("∨", OR), "and": ("∧", AND)},
    **{"=": ("=", RELATION), "<": ("<", RELATION), "<=": ("≤", RELATION)},
    **{"append": ("++", SUM), "+": ("+", SUM), "-": ("−", SUM), "stream_cons": (":", CONS)},
    **{"*": ("·", PRODUCT), "div": ("div", PRODUCT), "mod": ("mod", PRODUCT)},
}
# Python's own operations, by their names in a formula and their numbers of arguments.
PYTHONS = {
    ("nth", 2): "{0}[{1}]",
    ("take", 2): "{1}[:{0}]",
    ("drop", 2): "{1}[{0}:]",
    ("last", 1): "{0}[-1]",
    ("front", 1): "{0}[:-1]",
    ("reversed", 1): "{0}[::-1]",
    ("in", 2): "{1} in {0}",
    ("count", 2): "{0}.count({1})",
    ("position", 2): "{1}.index({0})",
    ("power", 2): "{0} ** {1}",
    ("common_bits", 2): "{0} & {1}",
    ("greatest", 1): "max({0})",
    ("least", 1): "min({0})",
    ("sum", 1): "sum({0})",
    ("sorted", 1): "sorted({0})",
}


def names_of(definitions: Iterable[Definition]) -> dict[Op, str]:
    """Return a name for each defined symbol. Two functions of one name are told apart by primes."""
    names: dict[Op, str] = {}
    for each in definitions:
        name = each.name
        while each.symbol.op not in names and name in names.values():
            name += "′"
        names.setdefault(each.symbol.op, name)
    return names


def _bound_by(term: Term) -> Sequence[Term]:
    match term.op, term.args:
        case "forall", [variables, _]:
            return variables.args
        case "lambda", [*given, _]:
            return given
        case "for", [_, _, element, _, _]:
            return [element]
    return []


class _TermPrinter:
    def __init__(self, names: Mapping[Op, str], functions: Mapping[Op, object]) -> None:
        """`functions` has the Python behind those symbols that stand for someone's function."""
        self._names, self._variables, self._functions = names, dict[Op, str](), functions

    def _notation(self, op: Op) -> Notation | None:
        members = (x.value for name, x in extensions.MEMBERS.items() if op in (name, x.on_streams))
        return notation_for(self._functions.get(op) or next(members, None))

    def at(self, term: Term, level: int) -> str:
        for each in _bound_by(term):  # An outer binder gets the plainer name.
            self._variable(each)
        text, binds = self._text(term)
        for each in _bound_by(term):  # Its name is free again, for a binder beside this one.
            self._variables.pop(each.op, None)
        return text if binds >= level else f"({text})"

    def _variable(self, term: Term) -> str:
        if term.op not in self._variables:
            numbered = (f"{term.name}{n or ''}" for n in count())
            self._variables[term.op] = next(
                x for x in numbered if x not in self._variables.values()
            )
        return self._variables[term.op]

    def _list(self, term: Term) -> tuple[str, int]:
        items = []
        while term.op == symbols.CONS:
            items.append(term.args[0])
            term = term.args[1]
        if term.op == symbols.NIL:
            return f"[{', '.join(self.at(each, BINDER) for each in items)}]", ATOM
        return " : ".join(self.at(each, APPLY) for each in (*items, term)), CONS

    def _text(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        if term.is_variable:
            return self._variable(term), ATOM
        if term.value is not None:
            return str(term.value), SUM if term.value < 0 else ATOM
        if op in (symbols.NIL, symbols.CONS):
            return self._list(term)
        if op == symbols.TUPLE:
            return f"({', '.join(self.at(each, BINDER) for each in args)})", ATOM
        if is_member_of_union(op):
            return self._text(args[0])
        if op == "succ" and args:
            steps = 0
            while term.op == "succ" and term.args:
                term, steps = term.args[0], steps + 1
            return self._text(terms.arithmetic("+", term, terms.number(steps)))
        own = self._notation(op)
        if op in _SIGNS or (own and own.is_infix and len(args) <= 2):
            sign, level = (own.text, INFIX) if own else _SIGNS[op]
            if len(args) < 2:  # A function without arguments is shown by its name alone.
                return " ".join([f"({sign})", *(self.at(x, ATOM) for x in args)]), ATOM
            inner = APPLY if level in (INFIX, CONS) else level + 1
            flat = args[0].op == op and op in ("+", "*")
            return f" {sign} ".join(
                self.at(x, level if flat and not n else inner) for n, x in enumerate(args)
            ), level
        return self._keyword_form(term)

    def _keyword_form(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        match op, args:
            case "not", [Term("=", (left, right))]:
                return f"{self.at(left, INFIX)} ≠ {self.at(right, INFIX)}", RELATION
            case (MadeBy("cons"), [xs]) | ("not", [Term(MadeBy("cons"), (xs,))]):
                return f"{self.at(xs, INFIX)} {'=' if op == 'not' else '≠'} []", RELATION
            case "ite", _:
                return "if {} then {} else {}".format(*(self.at(x, BINDER) for x in args)), BINDER
            case "forall", _:
                return (
                    f"∀ {' '.join(map(self._variable, args[0].args))}. {self.at(args[1], BINDER)}",
                    BINDER,
                )
            case "lambda", [*given, body]:
                return f"λ{' '.join(map(self._variable, given))}. {self.at(body, BINDER)}", BINDER
            case "for", [name, *parts]:
                text = "{} for {} in {}".format(*(self.at(x, OR) for x in parts))
                text += "" if parts[-1] == terms.TRUE else f" if {self.at(parts[-1], OR)}"
                return f"{name.name}({text})" if name.name else f"[{text}]", ATOM
            case "apply", [function, *rest]:
                return " ".join(self.at(each, ATOM) for each in (function, *rest)), APPLY
            case MadeBy(name), [whole]:
                return (
                    f"{self.at(whole, INFIX)} is {name.removeprefix('as ').strip('<>')}",
                    RELATION,
                )
            case Field() as field, [whole]:
                return f"{self.at(whole, ATOM)}{_selector(field, whole)}", ATOM
        name = self._names.get(op, str(op)).rstrip("′")
        if op not in self._functions and (python := PYTHONS.get((name, len(args)))):
            shown = (
                self.at(x, ATOM if f"{{{n}}}" in re.findall(r"(?<![\[:(])\{\d\}", python) else SUM)
                for n, x in enumerate(args)
            )
            return python.format(
                *shown
            ), RELATION if " in " in python else INFIX if " " in python else ATOM
        words = [self._name(op), *(self.at(each, ATOM) for each in args)]
        return " ".join(words), APPLY if args else ATOM

    def _name(self, op: Op) -> str:
        if own := self._notation(op):
            return f"({own.text})" if own.is_infix else own.text
        match op:
            case Finishes(function):
                return f"returns {self._names.get(function, 'f')}"
            case Constructor(name):
                return name.rpartition(".")[2].strip("<>'")
            case Undefined():
                return "undefined"
            case Symbol():
                return self._names.get(op, "λ" if isinstance(op, Lambda) else "f")
        return {"not": "¬", "true": "True", "false": "False"}.get(op, op.rpartition(".")[2])


def _selector(field: Field, whole: Term) -> str:
    if field.constructor in ("cons", "tuple"):
        return "[1:]" if field is symbols.REST else f"[{field.index}]"
    return f".{list(fields_of(whole.type))[field.index]}"


def written(term: Term, names: Mapping[Op, str], functions: Mapping[Op, object] = {}) -> str:
    """
    >>> xs = terms.variable("xs", terms.list_of(terms.INT))
    >>> written(terms.equals(terms.append(terms.cons(terms.ONE, xs), terms.nil(terms.INT)), xs), {})
    '(1 : xs) ++ [] = xs'
    """
    return _TermPrinter(names, functions).at(term, BINDER)


def written_together(
    claims: Iterable[Term], names: Mapping[Op, str], functions: Mapping[Op, object]
) -> list[str]:
    """Write several terms, with one name for each variable throughout."""
    printer = _TermPrinter(names, functions)
    return [printer.at(each, BINDER) for each in claims]
