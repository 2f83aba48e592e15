"""Each rule about loops, on a loop that it is for and on one that only looks like it."""

import pytest

from laws._engine.logic import terms
from laws._engine.prover.loops import rules
from laws._engine.prover.loops.index_loops import over_a_range
from laws._engine.prover.loops.normal_form import fold_of, loop_of
from laws._engine.prover.workspace import Problem, Workspace
from laws._engine.reader.formulas import formula_of
from laws._engine.verdicts.citations import Citations

pytest.importorskip("z3")

SUM, COUNT = "return sum(xs)", "return sum(1 for x in xs if x > 0)"
MAP, FILTER = "return [x + 1 for x in xs]", "return [x for x in xs if x > 0]"
ALL, RANGE = "return all(x > 0 for x in xs)", "return [2 * i for i in range(n)]"


def loop(start, source, turn):
    return f"out = {start}\n    for {source}:\n        {turn}\n    return out"


# By rule, a body that it applies to and one that it does not.
BODIES = {
    "copying": (loop("[]", "x in xs", "out.append(x)"), MAP),
    "over_joined_lists": (SUM, RANGE),
    "in_any_order": (SUM, MAP),
    "bounds": (COUNT, SUM),
    "after_a_write": (SUM, ALL),
    "over_copies": (SUM, ALL),
    "items": (RANGE, FILTER),
    "short_pieces": (
        loop("[]", "x in xs", "if x > 0: out.append(1)\n        elif x < -3: out.append(2)"),
        FILTER,
    ),
    "filtering": (FILTER, "return [x + 1 for x in xs if x > 0]"),
    "every_index": ("return all(xs[i] > 0 for i in range(len(xs)))", SUM),
    "some_index": ("return n in xs", SUM),
    "at_the_front": (
        loop("[]", "x in xs", "out = [x + 1] + out"),
        loop("[]", "x in xs", "out = [x] + out + [x]"),
    ),
    "from_its_own_start": (
        loop("list(xs)", "i in range(len(xs))", "out.append(-out[i])"),
        loop("list(xs)", "i in range(len(xs))", "out.append(-xs[i])"),
    ),
    "alternating": (
        "b = True\n    " + loop("[]", "x in xs", "out.append(x if b else 0); b = not b"),
        "k = 0\n    " + loop("[]", "x in xs", "out.append(x + k); k += 1"),
    ),
    "in_two_stretches": (loop("0", "x in xs", "out = 10 * out + x"), SUM),
    "one_step_last": (
        "return f([0, *xs], bs, n - 1) if n > 0 else xs",
        "return f([n, *xs], bs, n - 1) if n > 0 else xs",
    ),
    "never_raises": ("while n != 0:\n        n -= 1\n    return n", SUM),
}


@pytest.fixture
def workspace(laws_in):
    def with_a_function(body):
        text = f"def f(xs, bs, n):\n    {body}\n@law\n"
        text += "def subject(xs: list[int], bs: list[bool], n: Nat):\n"
        text += "    return f(xs, bs, n) == f(xs, bs, n)"
        law = laws_in(text)["subject"]
        made = Workspace(Problem(law, Citations([law]), []), formula_of(law))
        made.define_its_functions()
        return made

    return with_a_function


def stated(workspace, rule):
    own = [
        workspace.theory.recursions.get(terms.signature(x.call))
        for x in workspace.formula.definitions
    ]
    return [x for each in own if each for name, x in rules.lemmas_of(each) if name == rule]


def test_every_rule_is_tried_here():
    assert BODIES.keys() == {x.__name__ for x in (*rules.FOR_FOLDS, *rules.FOR_OTHER_LOOPS)}


@pytest.mark.parametrize("rule", BODIES)
def test_what_a_rule_states_is_proved(workspace, rule):
    made = workspace(BODIES[rule][0])
    search, lemmas = made.search_without_hints(), stated(made, rule)
    assert lemmas
    for each in lemmas:
        made.shared.library.look_for_loops()
        made.define(each.definitions)
        assert search.proves_deferred(each.goal)


@pytest.mark.parametrize("rule", BODIES)
def test_a_rule_states_nothing_of_a_near_miss(workspace, rule):
    assert stated(workspace(BODIES[rule][1]), rule) == []


@pytest.mark.parametrize(
    ("body", "ends", "join"),
    [(SUM, 1, "+"), (RANGE, 2, "append"), (ALL, 1, "and"), (BODIES["one_step_last"][0], 0, None)],
)
def test_the_normal_form_names_what_a_loop_goes_over(workspace, body, ends, join):
    definition = list(workspace(body).theory.recursions.values())[-1].definition
    found, fold = loop_of(definition), fold_of(definition)
    assert (len(found.source), len(found.calls), fold and fold.join) == (ends, 1, join)


@pytest.mark.parametrize(
    ("source", "turn", "restated"),
    [
        ("range(len(xs))", "out += xs[i]", True),
        ("range(len(xs))", "out += xs[len(xs) - 1 - i]", True),
        ("range(len(xs))", "out += i * xs[i]", False),
        ("range(len(xs) - 1)", "out += xs[i]", False),
    ],
)
def test_only_a_loop_that_reads_a_whole_list_in_turn_is_restated(workspace, source, turn, restated):
    made = workspace(loop("0", f"i in {source}", turn))
    calls = terms.parts_in(made.formula.goal.conclusion)
    pairs = ((x, made.theory.recursions.get(terms.signature(x))) for x in calls)
    assert any(recursion and over_a_range(x, recursion) for x, recursion in pairs) == restated
