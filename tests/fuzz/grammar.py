"""Random programs made of all that the reader follows, and of near misses that it must refuse."""

import re

HEADER = """
from __future__ import annotations
import operator
from abc import ABC, abstractmethod
from collections import namedtuple
from collections.abc import Sequence, Sized
from dataclasses import MISSING, InitVar, dataclass, field, replace
from enum import Enum, IntEnum
from functools import cache, cached_property, lru_cache, reduce, total_ordering
from math import prod
from itertools import accumulate, chain, cycle, dropwhile, groupby, pairwise, takewhile
from typing import ClassVar, Final, Generic, NamedTuple, Protocol, TypeVar
import model
from laws import by, by_induction, calculation, cons, equal, law, lists, naturals

T = TypeVar('T')
BITS = (0, 1)
NAMES = {0: 'a', 1: 'ba', -1: ''}

@cache
def halvings(n):
    return 1 + halvings(n // 2) if n > 0 else 0

@lru_cache(maxsize=2)
def twice(x):
    return (x, x)

class Mixin:
    z = 10

class Side(Enum):
    UP = 1
    DOWN = 2
    def sign(self):
        return 1 if self is Side.UP else -1
    @property
    def other(self):
        return Side.DOWN if self is Side.UP else Side.UP
    def __neg__(self):
        return self.other
    def __lt__(self, other):
        return self.value < other.value

class Level(IntEnum):
    LOW = 0
    HIGH = 1

class Pair(NamedTuple):
    a: int
    b: int = 7

@dataclass(frozen=True)
class Link:
    key: int
    rest: Link | None = None
    def twice(self):
        return 2 * self.key

@dataclass(frozen=True)
class Shape:
    size: int
    @property
    def area(self):
        return self.size

@dataclass(frozen=True)
class Square(Shape):
    holes: list[int] = field(default_factory=list)
    @property
    def area(self):
        return self.size * self.size - len(self.holes)

@dataclass(frozen=True)
class Hollow:
    size: int
    def __bool__(self):
        return False

@dataclass(frozen=True, order=True)
class Vec:
    x: int
    y: int = 0
    SCALE = 3
    def __add__(self, other):
        if not isinstance(other, Vec):
            return NotImplemented
        return type(self)(self.x + other.x, self.y + other.y)
    def __radd__(self, other):
        return Vec(self.x + 100, self.y)
    def __isub__(self, other):
        return Vec(self.y, other.x)
    def __sub__(self, other):
        return self.__class__(self.x - other.x, self.y)
    def __rmul__(self, n):
        return Vec(n * self.x, self.SCALE * self.y)
    def __truediv__(self, n):
        return Vec(self.x // n)
    def __matmul__(self, other):
        return self.x * other.y
    def __neg__(self):
        return Vec(-self.x, self.y)
    def __abs__(self):
        return abs(self.x)
    def __len__(self):
        return self.y
    def __getitem__(self, i):
        return (self.x, self.y)[i]
    def __contains__(self, n):
        return n - self.x
    @classmethod
    def unit(cls):
        return cls(1)
    @staticmethod
    def norm(v):
        return v.x + v.y

@dataclass(frozen=True)
class Tilted(Vec):
    def __radd__(self, other):
        return Vec(-self.x, 1)
    def __gt__(self, other):
        return self.y > other.x
    def __bool__(self):
        return self.x > 0

@dataclass(frozen=True)
class Heir(Vec):
    pass

@total_ordering
@dataclass(frozen=True, eq=False)
class Clock:
    hour: int
    def __post_init__(self):
        assert self.hour != 3
        if self.hour < -1:
            raise ValueError(self.hour)
    def __eq__(self, other):
        if type(other) is not Clock:
            return NotImplemented
        return self.hour % 2 == other.hour % 2
    def __lt__(self, other):
        return self.hour < other.hour

@dataclass
class Borrower:
    x: int
    y: int
    z: int
    __eq__ = Vec.__eq__

@dataclass
class Mender:
    x: int
    def __post_init__(self):
        self.x = abs(self.x)

@dataclass(frozen=True)
class Lender:
    items: list[int]
    def __add__(self, other):
        return self.items
    def __divmod__(self, other):
        return 1, 2
    def __floordiv__(self, other):
        return 3
    __mod__ = __floordiv__

@dataclass(frozen=True)
class Sly:
    size: int
    def __getattribute__(self, name):
        return 5

class Rate(Enum):
    ONE = 1
    def __init__(self, _):
        self.of = abs
    def of(self, n):
        return n

class Bits(IntEnum):
    ONE = 1
    def __radd__(self, other):
        return 0

class Askew(Pair):
    a = Pair.b

SHADOWED = Link(1)
vars(SHADOWED)['twice'] = int

def weigh(t, scale=1, *, bias=0):
    return bias if t is None else t.key * scale + weigh(t.rest, scale + 1, bias=bias)

def down(n):
    if n < -3:
        raise ValueError(n)
    return 0 if n <= 0 else n + down(n - 2)

def each(f, xs):
    return [f(xs[0]), *each(f, xs[1:])] if xs else []

def joined(xss):
    return [x for xs in xss for x in xs]

def first_over(items, bound):
    for x in items:
        if x > bound:
            return x
    return bound

def read_twice(items):
    return sum(items) + sum(items)

def lazily(items):
    return (x + 1 for x in items)

def totals(items, limit):
    total = 0
    for x in items:
        total += x
        if total > limit:
            return
        yield total
    yield 6 // limit

def mirrored(n):
    if 0 < n < 4:
        yield from mirrored(n - 1)
        yield n
        for x in mirrored(n - 1):
            yield -x

@dataclass
class Unchecked:
    x: int
    def __post_init__(self):
        raise ValueError
        yield

def grown(xs):
    xs.append(0)
    return xs
"""

# A capital in angle brackets stands for an expression of that kind. Semicolons part the forms.
_FORMS = {
    # Integers
    "I": """<I> + <I>; <I> - <I>; <I> * 2; <I> * <I>; -<I>; <I> // <I>; <I> % <I>; <I> // -2
        <I> % 3; abs(<I>); 2 ** (<I> % 4); <I> ** 2; <I> >> 1; <I> << (<I> % 3); int(<B>)
        <I> >> min(<I>, 3); min(<I>, <I>); max(<I>, <I>, <I>); max(<L>); min(<T>); len(<L>)
        min(<L>, default=<I>); sum(<L>); <L>[<I>]; <L>[0]; <L>[-1]; <L>[-2]; <L>[<B>]; <T>[<I>]
        <L>.count(<I>); <L>.index(<I>); <T>.count(<I>); <T>.index(<I>); <I> if <B> else <I>
        <I> or <I>; <I> and <I>; <B> + <B>; <O> or <I>; <O> + 1; len(set(<L>)); len(<T>)
        len({x % 2 for x in <L>}); sum(n + x for x in <L> if x > <I>); sum([x > n for x in <T>])
        sum(i * n for i in range(<I>, <I>)); sum(x * y for x, y in zip(<L>, <T>))
        sum(i - x for i, x in enumerate(<L>, <I>)); sum(i for i, _ in enumerate(<S>, start=<I>))
        prod(<L>); prod(x + 1 for x in <T>); prod([<B>, <B>])
        reduce(lambda a, b: 2 * a - b, <L>, <I>); reduce(operator.add, <T>, <I>); (<I>, <I>)[1]
        operator.mul(<I>, <I>); <P>.b; <P>[0]; <P>[-1]; weigh(<C>); weigh(<C>, <I>, bias=<I>)
        <C>.key; <C>.twice(); down(<I>); divmod(<I>, <I>)[1]; divmod(*(<I>, <I>))[0]; <E>.value
        (lambda a, b=n: a - b)(<I>); len(<S>); <H>.area; <H>.size; len(<H>.holes); <N>[0][-1]
        len(<N>); <N>.count(<L>); <N>.index(<L>); sum(map(len, <N>)); sum(e.value for e in Side)
        <I> & <I>; <I> | <I>; <I> ^ <I>; (<I>).bit_count(); (<I>).bit_length(); ord(<S>)
        first_over((x - k for x in <L>), <I>); first_over(totals(<T>, <I>), <I>)
        first_over(reversed(<L>), <I>); sum(lazily(<L>)); sum(1 for _ in groupby(<S>))
        sum(x * n for x in ([<I>, 1] if <B> else []))
        sum(a * len(list(b)) for a, b in groupby(<L>))
        [<I>, 4, <I>][<I>]; (n, 7)[<I> % 2]; <L>[<I> % -2]
        <I> & 5; 6 & <I>; <I> & -3; <I> | 2; <I> ^ 3; <S>.count('a'); {'a': 1, 'ab': 2}[<S>]
        {1: 5, 2: 6, 1: 7}.get(<I>, <I>); sum(i for i in reversed(range(<I>, <I>)))
        model.Stream(lambda: map(model.inv, model.lr)).take(<I> % 3).count(model.R)
        <V>.x; <V>.y; abs(<V>); len(<V>); <V>[<I>]; <V> @ <V>; Vec.SCALE; <V>.norm(<V>); <K>.hour
        <E>.sign(); ~<I>; +<B>; operator.sub(<I>, <I>); operator.floordiv(<I>, <I>)
        operator.mod(<I>, <I>); operator.pow(<I>, 2); operator.matmul(<V>, <V>); operator.neg(<I>)
        operator.lshift(<I>, 1); operator.rshift(<I>, 1); operator.pos(<I>); operator.invert(<I>)
        operator.abs(<I>); operator.getitem(<L>, <I>)
        halvings(<I>); twice(<I>)[1]; [<S>, 'a'].index(<S>)
        cons(model.R, model.lr).take(<I> % 4).count(model.R)""",
    # Bools
    "B": """<I> < <I>; <I> >= <I>; <I> > <I>; <I> == <I>; <I> < <I> <= <I>; not <L>; not <I>
        <B> and <B>; <B> or <B>; <I> in <L>; <I> not in range(<I>); <I> in (1, n); <L> == <L>
        <O> is None; <O> is not None; <L> != tuple(<L>); <O> == <I>; <C> == <C>; bool(<C>)
        bool(<O>); isinstance(<O>, int); isinstance(<B>, int); isinstance(<H>, Square); <H> == <H>
        isinstance(<T>, (list, tuple)); isinstance(<P>, tuple); all(x > <I> for x in <L>); all(<T>)
        any(x == <I> for x in <L>); any(<L>); len(<L>) > 1; len(<L>) == 2; <B> == 1; <B> is True
        any(i == <I> for i in naturals(2)); (<I>, <L>) == (<I>, <L>); <T> == <T>; <S> == <S>
        all(a <= b for a, b in pairwise(<L>)); <E> is <E>; <E> != <E>; <P> == <P>; <L> in <N>
        any(len(ys) == <I> for ys in lists(BITS, 2)); bool(equal(<L>, <L>)); <B> in <L>
        any(e is <E> for e in Side); bool(<S>); <B> < <B>; <N> == <N>; <S> in <S>; 'a' in <S>
        <S>.startswith(<S>); <S>.startswith(('b', 'ab')); <S>.endswith(<S>); <I> in NAMES
        type(<T>) is tuple; type(<B>) is int; type(<H>) is Shape; type(<P>) is tuple
        <V> < <V>; <V> >= <V>; <V> == <V>; <I> in <V>; not <V>; <K> == <K>; <K> != <K>; <K> <= <K>
        <K> > <K>; <K> >= <K>; <K> == <O>; bool(equal(<K>, <K>)); <E> > <E>; <P> < <P>; <B> & <B>
        (<I>, <I>) < (<I>, <I>); (<I>, <V>) >= (<I>, <V>, 0); bool(Hollow(<I>)); <B> ^ <B>
        operator.and_(<B>, <B>); operator.or_(<B>, <B>); operator.xor(<I>, 1) > 0
        operator.eq(<K>, <K>); operator.ne(<I>, <I>); operator.lt(<V>, <V>); operator.le(<I>, <I>)
        operator.gt(<I>, <I>); operator.ge(<I>, <I>); operator.not_(<V>); operator.truth(<L>)
        operator.contains(<L>, <I>); type(Vec(n)) is not Vec
        model.L == <S>""",
    # Lists of integers
    "L": """<L> + <L>; [<I>, *<L>]; [*<T>, <I>]; [<I>, <I>]; <L>[1:]; <L>[:-1]; <L>[<I>:]; <L>[:<I>]
        <L>[<I>:<I>]; <L>[::-1]; <L>[1::2]; <L>[<I>:<I>:-1]; <L>[-2::-2]; list(reversed(<L>))
        [x + <I> for x in <L>]; [x for x in <L> if x != <I>]; [x - y for x in <L> for y in <L>]
        list(range(<I>)); list(range(<I>, <I>, -2)); list(reversed(range(<I>, <I>, 3))); list(<T>)
        sorted(<L>); <L> * min(<I>, 2); <L>[:0] * <I>; <L> or <L>; <L> and <L>; <L>.copy(); list()
        list(map(abs, <L>)); list(filter(None, <L>)); list(filter(lambda x: x > <I>, <T>))
        each(lambda x: x // <I>, <L>); <L> if <B> else <L>; [x for ys in <N> for x in ys]
        [a - b for a, b in zip(<L>, cycle((<I>, 1)), strict=<B>)]
        [a for a, _ in zip(cycle([<I>, 2, <I>]), <S>)]; list(chain.from_iterable(<N>))
        list(chain(*<N>)); list(chain(<L>, <T>)); list(chain()); [*chain(*[(x, n) for x in <L>])]
        joined([x, <I>] for x in <L>); list(totals(<L>, <I>)); list(mirrored(<I>))
        [x for _, run in groupby(<L>, lambda x: x // <I>) for x in run]; [*lazily(range(<I>))]
        [key for key, _ in groupby(<T>, key=abs)]; list(totals((x * n for x in <L>), <I>))
        list(takewhile(lambda x: x // <I>, <L>)); list(dropwhile(lambda x: x > <I>, <T>))
        list(chain(<L>, *<N>, <T>)); joined(reversed(ys) for ys in <N>)
        list(chain.from_iterable((x // y for x in <L>) for y in <T>))
        joined(map(abs, run) for _, run in groupby(<L>))
        list(accumulate(<L>)); list(accumulate(<T>, lambda a, b: a - 2 * b, initial=<I>))
        list(accumulate(<L>, max)); list(accumulate(<L>, lambda a, b: a // b))
        list(chain.from_iterable(zip(<L>, <T>))); [*chain.from_iterable((x, n) for x in <L>)]
        [a for a, b in zip(<L>, <L>, strict=True)]; [b for a, b in zip(<L>, <L>, strict=<B>)]""",
    # Tuples of integers
    "T": """tuple(<L>); (<I>, <I>); (<I>,); (<I>, *<L>); <T> + <T>; <T>[<I>:]; <T>[::-1]
        operator.concat(<T>, <T>)
        min(<I>, 2) * <T>; <T> if <B> else <T>; tuple(x for x in <L> if <B>); divmod(<I>, 3)""",
    # Nested lists
    "N": "[<L>, <L>]; [<L>[:x] for x in <L>]; <N>[1:]; <N> + <N>",
    # Strings
    "S": """<S> + <S>; <S>[<I>]; <S>[<I>:]; <S>[::-1]; <S> * min(<I>, 2); <S> or <S>; NAMES[<I>]
        f"{'a' if n > 0 else 'ab'}b"; ''.join(reversed(<S>)); <S>.join([<S>, <S>])
        NAMES.get(<I>, <S>); bin(<I>); 'ab'[<I>]; ''.join(c for c, _ in groupby(<S>))
        ''.join(c + c for c in <S> if c != 'b'); '-'.join(<S>); <S>.replace('a', <S>)
        <S>.translate(str.maketrans('ab', 'ba')); <S>.translate({97: None, 98: 'cc'})
        ''.join(c for i, c in enumerate(<S>) if i != <I>); ''.join((model.L, model.R))""",
    # Optional integers
    "O": "<I> if <B> else None; None if <B> else <O>; max(<L>, default=None)",
    # Chains of links, or None
    "C": "Link(<I>, <C>); Link(<I>); <C>.rest; replace(<C>, key=<I>); <C> if <B> else None",
    # Pairs with names
    "P": "Pair(<I>); Pair(b=<I>, a=<I>); <P> if <B> else <P>",
    # Enums
    "E": "<E> if <B> else <E>; <E>.other; -<E>",
    # Values with operators, and their subclasses
    "V": """<V> + <V>; <I> + <V>; <V> - <V>; <I> * <V>; <V> / <I>; -<V>; Vec.unit(); <V>.unit()
        Tilted.unit(); Heir(<I>, <I>); Tilted(<I>, <I>); <V> if <B> else <V>; max(<V>, <V>)
        min(<V>, <V>); replace(<V>, y=<I>); operator.truediv(<V>, <I>); <V> or <V>""",
    # Values that are checked, and have their own equality
    "K": "Clock(<I>); replace(<K>, hour=<I>); max(<K>, <K>); <K> if <B> else <K>",
    # A hierarchy of classes
    "H": "Square(<I>, <L>); Shape(<I>); <H> if <B> else <H>; replace(<H>, size=<I>)",
}
FORMS = {kind: [x.strip() for x in re.split("[;\n]", text)] for kind, text in _FORMS.items()}
LEAVES = {
    "I": ["n", "k", "n", "0", "1", "2", "(-1)"],
    "B": ["(n > 0)", "(k == 1)"],
    "L": ["xs", "xs", "[k]"],
    "T": ["tuple(xs)", "(n, k)"],
    "N": ["[xs, [n]]"],
    "S": ["'ab'", "('a' if n > k else '')"],
    "O": ["(n if k else None)"],
    "C": ["Link(n)", "(Link(k, Link(n)) if n else None)"],
    "P": ["Pair(n, k)"],
    "E": ["Side.UP", "(Side.UP if n > 0 else Side.DOWN)"],
    "V": ["Vec(n, k)", "Tilted(k, n)", "(Heir(n, 1) if k else Vec(k, 2))", "Vec(k)"],
    "K": ["Clock(n)", "Clock(k)"],
    "H": ["(Square(n, xs) if k > 0 else Shape(n))", "Square(k)"],
}
STATEMENTS = [
    "k += <I>",
    "k //= <I>",
    "v = <V>\nv -= <V>\nv += <V>\nk = v.x",
    "out = [<V>]\nout[0] -= <V>\nk = out[0].x",
    "k: int = <I>",
    "n = k = <I>",
    "n, k = <I>, <I>",
    "n, k = <P>",
    "[n, k] = <T>",
    "n, *xs = <L>",
    "*xs, k, n = <L>",
    "<I>",
    "assert <B>",
    "calculation(<I>, by(), <I>, by_induction('any'), <I>)",
    "def inner(a, /, b=<I>, *, c=1):\n    return a - b * c\nk = inner(<I>, c=<I>)",
    "if <B>:\n    return <I>",
    "if <B>:\n    raise ValueError",
    "if <B>:\n    k = <I>\nelif <L>:\n    xs = <L>",
    "for x in <L>:\n    k += x * <I>",
    "for x in <T>:\n    n, k = k + x, <I>",
    "for x in <L>:\n    if x > <I>:\n        return x + k\n    k -= 1",
    "for x in <L>:\n    if <B>:\n        continue\n    if x == <I>:\n        break\n    n += x",
    "for i in range(<I>, <I>):\n    n, k = k - i, <I>",
    "for i in range(<I>):\n    if i == <I>:\n        return i",
    "for i in range(len(xs)):\n    k += xs[i - <I>]",
    "for k in <L>:\n    pass",
    "pairs = zip(<L>, <T>)\nxs = [a - b for a, b in pairs]",
    "pairs = zip(<L>, <L>, strict=<B>)\nk = <I>\nfor a, b in pairs:\n    k += a * b",
    "places = enumerate(<L>)\nif <B>:\n    k = sum(i * x for i, x in places)",
    "late = (x + n for x in <L>)\nxs = <L>\nk = sum(late)",
    "for i in range(<I>):\n    xs = joined([x + i] for x in xs)\n    k += 1",
    "k = first_over((x + k for x in <L>), <I>)",
    "out = []\nfor key, run in groupby(<L>):\n    out.append(key + sum(run))\nxs = out",
    "def lazy(a):\n    yield <I>\n    if <B>:\n        return\n    yield from <L>"
    "\nk = sum(i * x for i, x in enumerate(lazy(<I>), 1))",
    "def blank():\n    yield\nxs = [0 for x in blank() if x is None]",
    "for n, k in enumerate(<L>):\n    xs = <L>",
    "for x in (y + <I> for y in (n, k)):\n    xs = [x, *xs]",
    "for x in <L>:\n    for y in <L>:\n        if x < y:\n            return y\n        k += 1",
    "out = []\nfor x in <L>:\n    if x not in out:\n        out.append(x + <I>)\nxs = out",
    "out = list(<L>)\nout += <T>\nout.insert(0, <I>)\nout.reverse()\nxs = out",
    "out = list(<L>)\nout.extend([x + 1 for x in out] + out[::-1])\nxs = out",
    "out, k = list(<L>), <I>\nout.append(k)\nxs = out",
    "xs = <L>[:]\nxs.extend([<I>, 5])\nxs.append(<I>)",
    "out = list(<L>)\nout[<I>] = <I>\nxs = out",
    "out = [<S>, 'a']\nout[<I>] = <S>\nk = len(out[0]) - out.count('a')",
    "out = list(<N>)\nout[<I>] = <L>\nxs = out[0]",
    "out = list(<L>)\nout[<I>] += <I>\nxs = out",
    "out = <L> + [n]\nk, out[k], out[<I>] = <I>, out[0], out[-1]\nxs = out",
    "out = list(<L>)\nout[<I>:<I>] = <T>\nxs = out",
    "out = list(<L>)\nout[<I>::2] = <L>\nxs = out",
    "out = list(<L>)\nout[:<I>:3] = (x + 1 for x in out[:<I>:3])\nxs = out",
    "out = [None] * len(xs)\nout[:1] = <L>\nk = out.count(None)",
    "out = list(<L>)\nfor i in range(1, len(out)):\n    out[i] += out[i - 1]\nxs = out",
    "for i in range(<I>, <I>, -1):\n    if <B>:\n        break\n    k += i",
    "for i in range(<I>):\n    n += k\n    k = 2 * k - i",
    "if n < k:\n    n = <I>\nelif n == k:\n    n = 1\nelif n > k:\n    k = <I>",
    "while k > 0:\n    k -= 2\n    n += <I> % 2",
    "while xs:\n    if <B>:\n        break\n    n, xs = n + xs[0], xs[1:]",
    "match <L>:\n    case []:\n        k = 1\n    case [a, b] if a < b:\n        n = b"
    "\n    case [0 | 1, *xs]:\n        pass\n    case [*_, k]:\n        pass",
    "match <C>:\n    case Link(0):\n        return 5"
    "\n    case Link(key=k, rest=Link(n)):\n        pass",
    "match <O>:\n    case None:\n        n = 3\n    case int(k):\n        pass",
    "match <H>:\n    case Square(k, [n]):\n        pass\n    case Shape():\n        k = 0",
    "match <E>, <T>:\n    case (Side.UP, (k, _)) | (_, (_, _, k)):\n        pass",
    "match <S>:\n    case 'a' as found:\n        k = len(found)\n    case [_]:\n        k = 9",
]
# Each is a step away from something above, and would be misread if it were taken for that.
NEAR_MISSES = [
    *(
        f"k = {x.strip()}"
        for x in re.split(
            "[;\n]",
            """<I> / <I>; <I> + 0.0; <L>[0.0]; <L>[::<I>]; int(<S>)
            max(<I>, <I>, default=0); max(<L>, key=abs); max(<B>, <I>); sum(<L>, <I>); abs(<L>)
            len(sorted(<L>, reverse=True)); <L>.index(<I>, 1); <S>.count('ab'); <T>.copy()
            f'{NAMES[0]!r}'; {**NAMES}[0]; {n: 1}[n]; len(NAMES); <S>.replace('ab', '')
            <L> < <L>; <I> is <I>; <P> == <T>; Level.LOW == <I>
            len(range(<I>)); len(list(range(0, 5, <I>))); len(list(zip(<L>, <L>, <L>)))
            len(list(map(max, <L>, <L>))); len(list(reversed(x for x in <L>))); len(set(<N>))
            len(list(accumulate(<L>, initial=<O>))); prod(<L>, start=2)
            read_twice(x for x in <L>); read_twice(totals(<L>, 1)); len(totals(<L>, 1))
            Unchecked(n).x
            bool(totals([], 1)); len(list(groupby(<L>))); len([run for _, run in groupby(<L>)])
            len([key for key, _ in groupby([<K>, <K>])]); len(list(reversed(x) for x in <N>))
            sum(chain(*((x + y for x in <L>) for y in <T>)))
            sum(sum(run) + sum(run) for _, run in groupby(<L>)); len([0 for _ in groupby(<L>, 1)])
            sum(pair[0] for pair in groupby(<L>)); sum(totals(<L>, 1)[1:]); (lambda: (yield))()
            reduce(operator.add, <L>); len(grown(xs)); len(f'{n}'); len({n: <I>}); (n := <I>)
            len({x: x for x in <L>}); <I> in {1, 2}; len(x for x in <L>); max(*<L>); round(<I>)
            <I> in <L> == <L>; isinstance(<I>, int | None); weigh(**{'t': None}); len(<P>)
            Borrower(n, k, 1) == Borrower(n, k, 2); Mender(<I>).x; Lender(xs) + 1; Sly(n).size
            divmod(Lender(xs), 1); Rate.ONE.of(<I>); <B> + Bits.ONE; Askew(n).a; SHADOWED.twice()
            [<K>] == [<K>]; <K> in [<K>]; (<K>, 1) < (<K>, 2); <P> < (<I>, <I>); type(<I>)(1)
            all(x async for x in <L>); list(<V>); <V>[:1]; Vec.mro()
            <B> or <I>; [x for x in <L> for x in <L>][0]; list.count(<T>, 0); len(obj=<L>)""",
        )
    ),
    "xs.append(<I>)",
    "pairs = zip(<L>, <L>)\nk = len(list(pairs)) + len(list(pairs))",
    "pairs = zip(<L>, <L>)\nfor i in range(2):\n    k += len(list(pairs))",
    "pairs = zip(<L>, <L>)\nk = sum(len(list(pairs)) for _ in xs)",
    "pairs = zip(<L>, <L>)\nother = pairs\nk = len(list(pairs)) + len(list(other))",
    "pairs = zip(<L>, <L>)\nsize = lambda: len(list(pairs))\nk = size() + size()",
    "out = [n]\npairs = zip(out, <L>)\nout.append(1)\nk = len(list(pairs))",
    "late = (x + k for x in <L>)\nk = <I>\nn = sum(late)",
    "out = [n]\nother = out\nout.append(<I>)\nxs = other",
    "out = [n]\nrows = [out, out]\nout += <L>\nxs = rows[0]",
    "out = [n]\nout.insert(0.0, <I>)",
    "out = [n]\nout.insert(1, <I>)",
    "out = [n]\nout.pop()",
    "out = [n]\nout *= 2",
    "xs[0] = <I>",
    "rows = [[n]]\nrows[0][0] = <I>",
    "rows = [[n]] * 2\nrows[0] += <L>",
    "out = [n, k]\nout[::-1] = <L>",
    "NAMES[n] = 'a'",
    "out = [n, k]\nfor i, x in enumerate(out):\n    out[1] = x",
    "out = [n]\nfor x in out:\n    if len(out) < 3:\n        out.append(x)",
    "for x in (y + k for y in <L>):\n    k += x",
    "for x in <L>:\n    pass\nelse:\n    k = 0",
    "late = lambda: k\nk = <I>\nn = late()",
    "try:\n    k = <I>\nexcept Exception:\n    pass",
    "with memoryview(b''):\n    k = <I>",
    "del k",
    "import os",
    "from os import sep",
    "class Local:\n    pass",
    "global unused",
    "def bump():\n    nonlocal k\n    k += 1\nbump()",
    "late = lazily(x + k for x in <L>)\nk = <I>\nn = sum(late)",
    "out = [n]\nlate = totals(out, 9)\nout.append(1)\nk = sum(late)",
    "out = [n]\nfor x in totals(out, 9):\n    out.append(1)",
    "def lazy():\n    yield k\nlate = lazy()\nk = <I>\nn = sum(late)",
    "def lazy():\n    row = [n]\n    yield row\n    row.append(k)\nxs = list(lazy())[0]",
    "def lazy():\n    sent = yield n\nxs = list(lazy())",
    "def lazy():\n    yield n\n    return k\nxs = list(lazy())",
    "for key, run in groupby(<L>):\n    for x in <L>:\n        k += sum(run)",
    "run = xs\nfor key, run in groupby(<L>):\n    pass\nk = sum(run)",
    "for x in first_over((y + k for y in <L>), 0), 1:\n    k += x",
    "async def later():\n    return 0\nk = later()",
    "def spread(*parts):\n    return 0\nk = spread(<I>)",
]


def filled(form, rng, depth, mutations=0.0):
    """Fill the holes of a form. `slips` is the chance that one gets the wrong kind of value."""

    def hole(found):
        kind = rng.choice(list(FORMS)) if rng.random() < mutations else found[1]
        if depth <= 0 or rng.random() < 0.3:
            return f"({rng.choice(LEAVES[kind])})"
        return f"({filled(rng.choice(FORMS[kind]), rng, depth - 1, mutations)})"

    return re.sub("<([A-Z])>", hole, form)


def defined(name, lines):
    return f"def {name}(n, k, xs):\n    " + "\n".join(lines).replace("\n", "\n    ") + "\n"


def function(name, rng, *, careless=False):
    """Return the text of a function of two integers and a list. A careless one has mistakes."""
    forms = rng.choices(STATEMENTS, k=rng.randint(0, 3 if careless else 2))
    if careless and rng.random() < 0.05:
        forms.insert(rng.randint(0, len(forms)), rng.choice(NEAR_MISSES))
    mutations = rng.choice((0, 0.1)) if careless else 0
    lines = [filled(each, rng, 1, mutations) for each in forms]
    if any("return" in each for each in forms):
        result = "<I> + 3 * k + sum(xs)" if careless else "<I>"
    elif careless:
        result = f"(<{rng.choice('IIIBBLL' + ''.join(FORMS))}>, n, k, xs)"
    else:
        result = "<I>" if forms else f"<{rng.choice('IBL')}>"
    return defined(name, [*lines, filled(f"return {result}", rng, rng.randint(1, 3), mutations)])
