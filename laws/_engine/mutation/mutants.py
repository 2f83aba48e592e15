"""Small wrong changes to some code, made in memory."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from laws._engine.language.sources import Source
from laws._engine.language.subject import subject

from .cosmic_ray_operators import mutated_texts
from .slips import slips

_LEFT_OUT = re.compile(r"#\s*pragma:?\s*no mutate")


@dataclass(frozen=True)
class Mutant:
    function: str  # or the name of the constant
    operator: str
    line: int
    before: str
    after: str
    text: str = field(repr=False)
    source: Source = field(repr=False)
    lines: range = range(0)  # those of its statement; none for code that runs on import

    @property
    def diff(self) -> str:
        return "\n".join(
            f"{sign} {x.strip()}"
            for sign, text in (("-", self.before), ("+", self.after))
            for x in text.splitlines()
        )


class _Place(NamedTuple):
    owner: str
    node: ast.AST
    lines: range


def _is_code_under_test(node: ast.FunctionDef) -> bool:
    marks = " ".join(map(ast.unparse, node.decorator_list))
    return not node.name.startswith("test_") and not re.search(r"\b(law|overload)\b", marks)


def _inside(owner: str, statements: list[ast.stmt]) -> Iterator[_Place]:
    """Statements without blocks, and the expressions that head blocks. Annotations are neither."""
    for node in statements:
        heads = [getattr(node, name, None) for name in ("test", "iter", "subject")]
        blocks = [x for name in ("body", "orelse", "finalbody") for x in getattr(node, name, ())]
        arms = [*getattr(node, "cases", ()), *getattr(node, "handlers", ())]
        if not (blocks or arms):
            heads = [node.value if isinstance(node, ast.AnnAssign) else node]
        heads += [getattr(arm, name, None) for arm in arms for name in ("pattern", "guard")]
        for head in filter(None, heads):
            yield _Place(owner, head, range(min(node.lineno, head.lineno), head.end_lineno + 1))
        yield from _inside(owner, blocks + [x for arm in arms for x in arm.body])


def _places(statements: list[ast.stmt], prefix: str = "") -> Iterator[_Place]:
    for node in statements:
        match node:
            case ast.FunctionDef(name, given, body) if _is_code_under_test(node):
                yield from (
                    _Place(prefix + name, x, range(0))
                    for x in (*given.defaults, *given.kw_defaults)
                    if x
                )
                yield from _inside(prefix + name, body[1:] if ast.get_docstring(node) else body)
            case ast.ClassDef(name, body=body):
                yield from _places(body, f"{prefix}{name}.")
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ):
                if not (isinstance(value, ast.Subscript) or name.startswith("__")):  # a type
                    yield _Place(prefix + name, value, range(0))


def _by_slips(text: str, places: list[_Place], of_the_model: bool) -> Iterator[tuple[str, str]]:
    lines = text.encode().splitlines(keepends=True)  # the tree counts columns in bytes
    for node in (part for place in places for part in ast.walk(place.node)):
        if isinstance(node, ast.expr | ast.stmt) and node.end_lineno:
            front = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
            back = b"".join(lines[node.end_lineno - 1 :])[node.end_col_offset :]
            # A statement keeps its number of lines, so that those after it keep theirs.
            more = "\\\n" * (node.end_lineno - node.lineno)
            yield from (
                (name, front.decode() + more + new + back.decode())
                for name, new in (*(subject().slips(node) if of_the_model else ()), *slips(node))
            )


def mutants(source: Source) -> list[Mutant]:
    text, found = source.text, dict[str, Mutant]()
    tree, old = ast.parse(text), text.split("\n")
    places, unchanged = list(_places(tree.body)), ast.dump(tree)
    changes = [
        *_by_slips(text, places, source.is_model),
        *mutated_texts(text),
    ]
    for operator, mutated in changes:
        new = mutated.split("\n")
        lines = [n for n, pair in enumerate(zip(old, new, strict=False), 1) if pair[0] != pair[1]]
        if not lines or any(_LEFT_OUT.search(old[n - 1]) for n in lines):
            continue
        pairs = zip(old[lines[0] - 1].encode(), new[lines[0] - 1].encode(), strict=False)
        column = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        place = next((each for each in places if _spans(each.node, lines[0], column)), None)
        try:
            key = ast.dump(ast.parse(mutated))
            compile(mutated, "", "exec", dont_inherit=True)
        except SyntaxError:
            continue
        if place and key != unchanged:
            before, after = (
                "\n".join(x[n - 1].strip() for n in lines if x[n - 1].strip() != "\\")
                for x in (old, new)
            )
            found.setdefault(
                key,
                Mutant(
                    place.owner,
                    operator,
                    lines[0],
                    before,
                    after.replace("\\\n", ""),
                    mutated,
                    source,
                    place.lines,
                ),
            )
    return sorted(found.values(), key=lambda mutant: mutant.line)


def _spans(node: ast.AST, line: int, column: int) -> bool:
    start, end = (
        (getattr(node, f"{x}lineno"), getattr(node, f"{x}col_offset")) for x in ("", "end_")
    )
    return bool((start[0], start[1] - 1) <= (line, column) <= end)
