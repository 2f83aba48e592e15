"""Fuzz the reader for some minutes. It prints each program that is misread, and then exits 1."""

import argparse
import random
import tempfile
import time
from collections import Counter
from pathlib import Path

from . import classes, grammar
from .comparison import compare, is_finding

_NAMES = [f"f{n}" for n in range(100)]
_USES_OF_A_CLASS = 10


def of_functions(rng, names=_NAMES):
    """Return some programs by name, each as its classes and its function."""
    return {name: ("", grammar.function(name, rng, careless=True)) for name in names}


def of_classes(rng, names=_NAMES):
    groups = (names[n : n + _USES_OF_A_CLASS] for n in range(0, len(names), _USES_OF_A_CLASS))
    made = (classes.program(each, rng) for each in groups)
    return {name: (text, x) for text, functions in made for name, x in functions.items()}


def outcomes_of(programs, folder):
    """Yield the text of each program, with how Python and its formula compare."""
    functions = {name: function for name, (_, function) in programs.items()}
    definitions = "".join(dict.fromkeys(text for text, _ in programs.values()))
    yield from zip(
        map("".join, programs.values()), compare(functions, folder, definitions), strict=True
    )


_WRITERS = {"functions": of_functions, "classes": of_classes}


def main():
    parser = argparse.ArgumentParser(prog="tox -e fuzz --", description=__doc__)
    parser.add_argument("--minutes", type=float, default=1)
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    parser.add_argument("--only", choices=_WRITERS, help="write just this kind of program")
    options = parser.parse_args()
    writers = [each for kind, each in _WRITERS.items() if options.only in (kind, None)]
    rng, totals = random.Random(options.seed), Counter()
    end = time.monotonic() + 60 * options.minutes
    print(f"seed {options.seed}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        while not totals or time.monotonic() < end:
            for text, outcomes in outcomes_of(rng.choice(writers)(rng), Path(folder)):
                totals += Counter(programs=1)
                for outcome, times in outcomes.items():
                    totals["findings" if is_finding(outcome) else outcome] += times
                    if is_finding(outcome):
                        print(f"{text}# {outcome}\n", flush=True)
    print(", ".join(f"{name}: {n:,}" for name, n in ({"findings": 0} | totals).items()))
    return int(bool(totals["findings"]))


if __name__ == "__main__":
    raise SystemExit(main())
