"""Random programs made of every construct that the prover follows. Many of them can raise."""

from itertools import product

HEADER = """
from __future__ import annotations
from dataclasses import dataclass, replace
from enum import Enum
from functools import reduce
from itertools import pairwise
from typing import NamedTuple
from laws import equal, law, naturals

class Side(Enum):
    UP = 1
    DOWN = 2

class Pair(NamedTuple):
    a: int
    b: int = 7

@dataclass(frozen=True)
class Link:
    key: int
    rest: Link | None = None
    def twice(self):
        return 2 * self.key

def weigh(t, scale=1, *, bias=0):
    return bias if t is None else t.key * scale + weigh(t.rest, scale + 1, bias=bias)

def down(n):
    if n < -3:
        raise ValueError(n)
    return 0 if n <= 0 else n + down(n - 2)

def each(f, xs):
    return [f(xs[0]), *each(f, xs[1:])] if xs else []
"""

# A letter in braces stands for an expression: Integer, Bool, List, Optional or linked Chain.
FORMS = {
    "I": """{I} + {I}; {I} - {I}; {I} * 2; -{I}; {I} // {I}; {I} % {I}; {I} // -2; {I} % 3; abs({I})
        2 ** ({I} % 4); {I} ** 2; {I} >> 1; min({I}, {I}); max({I}, {I}); max({L}); len({L})
        min({L}, default={I}); sum({L}); {L}[{I}]; {L}[0]; {L}[-1]; {L}[-2]; {L}.count({I})
        {L}.index({I}); {I} if {B} else {I}; {I} or {I}; {I} and {I}; {B} + {B}; {O} or {I}; {O} + 1
        sum(n + x for x in {L} if x > {I}); sum(i * n for i in range({I}, {I})); len(set({L}))
        sum(x * y for x, y in zip({L}, {L})); sum(i - x for i, x in enumerate({L}, {I}))
        reduce(lambda a, b: 2 * a - b, {L}, {I}); ({I}, {I})[1]; Pair({I}).b; Pair({I}, {I})[0]
        weigh({C}); weigh({C}, {I}, bias={I}); {C}.key; {C}.twice(); down({I}); divmod({I}, 2)[1]
        (Side.UP if {B} else Side.DOWN).value; (lambda a, b=n: a - b)({I}); len("ab"[{I}:])""",
    "B": """{I} < {I}; {I} >= {I}; {I} == {I}; {I} < {I} <= {I}; not {L}; not {I}; {B} and {B}
        {B} or {B}; {I} in {L}; {I} not in range({I}); {I} in (1, n); {L} == {L}; {O} is None
        {L} != tuple({L}); {O} == {I}; {C} == {C}; bool({C}); bool({O}); isinstance({O}, int)
        all(x > {I} for x in {L}); any(x == {I} for x in {L}); any({L}); len({L}) > 1; {B} == 1
        any(i == {I} for i in naturals(2)); ({I}, {L}) == ({I}, {L}); {B} is True
        all(a <= b for a, b in pairwise({L})); len({L}) == 2""",
    "L": """{L} + {L}; [{I}, *{L}]; [*{L}, {I}]; [{I}, {I}]; {L}[1:]; {L}[:-1]; {L}[{I}:]; {L}[:{I}]
        {L}[{I}:{I}]; {L}[::-1]; {L}[1::2]; {L}[{I}:{I}:-1]; {L}[-2::-2]; list(reversed({L}))
        [x + {I} for x in {L}]; [x for x in {L} if x != {I}]; [x - y for x in {L} for y in {L}]
        list(range({I})); list(range({I}, {I}, -2)); sorted({L}); {L} * ({I} % 3); {L} or {L}
        list(map(abs, {L})); list(filter(None, {L})); each(lambda x: x // {I}, {L})
        {L} if {B} else {L}; [a for a, b in zip({L}, {L}, strict=True)]""",
    "O": "{I} if {B} else None; None if {B} else {O}",
    "C": "Link({I}, {C}); Link({I}); {C}.rest; replace({C}, key={I}); {C} if {B} else None",
}
LEAVES = {
    "I": ["n", "k", "n", "0", "1", "2", "(-1)"],
    "B": ["(n > 0)", "(k == 1)"],
    "L": ["xs", "xs", "[k]"],
    "O": ["(n if k else None)"],
    "C": ["Link(n)", "(Link(k, Link(n)) if n else None)"],
}
STATEMENTS = [
    "k += {I}",
    "n, k = {I}, {I}",
    "n, *xs = {L}",
    "*xs, k, n = {L}",
    "assert {B}",
    "if {B}:\n    return {I}",
    "if {B}:\n    k = {I}\nelif {L}:\n    xs = {L}",
    "for x in {L}:\n    k += x * {I}",
    "for x in {L}:\n    n, k = k + x, {I}",
    "for x in {L}:\n    if x > {I}:\n        return x + k\n    k -= 1",
    "for x in {L}:\n    if {B}:\n        continue\n    if x == {I}:\n        break\n    n += x",
    "for i in range({I}, {I}):\n    n, k = k - i, {I}",
    "for i in range({I}):\n    if i == {I}:\n        return i",
    "for x in {L}:\n    for y in {L}:\n        if x < y:\n            return y\n        k += 1",
    "out = []\nfor x in {L}:\n    if x not in out:\n        out.append(x + {I})\nxs = out",
    "out = list({L})\nout += {L}\nout.insert(0, {I})\nout.reverse()\nxs = out",
    "while k > 0:\n    k -= 2\n    n += {I} % 2",
    "match {L}:\n    case []:\n        k = 1\n    case [a, b] if a < b:\n        n = b"
    "\n    case [0 | 1, *xs]:\n        pass\n    case [*_, k]:\n        pass",
    "match {C}:\n    case Link(0):\n        return 5"
    "\n    case Link(key=k, rest=Link(n)):\n        pass",
    "match {O}:\n    case None:\n        n = 3\n    case int(k):\n        pass",
]
NUMBERS = (-2, -1, 0, 1, 2, 3)
INPUTS = list(product(NUMBERS, NUMBERS, ([], [0], [1, 0], [2, -1, 2], [0, 1, 3, 1])))


def _filled(form, rng, depth):
    def hole(kind):
        if depth <= 0 or rng.random() < 0.3:
            return rng.choice(LEAVES[kind])
        forms = [x.strip() for line in FORMS[kind].splitlines() for x in line.split(";")]
        return f"({_filled(rng.choice(forms), rng, depth - 1)})"

    first, *others = form.split("{")
    return first + "".join(hole(each[0]) + each[2:] for each in others)


def function(name, rng):
    lines = [_filled(rng.choice(STATEMENTS), rng, 1) for _ in range(rng.randint(0, 2))]
    lines.append(_filled("return {I}" if lines else f"return {{{rng.choice('IBL')}}}", rng, 2))
    body = "\n".join(lines).replace("\n", "\n    ")
    return f"def {name}(n, k, xs):\n    {body}\n"


def laws_about(name, compiled, rng):
    """Laws that may be true or false: about one input, and about all of them."""
    n, k, xs = rng.choice(INPUTS)
    try:
        value = compiled(n, k, list(xs))
    except Exception:
        value = 0
    wrong = (
        [*value, 0]
        if isinstance(value, list)
        else not value
        if isinstance(value, bool)
        else value + 1
    )
    elsewhere = f"(n, k, xs) != ({n}, {k}, {xs}) or"
    claims = {
        "right": f"{elsewhere} {name}(n, k, xs) == {value}",
        "wrong": f"{elsewhere} {name}(n, k, xs) == {wrong}",
        "returns": f"equal({name}(n, k, xs), {name}(n, k, xs))",
        "constant": f"equal({name}(n, k, xs), {value})",
    }
    return "".join(
        f"@law\ndef {name}_{kind}(n: int, k: int, xs: list[int]):\n    return {claim}\n"
        for kind, claim in claims.items()
    )


def holds_everywhere(law):
    try:
        return all(law(n, k, list(xs)) for n, k, xs in INPUTS)
    except Exception:
        return False


def source(rng, count):
    text, names = HEADER, {"__name__": "builtins"}
    exec(
        HEADER.replace("from __future__ import annotations", "").replace("Link | None", "object"),
        names,
    )
    for number in range(count):
        code = function(f"f{number}", rng)
        exec(code, names)
        text += code + laws_about(f"f{number}", names[f"f{number}"], rng)
    return text
