"""Functions that a law defines: its own recursive ones, its loops, and its lambdas."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, cast

from . import terms
from .inference import Types
from .symbols import CONS, Constructor, Finishes, Function, Lambda, Number, Op, Undefined
from .terms import BOOL, Term, Type, Unsupported

SAFE = "safe "  # This begins the name of the function that says whether a loop raises.


@dataclass(frozen=True)
class Definition:
    """A function that a law defines.

    `call` equals `body`, once termination is proved. A call raises nothing where `safe` holds.

    Its symbol is named after its shape, so like functions in different laws are one function.
    """

    name: str  # This name is only shown to people.
    call: Term  # This is the symbol, applied to the parameters.
    body: Term
    safe: Term = terms.TRUE
    # Messages point to this syntax, which it was read from.
    text: Any = field(default=None, compare=False)
    function: Any = field(default=None, compare=False)  # This is the user's own, if it is one.
    # For messages: all its arguments as they were written, if some of them are functions.
    written: tuple[Term, ...] = field(default=(), compare=False)

    @property
    def owner(self) -> str:
        """Return its name, or for a loop that of the function which the loop is in."""
        return self.name.removeprefix(SAFE).partition(".")[0]

    @property
    def symbol(self) -> Term:
        """Return the defined symbol with its parameters.

        For a lambda, that is what `apply` applies.
        """
        return self.call.args[0] if self.call.op == "apply" else self.call


def finishes(call: Term) -> Term:
    """Return the claim that the call returns, without raising."""
    return Term(Finishes(cast(Function, call.op)), call.args, BOOL)


def undefined(call: Term) -> Term:
    """Return what a call is worth outside its function's domain."""
    return Term(Undefined(cast(Function, call.op).digest), call.args, call.type)


def called(op: Op) -> Op:
    """Return the function that a symbol speaks of, whether of its value or of its returning."""
    return op.function if isinstance(op, Finishes) else op


def type_of_use(term: Term) -> Type:
    """Return the types that pick one definition of a symbol.

    For a function those are its arguments' alone, since the claim that it returns shows no others.
    """
    result = term.type if isinstance(term.op, Lambda) else BOOL
    return terms.function_of([each.type for each in term.args], result)


def _hollowed(
    types: Types, parameters: Sequence[Term], bodies: Sequence[Term], own: Sequence[Op]
) -> tuple[list[Term], dict[Term, Term], str]:
    """Put a new parameter for each part that does not vary with the others. And name the rest."""
    holes: dict[Term, Term] = {}
    known = {each: f"p{index}" for index, each in enumerate(parameters)}

    def varies(term: Term) -> bool:
        return any(each in known or each.op in own for each in terms.subterms(term))

    def hollow(term: Term) -> tuple[Term, str]:
        if term.op == "forall":
            raise Unsupported("a quantifier inside a loop, a recursion or a function value")
        if term in known:
            return term, known[term]
        if term.op == "as":
            inner, shape = hollow(term.args[0])
            return term.over([inner]), shape
        literal = type(term.op) in (Number, Constructor) or term.op in ("true", "false")
        # A lambda keeps no list of its own.
        captured = not literal or (term.op == CONS and not own)
        if captured and not varies(term):
            if term not in holes:
                holes[term] = types.variable(term.name if term.is_variable else "c", term.type)
            return holes[term], f"c{list(holes).index(term)}"
        parts = [hollow(arg) for arg in term.args]
        op = f"self{own.index(term.op)}" if term.op in own else term.op
        return term.over(x for x, _ in parts), f"{op}({' '.join(text for _, text in parts)})"

    hollowed = [hollow(body) for body in bodies]
    shape = f"{len(parameters)} {[text for _, text in hollowed]}"
    return [x for x, _ in hollowed], holes, hashlib.sha256(shape.encode()).hexdigest()[:24]


def define(
    types: Types, name: str, call: Term, body: Term, safe: Term = terms.TRUE
) -> tuple[Definition, tuple[Term, ...]]:
    """Return a definition that is named after its shape.

    `call` has a stand-in for its symbol. Also returns what to pass after its own arguments.
    """
    own = call.op, finishes(call).op
    (body, safe), holes, digest = _hollowed(types, call.args, [body, safe], own)
    symbols = dict(zip(own, (Function(digest), Finishes(Function(digest))), strict=True))

    def named(term: Term) -> Term:
        if term.op in symbols:
            return Term(symbols[term.op], (*term.args, *holes.values()), term.type)
        return term

    call, body, safe = (terms.rebuilt(each, named) for each in (call, body, safe))
    return Definition(name, call, body, safe), tuple(holes)


def closure(types: Types, parameters: Sequence[Term], body: Term) -> tuple[Definition, Term]:
    """Return a lambda as a symbol applied to what it captures, and the equation that says what it
    does.
    """
    (skeleton,), holes, digest = _hollowed(types, parameters, [body], ())
    kind = terms.function_of([each.type for each in parameters], body.type)
    function = Term(Lambda(digest), tuple(holes.values()), kind)
    meaning = Definition("λ", Term("apply", (function, *parameters), body.type), skeleton)
    return meaning, function.over(holes)
