"""Whether an equation follows from others, by a few steps of rewriting. Types play no part."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.symbols import Op, Variable
from laws._engine.logic.terms import Term

from .term_bank import Conjecture

_STEPS, _MOST_SEEN, _MOST_WAYS = 3, 30, 40

# A term without its types: its operation, and then its arguments.
Tree = tuple[Any, ...]
Values = dict[Op, Tree]


def _tree(term: Term) -> Tree:
    return (term.op, *map(_tree, term.args))


class _RewriteRule(NamedTuple):
    left: Tree
    right: Tree
    premise: Tree


class Pruner:
    """Tells whether an equation follows from those that it has been given.

    It remembers which terms are known equal, and matches a rule against any of them.
    """

    def __init__(self) -> None:
        self._rules: dict[object, list[_RewriteRule]] = {}
        self.work = 0  # This counts the rules that it has tried.
        self._least: dict[Tree, Tree] = {}
        # Equal trees are kept by the least of them, and then by operation.
        self._equals: dict[Tree, dict[object, list[Tree]]] = {}

    def assume(self, equation: Conjecture) -> None:
        """Take an equation as true for all values of its variables."""
        for left, right in (equation[:2], equation[1::-1]):
            needed = terms.variables_of(Term("both", (right, equation.premise), terms.BOOL))
            if not left.is_variable and terms.variables_of(left).keys() >= needed.keys():
                self._rules.setdefault(left.op, []).append(
                    _RewriteRule(_tree(left), _tree(right), _tree(equation.premise))
                )

    def merge(self, equation: Conjecture) -> None:
        """Take an equation as true of its own variables only, and from now on write its left as
        its right.
        """
        left, right = _tree(equation.left), _tree(equation.right)
        self._least[left] = right
        self._equals.setdefault(right, {}).setdefault(left[0], []).append(left)

    def _simplest(self, tree: Tree, values: Values | None = None) -> Tree:
        if values and tree[0] in values:
            return values[tree[0]]
        tree = (tree[0], *[self._simplest(part, values) for part in tree[1:]])
        return self._least.get(tree, tree)

    def _matches(self, patterns: Tree, trees: Tree, values: Values) -> Iterator[Values]:
        if not patterns:
            yield values
            return
        pattern, tree = patterns[0], trees[0]
        op = pattern[0]
        if isinstance(op, Variable):
            if values.get(op, tree) == tree:
                yield from self._matches(patterns[1:], trees[1:], values | {op: tree})
            return
        for form in (tree, *self._equals.get(tree, {}).get(op, ())[:_MOST_WAYS]):
            if form[0] == op and len(form) == len(pattern):
                yield from self._matches(
                    (*pattern[1:], *patterns[1:]), (*form[1:], *trees[1:]), values
                )

    def _steps(self, tree: Tree, truths: tuple[Tree, ...]) -> Iterator[Tree]:
        for left, right, premise in self._rules.get(tree[0], ()):
            self.work += 1
            ways = self._matches(left[1:], tree[1:], {}) if len(left) == len(tree) else ()
            for values in islice(ways, _MOST_WAYS):
                if self._simplest(premise, values) in truths:
                    yield self._simplest(right, values)
        for index, part in enumerate(tree[1:], start=1):
            # A part that is among the terms has had its turn, unless there is a premise.
            if truths[1:] or part not in self._equals:
                for other in self._steps(part, truths):
                    yield self._simplest((*tree[:index], other, *tree[index + 1 :]))

    def follows(self, equation: Conjecture) -> bool:
        truths = tuple(
            dict.fromkeys(self._simplest(_tree(x)) for x in (terms.TRUE, equation.premise))
        )
        left, right = (self._simplest(_tree(side)) for side in equation[:2])
        seen, newest = [{left}, {right}], [[left], [right]]
        for _ in range(_STEPS):
            for side in (0, 1):
                found = []
                for other in (x for tree in newest[side] for x in self._steps(tree, truths)):
                    if other in seen[1 - side]:
                        return True
                    if other not in seen[side] and len(seen[side]) < _MOST_SEEN:
                        seen[side].add(other)
                        found.append(other)
                newest[side] = found
        return left == right
