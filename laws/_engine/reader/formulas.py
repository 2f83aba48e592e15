"""A law as a formula."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import pairwise
from types import FunctionType
from typing import Any, TypeVar

from laws._engine.language import shapes
from laws._engine.language.annotations import shape_of
from laws._engine.language.claims import Reason
from laws._engine.language.errors import MalformedLaw, describe
from laws._engine.language.law import Application, Law
from laws._engine.language.library import is_in_the_library, known_by_clauses
from laws._engine.language.syntax import statements_of
from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import is_narrower_than_its_type
from laws._engine.logic.definitions import Definition, called, type_of_use
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import BOOL, Term, Type, Unsupported

from . import calls, expressions, iterators, special_methods, statements
from .iteration import widened
from .loops import SOURCE, LoopDescription
from .premises import fits, is_within
from .scopes import CalculationLines, Domain, body_of
from .state import Probe, Raises, Risk, State, Typed, collapsed, leaves


class ReaderCrash(Unsupported):
    """The reader itself failed. Other proofs go on without the law, and its own has crashed."""


@dataclass(frozen=True)
class Goal:
    """The claim that for all `variables`, `premise` implies `conclusion`."""

    variables: tuple[Term, ...]
    premise: Term
    conclusion: Term

    @property
    def claim(self) -> Term:
        return terms.implies(self.premise, self.conclusion)


@dataclass(frozen=True, eq=False)
class Formula:
    goal: Goal
    safety: Goal  # This goal says that nothing raises, and that every call finishes.
    definitions: tuple[Definition, ...] = ()
    # Each step of a calculation is an equation with its reason.
    steps: tuple[tuple[Term, Reason], ...] = ()
    # The goal leaves out these bounds of its variables.
    bounds: Mapping[Op, int] = field(default_factory=dict)
    probes: tuple[Probe, ...] = ()  # The last is the law itself.
    # These are the functions that are known by their clauses.
    mentions: frozenset[str] = frozenset()
    loops: tuple[LoopDescription, ...] = ()
    classes: tuple[type, ...] = ()  # These are the enums and records that the reading rests on.
    # These are the instances of those records that the code refers to.
    objects: tuple[Any, ...] = ()
    reached: frozenset[str] = frozenset()  # These are the members of interfaces that it takes.
    risks: tuple[Risk, ...] = ()  # These are only used in messages.

    @property
    def every_step(self) -> Goal:
        """Return all that a calculation claims. Its `goal` has only the first and last lines."""
        return replace(self.goal, conclusion=terms.conjunction(x for x, _ in self.steps))

    @property
    def claims(self) -> list[Goal]:
        """Return all that the kernel must have accepted, for the law to count as proved."""
        return [self.goal, self.safety, *([self.every_step] if self.steps else [])]

    @property
    def hypotheses(self) -> list[str]:
        """Return the laws that its steps assume by induction."""
        return [reason.hypothesis for _, reason in self.steps if reason.hypothesis]

    @property
    def unbounded(self) -> bool:
        """Whether it assumes all of something, where Python looks only at some."""
        assumed = [self.goal.premise, *_assumed(self.goal.conclusion), *_assumed(self.safety.claim)]
        assumed += [each.body for each in self.definitions]
        return any(
            (each.op == "variables" and any(v.op in self.bounds for v in each.args))
            or (each.op == "=" and each.args[0].type.name == "Stream")
            for term in assumed
            for each in terms.subterms(term)
        )


def _assumed(claim: Term) -> Iterator[Term]:
    """Yield the parts of a claim that it would be easier to prove if they were stronger."""
    asserted = claim.args if claim.op in ("and", "or") else None
    if asserted is None and claim.op in ("=>", "ite", "forall"):
        asserted = claim.args[1:]
        yield from claim.args[: claim.op != "forall"]
    if asserted is None:
        yield from claim.args
    for part in asserted or ():
        yield from _assumed(part)


def is_axiom(law: Law) -> bool:
    """Whether proofs may assume a law.

    A clause outside the library is an ordinary law: one false axiom would prove anything.
    """
    return law.defines is not None and is_in_the_library(law)


def inputs_of(law: Law) -> dict[str, Any]:
    variables: dict[TypeVar, Type] = {}

    def variable(found: TypeVar) -> Type:
        # It is read as any type with true equality, so those that it is tested at must have it.
        for each in (*found.__constraints__, *filter(None, [found.__bound__])):
            kinds = datatypes.types_within(datatypes.type_of(shape_of(each), variable))
            for kind in filter(datatypes.is_record, kinds):
                datatypes.refuse_own_equality(kind)
        return variables.setdefault(found, terms.type_variable(len(variables)))

    if law.fixtures:
        raise Unsupported(f"the fixture {law.fixtures[0]}")
    symbols: dict[str, Any] = {}
    for name, shape in law.shapes.items():
        if isinstance(shape, shapes.Given):
            symbols[name] = shape.value()
        elif isinstance(shape, shapes.Provided):
            symbols[name] = shape
        elif isinstance(shape, shapes.Every) and is_narrower_than_its_type(shape.element):
            if not isinstance(shape.element, shapes.Choice):
                raise Unsupported("a Carrier of a union of literals")
            symbols[name] = shape.element.values
        elif isinstance(shape, shapes.Every):
            symbols[name] = Domain(datatypes.type_of(shape.element, variable))
        else:
            kind = datatypes.type_of(shape, variable)
            # This refuses a class with fields that cannot be followed.
            datatypes.types_within(kind)
            natural = isinstance(shape, shapes.Integer) and shape.low == 0
            symbols[name] = terms.variable(name, kind, f"input {len(symbols)}", natural=natural)
    return symbols


def _outcome(run: State, law: Law, symbols: dict[str, Any]) -> tuple[Term, CalculationLines | None]:
    if type(law.function) is not FunctionType:
        raise Unsupported("a law that is wrapped in an object")
    body = body_of(law.function)
    if list(body.signature.parameters) != list(symbols):
        raise Unsupported("a law whose decorator changes its parameters")
    run.claims, run.function_name = [], law.name
    tree = statements.execute(run, statements_of(body.node), body.enter(symbols))
    values = [leaf.value for leaf in leaves(tree)]
    match values:
        case [CalculationLines(lines) as chain] if not run.claims:
            return terms.equals(lines[0], lines[-1]), chain
    if all(each is None for each in values) and not (run.claims or run.obligations):
        raise Unsupported("a function that returns nothing")
    results = [run.term(True if each is None else each) for each in values]
    if any(run.kind(each) not in (BOOL, datatypes.CLAIM) for each in results):
        raise Unsupported("a result that is not a claim or a bool")
    return terms.conjunction([*run.claims, collapsed(tree, iter(results)) or terms.FALSE]), None


def used_definitions(run: State, roots: list[Term]) -> tuple[Definition, ...]:
    """Return the definitions that are used, each once, and after those that it calls."""
    finished = [
        replace(
            each,
            call=run.finish(each.call),
            body=run.finish(each.body),
            safe=run.finish(each.safe),
            written=tuple(map(run.finish, each.written)),
        )
        for each in run.definitions
    ]

    def key(term: Term) -> tuple[Op, tuple[Type, ...]]:
        return called(term.op), tuple(each.type for each in term.args)

    wanted = {key(each) for root in roots for each in terms.subterms(root)}
    found: dict[Any, Definition] = {}
    for each in reversed(finished):
        if key(each.symbol) in wanted:
            found.pop(terms.signature(each.symbol), None)
            found[terms.signature(each.symbol)] = each
            wanted |= {key(x) for part in (each.body, each.safe) for x in terms.subterms(part)}
    return tuple(reversed(found.values()))


def settle_hidden_types(run: State) -> None:
    """Take a type for `int` if nothing says what it is, and no argument of its function shows it.

    Such is what an empty list holds. The kernel takes no definition that hides a type.
    """

    def unknowns(kind: Type) -> set[Type]:
        kind = run.resolve(kind)
        return {kind} if kind.is_unknown else set().union(*map(unknowns, kind.args))

    for each in run.definitions:
        nodes = (x for part in (each.call, each.body, each.safe) for x in terms.subterms(part))
        used = set[Type]().union(*map(unknowns, {x.type for x in nodes}))
        for hidden in used - unknowns(type_of_use(each.symbol)):
            run.unify(hidden, terms.INT)


class Run(State):
    """One reading of a law. It sends each part of Python's grammar to the file that reads it."""

    evaluate = expressions.evaluate
    peek = expressions.peek
    callee = expressions.callee
    truth = expressions.truth
    is_iterator = iterators.is_iterator
    iterated = iterators.iterated
    call = calls.call
    execute = statements.execute
    truth_of_an_object = special_methods.truth
    is_within = is_within
    widened = widened


def finished(run: State, probe: Probe) -> Probe:
    """Give a probe the types that were found by the end of the run."""

    def typed(value: Any) -> Any:
        return Typed(run.finish(value), run.settle(value.type)) if type(value) is Term else value

    arguments = {name: typed(each) for name, each in probe.arguments.items()}
    sides = probe.result.args if probe.result.op == "=" else ()
    path, safe = run.finish(probe.path), run.finish(probe.safe)
    return Probe(probe.function, arguments, path, safe, typed(probe.result), [*map(typed, sides)])


def finished_application(run: State, lemma: Application) -> Application:
    return Application(lemma.law, {name: run.finish(x) for name, x in lemma.arguments.items()})


def _finished_loop(run: State, loop: LoopDescription) -> LoopDescription:
    kinds = {each.name: run.settle(each.type) for each, _ in loop.names}
    kinds |= {SOURCE: run.settle(loop.rest[0].type)} if loop.rest else {}
    inner = tuple(_finished_loop(run, each) for each in loop.inner)
    return loop.changed(run.finish)._replace(kinds=kinds, inner=inner)


def _translate(law: Law, modelled: Mapping[int, str]) -> Formula:
    run, symbols = Run(modelled), inputs_of(law)
    inputs = {name: each for name, each in symbols.items() if type(each) is Term}
    for kind in (x for each in inputs.values() for x in datatypes.types_within(each.type)):
        if kind.name in datatypes.CLASSES:
            run.classes[datatypes.CLASSES[kind.name]] = None
        if datatypes.is_record(kind):  # This refuses a constructor that changes the fields.
            special_methods.passes_its_checks(run, terms.variable("self", kind))
    limits = [fits(run, law.shapes[name], each) for name, each in inputs.items()]
    signs = [terms.arithmetic("<=", terms.ZERO, each) for each in inputs.values() if each.natural]
    bounds = terms.conjunction(
        x for each in limits for x in terms.conjuncts(each) if x not in signs
    )
    premise = terms.TRUE
    if law.when is not None:
        premise = run.truthy(
            calls.call(run, law.when, (), {name: symbols[name] for name in law.premise_parameters})
        )
    before = terms.conjunction(run.obligations)
    with run.on_empty_path() as obligations:
        conclusion, chain = _outcome(run, law, symbols)
    settle_hidden_types(run)
    run.check_types_again()
    safe = terms.conjunction([before, terms.implies(premise, terms.conjunction(obligations))])
    whole = terms.conjunction([bounds, premise])
    probes = [*run.probes, Probe(law.function, symbols, whole, safe, conclusion)]
    equations = [run.finish(terms.equals(*pair)) for pair in pairwise(chain.lines if chain else ())]
    reasons = [
        replace(each, applications=tuple(finished_application(run, x) for x in each.applications))
        for each in (chain.reasons if chain else ())
    ]
    chosen = [x for y in reasons for each in y.applications for x in each.arguments.values()]
    variables = tuple(map(run.finish, inputs.values()))
    safety = Goal(variables, run.finish(bounds), run.finish(safe))
    whole, conclusion = run.finish(whole), run.finish(conclusion)
    while conclusion.op == "forall":  # Induction can then reach these variables too.
        variables, conclusion = variables + conclusion.args[0].args, conclusion.args[1]
    return Formula(
        Goal(variables, whole, conclusion),
        safety,
        used_definitions(run, [whole, conclusion, safety.claim, *equations, *chosen]),
        tuple(zip(equations, reasons, strict=True)),
        run.bounds,
        tuple(finished(run, each) for each in probes),
        frozenset(run.mentioned),
        tuple(_finished_loop(run, each) for each in run.loops),
        tuple(run.classes),
        tuple(run.objects.values()),
        frozenset(run.reached),
        tuple(x._replace(claim=run.finish(x.claim)) for x in dict.fromkeys(run.risks)),
    )


def translated(law: Law, modelled: Mapping[int, str]) -> Formula:
    """Read a law as a formula. `modelled` names, by id, the functions that stay symbols."""
    try:
        return _translate(law, modelled)
    except RecursionError:
        raise Unsupported("so deep a value") from None
    except Raises:
        raise Unsupported("a premise that always raises") from None
    except (Unsupported, MalformedLaw):
        raise
    except Exception as error:  # A fault of ours must not cost the other laws their verdicts.
        raise ReaderCrash(f"this law ({describe(error)})") from error


def symbols_by_id() -> dict[int, str]:
    """Return the names of the functions that stay symbols, by their ids."""
    return {id(value): name for name, value in known_by_clauses().items()}


@cache
def _attempt(law: Law) -> Formula | Unsupported:
    try:
        return translated(law, {} if law.reads_the_code else symbols_by_id())
    except Unsupported as refusal:
        return refusal


def formula_of(law: Law) -> Formula:
    if isinstance(found := _attempt(law), Unsupported):
        raise found.with_traceback(None)
    return found
