"""Mutants from Cosmic Ray. It has no public interface for making them in memory."""

import importlib.util
import re
from functools import cache, partial
from os.path import commonprefix

from laws._engine.language.errors import LibraryChanged
from laws._engine.processes.fork import Send, answers, cores

INSTALL_ADVICE = (
    'the general mutants need Cosmic Ray: run  pip install ".[mutate]"  in the checkout, '
    "or pip install cosmic-ray"
)
# These are the mistakes that people make. Cosmic Ray's others, such as a shift in place of a sum,
# would only pad the score.
_OPERATORS = re.compile(
    r"core/(NumberReplacer|AddNot|ZeroIterationForLoop|ReplaceOrWithAnd|ReplaceAndWithOr"
    r"|ReplaceTrueWithFalse|ReplaceFalseWithTrue|ReplaceBreakWithContinue|ReplaceContinueWithBreak"
    r"|ReplaceUnaryOperator_Delete_(USub|Not)"
    r"|ReplaceComparisonOperator_(Eq_NotEq|NotEq_Eq|Is_IsNot|IsNot_Is|[LG]tE?_([LG]tE?|Eq))"
    r"|ReplaceBinaryOperator_((Add|Sub|Mul|Mod)_(Add|Sub|Mul|Mod|FloorDiv)"
    r"|(FloorDiv|Div|Pow)_(Mul|FloorDiv|Mod)|BitAnd_BitOr|BitOr_BitAnd|LShift_RShift|RShift_LShift))"
)


def has_general_operators() -> bool:
    return importlib.util.find_spec("cosmic_ray") is not None


def _with_layout_of(text: str, mutated: str) -> str:
    """Put back the comments, line ends and spaces that Cosmic Ray drops before what it changes."""
    start = len(commonprefix([text, mutated]))
    kept = len(commonprefix([text[start:][::-1], mutated[start:][::-1]]))
    old, new = text[start : len(text) - kept], mutated[start : len(mutated) - kept]
    gap = "".join(re.findall(r"\A(?:\s|#[^\n]*|\\\n)*", old))
    if "\n" in gap or re.fullmatch(r" -?[\d.]+", new):
        new = gap + new.lstrip(" ")
    lost = old.count("\n") - new.count("\n")
    return text[:start] + "\\\n" * lost + new + text[len(text) - kept :]


def _mutated(text: str) -> list[tuple[str, str]]:
    from cosmic_ray.ast import ast_nodes, get_ast
    from cosmic_ray.mutating import mutate_code
    from cosmic_ray.plugins import get_operator, operator_names

    names = filter(_OPERATORS.fullmatch, sorted(operator_names()))
    operators = {name: get_operator(name)() for name in names}
    # It parses its text again for each mutant, so it is given one outermost statement at a time.
    parts = [each.get_code() for each in get_ast(text).children]
    nodes = [[*ast_nodes(get_ast(each))] for each in parts]
    wanted = [
        (name, index, occurrence)
        for name, operator in operators.items()
        for index in range(len(parts))
        for occurrence, _ in enumerate(
            x for each in nodes[index] for x in operator.mutation_positions(each)
        )
    ]

    def mutated(name: str, index: int, occurrence: int) -> str:
        changed = mutate_code(parts[index], operators[name], occurrence)
        return _with_layout_of(text, "".join([*parts[:index], changed, *parts[index + 1 :]]))

    def apply(share: list[tuple[str, int, int]], send: Send) -> None:
        send({key: mutated(*key) for key in share})

    shares = answers([partial(apply, wanted[n :: cores()]) for n in range(cores())])
    made = {key: each for share in shares for key, each in share.value.items()}
    return [(key[0].removeprefix("core/"), made[key]) for key in wanted]


@cache
def _check_cosmic_ray() -> None:
    """Raise unless Cosmic Ray makes the mutants that we know it to.

    With fewer operators than we know of, weak laws would get a better score.
    """
    try:
        found = {"".join(text.split()) for _, text in _mutated("x = a < 1\n")}
    except (ImportError, AttributeError, TypeError):
        found = set()
    if not found >= {"x=a<=1", "x=a<2"}:
        raise LibraryChanged("cosmic-ray", "how it makes mutants")


def mutated_texts(text: str) -> list[tuple[str, str]]:
    """Return each mutant's operator and whole text. Without Cosmic Ray there are none."""
    if not has_general_operators():
        return []
    _check_cosmic_ray()
    return _mutated(text)
