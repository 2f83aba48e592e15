"""What pydantic's models and fields say of their values. pydantic itself is never imported."""

import sys
from collections.abc import Iterable, Iterator
from typing import Annotated, Any

from .errors import MalformedLaw


def fields_of(cls: type) -> dict[str, tuple[str, Any]] | None:
    """Return each field's name and annotation, by the keyword that the constructor takes."""
    fields = getattr(cls, "__pydantic_fields__", None) if "pydantic" in sys.modules else None
    if not isinstance(fields, dict):
        return None
    found = {}
    for name, field in fields.items():
        aliases = getattr(field.validation_alias, "choices", [field.validation_alias])
        keyword = next((each for each in aliases if isinstance(each, str)), name)
        # The constructor rejects what breaks any other rule.
        marks = list(_marks(field.metadata, must_honour=False))
        if field.init is not False:
            found[keyword] = (
                name,
                Annotated[field.annotation, *marks] if marks else field.annotation,
            )
    return found


def _marks(metadata: Iterable[Any], *, must_honour: bool) -> Iterator[Any]:
    from hypothesis import strategies

    for mark in metadata:
        kind = type(mark).__name__
        if not type(mark).__module__.startswith("pydantic"):
            yield mark
        elif kind == "FieldInfo":
            yield from _marks(mark.metadata, must_honour=must_honour)
        elif kind == "StringConstraints":
            yield from _marks(mark, must_honour=must_honour)
        elif isinstance(mark, sys.modules["annotated_types"].BaseMetadata) and kind != "Strict":
            rules = {key: x for key, x in getattr(mark, "__dict__", {}).items() if x is not None}
            if pattern := rules.pop("pattern", None):
                yield strategies.from_regex(pattern, fullmatch=True)
            if must_honour and (rules or not pattern):
                raise MalformedLaw(
                    f"there is no telling what {mark!r} allows; say it with Predicate"
                )


def as_plain_marks(marks: Iterable[Any]) -> list[Any]:
    """Put bounds or a strategy in the place of each `Field` among the marks of an `Annotated`."""
    return list(_marks(marks, must_honour=True) if "pydantic" in sys.modules else marks)
