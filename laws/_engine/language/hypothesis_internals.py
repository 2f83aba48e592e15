"""The private parts of Hypothesis that we read, for want of a public way.

Each is tried on a known case at its first use. Were one to change unnoticed, an `@example` or a
registered strategy would be ignored, and a false law could pass.
"""

import sys
from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import cache
from importlib.util import find_spec
from typing import Any, NamedTuple

from .errors import LibraryChanged

_TYPES = "hypothesis.strategies._internal.types"


class Decorations(NamedTuple):
    """What Hypothesis's decorators left on a law, innermost first."""

    examples: list[Any]  # Each has `args`, `kwargs` and `raises`.
    settings: list[Any]
    seeds: list[Any]
    reproductions: list[Any]


def _decorations(attached: Callable[[str], list[Any]]) -> Decorations:
    return Decorations(
        [each for group in attached("hypothesis_explicit_examples") for each in group[::-1]],
        attached("_hypothesis_internal_use_settings"),
        attached("_hypothesis_internal_use_seed"),
        attached("_hypothesis_internal_use_reproduce_failure"),
    )


@cache
def _check_decorations() -> None:
    import hypothesis

    test = hypothesis.example(1).xfail(raises=KeyError)
    probe = hypothesis.settings(max_examples=3)(hypothesis.seed(4)(test(lambda _: None)))
    probe = hypothesis.reproduce_failure("0", b"")(probe)
    try:
        found = _decorations(lambda name: [vars(probe)[name]])
        (example,), (settings,) = found.examples, found.settings
        read = example.args, example.kwargs, example.raises, settings.max_examples, found.seeds
    except (KeyError, AttributeError, TypeError, ValueError):
        read = None
    if read != ((1,), {}, KeyError, 3, [4]):
        raise LibraryChanged("hypothesis", "where it keeps @example, @settings, @seed and the like")
    usual = hypothesis.settings.get_profile("default")
    inheriting, giving = hypothesis.settings(usual), hypothesis.settings(usual, deadline=200)
    if inheriting.deadline is not usual.deadline or giving.deadline is usual.deadline:
        raise LibraryChanged("hypothesis", "how settings inherit a deadline")


def decorations(attached: Callable[[str], list[Any]]) -> Decorations:
    """Read a law's decorators. `attached` gives what they left under an attribute's name."""
    _check_decorations()
    return _decorations(attached)


def given_deadline(settings: Any) -> Any:
    """Return the deadline, unless it is only inherited from Hypothesis's defaults.

    An inherited one is the very same object, and one that is given is made anew.
    """
    usual = type(settings).get_profile("default").deadline
    inherited = settings.deadline is usual and usual == timedelta(milliseconds=200)
    return None if inherited else settings.deadline


def _observations() -> tuple[dict[str, Any], dict[str, Any]]:
    from hypothesis.control import current_build_context

    data = current_build_context().data
    return data.events, data.target_observations


@cache
def _check_observations() -> None:
    import hypothesis

    try:
        events, targets = _observations()
        hypothesis.event("a probe", 1)
        hypothesis.target(2.0, label="a probe")
        read = str(events.pop("a probe")), targets.pop("a probe")
    except (ImportError, KeyError, AttributeError):
        read = None
    if read != ("1", 2.0):
        raise LibraryChanged("hypothesis", "where it keeps events and targets")


def observations() -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the running example's events and targets, which its cases must each clear."""
    import hypothesis

    if not hypothesis.currently_in_test_context():
        return {}, {}
    _check_observations()
    return _observations()


@cache
def _check_registry_module() -> None:
    if find_spec(_TYPES) is None:
        raise LibraryChanged("hypothesis", "where it keeps registered strategies")


@cache
def _checked_registry() -> Mapping[Any, Any]:
    from hypothesis import strategies

    class SampleTest:
        pass

    strategies.register_type_strategy(SampleTest, strategy := strategies.builds(SampleTest))
    registry: dict[Any, Any] = getattr(sys.modules[_TYPES], "_global_type_lookup", {})
    if registry.pop(SampleTest, None) is not strategy:
        raise LibraryChanged("hypothesis", "where it keeps registered strategies")
    return registry


def registered_strategies() -> Mapping[Any, Any]:
    """Return the strategy, or the function that gives one, for each registered type."""
    if _TYPES in sys.modules:
        return _checked_registry()
    if "hypothesis" in sys.modules:
        _check_registry_module()
    return {}  # Registering a strategy would have imported that module.


def change_settings(test: Any, **changes: Any) -> None:
    """Change the settings of a `@given` test, or of a state machine's `TestCase`."""
    import hypothesis

    _check_decorations()
    for name in ("_hypothesis_internal_use_settings", "settings"):
        if isinstance(old := getattr(test, name, None), hypothesis.settings):
            setattr(getattr(test, "__func__", test), name, hypothesis.settings(old, **changes))
