"""What the laws do not say about the model: its guards, and its limits."""

from itertools import count, islice

import pytest

import model
from laws import Model
from laws._engine.language.values import Cycle
from model import A, C, L, R, Stream, lr


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: model.dragon_m(-1), ValueError, "cannot be negative"),
        (lambda: model.dragon_i(2.0), TypeError, "must be an integer, not 2.0"),
        (lambda: model.dragon_m(True), TypeError, "must be an integer"),
        (lambda: model.dragon_m("3"), TypeError, "must be an integer"),
        (lambda: model.dragon_m(27), ValueError, "above the limit of 26"),
        (lambda: model.dragon_i(10**30), ValueError, "above the limit of 26"),
        (lambda: model.general_m("C" * 27), ValueError, "above the limit of 26"),
        (lambda: model.general_i(range(10**12)), ValueError, "above the limit of 26"),
        (lambda: model.fold_n(model.inv, L, -1), ValueError, "cannot be negative"),
        (lambda: model.odd(1.0), TypeError, "must be an integer"),
        (lambda: model.inv(C), ValueError, "C is not a turn"),
        (lambda: model.alts("x"), ValueError, "'x' is not a turn"),
        (lambda: model.general_m("CLA"), ValueError, "'L' is not an instruction"),
        (lambda: model.general_i("Cx"), ValueError, "'x' is not an instruction"),
        (lambda: model.mirror_step(L, ()), ValueError, "L is not an instruction"),
        (lambda: model.mirror_step(C, (L, 1)), ValueError, "1 is not a turn"),
        (lambda: model.interleave_step((L, A), C), ValueError, "A is not a turn"),
        (lambda: model.path([L, []]), ValueError, r"\[\] is not a turn"),
        (lambda: model.interleave((L, R), (L,)), TypeError, "expected an endless Stream"),
        (lambda: model.interleave_streams(lr, (L,)), TypeError, "expected an endless Stream"),
        (lambda: Stream(lambda: lr).take(-1), ValueError, "cannot be negative"),
        (lambda: Stream([L]), TypeError, "needs a function"),
        (lambda: Stream(lambda: [L]).take(2), ValueError, "must be endless"),
        (lambda: model.interleave_streams(Stream(list), lr).take(1), ValueError, "must be endless"),
        (lambda: lr.take(-1), ValueError, "cannot be negative"),
        (lambda: list(lr), OverflowError, "use take"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("endless", [lr, count()], ids=["stream", "iterator"])
@pytest.mark.parametrize(
    "call",
    [
        model.reverse,
        model.length,
        model.path,
        model.general_m,
        model.general_i,
        lambda xs: model.interleave(lr, xs),
        lambda xs: model.foldr(max, L, xs),
        lambda xs: model.foldl(max, L, xs),
        lambda xs: model.mirror_step(C, xs),
        lambda xs: model.interleave_step(xs, C),
    ],
)
def test_something_endless_is_refused_where_a_list_belongs(call, endless):
    with pytest.raises(TypeError, match="expected a finite list"):
        call(endless)


def test_strings_and_lists_go_in_and_turns_come_out():
    curves = [model.mirror_step("C", "L"), model.interleave_step(["L"], "C"), model.general_i("CC")]
    assert [repr(curve) for curve in curves] == ["(L, L, R)"] * 3
    assert model.alts("L").take(1)[0] is L


def test_any_integer_type_is_an_order():
    class Two:  # as numpy's integers are
        def __index__(self):
            return 2

    assert model.dragon_m(Two()) == (L, L, R)


def test_a_stream_is_mapped_lazily():
    assert model.fmap(model.inv, lr).take(3) == (R, L, R)


def test_each_traversal_of_a_stream_starts_afresh():
    first = iter(model.dragon)
    assert [next(first) for _ in range(3)] == [L, L, R]
    assert next(iter(model.dragon)) is L
    assert repr(lr) == "Stream(L, R, L, R, L, R, L, R, ...)"


@pytest.mark.parametrize("stream", [lr, model.rl, Cycle((1, 2), (3, 4, 5))])
def test_a_prefix_that_is_copied_out_is_what_iterating_gives(stream):
    assert all(stream.take(n) == tuple(islice(stream, n)) for n in range(12))
    with pytest.raises(TypeError, match="must be an integer"):
        stream.take(True)


def test_only_a_function_of_the_model_can_be_replaced():
    assert Model(reverse=sorted).reverse is sorted
    with pytest.raises(TypeError, match="the model has no function 'mirror'"):
        Model(mirror=sorted)
