"""What pydantic's models and fields say of their values. It is imported only if the user has.

This file holds all that we read of pydantic's private parts: where a class keeps its fields, and
the marks into which it turns a `Field`. They are tried on a known class at first use, since a
change would leave some values out unnoticed.
"""

import sys
import typing
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Annotated, Any

from .errors import LibraryChanged, MalformedLaw

# Where the constructor looks for a field: a keyword, and then keys and indexes within its value.
Path = tuple[str | int, ...]


def _own_fields(cls: type) -> dict[str, Any] | None:
    fields = getattr(cls, "__pydantic_fields__", None)
    return (
        {n: x for n, x in fields.items() if x.init is not False} if type(fields) is dict else None
    )


def _config(cls: Any) -> dict[str, Any]:
    return dict(getattr(cls, "model_config", None) or getattr(cls, "__pydantic_config__", {}))


@cache
def _check_pydantic() -> None:
    import pydantic

    @pydantic.dataclasses.dataclass(config=pydantic.ConfigDict(title="a probe"))
    class SampleClass:
        word: Annotated[str, pydantic.Field(pattern="x", min_length=2)]

    class SampleModel(pydantic.BaseModel):
        word: Annotated[str, pydantic.StringConstraints(pattern="x", min_length=2)]

    try:
        marks = [[*_flat(_own_fields(x)["word"].metadata)] for x in (SampleClass, SampleModel)]  # type: ignore[index]
        read = [
            [any(getattr(x, key, None) for x in each) for key in ("pattern", "min_length")]
            for each in marks
        ]
    except (KeyError, AttributeError, TypeError):
        read = None
    if read != [[True, True]] * 2 or _config(SampleClass).get("title") != "a probe":
        raise LibraryChanged("pydantic", "where it keeps a class's fields and their rules")


def fields_of(cls: type) -> dict[str, Any] | None:
    """Return the fields that a class of pydantic's is made from, or None for any other class."""
    if "pydantic" not in sys.modules:
        return None
    _check_pydantic()
    return _own_fields(cls)


def _path_to(name: str, field: Any, config: dict[str, Any]) -> Path:
    aliases = getattr(field.validation_alias, "choices", [field.validation_alias])
    paths = [tuple(getattr(each, "path", [each])) for each in aliases if each is not None]
    shortest: Path = min(paths, key=len, default=(name,))
    takes_names = config.get("validate_by_name") or config.get("populate_by_name")
    by_name = not config.get("validate_by_alias", True) or (takes_names and len(shortest) > 1)
    return (name,) if by_name else shortest


def _nested(leaves: dict[Path, Any], keyed: Callable[..., Any], placed: Callable[..., Any]) -> Any:
    """Put each leaf at the end of its path. `keyed` is handed each dict, and `placed` each list."""
    if () in leaves:
        return leaves[()]
    steps = dict.fromkeys(path[0] for path in leaves)
    below = ({path[1:]: x for path, x in leaves.items() if path[0] == step} for step in steps)
    parts = {step: _nested(each, keyed, placed) for step, each in zip(steps, below, strict=True)}
    if not (indices := [each for each in steps if isinstance(each, int)]):
        return keyed(parts)
    items = [None] * (max(0, max(indices) + 1) + max(0, -min(indices)))
    for index in indices:
        items[index] = parts[index]
    return placed(items)


def _by_keyword(cls: type, leaf: Callable[[str, Any], Any], *makers: Any) -> dict[str, Any] | None:
    if (fields := fields_of(cls)) is None:
        return None
    leaves = {_path_to(n, x, _config(cls)): leaf(n, x) for n, x in fields.items()}
    return {
        str(key): _nested({path[1:]: x for path, x in leaves.items() if path[0] == key}, *makers)
        for key in dict.fromkeys(path[0] for path in leaves)
    }


def annotations_of(cls: type) -> dict[str, Any] | None:
    """Return an annotation for each keyword that the constructor takes."""

    def annotation(_: str, field: Any) -> Any:
        # The constructor rejects what breaks any other rule.
        marks = list(_marks(field.metadata, must_honour=False))
        return Annotated[field.annotation, *marks] if marks else field.annotation

    def keyed(parts: dict[str, Any]) -> Any:
        return typing.TypedDict("Nested", parts)  # type: ignore[operator]

    return _by_keyword(cls, annotation, keyed, lambda items: tuple[*items])  # type: ignore[valid-type]


def arguments_of(value: Any) -> dict[str, Any] | None:
    """Return the keywords with which the constructor makes this value again."""
    return _by_keyword(type(value), lambda name, _: getattr(value, name), dict, tuple)


def _flat(metadata: Iterable[Any]) -> Iterator[Any]:
    for mark in metadata:
        kind = type(mark).__name__ if type(mark).__module__.startswith("pydantic") else None
        inner = (
            mark.metadata if kind == "FieldInfo" else mark if kind == "StringConstraints" else None
        )
        yield from [mark] if inner is None else _flat(inner)


def _containing(pattern: Any) -> Any:
    """Return a strategy for texts in which pydantic finds a pattern. Its `$` is not Python's."""
    import pydantic
    from hypothesis import strategies

    try:
        adapter = pydantic.TypeAdapter(Annotated[str, pydantic.Field(pattern=pattern)])
    except Exception:  # Only Python's own engine can read it, so the model uses that one.
        return strategies.from_regex(pattern)

    def is_accepted(text: str) -> bool:
        try:
            adapter.validate_python(text)
        except pydantic.ValidationError:
            return False
        return True

    return strategies.from_regex(pattern).filter(is_accepted)


def _marks(metadata: Iterable[Any], *, must_honour: bool) -> Iterator[Any]:
    for mark in _flat(metadata):
        is_a_rule = type(mark).__name__ != "Strict"
        if not type(mark).__module__.startswith("pydantic"):
            yield mark
        elif isinstance(mark, sys.modules["annotated_types"].BaseMetadata) and is_a_rule:
            rules = {key: x for key, x in getattr(mark, "__dict__", {}).items() if x is not None}
            if pattern := rules.pop("pattern", None):
                yield _containing(pattern)
            if must_honour and (rules or not pattern):
                raise MalformedLaw(
                    f"there is no telling what {mark!r} allows; say it with Predicate"
                )


def as_plain_marks(marks: Iterable[Any]) -> list[Any]:
    """Put bounds or a strategy in the place of each `Field` among the marks of an `Annotated`."""
    if "pydantic" not in sys.modules:
        return list(marks)
    _check_pydantic()
    return list(_marks(marks, must_honour=True))
