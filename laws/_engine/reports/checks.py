"""The text of `laws check`: each failure, and the summary."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Sized
from functools import partial
from pathlib import Path

from laws._engine.checker.result import Result
from laws._engine.inputs.printing import abbreviate
from laws._engine.language.errors import display_path
from laws._engine.language.law import Law
from laws._engine.language.library import library_statements
from laws._engine.language.papers import declared_for

from .notation import notation_of

_LONGEST_PIN = 600
_MOST_NAMES = 12
# A premise is rare if met once in so many cases, or ten times as often by so few.
_RARE, _FEW = 100, 30
_VERBS = {"refuted": "is refuted", "vacuous": "is vacuous", "error": "ended in an error"}


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "law"), counted(1200, "case")
    ('1 law', '1,200 cases')
    """
    return f"{count:,} {noun}{'s' if count != 1 else ''}"


def wrapped(text: str, indent: str = "  ") -> list[str]:
    return textwrap.wrap(
        text, 99, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False
    )


def listing(label: str, names: Iterable[str], most: int = _MOST_NAMES) -> list[str]:
    """Return one wrapped paragraph, or none if there are no names."""
    names = list(names)
    more = f" and {len(names) - most} more" if len(names) > most else ""
    indent = " " * (2 + len(label) - len(label.lstrip()))
    return wrapped(f"{label}: {', '.join(names[:most])}{more}", indent) if names else []


def whereabouts(states: Iterable[str], location: str) -> str:
    """Return a law's place in its paper, if it has one, and in its file."""
    own = declared_for(Path(location.rpartition(":")[0]).resolve())
    known = library_statements() | {n: x for each in own for n, x in each.statements.items()}
    locations = ((name, known[name].place if name in known else "") for name in states)
    in_paper = "; ".join(f"{name} ({place})" if place else name for name, place in locations)
    return f"{in_paper}, {location}" if in_paper else location


def headline(result: Result) -> list[str]:
    locations = whereabouts(result.states, result.location)
    return [f"{result.name} {_VERBS[result.status]}", f"  {locations}"]


def failure_text(law: Law, result: Result, command: str) -> str:
    said = [*filter(None, (law.origin, law.summary))] + notation_of(law).text()
    lines = [*headline(result), *(f"  {abbreviate(line, 400)}" for line in said), ""]
    lines += [*(f"  {line}" for line in result.explanation), ""]
    if result.pin:
        fits = len(result.pin) <= _LONGEST_PIN
        lines.append(f"  pin it:  {result.pin if fits else 'see its pin in the --json report'}")
    text = "\n".join([*lines, f"  repeat:  {command}"])
    return text.encode(errors="backslashreplace").decode()


def summary(results: Sequence[Result], *, only_the_total: bool = False) -> list[str]:
    """Return a line for each topic, and one for the total."""
    topics: dict[str, list[Result]] = {}
    for result in results:
        topics.setdefault(result.topic, []).append(result)
    if len(topics) > 1:
        topics["In all"] = list(results)
    topics = dict([topics.popitem()]) if only_the_total else topics
    width = max(map(len, topics))
    lines = []
    for topic, members in topics.items():
        statuses = Counter("xfail" if x.xfail is not None else x.status for x in members)
        held = f"{statuses.pop('holds', 0):>3} of {len(members):<3} hold"
        cases = counted(sum(each.cases for each in members), "case")
        failures = "".join(f"   {count} {status}" for status, count in statuses.items())
        lines.append(f"{topic:<{width}}  {held} {cases:>16}{failures}")
    return lines


def in_numbers(groups: Mapping[str, Sized]) -> list[str]:
    """Return a line that counts each group of laws, in place of their names.

    >>> in_numbers({"Slow": ["a", "b"], "Odd": []})
    ['Slow: 2 (-v names them)']
    """
    return [f"{what}: {len(laws)} (-v names them)" for what, laws in groups.items() if laws]


def remarks(results: Sequence[Result], *, brief: bool = False) -> list[str]:
    """Return what to know of the laws that hold. `brief` only counts the remarks on premises."""
    held = [each for each in results if each.status == "holds"]
    rare = [x for x in held if x.cases * (_RARE if x.cases >= _FEW else _RARE // 10) < x.unmet]
    deep = [each for each in held if each.overflow_size is not None]
    unneeded = [each.name for each in held if each.premise == "unneeded"]
    counts: dict[str, Sized] = {
        "Premises that no case needed": unneeded,
        "Premises that few cases met": rare,
    }
    names = listing("No case tried needs the premise of", unneeded, len(held)) + [
        f"Only {x.cases:,} of {x.cases + x.unmet:,} cases met the premise of {x.name}" for x in rare
    ]
    return [
        *(in_numbers(counts) if brief else names),
        *listing(
            "Inputs that cannot be listed by size, and so were only sampled",
            (f"{name} in {x.name}" for x in held for name in x.sampled_only),
        ),
        *listing(
            "Holds only as far as the stack reaches, as deep recursion overflows it",
            (f"{x.name} (from size {x.overflow_size:,})" for x in deep),
        ),
        *listing(
            "Cut short to fit the time limit, which --timeout raises",
            (f"{x.name} (at {counted(x.cases, 'case')})" for x in held if x.cut_short),
            len(held),
        ),
        *(f"Warning: in {x.name}, {warning}" for x in held for warning in x.warnings),
    ]


def events(results: Sequence[Result]) -> list[str]:
    return [
        f"{each.name}: {count / max(1, each.cases + each.unmet):.1%} {event}"
        for each in results
        for event, count in Counter(each.events).most_common(_MOST_NAMES)
    ]


def excusing(
    laws: Iterable[Law], name: str, why: str, mutant: Sequence[str] = ()
) -> tuple[str, list[str]]:
    """Return the file in which these laws' excuses belong, and the lines to add at its end."""
    paths = [*dict.fromkeys(law.path for law in laws)]
    declared = [x for path in paths for x in declared_for(path)]
    having = [x for x in declared if x.only_tested or x.equivalent]
    file = next((each.file for each in (*having, *declared)), paths[0])
    spelt = partial(json.dumps, ensure_ascii=False)
    words = [spelt(name), spelt(why), *[f"mutant=({', '.join(map(spelt, mutant))})"] * bool(mutant)]
    first = [] if having else ["from laws import excuse"]
    return display_path(file), [*first, f"excuse({', '.join(words)})"]
