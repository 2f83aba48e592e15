"""Follow each way that the code may go, and join what comes of them."""

from collections.abc import Callable
from typing import Any

from laws._engine.logic import terms
from laws._engine.logic.terms import Term, Type

from .scopes import Scope
from .state import Fork, Raises, State, Tree


def either(run: State, test: Term, yes: Callable[[], Any], no: Callable[[], Any]) -> Any:
    if test.op in ("true", "false"):
        return yes() if test == terms.TRUE else no()
    found = []
    for guard, branch in ((test, yes), (terms.negation(test), no)):
        with run.assuming(guard):
            try:
                found.append(run.term(branch()))
            except Raises:
                run.demand(terms.FALSE)
    if not found:
        raise Raises
    return terms.choice(test, *run.alike(found)) if len(found) == 2 else found[0]


def connected(term: Term) -> Term:
    """Write a choice between truths with `and` or `or`, where that can be done."""
    if term.op != "ite":
        return term
    test, yes, no = term.args
    if no.op in ("true", "false"):
        connect, guard = (
            (terms.disjunction, terms.negation(test))
            if no.op == "true"
            else (terms.conjunction, test)
        )
        return connect([guard, yes])
    if yes.op in ("true", "false"):
        return connected(Term("ite", (terms.negation(test), no, yes), term.type))
    return term


def dispatch(run: State, term: Term, operation: Callable[[Type, Term], Any]) -> Term:
    """Do something to each member that a value may be. On some it may raise."""
    cases = []
    for test, kind, member in run.alternatives(term):
        if run.decided(test) != terms.FALSE:
            with run.assuming(test):
                try:
                    cases.append((test, run.term(operation(kind, member))))
                except Raises:
                    continue
    return run.by_cases(cases)


def fork(run: State, test: Term, yes: Callable[[], Tree], no: Callable[[], Tree]) -> Tree:
    if test.op in ("true", "false"):
        return yes() if test.op == "true" else no()
    with run.assuming(test):
        first = yes()
    with run.assuming(terms.negation(test)):
        return Fork(test, first, no())


def branch(
    run: State, test: Term, scope: Scope, yes: Callable[[Scope], Tree], no: Callable[[Scope], Tree]
) -> Tree:
    return fork(run, run.decided(test), lambda: yes(scope.copy()), lambda: no(scope.copy()))
