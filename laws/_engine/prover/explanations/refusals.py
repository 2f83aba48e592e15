"""What to tell someone whose law the reader refuses."""

import re

from laws._engine.logic.terms import Unsupported

_COPY = "change a copy that nothing else refers to, as after `out = list(xs)`"
_INTEGERS = "compute with integers"
_LISTS = "keep the values in a list, and look into it with `in`, `count` or `index`"
_ONE_LOOP = "write it as a `for` loop over a list of its own"

# A way to write it that is followed, by a pattern for the start of the refusal.
_ADVICE = {
    "changing a list that something else may refer to": _COPY,
    "changing part of a value": "make a new value, and assign that to the name",
    "this way to change a list": "assign a new list, as in `x, xs = xs[-1], xs[:-1]`",
    "the fixture ": "a law that takes a fixture is only tested",
    "a cached function whose result": "return a tuple or a string, as all callers share it",
    "a cached function": "state the law about the same function without its cache",
    "`:=`": "assign on a line of its own",
    "`try`": "test for the case with `if`",
    "`with`": "leave it to the caller of the function that the law is about",
    "`del`": "assign a new list, as in `xs = xs[:i] + xs[i + 1 :]`",
    "a `yield` whose": "put each `yield` on a line of its own",
    "a generator function that": "yield that value, or end with a bare `return`",
    "an item of groupby": "write `for key, group in groupby(…)`",
    "`global`|`nonlocal`": "pass the value in, and return the new one",
    "a loop with `else`": "set a flag before `break`, and test it after the loop",
    "a generator that|an iterator that": "make it a list, with [...] or list(...)",
    "an f-string": "join plain strings only",
    "`<` or `>` on": "compare numbers, or ask for a letter with `in`, as in `c in '0123456789'`",
    "a value of type float$": _INTEGERS,
    "the operator `/`": f"{_INTEGERS}, and divide with `//`",
    "a dict |a value of type dict$|a call to dict$": f"{_LISTS}; a dict of constants is followed",
    "a set$|(a value of type|a call to) (frozen)?set$": f"{_LISTS}; `len(set(xs))` is followed",
    "a Protocol, or": "annotate it as a union of the classes that you mean",
    "an abstract container": "annotate it as a list or a tuple",
    ".*, as no measure shows": "say what falls at each call or turn, with measures= in the law",
    ".*, which recurs through a loop": "recur on the rest of the list, in place of the loop",
    "a mixture of the types": "give each name values of one type, or of one type and None",
    "a name that has no value yet": "give it a value before the loop or the `if`",
    r"a function with \*args": "take a list",
    r"a call with \*": "pass the list itself, to a function that takes a list",
    "a (range|slice) whose step": "use a constant step, or a `while` loop",
    r"\w+ of anything but a single letter|(min|max|sum|sorted) with ": _ONE_LOOP,
    "a call to ": "write that function out in plain Python",
    "the class ": "use a plain frozen dataclass, a named tuple or an enum",
}
_OTHERWISE = "docs/reference/prover.md lists what is followed"


def refusal_note(refusal: Unsupported, law_location: str) -> str:
    """
    >>> refusal_note(Unsupported("`try`"), "laws.py:3")
    'the prover cannot follow `try` (laws.py:3); test for the case with `if`'
    """
    location = "".join(f" ({note})" for note in getattr(refusal, "__notes__", [law_location]))
    advice = next(
        (way for start, way in _ADVICE.items() if re.match(start, str(refusal))), _OTHERWISE
    )
    return f"the prover cannot follow {refusal}{location}; {advice}"
