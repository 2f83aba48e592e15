"""Fuzz the reader for some minutes. It prints each program that is misread, and then exits 1."""

import argparse
import random
import tempfile
import time
from collections import Counter
from pathlib import Path

from . import grammar
from .comparison import compare, is_finding

_BATCH = 100


def main():
    parser = argparse.ArgumentParser(prog="tox -e fuzz --", description=__doc__)
    parser.add_argument("--minutes", type=float, default=1)
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    options = parser.parse_args()
    rng, totals = random.Random(options.seed), Counter()
    end = time.monotonic() + 60 * options.minutes
    print(f"seed {options.seed}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        while not totals or time.monotonic() < end:
            names = (f"f{n}" for n in range(_BATCH))
            batch = {name: grammar.function(name, rng, careless=True) for name in names}
            for text, outcomes in zip(batch.values(), compare(batch, Path(folder)), strict=True):
                totals += Counter(programs=1)
                for outcome, times in outcomes.items():
                    totals["findings" if is_finding(outcome) else outcome] += times
                    if is_finding(outcome):
                        print(f"{text}# {outcome}\n", flush=True)
    print(", ".join(f"{name}: {n:,}" for name, n in ({"findings": 0} | totals).items()))
    return int(bool(totals["findings"]))


if __name__ == "__main__":
    raise SystemExit(main())
