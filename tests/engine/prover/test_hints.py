"""A right hint closes a proof. A wrong one is named, and proves nothing."""

import pytest

from laws import law
from laws._engine.verdicts.citations import Citations

CODE = """
from typing import Annotated
from laws import UpTo
def tally(xs):
    n = 0
    for x in xs:
        n = max(n, 0) + (x == 413)
    return n
def count(xs): return (xs[0] == 413) + count(xs[1:]) if xs else 0
def drain(a, b):
    turns = 0
    while a > 0 or b > 0:
        a, b = (a - 1, b + 2) if a > 0 else (a, b - 1)
        turns += 1
    return turns
def three(a, b, c):
    if a > 0: return three(a - 1, b + 2, c)
    if b > 0: return three(a, b - 1, c + 2)
    return three(a, b, c - 1) if c > 0 else 0
def forever(n): return forever(n) + 1 if n == 413 else 0
def power(x, n):
    if n == 0: return 1
    half = power(x, n // 2)
    return half * half * (x if n % 2 else 1)
def fmap(f, xs): return [f(xs[0]), *fmap(f, xs[1:])] if xs else []
@law
def exponents_add(x: int, a: Nat, b: Nat): return equal(x ** (a + b), x**a * x**b)
@law(when=lambda a: a < 0)
def negative(a: int): return a < 1
@law(measures={three: lambda a, b, c: (a, b, c)})
def three_ends(a: int, b: int, c: int): return three(a, b, c) == 0
@law
def false(n: int): return n != 413
"""
POWER = "def mine(x: int, n: Nat): return equal(power(x, n), x**n)"
REMAINDERS = "def mine(x: int, n: Nat): return equal(power(x, n) % 413, power(x % 413, n) % 413)"
TALLY = "def mine(xs: list[int]): return tally(xs) <= len(xs)"
NONE = "def mine(xs: list[Annotated[int, UpTo(9)]]): return tally(xs) == 0"
THREE = "def mine(a: Nat): return three(a, a, a) == 0"


@pytest.fixture
def verdict(laws_in, new_prover):
    def of(hints, text):
        laws = laws_in(f"{CODE}@law({hints})\n{text}")
        return new_prover(Citations([*laws.values()])).verdict(laws["mine"])

    return of


@pytest.mark.parametrize(
    ("hints", "text"),
    [
        ("uses=lambda x, n: exponents_add.at(x, n // 2, n // 2)", POWER),
        ("induct=power, uses=[lambda x, n: exponents_add.at(x, a=n // 2, b=n // 2)]", POWER),
        ("invariants={tally: lambda n, done: 0 <= n <= len(done)}, uses=()", TALLY),
        ("measures={drain: lambda a, b: 3 * a + b}", "def mine(a: Nat): return drain(a, 0) >= 0"),
        ("uses=three_ends", THREE),
        ("induct='count'", "def mine(xs: list[int]): return count(xs) >= 0"),
        ("induct=count, uses=()", "def mine(xs: list[int]): return len(fmap(abs, xs)) == len(xs)"),
        ("uses=()", "def mine(a: list[int], b: list[int]): return (a + b) + a == a + (b + a)"),
    ],
)
def test_a_right_hint_gives_a_proof(verdict, hints, text):
    found = verdict(hints, text)
    assert found.proof == "proved", found.note


@pytest.mark.parametrize(
    ("hints", "text", "said"),
    [
        ("", THREE, "no measure shows that its recursion ends"),
        ("uses=lambda n: negative.at(n)", REMAINDERS, "negative.at(…) never meet its premise"),
        (
            "invariants={tally: lambda n, done: n == len(done)}",
            TALLY,
            "is false for xs = [0], when",
        ),
        ("invariants={tally: lambda n: n == 0}, uses=()", NONE, "not shown to hold on all: n = 0"),
        ("measures={three: lambda a, b, c: a + b + c}", THREE, "fall at a = 1, b = 0, c = 0"),
        ("measures={forever: lambda n: n}", "def mine(n: Nat): return forever(n) == 0", "to fall"),
        ("uses=lambda n: false.at(n)", "def mine(n: int): return n != 413", "it rests on false"),
    ],
)
def test_a_wrong_hint_is_named_and_proves_nothing(verdict, hints, text, said):
    found = verdict(hints, text)
    assert (found.proof, found.broken, said in found.note) == ("unproved", False, True), found.note


@pytest.mark.parametrize(
    ("hints", "text", "said"),
    [
        ("uses=lambda y: exponents_add.at(y)", POWER, "names 'y'; it can have: x, n"),
        ("uses=lambda x: x", POWER, "must be a law, or give lemma.at(…)"),
        ("uses=lambda x: negative.at(x, x)", POWER, "takes each of these once: a"),
        ("uses=lambda x: negative.at(x / 2)", POWER, "in a hint of uses=, the prover cannot"),
        ("induct=tally", POWER, "names no recursion or loop"),
        ("invariants={tally: lambda m: m > 0}", TALLY, "names 'm'; it can have: xs, done"),
        ("invariants={drain: lambda a: a > 0}", TALLY, "is for no loop that the law runs"),
        ("measures={power: lambda k: k}", POWER, "can have only these names: x, n"),
        ("measures={three: lambda a: a}", POWER, "is for no recursion or loop"),
    ],
)
def test_a_hint_that_names_nothing_breaks_the_run(verdict, hints, text, said):
    found = verdict(hints, text)
    assert (found.broken, said in found.note) == (True, True), found.note


@pytest.mark.parametrize("hints", [{"induct": 3}, {"invariants": [len]}, {"measures": {"f": 1}}])
def test_a_hint_of_the_wrong_kind_is_refused_at_once(hints):
    with pytest.raises(TypeError, match=f"{next(iter(hints))}= takes"):
        law(**hints)


@pytest.mark.parametrize(
    ("value", "proof"),
    [
        ("fmap(first, ys) if xs else ys", "proved"),
        ("fmap(first, ys) if xs or len(ys) == 413 else ys", "unproved"),
        ("fmap(first, ys) if xs else fmap(first, ys) if len(ys) == 413 else ys", "unproved"),
    ],
)
def test_a_lambda_knows_the_path_to_its_own_call_alone(verdict, value, proof):
    text = f"""def mine(xs: list[int], ys: list[int]):
    first = lambda y: xs[0]
    return len({value}) == len(ys)"""
    found = verdict("uses=()", text)
    assert found.proof == proof
    assert proof == "proved" or "it may raise at my_laws.py line" in found.note
