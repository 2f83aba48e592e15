"""What `laws suggest` found, as text and as JSON."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from laws._engine.checker.result import Result
from laws._engine.suggestions.law_file import CAVEAT, notation
from laws._engine.suggestions.run import Suggestions

from .checks import counted


def _status(result: Result) -> str:
    return "proved" if result.proof == "proved" else "tested"


def screen(suggestions: Suggestions, most: int) -> Iterator[str]:
    found = suggestions.found
    yield from (f"Passed over {name}: {why}" for name, why in suggestions.passed_over.items())
    for number, (draft, result) in enumerate(found[:most], start=1):
        limit = (
            "  (tested on small inputs only)" if draft.small and result.proof != "proved" else ""
        )
        yield f"{number:>3}. {_status(result)}  {notation(draft.equation)}{limit}"
    if more := len(found[most:]):
        yield f"There {'is' if more == 1 else 'are'} {more} more, which --most, -o and --json give."
    if size := suggestions.unexplored:
        yield f"Terms of size {size} and up were not all explored; --size or --only reaches them."
    if suggestions.unchecked:
        larger = counted(suggestions.unchecked, "larger equation")
        yield f"{larger} went unchecked; --most or --only reaches them."
    yield (
        CAVEAT
        if found
        else "Nothing to suggest: no small equation holds that the laws do not already give."
    )


def as_json(suggestions: Suggestions) -> dict[str, Any]:
    laws = [
        asdict(result)
        | {"topic": "suggested", "location": None, "standing": _status(result)}
        | {"equation": notation(draft.equation), "code": suggestions.writer.law(draft)}
        for draft, result in suggestions.found
    ]
    return {
        "laws": laws,
        "passed_over": suggestions.passed_over,
        "unchecked": suggestions.unchecked,
        "unexplored_from_size": suggestions.unexplored,
    }
