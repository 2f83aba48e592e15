"""Count what each strategy, effort and rule wins, and find a proof that is lost without it."""

import sys
from collections import defaultdict
from functools import partial
from pathlib import Path

from laws._dragon.implementation import implementation
from laws._engine.language.library import library as catalogue
from laws._engine.language.library import load
from laws._engine.processes.fork import Ended, cores, forked
from laws._engine.prover.lemmas.built_in import LEMMAS
from laws._engine.prover.loops import rules
from laws._engine.prover.schedule import SCHEDULE
from laws._engine.prover.search import Search
from laws._engine.prover.workers import CRASH, Prover, read_ahead
from laws._engine.reader.formulas import is_axiom
from laws._engine.verdicts.citations import Citations
from laws._engine.verdicts.clauses import of_the_code

TESTS = Path(__file__).resolve().parents[1]
SAMPLES = "everyday", "programs", "off_the_path", "value_classes", "right_sets", "shop_laws"
MOST_RETRIED = 20  # of the laws that one thing has helped to prove, the cheapest first


def problems():
    """By name, the laws in reach, and the ways to state what is to be proved."""
    ours = Citations()
    wanted = [x for x in (*catalogue(), *LEMMAS) if not (is_axiom(x) and x.excuse)]
    found = {x.name: (ours, [of_the_code(x) if is_axiom(x) else x]) for x in wanted}
    files = [*sorted(TESTS.glob("bench/[tu]*/*.py")), *(TESTS / f"samples/{x}.py" for x in SAMPLES)]
    for path in files:
        citations = Citations(laws := load([str(path)]))
        found |= {f"{path.stem}.{x.name}": (citations, [x]) for x in laws}
    for path in sorted(TESTS.glob("bench/unhinted/scripts/*.py")):
        ways = {} if "wrong" in path.stem else implementation(str(path)).sameness_laws()
        found |= {f"{path.stem}.{name}": (ours, each) for name, each in ways.items() if each}
    for citations, laws in found.values():
        read_ahead(citations, laws)
    return found


def attempt(citations, ways):
    """Return the tally of the first way that is proved, or None."""
    outcomes = map(Prover(citations).outcome, ways)
    for outcome in outcomes:
        assert CRASH not in outcome.note, outcome.note
        if outcome.closed:
            return outcome.tally
    return None


def leave_out(name):
    for purpose, rows in SCHEDULE.items():
        for effort, strategies, _ in rows:
            named = f"{purpose.name.lower()}: {{}} at {effort.name}".format
            strategies[:] = [x for x in strategies if named(x.__name__) != name]
    for each in (rules.FOR_FOLDS, rules.FOR_OTHER_LOOPS):
        each[:] = [x for x in each if f"rule: {x.__name__}" != name]
    usual = Search.closes_in_parts
    Search.closes_in_parts = lambda search, case, effort: (
        None if f"effort: {effort.name}" == name else usual(search, case, effort)
    )


def first_lost(name, helped, every):
    leave_out(name)
    return next((x for x in helped[:MOST_RETRIED] if attempt(*every[x]) is None), "")


def on_all_cores(calls):
    jobs = [lambda send, call=call: send(call()) for call in calls]
    found = {n: x for n, x in forked(jobs, cores()) if not isinstance(x, Ended)}
    return [found[n] for n in range(len(jobs))]


def main(*only):
    every = problems()
    tallies = on_all_cores([partial(attempt, *each) for each in every.values()])
    proved = {law: tally for law, tally in zip(every, tallies, strict=True) if tally is not None}
    print(f"{len(proved)} of {len(every)} proved. Not proved: {', '.join(every.keys() - proved)}\n")
    totals, helped = defaultdict(lambda: (0, 0, 0)), defaultdict(list)
    for law in sorted(proved, key=lambda x: sum(work for _, _, work in proved[x].values())):
        for name, counts in proved[law].items():
            totals[name] = tuple(map(sum, zip(totals[name], counts, strict=True)))
            helped[name] += [law] if counts[1] else []
    # These two are proved as deferred lemmas are, but are no rules that could be left out.
    names = sorted(totals.keys() - {"rule: marking", "rule: by_elements"})
    names = [x for x in names if any(totals[x]) and (not only or x.startswith(only))]
    lost = on_all_cores([partial(first_lost, x, helped[x], every) for x in names])
    print("| what | tries | wins | work (millions) | lost without it |\n|" + " --- |" * 5)
    for name, law in zip(names, lost, strict=True):
        tries, wins, work = totals[name]
        print(f"| {name} | {tries} | {wins} | {work / 1e6:.1f} | {law or 'none'} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
