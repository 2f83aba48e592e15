"""The slips that make mutants, and the search for an input on which one shows."""

import ast
from pathlib import Path
from types import ModuleType

import pytest

from laws._dragon.operators import operators
from laws._engine.language.sources import Source
from laws._engine.mutation.differences import difference
from laws._engine.mutation.mutants import Mutant
from laws._engine.mutation.operators import mutations


@pytest.mark.parametrize(
    ("text", "mutated"),
    [
        ("lr", "rl"),
        ("reverse(xs)", "xs"),
        ("fmap(inv, xs)", "xs"),
        ("foldr(f, e, xs)", "foldl(lambda a, b: f(b, a), e, xs)"),
        ("finite(xs)", "finite(xs)[::-1]"),
        ("len(xs)", "(len(xs) - 1)"),
        ("range(n)", "range(n + 1)"),
        ("interleave(s, xs)", "interleave(xs, s)"),
        ("xs + (x,)", "((x,) + xs)"),
        ("()", "(L,)"),
        ("n += 2", "n -= 2"),
        ("n *= 2", "n = 2"),
    ],
)
def test_a_mutation(text, mutated):
    (statement,) = ast.parse(text).body
    node = statement.value if isinstance(statement, ast.Expr) else statement
    assert mutated in [new for _, new in (*mutations(node), *operators(node))]


def module_of(text):
    module = ModuleType("mine")
    module.__file__ = str(Path("mine.py").resolve())
    exec(compile(text, module.__file__, "exec"), vars(module))
    return module


def difference_in(function, text, before, after):
    mutated = text.replace(before, after)
    source = Source(module_of(text), "mine")
    vars(source)["text"] = text  # The module has no file.
    mutant = Mutant(function, "", 1, before, after, mutated, source, range(1, 2))
    return difference(mutant, module_of(mutated))


@pytest.mark.parametrize(
    ("text", "call", "outcome"),
    [
        ("def f(n: int): return 0 // (n * n + 1)", "f(n=1)", "raises ZeroDivisionError"),
        (
            "def f(n: int):\n if n == 2 and 1 + 1 == 0: raise MemoryError",
            "f(n=2)",
            "does not finish",
        ),
        ("def f(n): return n + 1\nclass Own:\n def g(n: int): return f(n)", "Own.g(n=0)", "-1"),
        ("def f(n: 'Gone'): return n + 1\ndef g(n: int, k=1): return f(n)", "g(n=0)", "-1"),
    ],
)
def test_a_difference_has_the_smallest_call_and_what_came_of_it(text, call, outcome):
    found = difference_in("f", text, "+ 1", "- 1")
    assert (found.call, outcome in found.mutant) == (call, True)


def test_where_the_original_never_finishes_nothing_is_compared():
    text = "def f(b: bool):\n raise MemoryError(1 + 1)"
    assert difference_in("f", text, "+ 1", "- 1") is False


@pytest.mark.parametrize(
    ("text", "original", "mutant"),
    [
        ("def f(n: int): yield n + 1", "[1]", "[-1]"),
        ("def f(n: int): yield n; return n + 1", "'returns': 1", "'returns': -1"),
        ("async def f(n: int): return n + 1", "1", "-1"),
        ("async def f(n: int):\n while True: yield n + 1", "[1] * 200", "[-1] * 200"),
        ("def f(xs: list[int]): xs.append(0 + 1)", "leaving xs=[1]", "leaving xs=[-1]"),
    ],
)
def test_all_that_a_call_does_is_compared(text, original, mutant):
    found = difference_in("f", text, "+ 1", "- 1")
    assert original in found.original
    assert mutant in found.mutant


@pytest.mark.parametrize(
    "own",
    [
        "Own = enum.Enum('Own', 'ONE')",
        "class Own(typing.NamedTuple): n: int",
        "@dataclasses.dataclass\nclass Own: n: int",
    ],
)
def test_a_mutant_is_given_values_of_its_own_classes(own):
    text = f"""def f(xs: 'dict[bool, Own]'): return sum(type(x) is Own for x in xs.values()) + 1
import dataclasses, enum, typing\n{own}"""
    found = difference_in("f", text, "values()) + 1", "values()) * 2 + 1")
    assert (found.original, found.mutant) == ("2", "3")


def test_a_mutant_that_runs_and_never_differs_is_alike():
    assert difference_in("f", "def f(b: bool): return b * (1 + 1) > 0", "+ 1", "+ 2") is True
