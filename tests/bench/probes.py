"""Measurements that need a process of their own. Each prints its figures as JSON."""

import json
import sys
import time
import tracemalloc
from dataclasses import replace
from itertools import chain, islice, product
from pathlib import Path

import model
from laws import Model
from laws._engine import prover as stages
from laws._engine.checker.hypothesis_settings import SearchOptions
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.search import CounterexampleSearch
from laws._engine.checker.trial import Trial
from laws._engine.inputs.variants import variants_of
from laws._engine.language.library import library as catalogue
from laws._engine.language.library import load
from laws._engine.logic import solver
from laws._engine.prover import workers
from laws._engine.prover.strategies import counterexamples
from laws._engine.prover.workers import CRASH, Prover
from laws._engine.suggestions.law_file import notation
from laws._engine.suggestions.run import MOST_CHECKED, Request, confirmed, conjectured
from laws._engine.verdicts.citations import Citations
from model import Rot, Turn
from tests.engine.paths import MODEL

LAWS = {law.name: law for law in catalogue()}


def best_of(times, job):
    def once():
        started = time.perf_counter()
        result = job()
        return time.perf_counter() - started, result

    return min((once() for _ in range(times)), key=lambda pair: pair[0])


def enumerated(law, budget):
    profile = replace(PROFILES["default"], budget=budget)
    search = CounterexampleSearch(
        Trial(law), variants_of(law.shapes, Model(), profile.order), profile, SearchOptions()
    )
    assert search.enumerate() is None
    return search.trial.met, search.reach


def words(alphabet, longest):
    return (word for n in range(longest + 1) for word in product(alphabet, repeat=n))


def mirror(ts):
    return model.fmap(model.inv, model.reverse(ts))


def bare_eq_2(size):
    cases, weave, alts = 0, model.interleave, model.alts
    for xs in words(Turn, size):
        for ys in words(tuple(Turn), size - len(xs)):
            for t, z in product(tuple(Turn), repeat=2):
                if model.odd(model.length(xs)):
                    cases += 1
                    split = weave(alts(t), xs) + (z,) + weave(alts(t), ys)
                    assert weave(alts(t), xs + (z,) + ys) == split
    return cases


def bare_eq_5(size):
    cases, weave, alts, pairs = 0, model.interleave, model.alts, list(product(Turn, Turn))
    for xs in words(Turn, size):
        for t, middle in pairs:
            if xs == () or model.odd(model.length(xs)):
                cases += 1
                right = weave(alts(t), xs) + (middle,) + mirror(weave(alts(t), xs))
                assert weave(alts(t), xs + (middle,) + mirror(xs)) == right
    return cases


def bare_general(size):
    agree = [model.general_m(rs) == model.general_i(rs) for rs in words(Rot, size)]
    assert all(agree)
    return len(agree)


BARE = {
    "interleave_append": bare_eq_2,
    "interleave_mirror": bare_eq_5,
    "general_theorem": bare_general,
}


def rates(name):
    ours, (cases, size) = best_of(3, lambda: enumerated(LAWS[name], 100_000))
    bare, bare_cases = best_of(3, lambda: BARE[name](size))
    assert cases == bare_cases
    return cases / ours, cases / bare


def many_cases(count):
    """The first `count` cases of one law, so that the two runs differ by exactly ten times."""
    law = LAWS["interleave_append"]
    (variant,) = variants_of(law.shapes, Model(), 16)
    cases = islice(chain.from_iterable(map(variant.level, range(64))), int(count))
    return best_of(1, lambda: Trial(law).sweep(cases, variant))[0]


def construction(name, order):
    argument = "C" * int(order) if name.startswith("general") else int(order)
    # Once only: a second call would reuse the memory of a small order, but not that of a large one.
    seconds, _ = best_of(1, lambda: len(getattr(model, name)(argument)))
    tracemalloc.start()
    getattr(model, name)(argument)
    return seconds, tracemalloc.get_traced_memory()[1]


def traps(pattern="*traps.py"):
    """The false laws that are proved, with no test, counterexample or comparison to stop that."""
    counterexamples.refutation = stages.misread_call = workers.misread_class = lambda *_: None
    proved, count = [], 0
    for path in sorted(Path(__file__).parents[1].glob(f"samples/{pattern}")):
        laws = load([str(path)])
        prover = Prover(Citations(laws))
        prover.prepare((law, None) for law in laws)
        verdicts = {law.name: prover.verdict(law) for law in laws}
        assert not any(CRASH in each.note for each in verdicts.values())
        proved += [name for name, each in verdicts.items() if each.proof == "proved"]
        count += len(laws)
    return proved, count


def theorems():
    """The paper's theorems, each with whether it is suggested from the clauses alone."""
    wanted = [
        "dragonI n = dragonM n",
        "dragonI rs = dragonM rs",
        "(r ⊕M xs) ⊕I s = r ⊕M (xs ⊕I s)",
        "odd (length xs) ⇒ alts (inv t) ▷ reverse xs = reverse (alts t ▷ xs)",
    ]
    clauses = load(
        [str(catalogue()[0].paper.folder / name) for name in ("definitions.py", "list_clauses.py")]
    )
    suggestions, drafts = conjectured(Request([MODEL], clauses))
    chosen = [each for each in drafts[:MOST_CHECKED] if notation(each.equation) in wanted]
    solver.is_installed = lambda: False  # the catalogue has their proofs
    held = {notation(draft.equation) for draft, _ in confirmed(suggestions.writer, chosen)}
    return {each: each in held for each in wanted}


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
