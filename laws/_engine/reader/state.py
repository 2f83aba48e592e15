"""What is known while a law runs on symbols: the path taken, and what must hold along it."""

import ast
import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import Enum
from typing import Any, NamedTuple

from laws._engine.language import extensions
from laws._engine.language.shapes import Shape
from laws._engine.language.values import LoopingStream, Stream
from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import CLAIM, SEQUENCES, STR
from laws._engine.logic.definitions import Definition
from laws._engine.logic.inference import Types, retagged
from laws._engine.logic.plain_classes import hidden_by, is_record_class
from laws._engine.logic.symbols import NOTHING, TUPLE, Constructor, MadeBy, Op
from laws._engine.logic.terms import BOOL, INT, NONE, Term, Type, Unsupported

from .loops import LoopDescription
from .scopes import (
    CalculationLines,
    Closure,
    Domain,
    Group,
    Lookup,
    Method,
    OneShotIterator,
    Scope,
    Source,
    located,
)

_FUEL = 60_000
_LARGEST_TERM = 2_000
_LONGEST_CONSTANT = 150
_LONGEST_FIXED = 8
_WIDEST_NUMBER = 4_000  # This is counted in bits.
_NO_DATA: dict[type, str] = {
    OneShotIterator: "an iterator that is kept in a value",
    Group: "an item of groupby that is not unpacked at once",
    CalculationLines: "a calculation that is not the law's whole result",
    Domain: "a Carrier or lists(...) outside all(...) and any(...)",
}


class Leaf(NamedTuple):
    """How a run of statements ends: by `next`, `continue`, `break` or `return`."""

    how: str
    scope: Scope
    value: Any = None


class Fork(NamedTuple):
    test: Term
    yes: "Tree"
    no: "Tree"


# A tree is None where the code raises.
Tree = Leaf | Fork | None


def leaves(tree: Tree) -> list[Leaf]:
    if isinstance(tree, Fork):
        return leaves(tree.yes) + leaves(tree.no)
    return [tree] if tree else []


def collapsed(tree: Tree, ends: Iterator[Term | None]) -> Term | None:
    """Join a term for each leaf into one. Where a leaf has none, any value will do."""
    if not isinstance(tree, Fork):
        return next(ends) if tree else None
    yes, no = collapsed(tree.yes, ends), collapsed(tree.no, ends)
    return terms.choice(tree.test, yes, no) if yes and no else yes or no


class Typed(NamedTuple):
    """A finished term, with the type that its value has in Python."""

    term: Term
    type: Type


class Probe(NamedTuple):
    """A call to compare with Python: on `path`, if `safe`, the function gives `result`."""

    function: Any
    arguments: dict[str, Any]
    path: Term
    safe: Term
    # The result is a term. In a finished formula it is a `Typed`, as the arguments are.
    result: Any
    sides: Sequence[Typed] = ()  # A result that is an equation has these sides.


class Risk(NamedTuple):
    """Something that must hold for a piece of code not to raise."""

    claim: Term
    function: str
    node: ast.AST


# A function, and those of its arguments that are not data.
Key = tuple[Closure, tuple[tuple[str, int], ...]]


@dataclasses.dataclass
class OpenRecursion:
    """A recursive function whose body is being read, with the types found for it so far."""

    op: Op
    parameters: dict[str, Type]
    result: Type | None = None
    settled: bool = True
    # This says whether its own calls are taken to give [], to learn a type.
    gives_nothing: bool = False


class Raises(Exception):
    """The expression has no value on this path."""


class Grammar(ABC):
    """The ways back into the reader.

    Python's grammar is recursive: an operator may call a method, whose body has statements, which
    have operators. A file that meets such a part asks its run to read it, and so needs no import
    of the files above it. formulas.py says which function answers each of these.
    """

    @abstractmethod
    def evaluate(self, node: ast.expr, scope: Scope) -> Any:
        """Return the value of an expression."""

    @abstractmethod
    def peek(self, node: ast.expr, scope: Scope) -> Any:
        """Return that value, for a use that keeps no reference to it."""

    @abstractmethod
    def callee(self, node: ast.expr, scope: Scope) -> Any:
        """Return that value, for an expression that is called at once."""

    @abstractmethod
    def truth(self, node: ast.expr, scope: Scope, *, branching: bool = True) -> Term:
        """Return the condition under which an expression is true."""

    @abstractmethod
    def is_iterator(self, node: ast.expr, scope: Scope) -> bool:
        """Whether an expression makes an iterator."""

    @abstractmethod
    def iterated(self, node: ast.expr, scope: Scope) -> Source:
        """Return what iterating over an expression gives."""

    @abstractmethod
    def call(self, function: Any, arguments: Sequence[Any], named: Mapping[str, Any]) -> Any:
        """Return the result of a call."""

    @abstractmethod
    def execute(self, statements: Sequence[ast.stmt], scope: Scope) -> Tree:
        """Return each way in which some statements end."""

    @abstractmethod
    def truth_of_an_object(self, term: Term) -> Term:
        """Return the truth of a dataclass, which may take a call of its own method."""

    @abstractmethod
    def is_within(self, shape: Shape, x: Term) -> Term:
        """Return the condition under which a value meets the bounds of a type."""


class State(Types, Grammar):
    def __init__(self, modelled: Mapping[int, str]) -> None:
        """Start a run. `modelled` names, by id, the functions and streams that have clauses."""
        super().__init__()
        self.modelled = modelled
        # These are the modelled functions and streams that the code mentions.
        self.mentioned: set[str] = set()
        self.reached: set[str] = set()  # These are the members of interfaces that the code takes.
        self.path: tuple[Term, ...] = ()
        # This is the path to the function whose body is being read.
        self.around: tuple[Term, ...] = ()
        self.risks: list[Risk] = []
        # This says what each has been seen to do, for messages.
        self.lambdas: dict[Closure, Term] = {}
        self._node: ast.AST | None = None
        self.obligations: list[Term] = []  # This says what must hold for nothing to raise.
        self.definitions: list[Definition] = []  # Each definition comes after those that it calls.
        # This is set in the body of a definition, where no quantifier can go.
        self.defining = False
        # This says what the law asserts, while its own body runs.
        self.claims: list[Term] | None = None
        self.function_name = ""
        self.running: dict[Key, OpenRecursion | None] = {}
        self.defined: dict[object, tuple[Term, tuple[Term, ...]]] = {}
        self.alive: list[object] = []  # Keys refer to these objects by id, so they must stay alive.
        self.probes: list[Probe] = []
        # These classes were met, and are to be compared with Python.
        self.classes: dict[type, None] = {}
        self.objects: dict[int, Any] = {}  # These are real instances of those classes, by id.
        self.loops: list[LoopDescription] = []
        # Some quantified variables are read without their bounds, which are kept here.
        self.bounds: dict[Op, int] = {}
        self._fuel = _FUEL

    @contextmanager
    def at(self, node: ast.AST) -> Iterator[None]:
        self._fuel -= 1
        before, self._node = self._node, node
        try:
            if self._fuel < 0:
                raise Unsupported("so long a computation")
            yield
        except Unsupported as refusal:
            raise located(refusal, node) from None
        finally:
            self._node = before

    @contextmanager
    def assuming(self, test: Term) -> Iterator[None]:
        before, self.path = self.path, (*self.path, *terms.conjuncts(test))
        try:
            yield
        finally:
            self.path = before

    @contextmanager
    def on_empty_path(self, *, defining: bool = False) -> Iterator[list[Term]]:
        """Start on an empty path, and collect the obligations in a list of their own."""
        before = self.path, self.obligations, self.defining
        self.path, self.obligations, self.defining = (), [], self.defining or defining
        try:
            yield self.obligations
        finally:
            self.path, self.obligations, self.defining = before

    def decided(self, test: Term) -> Term:
        """Replace a test by true or false, if the path says so in as many words."""
        if all(each in self.path for each in terms.conjuncts(test)) or self._is_all_that_is_left(
            test
        ):
            return terms.TRUE
        return terms.FALSE if terms.negation(test) in self.path else test

    def _is_all_that_is_left(self, test: Term) -> bool:
        """Whether the path rules out all else, as it does at the end of a full `if` chain."""
        match test:
            case Term(MadeBy(name), (whole,)) if self.kind(whole).name == "union":
                others = [
                    t for t, kind, _ in self.alternatives(whole) if datatypes.tag(kind) != name
                ]
            case Term("=", (whole, value)) if value in datatypes.few_values(self.kind(value)):
                values = datatypes.few_values(self.kind(value))
                others = [terms.equals(whole, each) for each in values if each != value]
            case Term("=" | "<" | "<=" as op, (a, b)) if self.kind(a) == self.kind(b) == INT:
                order = {"<": Term("<", (a, b), BOOL), ">": Term("<", (b, a), BOOL)}
                order["="] = terms.equals(a, b)
                denied = {sign for sign, x in order.items() if terms.negation(x) in self.path}
                for signs, x in (("=", terms.equals(b, a)), (">=", Term("<=", (b, a), BOOL))):
                    denied |= set(signs) if terms.negation(x) in self.path else set()
                return denied.union(str(op)) == set("<=>")
            case _:
                return False
        return bool(others) and all(terms.negation(each) in self.path for each in others)

    def demand(self, condition: Term) -> None:
        if all(each in self.around for each in terms.conjuncts(condition)):
            return
        claim = terms.implies(terms.conjunction(self.path), self.decided(condition))
        if claim != terms.TRUE and claim not in self.obligations:
            self.obligations.append(claim)
            self.risks += [Risk(claim, self.function_name, self._node)] if self._node else []

    @staticmethod
    def small_enough(value: Any) -> Any:
        if type(value) is Term and terms.is_larger(value, _LARGEST_TERM):
            raise Unsupported("so large a value")
        return value

    # From Python values to terms

    def term(self, value: Any) -> Term:
        """Turn a value into a term.

        Its type must match exactly: a subclass could mean anything by ==.
        """
        kind = type(value)
        if kind is Term:
            return value  # type: ignore[no-any-return]
        if kind is bool:
            return terms.TRUE if value else terms.FALSE
        if value is None:
            return Term(NOTHING, (), NONE)
        if kind is int and value.bit_length() <= _WIDEST_NUMBER:
            return terms.number(value)
        if kind is int or (kind in (tuple, list, str) and len(value) > _LONGEST_CONSTANT):
            raise Unsupported("so large a constant")
        if kind is str:
            return self.sequence([terms.number(ord(each)) for each in value], STR)
        if kind in (tuple, list):
            return self.display(value, kind.__name__)
        return self._of_an_object(value)

    def _of_an_object(self, value: Any) -> Term:
        if isinstance(value, Enum):
            member = datatypes.enum_member(value)
            self.classes[type(value)] = None
            return member
        if isinstance(value, Stream) and id(value) in self.modelled:
            self.mentioned.add(self.modelled[id(value)])
            return Term(
                self.modelled[id(value)],
                (),
                terms.stream_of(
                    datatypes.class_type(extensions.member(self.modelled[id(value)]).element)
                ),
            )
        if type(value) is LoopingStream and value.loop and not value.prefix:
            loop = self.listed(value.loop)
            return Term("looping", (loop,), terms.stream_of(self.kind(loop).args[0]))
        kind = type(value)
        for classes, what in _NO_DATA.items():
            if isinstance(value, classes):
                raise Unsupported(what)
        if kind in (dict, Lookup):
            raise Unsupported("a dict that is more than a table to look into")
        if callable(value) or isinstance(value, Closure | Method):
            raise Unsupported("a function that is kept in a value")
        if is_record_class(kind):
            names = datatypes.fields_of(datatypes.class_type(value.__class__))
            if hidden := hidden_by(value):
                raise Unsupported(f"a {kind.__name__} that has its own {hidden}")
            made = self.record(kind, {name: getattr(value, name) for name in names})
            self.objects[id(value)] = value
            return made
        raise Unsupported(f"a value of type {kind.__name__}")

    def is_data(self, value: Any) -> bool:
        try:
            self.term(value)
        except Unsupported:
            return False
        return True

    def record(self, cls: type, values: Mapping[str, Any]) -> Term:
        generic = datatypes.class_type(cls)
        kind = Type(generic.name, tuple(self.unknown() for _ in generic.args))
        fields = datatypes.fields_of(kind).items()
        self.classes[cls] = None
        parts = (self.fitted(self.term(values[name]), wanted) for name, wanted in fields)
        return Term(Constructor(str(kind.name)), tuple(parts), kind)

    def display(self, values: Sequence[Any], container: str) -> Term:
        """Build a list or a tuple.

        A short tuple is taken for a pair or the like, until used as a list.
        """
        items = [*map(self.term, values)]
        if container == "tuple" and 1 < len(items) <= _LONGEST_FIXED:
            return Term(TUPLE, tuple(items), Type("fixed", tuple(each.type for each in items)))
        element = self.alike(items)[0].type if items else self.unknown()
        return self.sequence(items, Type(container, (element,)))

    # From terms to what an operation needs

    def fitted(self, term: Term, wanted: Type) -> Term:
        """Return the term at the wanted type. If that is narrower, the value must be of it."""
        if self.kind(term).name == "union" and not self.resolve(wanted).is_unknown:
            allowed = {datatypes.tag(each) for each in datatypes.members(self.resolve(wanted))}
            cases = [x for x in self.alternatives(term) if datatypes.tag(x[1]) in allowed]
            if cases and len(cases) < len(self.kind(term).args):
                return self.by_cases([(test, self.coerce(x, wanted)) for test, _, x in cases])
        return self.coerce(term, wanted)

    def narrowed(self, term: Term) -> Term:
        """Take a value out of its union, if the path leaves it only one member."""
        left = [x for test, _, x in self.alternatives(term) if self.decided(test) != terms.FALSE]
        return left[0] if len(left) == 1 else term

    def by_cases(self, cases: Sequence[tuple[Term, Term]]) -> Term:
        """Return the value of the first case whose test holds. One must."""
        self.demand(terms.disjunction(self.decided(test) for test, _ in cases))
        if not cases:
            raise Raises
        *values, result = self.alike([value for _, value in cases])
        for (test, _), value in reversed(list(zip(cases, values, strict=False))):
            result = terms.choice(self.decided(test), value, result)
        return result

    def plain(self, value: Any) -> Term:
        """Take a value out of its union.

        It must not be None, or a dataclass beside something else.
        """
        term = self.term(value)
        if self.kind(term).name not in ("union", "None"):
            return term
        cases = self.alternatives(term)
        return self.by_cases([(test, x) for test, m, x in cases if datatypes.tag(m) == "as value"])

    def integer(self, value: Any) -> Term:
        term = self.plain(value)
        if self.kind(term) == BOOL:
            return terms.choice(term, terms.ONE, terms.ZERO)
        return self.expect(term, INT)

    def listed(self, value: Any) -> Term:
        """Return a value as a tuple, a list or a str, whichever it is."""
        term = self.plain(value)
        kind = self.kind(term)
        if kind.name == "fixed":
            return self.coerce(term, self.join(kind, terms.list_of(self.unknown())))
        if kind.name not in SEQUENCES:
            raise Unsupported(f"a value of type {datatypes.readable(kind)} used as a list")
        return retagged(term, kind)

    def truthy(self, value: Any) -> Term:
        cases = []
        for test, kind, term in self.alternatives(self.term(value)):
            cls = datatypes.CLASSES.get(kind.name, object)
            if kind in (BOOL, CLAIM):
                truth = retagged(term, BOOL)
            elif kind == INT:
                truth = terms.negation(terms.equals(term, terms.ZERO))
            elif kind.name in SEQUENCES:
                truth = terms.made_by("cons", term)
            elif datatypes.is_a_dataclass(cls):
                with self.assuming(test):
                    truth = self.truth_of_an_object(term)
            elif kind.name in ("None", "fixed") or (
                kind.name in datatypes.CLASSES and _is_always_true(cls)
            ):
                truth = terms.FALSE if kind == NONE else terms.TRUE
            else:
                raise Unsupported(f"the truth of a value of type {datatypes.readable(kind)}")
            cases.append(terms.conjunction([test, truth]))
        return self.decided(terms.disjunction(cases))


def _is_always_true(cls: type) -> bool:
    return issubclass(cls, Enum) and all(cls)
