"""What `laws suggest` makes of functions' annotations, and what it writes for them."""

import re
from dataclasses import replace

import pytest

from laws import Model
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.errors import UsageError
from laws._engine.language.sources import sources_of
from laws._engine.suggestions.exploration import Explorer
from laws._engine.suggestions.known_laws import KnownLaws
from laws._engine.suggestions.law_file import LawFileWriter, named, notation
from laws._engine.suggestions.signature import Signature, functions_of

IMPORTS = """
from collections.abc import Callable, Sequence
from typing import Annotated, Literal, TypeVar
from annotated_types import Interval
from laws import Nat, Order, UpTo
from model import Stream, Turn
T, Flag = TypeVar("T"), TypeVar("Flag", bound=bool)
"""


@pytest.fixture
def sources_with(write, request):
    name = f"code_{id(request.node)}.py"  # a module is imported once under each name
    return lambda text: sources_of([str(write(name, text, IMPORTS))]).taken


def explored(sources, size):
    signature = Signature(functions_of(sources, ())[0])
    equations = Explorer(signature, set(), []).explore(size, lambda _: None).equations
    return LawFileWriter(signature, set(), sources), named(equations, set())


@pytest.mark.parametrize(
    ("heading", "reason"),
    [
        ("f(x) -> int", "x has no annotation"),
        ("f(*, x: int) -> int", "x is not given by position"),
        ("f(x: int)", "its result has no annotation"),
        ("f(x: int) -> None", "it returns nothing"),
        ("f(x: 'Gone') -> int", "Gone"),
        ("f(x: complex) -> int", "its arguments cannot be enumerated"),
    ],
)
def test_why_a_function_is_passed_over(sources_with, heading, reason):
    functions, passed_over = functions_of(sources_with(f"def {heading}: pass"), ())
    assert functions == []
    assert reason in passed_over["f"]


def test_a_source_needs_a_name_that_can_be_imported(write):
    with pytest.raises(UsageError, match="rename it"):
        functions_of(sources_of([str(write("my code.py", "", ""))]).taken, ())


@pytest.mark.parametrize(
    ("given", "written"),
    [
        ("Nat", "Nat"),
        (
            "Annotated[int, Interval(ge=1, le=5)]",
            "Annotated[Nat, annotated_types.Interval(ge=1, le=5)]",
        ),
        ("Annotated[list[bool], UpTo(3)]", "Annotated[list[bool], UpTo(3)]"),
        ("tuple[Turn, ...]", "tuple[model.Turn, ...]"),
        ("tuple[Literal[1, 2], str]", "tuple[Literal[1, 2], str]"),
        ("None | float", "float | None"),
        ("dict[str, Flag]", "dict[str, bool]"),
        ("Sequence[T]", "list[int]"),
        ("Stream[Turn]", "model.Stream[model.Turn]"),
        ("Callable[[T], bool]", "Callable[[int], bool]"),
    ],
)
def test_a_written_law_has_the_functions_own_inputs_and_holds(
    sources_with, laws_in, tmp_path, given, written
):
    text = f"def never(x: {given}, unused=0) -> bool: return False"
    writer, drafts = explored(sources_with(text), 2)
    (draft,) = [each for each in drafts if each.name == "never_is_false"]
    assert f": {written}" in writer.law(draft)
    law = laws_in(writer.file([draft], tmp_path))[draft.name]
    assert check(law, Model(), replace(PROFILES["quick"], budget=20)).status == "holds"


def test_an_equation_may_have_a_premise(sources_with):
    text = """
        def is_sorted(xs: list[int]) -> bool: return xs == sorted(xs)
        def sort(xs: list[int]) -> list[int]: return sorted(xs)
    """
    writer, drafts = explored(sources_with(text), 4)
    written = {notation(each.equation): writer.law(each) for each in drafts}
    assert "@law(when=lambda xs: " in written["is_sorted xs ⇒ sort xs = xs"]
    assert "xs + ys" in written["sort (xs ++ ys) = sort (ys ++ xs)"]


@pytest.mark.parametrize(
    ("kind", "body"),
    [("frozenset[int]", "a | b"), ("dict[bool, int]", "a | b"), ("P", "P(a.n + b.n)")],
)
def test_associativity_is_found_at_any_type(sources_with, kind, body):
    record = "import typing\nclass P(typing.NamedTuple): n: int\n"
    text = f"{record}def join(a: {kind}, b: {kind}) -> {kind}: return {body}"
    found = [notation(each.equation) for each in explored(sources_with(text), 5)[1]]
    pattern = r"join \(join (\w) (\w)\) (\w) = join \1 \(join \2 \3\)"
    assert any(re.fullmatch(pattern, each) for each in found), found


def test_the_search_is_bounded_and_reports_its_progress(sources_with, monkeypatch):
    monkeypatch.setattr("laws._engine.suggestions.budget.MOST_CALLS", 500)
    signature = Signature(functions_of(sources_with("def f(s: str) -> str: return s[1:]"), ())[0])
    told = []
    size = Explorer(signature, set(), []).explore(None, told.append).unexplored
    assert size < 7
    assert (told == sorted(set(told)), len(told) > 5, told[-1]) == (True, True, 99)


@pytest.mark.parametrize(
    ("claim", "equation"),
    [
        ("flip([n, *xs]) == flip(xs) + [n]", "flip ([n] ++ xs) = flip xs ++ [n]"),
        ("len(flip(xs)) == len(xs)", "length (flip xs) = length xs"),
        ("not is_empty([n])", "¬ (is_empty [n])"),
    ],
)
def test_a_known_law_is_put_in_the_terms_that_are_explored(sources_with, laws_in, claim, equation):
    sources = sources_with("""
        def flip(xs: list[int]) -> list[int]: return xs[::-1]
        def is_empty(xs: list[int]) -> bool: return not xs
    """)
    imports = f"from {sources[0].module.__name__} import flip, is_empty"
    laws = laws_in(f"{imports}\n@law\ndef known(n: int, xs: list[int]): return {claim}")
    known = KnownLaws(Signature(functions_of(sources, ())[0]), [laws["known"]])
    assert [*map(notation, known.equations())] == [equation]
