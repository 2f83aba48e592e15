"""Say what iterating over an expression gives. An iterator may be read only once."""

import ast
from itertools import chain

from laws._engine.logic.terms import Term

from . import built_in_iterators, built_ins, comprehensions, sequences
from .arguments import Argument, Named, Positional
from .hazards import read_late_in
from .scopes import OneShotIterator, Scope, Source, View, names_in
from .state import State


def is_iterator(run: State, node: ast.expr, scope: Scope) -> bool:
    if isinstance(node, ast.Call):
        return built_ins.iterator(run.callee(node.func, scope)) is not None
    return isinstance(node, ast.GeneratorExp)


def iterated(run: State, node: ast.expr, scope: Scope) -> Source:
    """Return what iterating gives. An iterator is understood only here, where it is used up."""
    with run.at(node):
        if isinstance(node, ast.GeneratorExp):
            return _of_iterators(run, node, scope) or comprehensions.gather(
                run, node, scope, "append"
            )
        if isinstance(node, ast.Call) and (
            known := built_ins.iterator(run.callee(node.func, scope))
        ):
            given: tuple[Positional, Named]
            if known.function is chain and not node.keywords:
                given = [_link(run, each, scope) for each in node.args], {}
            else:
                given = built_ins.written_at(run, node, scope)
            found: Source = known.read(run, *given)
            return found
        return sequences.source_of(run, run.peek(node, scope))


def _link(run: State, node: ast.expr, scope: Scope) -> Argument:
    """Return an argument of `chain`. A starred one stands for all its lists, joined."""
    if not isinstance(node, ast.Starred):
        return Argument(run, node, scope)
    lists = Argument(run, comprehensions.sequence_at(run, node.value, scope))
    return Argument(run, built_in_iterators.flatten(run, lists))


def _of_iterators(run: State, node: ast.GeneratorExp, scope: Scope) -> View | None:
    """Read a generator of iterators, each of which is good only until the next is made."""
    loop, *others = node.generators
    own = names_in(loop.target)
    is_its_own = isinstance(node.elt, ast.Call) and not own.isdisjoint(names_in(node.elt.func))
    if others or loop.ifs or is_its_own or not is_iterator(run, node.elt, scope):
        return None
    source, around = iterated(run, loop.iter, scope), scope.copy()

    def element(x: Term) -> OneShotIterator:
        inner = Scope({}, around, frozenset(own))
        comprehensions.bind_target(
            run, loop.target, source.element(x) if isinstance(source, View) else x, inner
        )
        return iterator_at(run, node.elt, inner)

    return View(source.source if isinstance(source, View) else source, element)


def iterator_at(run: State, node: ast.expr, scope: Scope) -> OneShotIterator:
    """Return an iterator that is read later. Nothing that it reads may change until then."""
    scope.share(names_in(node))
    scope.share(read_late_in(node), capture=True)
    return OneShotIterator(iterated(run, node, scope), run.obligations)
