"""Terms as people read them."""

from collections.abc import Iterable, Mapping
from itertools import count

from . import terms
from .datatypes import fields_of
from .definitions import FINISHES, FUNCTION, Definition
from .terms import Term

# How tightly each form binds.
_BINDER, _OR, _AND, _RELATION, _INFIX, _CONS, _SUM, _PRODUCT, _APPLY, _ATOM = range(10)

# The paper's names for the model's functions.
PAPER_NAMES = {
    **{"fmap": "map", "fmap_stream": "map", "fold_n": "foldN"},
    **{
        "dragon_m": "dragonM",
        "general_m": "dragonM",
        "dragon_i": "dragonI",
        "general_i": "dragonI",
    },
}
PAPER_SIGNS = {
    "interleave": "▷",
    "interleave_streams": "▷",
    "mirror_step": "⊕M",
    "interleave_step": "⊕I",
}
_SIGNS = {
    **{"=>": ("⇒", _BINDER), "or": ("∨", _OR), "and": ("∧", _AND)},
    **{"=": ("=", _RELATION), "<": ("<", _RELATION), "<=": ("≤", _RELATION)},
    **{"append": ("++", _SUM), "+": ("+", _SUM), "-": ("−", _SUM), "stream_cons": (":", _CONS)},
    **{"*": ("·", _PRODUCT), "div": ("div", _PRODUCT), "mod": ("mod", _PRODUCT)},
    **{op: (sign, _INFIX) for op, sign in PAPER_SIGNS.items()},
}


def names_of(definitions: Iterable[Definition]) -> dict[str, str]:
    """Two functions of one name are told apart by primes."""
    names: dict[str, str] = {}
    for each in definitions:
        name = each.name
        while each.symbol.op not in names and name in names.values():
            name += "′"
        names.setdefault(each.symbol.op, name)
    return names


class _Writer:
    def __init__(self, names: Mapping[str, str]) -> None:
        self._names, self._variables = names, dict[str, str]()

    def at(self, term: Term, level: int) -> str:
        text, binds = self._text(term)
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
        while term.op == "!cons":
            items.append(term.args[0])
            term = term.args[1]
        if term.op == "!nil":
            return f"[{', '.join(self.at(each, _BINDER) for each in items)}]", _ATOM
        return " : ".join(self.at(each, _APPLY) for each in (*items, term)), _CONS

    def _text(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        if op[0] in "$#":
            return (
                (self._variable(term), _ATOM)
                if op[0] == "$"
                else (op[1:], _SUM if "-" in op else _ATOM)
            )
        if op in ("!nil", "!cons"):
            return self._list(term)
        if op == "!tuple":
            return f"({', '.join(self.at(each, _BINDER) for each in args)})", _ATOM
        if op.startswith(("!as ", ".as ")) or op == "succ":
            return self._text(
                terms.arithmetic("+", args[0], terms.ONE) if op == "succ" else args[0]
            )
        if op in _SIGNS:
            sign, level = _SIGNS[op]
            inner = _APPLY if level in (_INFIX, _CONS) else level + 1
            flat = args[0].op == op and op in ("+", "*")
            return f" {sign} ".join(
                self.at(x, level if flat and not n else inner) for n, x in enumerate(args)
            ), level
        match op, args:
            case "not", [Term("=", (left, right))]:
                return f"{self.at(left, _INFIX)} ≠ {self.at(right, _INFIX)}", _RELATION
            case ("?cons", [xs]) | ("not", [Term("?cons", (xs,))]):
                return f"{self.at(xs, _INFIX)} {'=' if op == 'not' else '≠'} []", _RELATION
            case "ite", _:
                return "if {} then {} else {}".format(*(self.at(x, _BINDER) for x in args)), _BINDER
            case "forall", _:
                return (
                    f"∀ {' '.join(map(self._variable, args[0].args))}. {self.at(args[1], _BINDER)}",
                    _BINDER,
                )
            case "apply", [function, *rest]:
                return " ".join(self.at(each, _ATOM) for each in (function, *rest)), _APPLY
            case _, [whole] if op[0] == "?":
                return (
                    f"{self.at(whole, _INFIX)} is {op[1:].removeprefix('as ').strip('<>')}",
                    _RELATION,
                )
            case _, [whole] if op[0] == ".":
                return f"{self.at(whole, _ATOM)}{_selector(term)}", _ATOM
        words = [self._name(op), *(self.at(each, _ATOM) for each in args)]
        return " ".join(words), _APPLY if args else _ATOM

    def _name(self, op: str) -> str:
        if op.startswith(FINISHES):
            return f"returns {self._names.get(op.replace(FINISHES, FUNCTION), 'f')}"
        plain = {"not": "¬", "true": "True", "false": "False"}.get(
            op, op.rpartition(".")[2].strip("!<>'")
        )
        return self._names.get(op) or PAPER_NAMES.get(op, plain.partition("#")[0])


def _selector(term: Term) -> str:
    constructor, place = terms.selected(term)
    if constructor in ("cons", "tuple"):
        return "[1:]" if (constructor, place) == ("cons", 1) else f"[{place}]"
    return f".{list(fields_of(term.args[0].type))[place]}"


def written(term: Term, names: Mapping[str, str]) -> str:
    """
    >>> xs = Term("$xs", (), terms.list_of(terms.INT))
    >>> written(terms.equals(terms.append(terms.cons(terms.ONE, xs), terms.nil(terms.INT)), xs), {})
    '(1 : xs) ++ [] = xs'
    """
    return _Writer(names).at(term, _BINDER)
