"""What `@settings`, `@seed`, `@example` and the loaded Hypothesis profile ask of a law's search."""

from dataclasses import dataclass
from datetime import timedelta
from zlib import crc32

import hypothesis
from hypothesis import Phase
from hypothesis.database import ExampleDatabase

from laws._engine.language.hypothesis_internals import decorations, given_deadline
from laws._engine.language.law import Law
from laws._engine.language.syntax import node_of

_USUAL_EXAMPLES = 100


@dataclass(frozen=True)
class SearchOptions:
    seed: int = 0
    database: ExampleDatabase | None = None
    examples: int | None = None  # None leaves the number to the profile.
    phases: tuple[Phase, ...] = tuple(Phase)
    deadline: timedelta | None = None
    fewest_examples: int = 0


def _shipped_ci(settings: hypothesis.settings) -> bool:
    """Whether this is the profile that Hypothesis loads of its own accord on a CI machine."""
    return (
        hypothesis.settings.get_current_profile_name() == "ci"
        and settings.database is None
        and (settings.derandomize, settings.print_blob) == (True, True)
        and settings.max_examples == _USUAL_EXAMPLES
    )


def _names_max_examples(law: Law) -> bool:
    decorators = getattr(node_of(law.code), "decorator_list", ())
    return any(
        x.arg == "max_examples" for each in decorators for x in getattr(each, "keywords", ())
    )


def options_of(law: Law, seed: int, *, seed_was_given: bool = False) -> SearchOptions:
    loaded = hypothesis.settings()
    _, own, seeds, _ = decorations(law.attached)
    settings = own[-1] if own else loaded
    database = settings.database
    # A folder that is kept between runs on such a machine should still work.
    if _shipped_ci(loaded) and not own:
        database = hypothesis.settings.get_profile("default").database
    if seeds:
        seed = seeds[-1] if isinstance(seeds[-1], int) else crc32(repr(seeds[-1]).encode())
    elif settings.derandomize and not seed_was_given:
        seed = crc32(law.name.encode())
    # Settings do not say whether their usual 100 was asked for, so the decorator's text must.
    chosen = settings.max_examples != _USUAL_EXAMPLES or _names_max_examples(law)
    return SearchOptions(
        seed,
        database,
        examples=settings.max_examples if chosen else None,
        phases=tuple(settings.phases),
        deadline=given_deadline(
            settings
        ),  # The usual deadline would let a busy machine change a verdict.
        fewest_examples=_USUAL_EXAMPLES if own and not chosen else 0,
    )
