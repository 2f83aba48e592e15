"""Let laws call someone else's functions, which return lists, strings, arrays or generators."""

import operator
from collections.abc import Callable, Iterable, Iterator, Sized
from enum import Enum
from itertools import count, islice
from time import monotonic
from typing import Any

from laws._engine.inputs.printing import show
from laws._engine.language.errors import PlainError
from model import A, C, L, R, Stream, Turn

Function = Callable[..., Any]

STREAMS = ("lr", "rl", "dragon")
_SYMBOLS = {"L": L, "R": R, "C": C, "A": A}
ON_ORDERS = ("dragon_m", "dragon_i", "general_m", "general_i")
_HAIR = 1e-6
# A call that has run for so many seconds when a timeout arrives is taken to hang.
_HUNG_AFTER = 0.5


class BadResult(PlainError):
    """A replaced function gave something that is not what its name promises."""


def _element(value: Any) -> Any:
    if isinstance(value, str):
        return _SYMBOLS.get(value, value)
    return _SYMBOLS.get(value.name, value) if isinstance(value, Enum) else value


def _turn(value: Any) -> Any:
    if value is L or value is R:  # Asking an enum for its name is slow.
        return value
    name = value.name if isinstance(value, Enum) else value
    turn = _SYMBOLS.get(name.upper()) if isinstance(name, str) else None
    if turn is not L and turn is not R:
        raise BadResult(f"{show(value)} is not a turn: expected L or R")
    return turn


def is_turn(value: Any, turn: Turn) -> bool:
    """Whether laws see this turn where someone's function gives this value."""
    try:
        return _turn(value) is turn
    except BadResult:
        return False


def _truth(value: Any) -> bool:
    if value not in (0, 1):
        raise BadResult(f"{show(value)} is not a bool")
    return bool(value)


def _vertex(value: Any) -> tuple[Any, ...]:
    """Turn a pair or a complex number into a vertex, rounding what sines and cosines leave over."""
    value = value.tolist() if hasattr(value, "tolist") else value
    try:
        x, y = (value.real, value.imag) if isinstance(value, complex | int | float) else value
        return tuple([round(n) if abs(n - round(n)) < _HAIR else n for n in (x, y)])
    except (TypeError, ValueError, OverflowError):
        raise BadResult(f"{show(value)} is not a vertex: a pair, or a complex number") from None


def _count(value: Any) -> int:
    if not hasattr(value, "__index__"):
        raise BadResult(f"{show(value)} is not an integer")
    return operator.index(value)


def _nested(rows: Any) -> Any:
    return tuple(map(_nested, rows)) if isinstance(rows, list) else rows


def _items(value: Any, longest: int) -> Iterable[Any]:
    if hasattr(value, "tolist"):
        value = _nested(value.tolist())
    if not isinstance(value, Iterable) or isinstance(value, set | dict):
        raise BadResult(f"{show(value)} is not a list")
    if isinstance(value, Sized):
        return value
    items = tuple(islice(value, longest + 1))
    if len(items) > longest:
        raise BadResult(f"a list was expected, but this goes on past {longest} elements")
    return items


_SCALARS: dict[str, Function] = {"inv": _turn, "odd": _truth, "length": _count}
_LISTS: dict[str, Function] = {
    **dict.fromkeys((*ON_ORDERS, "mirror_step", "interleave_step"), _turn),
    **dict.fromkeys(("fmap", "reverse", "interleave"), _element),
    "path": _vertex,
}


def _converted(items: tuple[Any, ...], convert: Function) -> tuple[Any, ...]:
    if set(map(type, items)) <= {str, Turn}:  # A long curve has only two letters to convert.
        convert = {each: convert(each) for each in dict.fromkeys(items)}.__getitem__
    return tuple(map(convert, items))


def _longest(name: str, arguments: tuple[Any, ...]) -> int:
    """Return a length that no right answer reaches, at which an endless generator is stopped."""
    size = sum(len(each) for each in arguments if isinstance(each, Sized))
    if name in ON_ORDERS:
        return 1024 + (2 << (size if isinstance(arguments[0], Sized) else arguments[0]))
    return 1024 + 4 * size


class _Metered(Stream[Any]):
    """A stream that is made anew for each call, so a cache may keep it by its identity."""

    __slots__ = ()
    __hash__, __eq__ = object.__hash__, object.__eq__


# Python's own messages should call it by this name.
_Metered.__name__ = _Metered.__qualname__ = "Stream"


class _Adapter:
    def __init__(self, name: str, function: Function) -> None:
        self.name, self.function = name, function
        self._hung_on: set[str] = set()

    def __repr__(self) -> str:
        return self.name

    def __call__(self, *arguments: Any) -> Any:
        if self._hung_on and show(arguments) in self._hung_on:
            raise TimeoutError(f"{self.name} already ran out of time on {show(arguments)}")
        started = monotonic()
        try:
            return self._convert(arguments)
        except BadResult as error:
            raise BadResult(f"from {self.name}: {error}") from None
        except (Exception, SystemExit):
            raise
        except BaseException:
            # Dozens of laws would otherwise each wait out the limit on this same call.
            if monotonic() - started > _HUNG_AFTER:
                self._hung_on.add(show(arguments))
            raise

    def _convert(self, arguments: tuple[Any, ...]) -> Any:
        name = self.name
        on_stream = name == "fmap" and isinstance(arguments[-1], Stream)
        if on_stream or name in ("alts", "interleave_streams"):
            convert = _turn if name == "alts" else _element
            return Stream(lambda: map(convert, self._metered_call(arguments)))
        result = self._metered_call(arguments)
        if name in _LISTS:
            return _converted(tuple(_items(result, _longest(name, arguments))), _LISTS[name])
        return _SCALARS[name](result) if name in _SCALARS else result

    def _metered_call(self, arguments: tuple[Any, ...]) -> Any:
        """Call the function, and stop it if it tries to read a stream to its end."""
        if self.name not in ("fmap", "interleave", "interleave_streams"):
            return self.function(*arguments)
        allowance: int | None = _longest(self.name, arguments)

        def metered(stream: Stream[Any]) -> Iterator[Any]:
            for index, element in enumerate(stream):
                if allowance is not None and index > allowance:
                    raise BadResult(f"{self.name} tries to read an endless stream to its end")
                yield element

        def guard(value: Any) -> Any:
            return _Metered(lambda: metered(value)) if isinstance(value, Stream) else value

        result = self.function(*map(guard, arguments))
        allowance = None
        return result


def _restartable(source: Any) -> Callable[[], Iterable[Any]]:
    if callable(source):
        start: Callable[[], Iterable[Any]] = source
        return start
    if not isinstance(source, Iterator):
        return lambda: source
    seen: list[Any] = []

    def replay() -> Iterator[Any]:
        for index in count():
            if index == len(seen):
                seen.extend(islice(source, 1))
            if index == len(seen):
                return
            yield seen[index]

    return replay


def adapt(name: str, replacement: Any) -> object:
    if name in STREAMS:
        start = _restartable(replacement)
        return Stream(lambda: map(_turn, start()))
    return _Adapter(name, replacement)
