"""The kernel is handed certificates that no search would write."""

import random
from dataclasses import replace

import pytest

from laws._engine.kernel import formulas, meanings
from laws._engine.kernel.certificate import (
    Citation,
    Consequence,
    Define,
    Hypothesis,
    Instance,
    InvalidCertificate,
    Recall,
    Theorem,
    TheoremCase,
)
from laws._engine.kernel.checking import check
from laws._engine.kernel.formulas import AXIOMS, closed
from laws._engine.kernel.ledger import Ledger, LedgerEntry
from laws._engine.kernel.well_typed import check_formula, check_types
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, finishes
from laws._engine.logic.evaluation import Evaluator, random_value
from laws._engine.logic.smtlib import Assertion
from laws._engine.logic.solver import Z3, SolverLimits
from laws._engine.logic.symbols import (
    CONS,
    FIRST,
    IS_CONS,
    Constructor,
    Field,
    Function,
    Lambda,
    MadeBy,
)
from laws._engine.logic.terms import (
    BOOL,
    FALSE,
    INT,
    ONE,
    TRUE,
    ZERO,
    Term,
    arithmetic,
    conjunction,
    cons,
    equals,
    forall,
    implies,
    negation,
)

pytest.importorskip("z3")

T, U, INTS = terms.type_variable("T"), terms.type_variable("U"), terms.list_of(INT)
LIMITS = SolverLimits(1_000_000, 1_000, by_models=True)


def variable(name, kind=INT, natural=False):
    return terms.variable(name, kind, natural=natural)


i, j, k = map(variable, "ijk")
n = variable("n", natural=True)
xs, ys = variable("xs", INTS), variable("ys", INTS)
NIL = terms.nil(INT)


def plus(x, step):
    return arithmetic("+", x, terms.number(step))


def below(x, y):
    return arithmetic("<", x, y)


def first(whole):
    return terms.field("cons", 0, whole, whole.type.args[0])


def rest(whole):
    return terms.field("cons", 1, whole, whole.type)


def p(*args):
    """Apply a predicate of which nothing is known."""
    return Term("p", args, BOOL)


def f(*args, name="f", kind=INT):
    return Term(Function(name), args, kind)


def so(formula, *premises):
    return Consequence(formula, [(each, 1) for each in premises], [LIMITS])


def theorem(claim, *steps, premise=TRUE):
    return Theorem(premise, claim, [TheoremCase(steps or [so(claim, premise)])], exported=True)


def by_induction(claim, measure, *cases, facts=(), premise=TRUE):
    """Write a proof as a search would. A case is its patterns, witnesses and hypotheses."""
    whole, made = Theorem(premise, claim, [], measure, exported=True), []
    for patterns, witnesses, *hypotheses in cases:
        case = TheoremCase([], patterns, witnesses)
        known = [*map(closed, facts), formulas.substituted(premise, patterns)]
        known += [formulas.hypothesis(whole, case, each) for each in hypotheses]
        goal = formulas.substituted(claim, patterns)
        steps = [*(Recall(closed(each)) for each in facts), *hypotheses, so(goal, *known)]
        made.append(replace(case, steps=steps))
    whole = replace(whole, cases=made)
    return [*map(Citation, facts), replace(whole, coverage=[so(formulas.coverage(whole))])]


def defined(call, body, measure=(), domain=TRUE, safe=TRUE):
    entry = Define(Definition("f", call, body, safe), measure, domain)
    return [replace(theorem(formulas.termination(entry)), exported=False), entry]


def from_definition(entries, claim):
    facts = [*map(closed, formulas.equations(entries[-1]))]
    return [*entries, theorem(claim, *map(Recall, facts), so(claim, *facts))]


EMPTY = {xs: NIL}, {}
LONGER = {xs: cons(i, xs)}, {i: first(xs), xs: rest(xs)}
NOUGHT, NEXT = ({n: ZERO}, {}), ({n: plus(n, 1)}, {n: plus(n, -1)})
LIST_STEPS = p(NIL), implies(p(xs), p(cons(i, xs)))
NUMBER_STEPS = p(ZERO), implies(p(n), p(plus(n, 1)))
COUNT_DOWN = terms.choice(equals(i, ZERO), ZERO, plus(f(plus(i, -1)), 1))
NATURAL = arithmetic("<=", ZERO, i)
IDENTITY = Term(Lambda("id"), (), terms.function_of([INT], INT))
a, b = variable("a", T), variable("b", T)


def applied(function, *args):
    return Term("apply", (function, *args), function.type.args[-1])


GENUINE = {
    "no induction": lambda: [theorem(below(i, plus(i, 1)))],
    "a premise": lambda: [theorem(below(i, j), premise=below(plus(i, 1), j))],
    "on a list": lambda: by_induction(
        p(xs), (xs,), EMPTY, (*LONGER, Hypothesis({xs: xs})), facts=LIST_STEPS
    ),
    "on a natural": lambda: by_induction(
        p(n), (n,), NOUGHT, (*NEXT, Hypothesis({n: n})), facts=NUMBER_STEPS
    ),
    "for all of another variable": lambda: by_induction(
        p(n, j),
        (n,),
        NOUGHT,
        (*NEXT, Hypothesis({n: n}, [j])),
        facts=[p(ZERO, j), implies(p(n, plus(j, 1)), p(plus(n, 1), j))],
    ),
    "a safety that speaks of its own calls": lambda: from_definition(
        defined(f(i), COUNT_DOWN, (i,), NATURAL, implies(below(ZERO, i), finishes(f(plus(i, -1))))),
        finishes(f(ONE)),
    ),
    "a recursion": lambda: from_definition(
        defined(f(i), COUNT_DOWN, (i,), NATURAL), equals(f(ONE), ONE)
    ),
    "a lambda": lambda: from_definition(
        [Define(Definition("λ", applied(IDENTITY, i), i))], equals(applied(IDENTITY, ONE), ONE)
    ),
    "at another type": lambda: [
        Citation(p(a)),
        theorem(closed(p(variable("a"))), Recall(closed(p(a)), {T: INT})),
    ],
}


@pytest.mark.parametrize("name", GENUINE)
def test_a_genuine_certificate_is_accepted(name):
    certificate = GENUINE[name]()
    (sentence,) = check(certificate).theorems
    claim = implies(certificate[-1].premise, certificate[-1].conclusion)
    defined = [each for each in certificate if isinstance(each, Define)]
    assert sentence == meanings.sentence(claim, defined)


def with_cases(certificate, keep):
    *before, last = certificate
    return [*before, replace(last, cases=last.cases[keep])]


def captured():
    """From "no i is above all j", putting j + 1 for i would say that j < j + 1 can fail."""
    fact = forall([i], negation(forall([j], below(j, i))))
    wrong = negation(forall([j], below(j, plus(j, 1))))
    steps = Recall(fact), Instance(fact, {i: plus(j, 1)}), so(FALSE, wrong)
    return [Citation(fact), theorem(FALSE, *steps)]


def negative_instance():
    fact, wrong = closed(below(ZERO, plus(n, 1))), below(ZERO, plus(terms.number(-1), 1))
    return [Citation(fact), theorem(wrong, Recall(fact), Instance(fact, {n: terms.number(-1)}))]


def instance_of(fact, values, claim, path=()):
    return [Citation(fact), theorem(claim, Recall(fact), Instance(fact, values, path))]


def hidden_type(types):
    """The value of `f` would depend on a type that its call does not show."""
    entries = defined(f(kind=BOOL), p(terms.nil(T)))
    fact = formulas.equations(entries[-1])[0]
    return [*entries, theorem(terms.retype(fact, types), Recall(fact, types))]


UNCONFIRMED, UNKNOWN, OPEN = "does not confirm a step", "formula that is not known", "not closed"
NO_FACT, CIRCLE, ITS_OWN = "no earlier entry gives", "in a circle", "of its parameters alone"
EVERYWHERE = {}, {}
FORGED = {
    "no steps": (OPEN, lambda: [Theorem(TRUE, FALSE, [TheoremCase([])])]),
    "steps that prove something else": (OPEN, lambda: [theorem(FALSE, so(TRUE))]),
    "a step that does not follow": (UNCONFIRMED, lambda: [theorem(below(i, j))]),
    "a step without any try": (UNCONFIRMED, lambda: [theorem(FALSE, Consequence(FALSE, [], []))]),
    "a premise from nowhere": (UNKNOWN, lambda: [theorem(FALSE, so(FALSE, FALSE))]),
    "a premise that is dropped": (
        NO_FACT,
        lambda: [theorem(FALSE, premise=FALSE), theorem(FALSE, Recall(FALSE))],
    ),
    "a disjunct taken for known": (
        UNKNOWN,
        lambda: [theorem(p(i), so(p(i), p(i)), premise=terms.disjunction([p(i), p(j)]))],
    ),
    "no case at all": ("a case is missing", lambda: [Theorem(TRUE, FALSE, [])]),
    "a missing case": (UNCONFIRMED, lambda: by_induction(equals(xs, NIL), (xs,), EMPTY)),
    "a case that is covered and then left out": (
        "a case is missing",
        lambda: with_cases(GENUINE["on a list"](), slice(1)),
    ),
    "a bad last case": (
        UNCONFIRMED,
        lambda: by_induction(equals(xs, NIL), (xs,), EMPTY, LONGER),
    ),
    "a bad first case": (
        UNCONFIRMED,
        lambda: by_induction(negation(equals(xs, NIL)), (xs,), EMPTY, LONGER),
    ),
    "a negative witness for a natural": (
        UNCONFIRMED,
        lambda: by_induction(NATURAL, (), ({i: n}, {n: i})),
    ),
    "a witness for a variable that stays": (
        UNCONFIRMED,
        lambda: by_induction(equals(i, j), (), ({i: j}, {j: i})),
    ),
    "a witness for a variable of the premise": (
        UNCONFIRMED,
        lambda: by_induction(equals(i, ZERO), (), ({i: j}, {j: i}), premise=equals(j, ZERO)),
    ),
    "a witness for a variable of the measure": (
        UNCONFIRMED,
        lambda: by_induction(FALSE, (n,), ({}, {n: plus(n, 1)}, Hypothesis({n: plus(n, -1)}))),
    ),
    "a premise that is used to cover the cases": (
        UNKNOWN,
        lambda: [replace(theorem(TRUE, premise=FALSE), coverage=[so(FALSE, FALSE)])],
    ),
    "a theorem that cites itself": (NO_FACT, lambda: [theorem(FALSE, Recall(FALSE))]),
    "a theorem that cites a later one": (
        NO_FACT,
        lambda: [theorem(FALSE, Recall(FALSE)), Citation(FALSE)],
    ),
    "a captured variable": (UNKNOWN, captured),
    "an instance of a formula that is not known": (
        UNKNOWN,
        lambda: [theorem(p(ONE), Instance(closed(p(i)), {i: ONE}))],
    ),
    "a value for a free variable": (
        "not quantified",
        lambda: [theorem(p(ONE), Instance(p(i), {i: ONE}), premise=p(i))],
    ),
    "a value for a variable that is free under a quantifier": (
        "not quantified",
        lambda: [
            theorem(
                p(ONE, ONE),
                Instance(forall([j], p(i, j)), {i: ONE, j: ONE}),
                premise=forall([j], p(i, j)),
            )
        ],
    ),
    "an instance of a premise": (
        "not quantified",
        lambda: instance_of(implies(closed(p(i)), p()), {i: ONE}, p(ONE), (0,)),
    ),
    "an instance of a disjunct": (
        "not quantified",
        lambda: instance_of(terms.disjunction([closed(p(i)), p()]), {i: ONE}, p(ONE), (0,)),
    ),
    "an instance without its premise": (
        OPEN,
        lambda: instance_of(implies(p(), closed(p(i))), {i: ONE}, p(ONE), (1,)),
    ),
    "a negative value for a natural": (OPEN, negative_instance),
    "a value of the wrong type": (
        "wrong type",
        lambda: instance_of(closed(p(i)), {i: TRUE}, p(TRUE)),
    ),
    "a value that is not well typed": (
        "wrong type",
        lambda: instance_of(closed(p(i)), {i: arithmetic("+", ONE, TRUE)}, TRUE),
    ),
    "a pattern for what is no variable": (
        "no variable",
        lambda: [Theorem(TRUE, equals(ZERO, ONE), [TheoremCase([], {ZERO: ONE}), TheoremCase([])])],
    ),
    "a claim that is no formula": ("wrong type", lambda: [theorem(ONE, so(TRUE))]),
    "a premise that is no formula": ("wrong type", lambda: [theorem(TRUE, so(TRUE), premise=ONE)]),
    "a citation that is no formula": ("wrong type", lambda: [Citation(ONE)]),
    "a claim that is not well typed": ("wrong type", lambda: [Citation(p(plus(TRUE, 1)))]),
    "a step that is no formula": ("wrong type", lambda: [theorem(TRUE, so(ONE))]),
    "a measure that is not well typed": (
        "wrong type",
        lambda: [replace(theorem(TRUE), measure=(plus(TRUE, 1),))],
    ),
    "a type put for int": (
        "no type variable",
        lambda: [Citation(p(i)), theorem(TRUE, Recall(closed(p(i)), {INT: BOOL}))],
    ),
    "two variables that become one": (
        "two variables one",
        lambda: [
            Citation(p(a, variable("a", U))),
            theorem(TRUE, Recall(closed(p(a, variable("a", U))), {U: T})),
        ],
    ),
    "a hypothesis at the same size": (
        UNCONFIRMED,
        lambda: by_induction(p(xs), (xs,), (*EVERYWHERE, Hypothesis({xs: xs}))),
    ),
    "a hypothesis at the case's own pattern": (
        UNCONFIRMED,
        lambda: by_induction(
            p(xs), (xs,), EMPTY, (*LONGER, Hypothesis({xs: cons(i, xs)})), facts=[p(NIL)]
        ),
    ),
    "a hypothesis without a measure": (
        UNCONFIRMED,
        lambda: by_induction(FALSE, (), (*EVERYWHERE, Hypothesis({}))),
    ),
    "a descent through all the integers": (
        UNCONFIRMED,
        lambda: by_induction(FALSE, (i,), (*EVERYWHERE, Hypothesis({i: plus(i, -1)}))),
    ),
    "a hypothesis below zero": (
        UNCONFIRMED,
        lambda: by_induction(FALSE, (n,), (*EVERYWHERE, Hypothesis({n: plus(n, -1)}))),
    ),
    "the tail of the empty list": (
        UNCONFIRMED,
        lambda: by_induction(FALSE, (xs,), (*EVERYWHERE, Hypothesis({xs: rest(xs)}))),
    ),
    "a hypothesis without its premise": (
        UNCONFIRMED,
        lambda: by_induction(
            FALSE, (i,), (*EVERYWHERE, Hypothesis({i: plus(i, -1)})), premise=NATURAL
        ),
    ),
    "a hypothesis for all sizes": (
        "is being measured",
        lambda: by_induction(p(n), (n,), NOUGHT, (*NEXT, Hypothesis({n: n}, [n])), facts=[p(ZERO)]),
    ),
    "a hypothesis for all values, of which one is smaller": (
        UNCONFIRMED,
        lambda: by_induction(
            equals(n, ZERO),
            (n,),
            NOUGHT,
            ({n: plus(n, 1), k: ZERO}, {n: plus(n, -1)}, Hypothesis({n: k}, [k])),
        ),
    ),
    "a hypothesis that covers the cases": (
        "outside an induction",
        lambda: [Theorem(TRUE, FALSE, [], (n,), [Hypothesis({})])],
    ),
    "a recursion without a proof that it ends": (
        "measure of a recursion falls",
        lambda: defined(f(i), plus(f(i), 1), (i,))[1:],
    ),
    "a measure that does not fall": (UNCONFIRMED, lambda: defined(f(i), plus(f(i), 1), (i,))),
    "a measure that falls for ever": (UNCONFIRMED, lambda: defined(f(i), COUNT_DOWN, (i,))),
    "a second call that does not end": (
        UNCONFIRMED,
        lambda: defined(f(i), arithmetic("+", COUNT_DOWN, f(i)), (i,), NATURAL),
    ),
    "a safety that does not end": (
        UNCONFIRMED,
        lambda: defined(f(i), ZERO, (i,), safe=negation(finishes(f(i)))),
    ),
    "a value outside the domain": (
        UNCONFIRMED,
        lambda: from_definition(defined(f(i), ONE, (), NATURAL), equals(f(i), ONE)),
    ),
    "a return outside the domain": (
        UNCONFIRMED,
        lambda: from_definition(defined(f(i), ONE, (), NATURAL), finishes(f(i))),
    ),
    "a return where it raises": (
        UNCONFIRMED,
        lambda: from_definition(defined(f(i), ONE, safe=NATURAL), finishes(f(i))),
    ),
    "a definition of length": ("already has a meaning", lambda: defined(terms.length(xs), ZERO)),
    "a definition of any function value": (
        "already has a meaning",
        lambda: defined(applied(IDENTITY._replace(op=Function("f")), i), ZERO),
    ),
    "two meanings": ("two meanings", lambda: [*defined(f(i), ZERO), *defined(f(i), ONE)]),
    "two meanings that differ in the order of the parameters": (
        "two meanings",
        lambda: [*defined(f(i, j), i), *defined(f(j, i), i)],
    ),
    "two safeties": (
        "two meanings",
        lambda: [*defined(f(i), ZERO), *defined(f(i), ZERO, safe=FALSE)],
    ),
    "two domains": ("two meanings", lambda: [*defined(f(i), i), *defined(f(i), i, (), FALSE)]),
    "a loose variable in a body": (ITS_OWN, lambda: defined(f(i), j)),
    "a loose variable in a safety": (ITS_OWN, lambda: defined(f(i), i, safe=p(j))),
    "a loose variable in a domain": (ITS_OWN, lambda: defined(f(i), i, (), p(j))),
    "a loose variable in a measure": (ITS_OWN, lambda: defined(f(i), i, (j,))),
    "a parameter that is no variable": (ITS_OWN, lambda: defined(f(plus(i, 0)), ZERO)),
    "a constant for a parameter": (ITS_OWN, lambda: defined(f(ONE), ZERO)),
    "one parameter twice": (ITS_OWN, lambda: defined(f(i, i), i)),
    "a quantifier in a body": (ITS_OWN, lambda: defined(f(i, kind=BOOL), forall([i], p(i)))),
    "a body of the wrong type": ("wrong type", lambda: defined(f(i), TRUE)),
    "a measure of the wrong type": ("wrong type", lambda: defined(f(i), i, (plus(TRUE, 1),))),
    "a call at another type": (CIRCLE, lambda: [Define(Definition("f", f(i), f(TRUE)))]),
    "a domain that calls its function": (CIRCLE, lambda: defined(f(i), i, (), below(f(i), i))),
    "a measure that calls its function": (CIRCLE, lambda: defined(f(i), i, (f(i),))),
    "a lambda that applies itself": (
        CIRCLE,
        lambda: [Define(Definition("λ", applied(IDENTITY, i), plus(applied(IDENTITY, i), 1)))],
    ),
    "mutual recursion": ("before it is defined", lambda: defined(f(i), f(i, name="g"))),
    "a citation about an undefined function": (
        "before it is defined",
        lambda: [Citation(finishes(f(i)))],
    ),
    "a hidden type": ("do not show", lambda: hidden_type({T: INT})),
    "a hidden type that stays as it is": ("do not show", lambda: hidden_type({T: T})),
}


@pytest.mark.parametrize("name", FORGED)
def test_a_forgery_is_rejected(name):
    reason, forge = FORGED[name]
    with pytest.raises(InvalidCertificate, match=reason):
        check(forge())


@pytest.mark.parametrize(
    "term",
    [
        Term(i.op, (ONE,), INT),
        Term(i.op, (), BOOL, natural=True),
        Term("p", (), INT, natural=True),
        Term("variables", (), BOOL),
        Term(str(i.op), (), INT),
        Term(Field("cons", -1), (xs,), INTS),
        Term("trigger", (), BOOL),
        Term("true", (), INT),
        Term("false", (ONE,), BOOL),
        *(Term(op, (ONE, TRUE), INT) for op in ("+", "-", "*", "div", "mod", "max", "min")),
        *(Term(op, (ONE, ONE), INT) for op in ("<", "<=", "=")),
        *(Term(op, (TRUE, ONE), BOOL) for op in ("and", "or", "=>", "=")),
        *(Term(op, (TRUE,), BOOL) for op in ("and", "or", "=>", "=")),
        Term("and", (TRUE, TRUE), INT),
        Term("=", (ONE, ONE, ONE), BOOL),
        Term("not", (ONE,), BOOL),
        Term("ite", (ONE, ONE, ONE), INT),
        Term("ite", (TRUE, ONE, TRUE), INT),
        Term(ONE.op, (), BOOL),
        Term(ZERO.op, (), BOOL),
        Term(CONS, (TRUE, NIL), INTS),
        Term(Constructor("snoc"), (), INTS),
        Term(MadeBy("snoc"), (xs,), BOOL),
        Term(IS_CONS, (xs,), INT),
        Term(IS_CONS, (xs, xs), BOOL),
        Term(FIRST, (xs,), BOOL),
        Term(FIRST, (xs,), INTS),
        Term(FIRST, (xs, xs), INT),
        Term(Field("nil", 0), (xs,), INT),
        Term("forall", (Term("variables", (ONE,), BOOL), TRUE), BOOL),
        Term("forall", (Term("variables", (i, ONE), BOOL), TRUE), BOOL),
        Term("forall", (Term("variables", (i,), BOOL), ONE), INT),
        Term("forall", (Term("variables", (i,), BOOL), ONE), BOOL),
        Term("forall", (Term("variables", (i,), BOOL), TRUE), INT),
        forall([i], p(plus(TRUE, 1), i)),
        p(ONE, p(plus(TRUE, 1))),
    ],
)
def test_a_term_of_the_wrong_type(term):
    with pytest.raises(InvalidCertificate, match="wrong type"):
        check_types(term)


def is_valid(formula):
    return Z3().refutes([Assertion(negation(check_formula(formula)), 1)], LIMITS)


NESTED = variable("xss", terms.list_of(INTS))


@pytest.mark.parametrize(
    ("new", "old", "when"),
    [
        ((i,), (j,), conjunction([arithmetic("<=", ZERO, j), below(i, j)])),
        ((i,), (i,), FALSE),
        ((p(),), (p(i),), FALSE),
        ((xs,), (cons(i, cons(j, xs)),), TRUE),
        ((rest(xs),), (xs,), terms.made_by("cons", xs)),
        (
            (rest(rest(xs)),),
            (xs,),
            conjunction(terms.made_by("cons", x) for x in (xs, rest(xs))),
        ),
        ((terms.choice(p(), xs, cons(i, xs)),), (cons(i, xs),), p()),
        ((p(), xs), (p(i), cons(i, xs)), equals(p(), p(i))),
        ((i, xs), (i, cons(j, xs)), TRUE),
        (
            (terms.choice(p(), xs, rest(xs)), ZERO),
            (xs, ONE),
            terms.disjunction([p(), terms.made_by("cons", xs), equals(rest(xs), xs)]),
        ),
        *(
            ((new,), (old,), formulas.smaller((terms.length(new),), (terms.length(old),)))
            for new, old in [
                (xs, ys),
                (rest(ys), xs),
                (xs, cons(i, ys)),
                (first(NESTED), xs),
                (cons(i, xs), xs),
                (xs, terms.append(ys, xs)),
            ]
        ),
    ],
)
def test_when_a_measure_is_smaller(new, old, when):
    assert is_valid(equals(formulas.smaller(new, old), when))


def test_a_bound_variable_is_renamed_past_every_name_in_use():
    marked, twice = j.marked("'"), j.marked("''")
    claim = forall([j, marked], p(i, j, marked, twice))
    result = formulas.substituted(claim, {i: j, j: ONE})
    (one, other), body = result.args[0].args, result.args[1]
    assert body == p(j, one, other, twice)
    assert len({j, one, other, twice}) == 4


def test_a_renamed_variable_stays_inside_its_quantifier_and_meets_no_other():
    marked = j.marked("'")
    beside = conjunction([forall([j], p(i, j)), p(j)])
    assert formulas.substituted(beside, {i: j}).args[1] == p(j)
    for bound in ([j, marked], [marked, j]):
        for value in (j, arithmetic("+", j, marked)):
            result = formulas.substituted(forall(bound, p(i, p(j), p(marked))), {i: value})
            assert len({*result.args[0].args, *terms.variables_of(value)}) == 2 + len(
                terms.variables_of(value)
            )


def test_triggers_and_the_order_of_variables_do_not_tell_formulas_apart():
    claim = forall([i, j], p(i, plus(j, 1), k))
    hinted = forall([j, i], claim.args[1])
    hinted = hinted.over([*hinted.args, Term("trigger", (p(k),), BOOL)])
    assert formulas.plain(hinted) == formulas.plain(claim) == claim


def test_an_instance_keeps_the_premises_on_its_path_and_the_other_variables():
    inner = conjunction([implies(p(ZERO), closed(p(i, j))), closed(p(k))])
    whole = conjunction([implies(p(), inner), p(ONE)])
    expected = implies(p(), implies(p(ZERO), forall([j], p(ONE, j))))
    assert formulas.instance(whole, (0, 1, 0, 1), {i: ONE}) == expected
    assert formulas.instance(closed(p(i)), (1,), {i: ONE}) == p(ONE)


def test_a_hypothesis_for_all_values_has_the_measure_inside_if_that_depends_on_them():
    whole, case = Theorem(TRUE, p(i, j), [], (i,)), TheoremCase([])
    inside = formulas.hypothesis(whole, case, Hypothesis({i: k}, [k]))
    assert inside == forall([k], implies(formulas.smaller((k,), (i,)), p(k, j)))
    outside = formulas.hypothesis(whole, case, Hypothesis({i: k}, [j]))
    assert outside == implies(formulas.smaller((k,), (i,)), forall([j], p(k, j)))


def test_each_obligation_is_shown_and_only_what_is_marked_is_exported():
    shown, claim = [], below(arithmetic("-", i, ONE), arithmetic("*", i, ONE))
    checked = check([Theorem(TRUE, claim, [TheoremCase([so(claim)])])], shown.append)
    assert (shown, checked.theorems) == ([[Assertion(negation(claim), 1)]], frozenset())


def test_the_axioms_hold_of_a_stream_that_is_a_function_of_its_position():
    streams, numbers = [(0, 0, 0), (0, 1, 1), (1, 0, 0), (1, 0, 1), (0, 0, 1)], range(-2, 5)

    def value(term, given):
        if term.op == "forall":
            v, *others = term.args[0].args
            body = forall(others, term.args[1])
            return all(
                value(body, given | {v: x})
                for x in (streams if v.type.args else numbers[2 * v.natural :])
            )
        if term.is_variable or term.value is not None:
            return given.get(term, term.value)
        return {
            "=": lambda x, y: x == y,
            "=>": lambda x, y: y or not x,
            "+": lambda x, y: x + y,
            "succ": lambda x: x + 1,
            "head": lambda s: s[0],
            "tail": lambda s: (*s[1:], s[-1])[-3:] if len(s) == 3 else s[1:],
            "at": lambda s, x: s[min(x, len(s) - 1)],
            "stream_cons": lambda x, s: (x, *s[:2]) if s[1] == s[2] else (x, *s),
        }[term.op](*(value(arg, given) for arg in term.args))

    ours = {name: each for name, each in AXIOMS.items() if "_" not in name}
    assert ours
    assert {name: value(each, {}) for name, each in ours.items()} == dict.fromkeys(ours, True)


@pytest.mark.parametrize("name", [each for each in AXIOMS if "_" in each])
def test_the_axioms_about_pythons_operations_hold_in_python(name):
    evaluator, rng = Evaluator([]), random.Random(0)
    claim = AXIOMS[name].args[1] if AXIOMS[name].op == "forall" else AXIOMS[name]
    variables = list(terms.variables_of(claim))
    holds = evaluator.function(claim, variables, 100)
    for _ in range(30):
        assert holds(*(random_value(v.type, rng, 3, natural=v.natural) for v in variables))


class TestTheLedger:
    @staticmethod
    def deriving(claim, cited, *definitions):
        steps = Recall(closed(cited)), so(claim, closed(cited))
        return check([*definitions, Citation(cited), theorem(claim, *steps)])

    def test_a_chain_stands_in_any_order(self):
        chain = [self.deriving(p(ONE), p(j)), self.deriving(p(j), p(i))]
        ledger = Ledger([LedgerEntry(p(i), [])], chain)
        assert ledger.proves(LedgerEntry(p(ONE), []), LedgerEntry(p(j), []))
        assert not ledger.proves(LedgerEntry(p(ONE), []), LedgerEntry(FALSE, []))

    def test_a_circular_citation_does_not(self):
        circle = [self.deriving(p(i), p(j)), self.deriving(p(j), p(i))]
        ledger = Ledger([LedgerEntry(p(k), [])], [*circle, check([theorem(TRUE)])])
        assert not ledger.proves(LedgerEntry(p(i), []))

    def test_every_citation_must_stand(self):
        checked = check([Citation(p(i)), Citation(FALSE), theorem(FALSE, Recall(FALSE))])
        assert not Ledger([LedgerEntry(p(i), [])], [checked]).proves(LedgerEntry(FALSE, []))

    def test_a_symbol_must_mean_what_the_reader_said(self):
        inner, outer = defined(f(i), ONE), defined(f(i, name="g"), f(i))
        read = [inner[-1].definition, outer[-1].definition]
        misread = [replace(read[0], body=ZERO), read[1]]
        claim = equals(f(i, name="g"), ONE)
        facts = [closed(formulas.equations(each[-1])[0]) for each in (inner, outer)]
        checked = check([*inner, *outer, theorem(claim, *map(Recall, facts), so(claim, *facts))])
        assert Ledger([], [checked]).proves(LedgerEntry(claim, read))
        assert not Ledger([], [checked]).proves(LedgerEntry(claim, misread))

    def test_so_must_one_in_an_axiom(self):
        entries, axiom = defined(f(i), ONE), conjunction([p(), equals(f(i), ZERO)])
        checked, read = self.deriving(p(), axiom, *entries), entries[-1].definition
        assert Ledger([LedgerEntry(axiom, [read])], [checked]).proves(LedgerEntry(p(), []))
        other = replace(read, body=ZERO)
        assert not Ledger([LedgerEntry(axiom, [other])], [checked]).proves(LedgerEntry(p(), []))
