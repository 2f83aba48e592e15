"""Lay out which lemma rests on which: each stands to the right of all that it uses."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter
from statistics import mean
from typing import NamedTuple

_LINE, _SPACE, _LETTER, _GAP, _SWEEPS = 11, 9, 6.1, 34, 4
_LONGEST_LINE = 15


class Node(NamedTuple):
    name: str
    x: float
    y: float
    width: float
    height: float
    lines: list[str]


class Graph(NamedTuple):
    nodes: list[Node]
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


def laid_out(uses: Mapping[str, Sequence[str]]) -> Graph:
    """
    >>> [(each.name, each.x > 0) for each in laid_out({"theorem": ["lemma"]}).nodes]
    [('lemma', False), ('theorem', True)]
    """
    links = [(lemma, user) for user, lemmas in uses.items() for lemma in lemmas]
    order = list(TopologicalSorter({user: x for user, x in uses.items() if x}).static_order())
    depth: dict[str, int] = {}
    for name in order:
        depth[name] = 1 + max((depth[each] for each in uses.get(name, ())), default=-1)
    for name in order[::-1]:  # as near to its users as it can be, which keeps the lines short
        depth[name] = min(
            (depth[user] - 1 for lemma, user in links if lemma == name), default=depth[name]
        )
    columns = [
        [x for x in order if depth[x] == n] for n in range(1 + max(depth.values(), default=-1))
    ]
    tall = {name: _LINE * len(_lines(name)) + 4 for name in order}
    height = max((sum(tall[x] + _SPACE for x in column) for column in columns), default=0)
    ys: dict[str, float] = {}
    for _ in range(_SWEEPS):
        for column in columns:
            near = {
                x: [ys[b] for a, b in (*links, *(p[::-1] for p in links)) if a == x and b in ys]
                for x in column
            }
            column.sort(key=lambda name: mean(near[name] or [ys.get(name, 0)]))
            space, y = (height - sum(tall[x] for x in column)) / len(column), 0.0
            for name in column:
                ys[name], y = y + (tall[name] + space) / 2, y + tall[name] + space
    nodes, x = dict[str, Node](), 0.0
    for column in columns:
        nodes |= {
            name: Node(
                name,
                x,
                ys[name],
                _LETTER * max(map(len, _lines(name))) + 8,
                tall[name],
                _lines(name),
            )
            for name in column
        }
        x += max(nodes[name].width for name in column) + _GAP
    return Graph(
        list(nodes.values()), [(nodes[a], nodes[b]) for a, b in links], max(0, x - _GAP), height
    )
