"""Read the annotations that a function or a class has, on any version of Python."""

import inspect
import sys
import typing
from collections.abc import Callable
from types import FrameType
from typing import Any

from .errors import MalformedLaw, describe
from .type_checking import bind_for_type_checker


def written_annotations(owner: Any) -> dict[str, Any]:
    """Return the annotations of a function or a class, as they are written.

    Python 3.14 evaluates annotations here, so a misspelt name must not raise yet.
    """
    if sys.version_info >= (3, 14):
        from annotationlib import Format, get_annotations

        return get_annotations(owner, format=Format.FORWARDREF)
    return inspect.get_annotations(owner)


def signature_of(function: Callable[..., Any]) -> inspect.Signature:
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def names_seen_by(owner: Any) -> dict[str, Any]:
    """Return what the annotations of a function, a class or an alias can mention."""
    owner = inspect.unwrap(owner)
    module = sys.modules.get(getattr(owner, "__module__", ""))
    names = getattr(owner, "__globals__", None) or getattr(module, "__dict__", {})
    own = [*getattr(owner, "__type_params__", ()), *([owner] if isinstance(owner, type) else [])]
    return names | {each.__name__: each for each in own}


def loading_frame() -> FrameType:
    """Return the frame of the module being loaded, which owns even what a factory makes for it."""
    frame = sys._getframe(1)
    while frame.f_code.co_name != "<module>" and frame.f_back:
        frame = frame.f_back
    return frame


def evaluated(name: str, annotation: Any, names: dict[str, Any]) -> Any:
    """Return an annotation with all that it has in quotes worked out."""
    # Only in a class may it be `Final`.
    holder, names = type("Holder", (), {"__annotations__": {name: annotation}}), dict(names)
    while True:
        try:
            # With locals of its own, typing does not reuse what a name meant in another file.
            return typing.get_type_hints(holder, names, {"": None}, include_extras=True)[name]
        except Exception as error:
            missing = error.name if isinstance(error, NameError) else None
            if not missing or missing in names or not bind_for_type_checker(missing, names):
                raise MalformedLaw(f"the annotation of {name!r}: {describe(error)}") from None
