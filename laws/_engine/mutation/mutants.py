"""Small wrong changes to some code, made in memory."""

import ast
import warnings
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from os.path import commonprefix
from pathlib import Path
from types import CodeType
from typing import Any

from laws._engine.language.law_sets import LawSet
from laws._engine.language.papers import Change
from laws._engine.language.sources import Source

from .cosmic_ray_operators import mutated_texts
from .omissions import omissions
from .operators import mutations
from .sites import LEFT_OUT, MutationSite, prints_or_logs, sites_in


@dataclass(frozen=True)
class Mutant:
    function: str  # This names the function or the constant that is changed.
    operator: str
    line: int
    before: str
    after: str
    text: str = field(repr=False)
    source: Source = field(repr=False)
    # These are the lines of its statement. Code that runs on import has none.
    lines: range = range(0)
    excuse: str | None = None  # This says why it computes the same, if someone has declared that.

    def compiled(self) -> CodeType:
        return compile(self.text, str(self.source.path), "exec", dont_inherit=True)

    def ran_on_import(self, ran: Collection[tuple[Path, int]]) -> bool:
        """Whether the change is in code that runs on import, given the lines that did."""
        return not self.lines or any((self.source.path, n) in ran for n in self.lines)

    @property
    def change(self) -> Change:
        return self.function, self.before, self.after

    @property
    def diff(self) -> str:
        return "\n".join(
            f"{sign} {x.strip()}"
            for sign, text in (("-", self.before), ("+", self.after))
            for x in text.splitlines()
        )


def _spliced(lines: list[bytes], node: ast.expr | ast.stmt, new: str) -> str:
    """Return the whole text with `new` in the place of a node. The tree counts in bytes."""
    last = node.end_lineno or node.lineno
    front = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
    back = b"".join(lines[last - 1 :])[node.end_col_offset :]
    # A statement keeps its number of lines, so that those after it keep theirs.
    return front.decode() + "\\\n" * (last - node.lineno) + new + back.decode()


def _by_our_operators(
    source: Source, tree: ast.Module, sites: list[MutationSite]
) -> Iterator[tuple[str, str]]:
    lines = source.text.encode().splitlines(keepends=True)
    for node in (part for site in sites for part in ast.walk(site.node)):
        if isinstance(node, ast.expr | ast.stmt):
            found = [*(source.shipped.operators(node) if source.shipped else ()), *mutations(node)]
            yield from ((name, _spliced(lines, node, new)) for name, new in found)
    for node, (name, new) in omissions(tree, [site.node for site in sites]):
        yield name, _spliced(lines, node, new)


def _spans(node: Any, line: int, column: int) -> bool:
    start, end = (node.lineno, node.col_offset - 1), (node.end_lineno, node.end_col_offset)
    return bool(start <= (line, column) <= end)


def _tree_of(text: str) -> str | None:
    """Return a text that is the same for equal programs, or None if this one does not compile."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text)
            compile(tree, "", "exec", dont_inherit=True)
    except SyntaxError:
        return None
    return ast.dump(tree)


def _is_a_string(node: ast.expr) -> bool:
    """Whether the text alone shows that an expression is a string. A slice may be an array."""
    match node:
        case ast.Constant(str() | bytes()) | ast.JoinedStr():
            return True
        case ast.BinOp(left, ast.Add(), right):
            return _is_a_string(left) or _is_a_string(right)
    return False


def _joins_strings(within: ast.AST, line: int, column: int) -> bool:
    """Whether the `+` at a position joins strings, so that any other operator would raise."""
    return any(
        (x.left.end_lineno or 0, x.left.end_col_offset or 0) <= (line, column)
        and (line, column) < (x.right.lineno, x.right.col_offset)
        for x in ast.walk(within)
        if isinstance(x, ast.BinOp) and _is_a_string(x)
    )


def _mutant(
    source: Source, sites: list[MutationSite], operator: str, mutated: str
) -> Mutant | None:
    """Return None for a change that lies outside the code under test, or under a pragma."""
    old, new = source.text.split("\n"), mutated.split("\n")
    lines = [n for n, pair in enumerate(zip(old, new, strict=False), 1) if pair[0] != pair[1]]
    if not lines or any(LEFT_OUT.search(old[n - 1]) for n in lines):
        return None
    column = len(commonprefix([old[lines[0] - 1].encode(), new[lines[0] - 1].encode()]))
    site = next((each for each in sites if _spans(each.node, lines[0], column)), None)
    if site is None or any(
        prints_or_logs(x) and _spans(x, lines[0], column) for x in ast.walk(site.node)
    ):
        return None
    swaps_a_plus = operator.startswith("ReplaceBinaryOperator_Add_")
    if swaps_a_plus and _joins_strings(site.node, lines[0], column):
        return None

    def shown(text: list[str]) -> str:
        changed = "\n".join(text[n - 1].strip() for n in lines if text[n - 1].strip() != "\\")
        return changed.replace("\\\n", "") if text is new else changed

    return Mutant(
        site.owner, operator, lines[0], shown(old), shown(new), mutated, source, site.lines
    )


def mutants(source: Source, excuses: Mapping[Change, str] = {}) -> list[Mutant]:
    """Return the different mutants of a source, in the order of their lines."""
    tree = ast.parse(source.text)
    sets = {name for name, each in vars(source.module).items() if isinstance(each, LawSet)}
    sites = [each for each in sites_in(tree.body) if each.owner not in sets]
    found: list[Mutant] = []
    seen = {None, ast.dump(tree)}
    for operator, mutated in (*_by_our_operators(source, tree, sites), *mutated_texts(source.text)):
        mutant = _mutant(source, sites, operator, mutated)
        if mutant and (key := _tree_of(mutated)) not in seen:
            seen.add(key)
            found.append(replace(mutant, excuse=excuses.get(mutant.change)))
    return sorted(found, key=lambda mutant: mutant.line)
