"""A loop as recursive definitions, one for each thing that it computes."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce

from laws._engine.logic import terms
from laws._engine.logic.datatypes import ON_NATURALS, types_within
from laws._engine.logic.definitions import SAFE, define, finishes
from laws._engine.logic.inference import retagged
from laws._engine.logic.symbols import CONS, NIL, TUPLE, Function
from laws._engine.logic.terms import BOOL, INT, Term, Type, Unsupported

from .loops import LoopDescription
from .scopes import Scope, Source, Span, View
from .state import Leaf, Raises, State, Tree, collapsed, leaves

_PASSES = 6
LOOP = ".loop"  # This ends the name of a loop that a user wrote as a statement.
_SAFE, RETURNED, RESULT = "safe?", "returned?", "result?"

Values = dict[str, Term]
# One turn of a loop, given an element (None in a `while`) and the values of its variables.
Step = Callable[[Term | None, Values], Tree]


def may_read_late(kind: Type) -> bool:
    """Whether a value has a function or a stream, which may read a variable that has changed."""
    return any(each.name in ("function", ON_NATURALS, "Stream") for each in types_within(kind))


def refuse_late_readers(kind: Type, where: str) -> None:
    if may_read_late(kind):
        raise Unsupported(f"a function or a stream {where}")


def _unit(op: str, kind: Type) -> Term:
    units = {"+": terms.ZERO, "*": terms.ONE, "and": terms.TRUE, "or": terms.FALSE}
    return units.get(op, Term(NIL, (), kind))


def combined(op: str, left: Term, right: Term) -> Term:
    if op in ("and", "or"):
        return (terms.conjunction if op == "and" else terms.disjunction)([left, right])
    if (unit := _unit(op, left.type).op) in (left.op, right.op):
        return right if left.op == unit else left
    if op == "append" and left.op in (CONS, "append"):
        return Term(left.op, (left.args[0], combined(op, left.args[1], right)), right.type)
    if left.op == "ite" and unit in (left.args[1].op, left.args[2].op):
        return terms.choice(left.args[0], *(combined(op, x, right) for x in left.args[1:]))
    return Term(op, (left, right), right.type)


def _added(op: str, new: Term, old: Term) -> Term | None:
    """Return what `new` adds to `old` by an associative `op`, if that is all it does."""
    if new.op == "succ" and op == "+":
        new = terms.arithmetic("+", new.args[0], terms.ONE)
    if new == old or new.op == "as":
        return _unit(op, old.type) if new == old else _added(op, new.args[0], old)
    indices = [n for n, arg in enumerate(new.args) if old in terms.variables_of(arg)]
    if new.op != op or len(indices) != 1 or (indices != [0] and op == "append"):
        return None
    inner = _added(op, new.args[indices[0]], old)
    others = (arg for n, arg in enumerate(new.args) if n != indices[0])
    return inner and reduce(lambda left, right: combined(op, left, right), others, inner)


@dataclass
class _LoopReader:
    run: State
    name: str
    source: Term | Span | None
    element: Term | None
    start: Values
    variables: Values
    tree: Tree
    # For each leaf, this says whether the loop goes on, and with what values.
    ends: list[tuple[bool, Values]]

    def result(self, output: str) -> Term:
        """Return a variable after the loop.

        An accumulator stays out of the recursion, to ease proofs.
        """
        old = self.variables[output]
        if all(values[output] == old for _, values in self.ends) and output != _SAFE:
            return self.start[output]
        for op in ("append", "+", "*", "and", "or"):
            added = [x for _, values in self.ends if (x := _added(op, values[output], old))]
            fits = _unit(op, old.type).type.name == self.run.kind(old).name
            if (
                len(added) == len(self.ends)
                and fits
                and (op != "append" or old.type not in (INT, BOOL))
            ):
                needed = self._needed([], added)
                if output not in needed:
                    return combined(
                        op, self.start[output], self._recursion(needed, output, op, added)
                    )
        return self._recursion(self._needed([output], []), output, None, [])

    def _needed(self, needed: list[str], added: Sequence[Term]) -> list[str]:
        """Return the variables that these depend on, through any number of turns."""
        while True:
            ends = (
                Term(
                    "end" if goes_on else "stop", (*added[n : n + 1], *(x[v] for v in needed)), BOOL
                )
                for n, (goes_on, x) in enumerate(self.ends)
            )
            free = terms.variables_of(collapsed(self.tree, ends) or terms.TRUE)
            wider = [name for name, v in self.variables.items() if name in needed or v in free]
            if len(wider) == len(needed):
                return wider
            needed = wider

    def _named(self, *outputs: str) -> str:
        """Return the name of a function of a user's loop: that of what it computes."""
        if outputs == (_SAFE,) or not self.name.endswith(LOOP):
            return self.name
        names = ", ".join(each.rstrip("?") for each in outputs)
        return f"{self.name.removesuffix(LOOP)}.{f'({names})' if outputs[1:] else names}"

    @property
    def by_last_turn(self) -> bool:
        return isinstance(self.source, Span) and all(goes_on for goes_on, _ in self.ends)

    def _recursion(self, needed: list[str], output: str, op: str | None, added: list[Term]) -> Term:
        run, source, old = self.run, self.source, self.variables[output]
        if isinstance(source, Span) and self.by_last_turn:
            return self._from_the_top(source, needed, output, op, added)
        # Where the loop has got to: now, after this turn, and at the start.
        index, onward, first = list[Term](), list[Term](), list[Term]()
        more, element = terms.TRUE, self.element
        if isinstance(source, Span) and element:
            index, onward = [element], [terms.arithmetic("+", element, terms.ONE)]
            first, more = [source.start], terms.arithmetic("<", element, source.stop)
        elif isinstance(source, Term) and element:
            xs = run.variable("xs", source.type)
            index, onward, first = [xs], [terms.field("cons", 1, xs, xs.type)], [source]
            more, element = terms.made_by("cons", xs), terms.field("cons", 0, xs, element.type)
        call = Term(stand_in(run), (*index, *(self.variables[name] for name in needed)), old.type)

        def end(leaf: int, goes_on: bool, values: Values) -> Term:
            again = call.over([*onward, *(values[name] for name in needed)])
            if op:
                return combined(op, added[leaf], again) if goes_on else added[leaf]
            return again if goes_on else values[output]

        last = _unit(op, old.type) if op else old
        body = collapsed(self.tree, (end(n, *each) for n, each in enumerate(self.ends))) or last
        if self.element and element:
            body = terms.choice(more, terms.substitute(body, {self.element: element}), last)
        given = [*first, *(self.start[name] for name in needed)]
        return call_of(run, self._named(output), call, body, given, total=source is not None)

    def _from_the_top(
        self, span: Span, needed: list[str], output: str, op: str | None, added: list[Term]
    ) -> Term:
        """Define a loop over a range by its last turn, as induction on its end would have it.

        Variables that depend on each other make one function, and each other one has its own.
        """
        run, knot = self.run, [name for name in needed if output in self._needed([name], [])]
        knot = [] if op else knot
        olds = [self.variables[name] for name in knot or [output]]
        stop, low = run.variable("n", INT), run.variable("start", INT)
        before = terms.arithmetic("-", stop, terms.ONE)

        def packed(parts: Sequence[Term]) -> Term:
            kind = Type("fixed", tuple(each.type for each in parts))
            return Term(TUPLE, tuple(parts), kind) if len(parts) > 1 else parts[0]

        def unpacked(whole: Term) -> list[Term]:
            return run.parts(whole) if len(olds) > 1 else [whole]

        firsts = [run.variable(each.name, each.type) for each in olds] if op is None else []
        call = Term(stand_in(run), (low, stop, *firsts), packed(olds).type)
        earlier = call.over([low, before, *firsts])
        last = _unit(op, call.type) if op else packed(firsts)
        if op:
            body = combined(op, earlier, collapsed(self.tree, iter(added)) or last)
        else:
            ends = (packed([values[name] for name in knot]) for _, values in self.ends)
            body = collapsed(self.tree, ends) or last
        so_far = replace(self, source=Span(low, before), name=self.name.removeprefix(SAFE))
        values = {self.variables[x]: so_far.result(x) for x in needed if x not in knot}
        values |= dict(zip(olds, unpacked(earlier), strict=True))
        body = terms.substitute(body, values | {self.element or before: before})
        body = terms.choice(terms.arithmetic("<", low, stop), body, last)
        given = [span.start, span.stop, *(self.start[name] for name in knot)]
        whole = call_of(run, self._named(*knot or [output]), call, body, given, total=True)
        return unpacked(whole)[knot.index(output) if knot else 0]


def stand_in(run: State) -> Function:
    return Function(str(run.unknown()))


def call_of(
    run: State, name: str, call: Term, body: Term, arguments: Sequence[Term], *, total: bool
) -> Term:
    """Define a function that raises nothing, and call it. Unless `total`, that call must finish."""
    inner = [(x, guards) for x, guards in terms.guarded_subterms(body) if x.op == call.op]
    if not inner:
        return terms.substitute(body, dict(zip(call.args, arguments, strict=True)))
    ending = (terms.implies(terms.conjunction(guards), finishes(x)) for x, guards in inner)
    safe = terms.TRUE if total else terms.conjunction(ending)
    definition, captured = define(run, name, call, body, safe)
    run.definitions.append(definition)
    result = definition.call.over([*arguments, *captured])
    if not total:
        run.demand(finishes(result))
    return result


def _learn_what_lists_hold(run: State, start: Values, step: Step, element: Term | None) -> bool:
    """Run the first turn, in which lists that start empty are so, to see what it puts in them.

    Later turns may look into those items. Only types are kept of this run. Return whether it has
    told any.
    """
    empty = {
        name: x
        for name, x in start.items()
        if x.op == NIL and any(each.is_unknown for each in run.kind(x).args)
    }
    if not empty:
        return False
    given = {name: run.variable(name, x.type) for name, x in start.items()} | empty
    with run.on_empty_path(defining=True), suppress(Raises):
        for leaf in (x for x in leaves(step(element, given)) if x.how != "return"):
            for name, each in empty.items():
                run.join(each.type, run.term(leaf.scope.values[name]).type)
    return any(not run.kind(each).args[0].is_unknown for each in empty.values())


def _turn(run: State, start: Values, step: Step, element: Term | None) -> tuple[Values, Tree, Term]:
    """Run the body once, on variables whose types hold all that they can come to be."""
    kinds = {name: each.type for name, each in start.items()}
    for _ in range(_PASSES):
        variables = {name: run.variable(name, kind) for name, kind in kinds.items()}
        probes = len(run.probes)
        with run.on_empty_path(defining=True) as obligations:
            try:
                tree = step(element, variables)
            except Raises:
                run.demand(terms.FALSE)
                tree = None
        for leaf in (each for each in leaves(tree) if each.how != "return"):
            for name in kinds:
                kinds[name] = run.join(kinds[name], run.term(leaf.scope.values[name]).type)
        if all(run.resolve(kinds[name]) == run.kind(variables[name]) for name in kinds):
            return variables, tree, terms.conjunction(obligations)
        del run.probes[probes:]
    raise Unsupported("a variable whose type keeps changing")


def _typed_turn(
    run: State, start: Values, step: Step, element: Term | None
) -> tuple[Values, Tree, Term] | None:
    """Run the body once, though it may look into items whose type only a later line tells.

    Return None if a recursion has yet to tell it. That is then read again, and this result dropped.
    """
    loops, probes = len(run.loops), len(run.probes)
    try:
        return _turn(run, start, step, element)
    except Unsupported:
        recursions = [each for each in run.running.values() if each]
        is_early = element is not None and run.kind(element).is_unknown and bool(recursions)
        if not (is_early or _learn_what_lists_hold(run, start, step, element)):
            raise
    del run.probes[probes:], run.loops[loops:]
    for each in recursions if is_early else ():
        each.settled = False
    return None if is_early else _turn(run, start, step, element)


def iterate(
    run: State,
    name: str,
    source: Source | None,
    start: Values,
    step: Step,
    item: str | None = None,
) -> Values:
    """Return the variables after the loop. If it may `return`, also `RETURNED` and `RESULT`.

    `item` is the user's name for an element. A loop that has one is described for the search.
    """
    if isinstance(view := source, View):
        return iterate(
            run, name, view.source, start, lambda x, old: step(x and view.element(x), old), item
        )
    assert not isinstance(source, View)
    if isinstance(source, Term) and source.op == NIL:
        return start
    element = None
    if source is not None:
        element = run.variable(
            item or "x", INT if isinstance(source, Span) else run.kind(source).args[0]
        )
    earlier = len(run.loops)
    if not (turn := _typed_turn(run, start, step, element)):
        return start
    variables, tree, safe = turn
    inner, run.loops[earlier:] = run.loops[earlier:], []
    start = {name: run.coerce(start[name], each.type) for name, each in variables.items()}
    found = leaves(tree)
    ends = [
        {
            name: old
            if leaf.how == "return"
            else run.coerce(run.term(leaf.scope.values[name]), old.type)
            for name, old in variables.items()
        }
        for leaf in found
    ]
    outputs, more = list(variables), dict[str, Term]()

    def add(output: str, first: Term, at_leaves: Callable[[Term, Leaf], Term]) -> None:
        start[output], variables[output] = first, run.variable("so_far", first.type)
        for leaf, values in zip(found, ends, strict=True):
            values[output] = at_leaves(variables[output], leaf)

    if results := [run.term(leaf.value) for leaf in found if leaf.how == "return"]:
        results = run.alike(results)
        own = {element, *variables.values()}
        add(
            RETURNED,
            terms.FALSE,
            lambda old, x: Term("or", (old, terms.TRUE), BOOL) if x.how == "return" else old,
        )
        outputs.append(RETURNED)
        if len(set(results)) == 1 and own.isdisjoint(terms.variables_of(results[0])):
            more[RESULT] = results[0]
        else:
            pending, junk = iter(results), Term("undefined", (), results[0].type)
            add(RESULT, junk, lambda old, leaf: next(pending) if leaf.how == "return" else old)
            outputs.append(RESULT)
    for each in variables.values():
        refuse_late_readers(run.kind(each), "that a loop changes")
    add(_SAFE, terms.TRUE, lambda old, _: old)
    going = [leaf.how in ("next", "continue") for leaf in found]
    loop = _LoopReader(
        run, name, source, element, start, variables, tree, list(zip(going, ends, strict=True))
    )
    if (
        isinstance(source, Span)
        and element
        and loop.by_last_turn
        and not (run.defining or inner)
        and set(variables.values()).isdisjoint(terms.variables_of(safe))
    ):
        inside = [
            terms.arithmetic("<=", source.start, element),
            terms.arithmetic("<", element, source.stop),
        ]
        run.demand(terms.forall([element], terms.implies(terms.conjunction(inside), safe)))
        safe = terms.TRUE
    if item and found:
        run.loops.append(_described(loop, safe, outputs, inner))
    return _results(loop, safe, outputs) | more


def _results(loop: _LoopReader, safe: Term, outputs: Sequence[str]) -> Values:
    if safe != terms.TRUE or loop.source is None:
        loop.run.demand(_safety(loop, safe))
    return {output: loop.result(output) for output in outputs}


def _described(
    loop: _LoopReader, safe: Term, outputs: Sequence[str], inner: Sequence[LoopDescription]
) -> LoopDescription:
    run, source = loop.run, loop.source
    own = {name: each for name, each in loop.variables.items() if not name.endswith("?")}
    fixed = {each: loop.start[name] for name, each in loop.variables.items() if name not in own}
    midway = replace(loop, start=loop.start | own)
    ends: tuple[Term, ...] = ()
    rest: tuple[Term, ...] = ()
    if isinstance(source, Term):
        ends, rest = (source,), (run.variable("rest", source.type),)
        midway.source = rest[0]
    elif source and loop.element:
        ends, midway.source = (source.start, source.stop), Span(loop.element, source.stop)
        if loop.by_last_turn:
            midway = replace(loop, source=Span(source.start, loop.element))
    with run.on_empty_path() as obligations:
        results = _results(midway, safe, outputs)

    def at_leaves(parts: Iterator[Term]) -> Term:
        return terms.substitute(collapsed(loop.tree, parts) or terms.TRUE, fixed)

    after = {name: at_leaves(x[name] for _, x in loop.ends) for name in outputs}
    return LoopDescription(
        reached=terms.TRUE,
        source=ends,
        element=(loop.element,) if loop.element else (),
        rest=rest,
        variables=tuple(own.values()),
        first=tuple(loop.start[name] for name in own),
        following=tuple(after[name] for name in own),
        goes_on=at_leaves(run.term(goes_on) for goes_on, _ in loop.ends),
        safe=safe,
        results=tuple(results.values()),
        ends=tuple(after.values()),
        unchanged=tuple((loop.start | own)[name] for name in outputs),
        returns=terms.conjunction(obligations),
        by_last_turn=loop.by_last_turn,
        inner=tuple(inner),
    )


def _safety(loop: _LoopReader, safe: Term) -> Term:
    """Return the claim that every turn is safe, and that there is a last one."""
    old = loop.variables[_SAFE]
    if not loop.ends:
        stop = Leaf("break", Scope({}, {}))
        loop = replace(loop, tree=stop, ends=[(False, dict(loop.variables))])
    ends = [(on, values | {_SAFE: Term("and", (old, safe), BOOL)}) for on, values in loop.ends]
    return replace(loop, name=SAFE + loop.name, ends=ends).result(_SAFE)


def written_out(xs: Term) -> list[Term] | None:
    items = []
    while xs.op == CONS:
        items.append(xs.args[0])
        xs = xs.args[1]
    return items if xs.op == NIL else None


def _is_a_choice_of_displays(xs: Term) -> bool:
    if xs.op == "ite":
        return all(map(_is_a_choice_of_displays, xs.args[1:]))
    return written_out(xs) is not None


def folded(
    run: State,
    name: str,
    source: Source,
    op: str,
    each: Callable[[Term], Term],
    item: str | None = None,
) -> Term:
    """Return what `each` gives for the elements, joined by `op`: append, +, and, or or."""
    if isinstance(view := source, View):
        return folded(run, name, view.source, op, lambda x: each(view.element(x)), item)
    if isinstance(source, Term) and (items := written_out(source)):
        parts = run.alike([*map(each, items)])
        return reduce(lambda right, left: combined(op, left, right), parts[::-1])
    if isinstance(source, Term) and source.op == "ite" and _is_a_choice_of_displays(source):
        test, ways = source.args[0], []
        for guard, xs in zip((test, terms.negation(test)), source.args[1:], strict=True):
            with run.assuming(guard):
                ways.append(folded(run, name, xs, op, each, item))
        return terms.choice(test, *run.alike(ways))

    def step(element: Term | None, values: Values) -> Tree:
        assert element
        part, so_far = each(element), values["all"]
        if op == "append":
            so_far, part = run.alike([so_far, part])
        return Leaf("next", Scope({"all": Term(op, (so_far, part), so_far.type)}, {}))

    start = _unit(op, terms.list_of(run.unknown()))
    return iterate(run, name, source, {"all": start}, step, item)["all"]


def as_list(run: State, source: Source) -> Term:
    """Return what iterating gives, as a tuple."""
    if isinstance(source, Term):
        return source
    of_a_range = isinstance(source, Span) or isinstance(source.source, Span)
    name = "range" if of_a_range else "list"
    return folded(run, name, source, "append", lambda x: run.display([x], "tuple"))


def widened(run: State, xs: Term, wanted: Type) -> Term:
    """Return a list with each element at a wider type."""

    def piece(x: Term) -> Term:
        return run.sequence([x], terms.list_of(wanted.args[0]))

    return retagged(folded(run, "list", xs, "append", piece), wanted)
