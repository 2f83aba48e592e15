"""Guess at the convention by which a function of one integer gives the curve."""

import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from enum import Enum
from functools import partial
from itertools import islice, permutations
from typing import Any, NamedTuple

import model
from laws._engine.processes.fork import CAN_FORK, JobLimits, Send, answers

from .interface import REFERENCE

_SECONDS = 0.5  # Each function gets so many seconds of processor time.
_MEMORY = 256 * 2**20
_MOST_FUNCTIONS = 16
_ORDER = 7


class _Form(NamedTuple):
    remark: str
    terms: str  # This is the curve of order n, in terms of the function f.


_FORMS = (
    _Form("", "f(n)"),
    _Form("counting orders from the curve of one turn as 0", "f(n - 1)"),
    _Form("counting orders from 1", "f(n + 1)"),
    _Form("one term at a time, counting terms from 0", "map(f, range(2**n - 1))"),
    _Form("one term at a time, counting terms from 1", "map(f, range(1, 2**n))"),
    _Form("as its first so many terms", "f(2**n - 1)"),
    _Form("from its other end", "list(f(n))[::-1]"),
)


def _symbols(function: Callable[..., Any], form: _Form, n: int) -> tuple[list[Any], bool]:
    terms = list(islice(eval(form.terms, {"f": function, "n": n}), 16 << n))
    named = any(isinstance(each, Enum) for each in terms)
    return [x.name if named else x.item() if hasattr(x, "item") else x for x in terms], named


def _spellings(words: list[list[Any]]) -> Iterator[dict[Any, str]]:
    alphabet = list(dict.fromkeys(words[-1]))
    for left, right in permutations(alphabet if len(alphabet) <= 6 else (), 2):
        spelling = {left: "L", right: "R"}
        spelt = (tuple(spelling[x] for x in word if x in spelling) for word in words)
        if all(curve == model.dragon_m(n) for n, curve in enumerate(spelt, start=1)):
            yield spelling


def _diagnosis(name: str, function: Callable[..., Any], module: str, form: _Form) -> list[str]:
    found = [_symbols(function, form, n) for n in range(1, _ORDER + 1)]
    words, named = [word for word, _ in found], found[-1][1]
    if (spelling := next(_spellings(words), None)) is None:
        return []
    left, right = spelling
    letters = f"{left}{right}".upper()
    spelt = (
        "with L and R exchanged" if letters == "RL" else f"with {left!r} for L and {right!r} for R"
    )
    others = any(each not in spelling for each in words[-1])
    remarks = ([spelt] if letters != "LR" else []) + ([form.remark] if form.remark else [])
    remarks += ["among other symbols"] if others else []
    # A function that has one of our names may call itself by it, so it must keep that name.
    taken = name in REFERENCE and name != "dragon"
    if taken and not remarks:
        return []
    terms = (
        form.terms.replace("f(", "§(")
        .replace("(f,", "(§,")
        .replace("§", "theirs" if taken else name)
    )
    symbol = "t.name" if named else "t"
    turns = f"[turn[{symbol}] for t in {terms}{f' if {symbol} in turn' if others else ''}]"
    return [
        f"{name} gives the curve{', '.join(['', *remarks]) or ' under another name'}.",
        f"That is a guess from orders 1 to {_ORDER}. To check it, "
        + ("give --model a file of this beside yours:" if taken else "add this to your file:"),
        "",
        *([f"from {module} import {name} as theirs"] if taken else []),
        "def dragon_m(n):",
        f"    turn = {spelling!r}",
        f"    return {turns} if n else []",
        "",
    ]


def _try(name: str, function: Callable[..., Any], module: str, send: Send) -> None:
    os.chdir(tempfile.gettempdir())  # The function may draw, and save what it drew.
    for form in _FORMS:
        try:
            if lines := _diagnosis(name, function, module, form):
                return send(lines)
        except (Exception, SystemExit):
            continue
    return None


def diagnose(functions: Mapping[str, Callable[..., Any]], module: str) -> list[str]:
    """Return lines that say what the guard stopped and what was recognised, with an adapter."""
    if not CAN_FORK:
        return []
    names = list(functions)[:_MOST_FUNCTIONS]
    jobs = [partial(_try, name, functions[name], module) for name in names]
    found = dict(zip(names, answers(jobs, JobLimits(_MEMORY, _SECONDS)), strict=True))
    stopped = [f"Passed over {name}: it {x.refusal}" for name, x in found.items() if x.refusal]
    return stopped + next((each.value for each in found.values() if each.value), [])
