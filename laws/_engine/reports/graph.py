"""Lay out what rests on what: the code, its clauses, and each law right of all that it uses."""

import re
import textwrap
from collections.abc import Collection, Mapping, Sequence
from graphlib import TopologicalSorter
from statistics import mean
from typing import NamedTuple

_LINE, _SPACE, _LETTER, _GAP, _SWEEPS = 11, 5, 6.1, 22, 4
_LONGEST_LINE, _FOR_A_LINK = 16, 14


class Node(NamedTuple):
    name: str
    number: int
    x: float
    y: float
    width: float
    height: float
    lines: list[str]
    below: set[int]  # It rests on all of these.
    above: set[int]  # All of these rest on it.


class Graph(NamedTuple):
    nodes: list[Node]  # A node's number is its index here.
    edges: list[tuple[Node, Node]]
    width: float
    height: float


def _lines(name: str) -> list[str]:
    """Break a name after its underscores, and a formula at its spaces."""
    if " " in name:
        return textwrap.wrap(name, 2 * _LONGEST_LINE)
    lines = [""]
    for word in re.split(r"(?<=_)", name):
        lines += [""] if bool(lines[-1]) and len(lines[-1] + word) > _LONGEST_LINE else []
        lines[-1] += word
    return lines


def laid_out(
    uses: Mapping[str, Sequence[str]], first: str = "", base: Collection[str] = ()
) -> Graph:
    """Put `first`, with all that it rests on, at the top. No other stands left of the `base`.

    >>> [(each.name, each.x > 0, each.below) for each in laid_out({"theorem": ["lemma"]}).nodes]
    [('lemma', False, set()), ('theorem', True, {0})]
    """
    order = list(TopologicalSorter({user: x for user, x in uses.items() if x}).static_order())
    below: dict[str, set[str]] = {}
    depth: dict[str, int] = {}
    for name in order:
        parts = uses.get(name, ())
        below[name] = set(parts).union(*(below[each] for each in parts))
        least = 2 if base and name not in base else 0
        depth[name] = max([least, *(depth[each] + 1 for each in parts)])
    # A line is left out where others already lead the same way.
    links = [
        (lemma, user)
        for user in order
        for lemma in uses.get(user, ())
        if not any(lemma in below[each] for each in uses[user])
    ]
    columns = [[x for x in order if depth[x] == n] for n in sorted(set(depth.values()))]
    tall = {name: _LINE * len(_lines(name)) + 4 for name in order}
    near = {x: [b for pair in links for a, b in (pair, pair[::-1]) if a == x] for x in order}
    on_top, ys = {first, *below.get(first, ())}, dict[str, float]()
    for column in columns * _SWEEPS:
        column.sort(
            key=lambda x: (x not in on_top, mean([ys[n] for n in near[x] if n in ys] or [0]))
        )
        y = 0.0
        for name in column:
            ys[name], y = y + (tall[name] + _SPACE) / 2, y + tall[name] + _SPACE
    numbers = {name: n for n, name in enumerate(x for column in columns for x in column)}
    nodes, x = dict[str, Node](), 0.0
    for column in columns:
        for name in column:
            width = _LETTER * max(map(len, _lines(name))) + 8 + _FOR_A_LINK
            under = {numbers[each] for each in below[name]}
            over = {numbers[each] for each in order if name in below[each]}
            nodes[name] = Node(
                name, numbers[name], x, ys[name], width, tall[name], _lines(name), under, over
            )
        x += max(nodes[name].width for name in column) + _GAP
    height = max((each.y + each.height for each in nodes.values()), default=0)
    return Graph(
        [*nodes.values()], [(nodes[a], nodes[b]) for a, b in links], max(0, x - _GAP), height
    )
