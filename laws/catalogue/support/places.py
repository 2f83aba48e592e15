"""How the model's functions meet Python's `len`, `count`, `in`, indexing and slicing.

With these, a new law about single turns or vertices needs no hints.
"""

from collections.abc import Callable
from typing import Annotated

from laws import Claim, Model, Nat, Order, UpTo, equal, law
from laws.catalogue.notation import Instructions, T, U
from laws.catalogue.plane import middle, minus, turned
from model import Curve, L, R, Rot, Stream, Turn

# Lemmas are proved for all inputs, so their tests can keep to a few.
Place = Annotated[Nat, UpTo(6)]
Early = Annotated[Nat, UpTo(4)]
Items = Annotated[tuple[T, ...], UpTo(4)]
Short = Annotated[Curve, UpTo(4)]
Low = Annotated[Order, UpTo(5)]


@law(induct="xs")
def reverse_is_a_slice(m: Model, xs: Items[T]) -> Claim:
    return equal(m.reverse(xs), xs[::-1])


# Lengths and counts


@law(induct="n", uses="length_interleave")
def dragon_length(m: Model, n: Low) -> Claim:
    return equal(len(m.dragon_i(n)), 2**n - 1)


@law(induct="rs", uses=("length_append", "length_map", "reverse_length", "length_is_natural"))
def general_length(m: Model, rs: Annotated[Instructions, UpTo(5)]) -> Claim:
    return equal(len(m.general_m(rs)), 2 ** len(rs) - 1)


@law(induct="xs")
def in_append(xs: Items[T], ys: Items[T], x: T) -> Claim:
    return equal(x in xs + ys, x in xs or x in ys)


@law(induct="ts")
def every_turn_is_counted(ts: Short) -> Claim:
    return equal(ts.count(L), len(ts) - ts.count(R)) and equal(ts.count(R), len(ts) - ts.count(L))


@law(induct="ts")
def inverting_swaps_the_counts(m: Model, ts: Short, t: Turn) -> Claim:
    inverted = m.fmap(m.inv, ts)
    return equal(inverted.count(t), ts.count(m.inv(t))) and equal(t in inverted, m.inv(t) in ts)


@law(induct="ts", uses="length_is_natural")
def count_interleave(m: Model, t: Turn, ts: Short, u: Turn) -> Claim:
    new = len(ts) // 2 + 1 if u == t else (len(ts) + 1) // 2
    return equal(m.interleave(m.alts(t), ts).count(u), ts.count(u) + new)


# Elements


@law(when=lambda xs, i: i < len(xs), induct="xs", uses="length_map")
def item_of_map(m: Model, f: Callable[[T], U], xs: Items[T], i: Place) -> Claim:
    return equal(m.fmap(f, xs)[i], f(xs[i]))


@law(when=lambda n, i: i < n, induct="n", uses="length_is_natural")
def item_of_alts(m: Model, t: Turn, n: Place, i: Place) -> Claim:
    return equal(m.alts(t).take(n)[i], m.inv(t) if i % 2 else t)


@law(when=lambda xs, i: i % 2 == 1 and i < 2 * len(xs), induct="xs", uses="length_interleave")
def odd_item_of_interleave(m: Model, zs: Stream[T], xs: Items[T], i: Place) -> Claim:
    return equal(m.interleave(zs, xs)[i], xs[i // 2])


@law(when=lambda xs, i: i % 2 == 0 and i <= 2 * len(xs), induct="xs", uses="length_interleave")
def even_item_of_interleave(m: Model, t: Turn, xs: Short, i: Place) -> Claim:
    return equal(m.interleave(m.alts(t), xs)[i], m.inv(t) if i % 4 else t)


@law(induct="xs", uses="length_is_natural")
def even_items_of_interleave(m: Model, zs: Stream[T], xs: Items[T]) -> Claim:
    return equal(m.interleave(zs, xs)[::2], zs.take(len(xs) + 1))


# Nothing is lost


@law(induct="xs")
def interleave_is_injective(m: Model, t: Turn, u: Turn, xs: Short, ys: Short) -> Claim:
    return m.interleave(m.alts(t), xs) != m.interleave(m.alts(u), ys) or (t, xs) == (u, ys)


@law(uses=("length_append", "length_map", "reverse_length", "length_is_natural"))
def mirror_step_keeps_its_parts(m: Model, r: Rot, ts: Short) -> Claim:
    new = m.mirror_step(r, ts)
    return (len(new), new[: len(ts)], new[len(ts)]) == (2 * len(ts) + 1, ts, middle(r))


@law(
    when=lambda m, n, i: i < len(m.dragon_m(n)),
    induct="n",
    uses=(
        "item_of_map",
        "reverse_is_a_slice",
        "inv_involution",
        "length_append",
        "length_map",
        "reverse_length",
        "length_is_natural",
    ),
)
def mirroring_changes_the_middle_alone(m: Model, n: Low, i: Place) -> Claim:
    ts = m.dragon_m(n)
    return equal(m.fmap(m.inv, m.reverse(ts))[i], R if 2 * i + 1 == len(ts) else ts[i])


# Vertices


@law(when=lambda i: i < 2, uses=("path_is_a_walk", "length_is_natural"))
def first_vertices(m: Model, ts: Short, i: Place) -> Claim:
    return equal(m.path(ts)[i], (i, 0))


_LENGTHS = ("two_more_vertices_than_turns", "length_append", "length_is_natural")


@law(
    when=lambda ts, i: i < len(ts) + 2,
    induct="us",
    uses=(*_LENGTHS, "append_assoc", "append_right_unit"),
)
def a_path_keeps_its_vertices(m: Model, ts: Short, us: Short, i: Place) -> Claim:
    return equal(m.path(ts + us)[i], m.path(ts)[i])


@law(when=lambda ts, i, j, k: i + 2 == j + 1 == k < len(ts) + 2, induct="ts", uses=_LENGTHS)
def each_vertex_has_its_turn(m: Model, ts: Short, i: Early, j: Early, k: Early) -> Claim:
    p, q, r = m.path(ts)[i], m.path(ts)[j], m.path(ts)[k]
    return minus(r, q) == turned(minus(q, p), ts[i])


@law(when=lambda ts, i, j: i + 1 == j < len(ts) + 2, induct="ts", uses=_LENGTHS)
def each_edge_has_length_one(m: Model, ts: Short, i: Place, j: Place) -> Claim:
    return minus(m.path(ts)[j], m.path(ts)[i]) in ((1, 0), (0, 1), (-1, 0), (0, -1))


@law(
    when=lambda ts, i, k: i + 2 == k < len(ts) + 2,
    induct="ts",
    uses=(*_LENGTHS, "each_edge_has_length_one"),
)
def two_edges_make_a_diagonal(m: Model, ts: Short, i: Place, k: Place) -> Claim:
    return minus(m.path(ts)[k], m.path(ts)[i]) in ((1, 1), (-1, 1), (-1, -1), (1, -1))


@law(induct="ts", uses="length_append")
def two_more_vertices_than_turns(m: Model, ts: Annotated[Curve, UpTo(8)]) -> Claim:
    return equal(m.length(m.path(ts)), m.length(ts) + 2)
