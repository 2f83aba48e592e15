"""Make each attempt once, on all cores, and only if no earlier run has made it."""

import gc
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from laws._engine import prover
from laws._engine.language.errors import MalformedLaw, describe
from laws._engine.language.law import Law
from laws._engine.language.library import is_in_the_library
from laws._engine.logic.terms import Unsupported
from laws._engine.processes.fork import CAN_FORK, Ended, Send, cores, forked
from laws._engine.processes.limits import cap_time
from laws._engine.reader.class_check import misread_class
from laws._engine.reader.formulas import ReaderCrash, formula_of, is_axiom
from laws._engine.verdicts.citations import (
    BadCitation,
    Citations,
    is_a_default_lemma,
    must_be_proved,
    readable,
)
from laws._engine.verdicts.clauses import of_the_code
from laws._engine.verdicts.exhaustion import or_by_running
from laws._engine.verdicts.judge import Judge, Verdict
from laws._engine.verdicts.outcome import Outcome

from .efforts import ALLOWANCE
from .explanations.refusals import refusal_note
from .lemmas.built_in import LEMMAS
from .lemmas.defaults import default_lemmas
from .misreadings import NotCompared, misread
from .proof_cache import ProofCache
from .workspace import Problem

# This limit in seconds of processor time holds if Z3 overruns the work that it is allowed.
_BACKSTOP = 60
_SMALLEST_BATCH = 6  # Our own proofs are too short to be worth a process each.
CRASH = "the prover failed on it, which is a fault of dragon-laws"
_STOPPED = Outcome(False, "the prover was stopped, having overrun its limits")

# A law, and the citation that its proof is to do without, if any.
Key = tuple[Law, Law | None]


def read_ahead(citations: Citations, laws: Sequence[Law]) -> list[Law]:
    """Read now, and once, what the forked processes for these laws would each read."""
    # The default lemmas take long to read, and these proofs use them only if all else fails.
    spelt_out = all(is_a_default_lemma(x) or x.reads_the_code or x in LEMMAS for x in laws)
    defaults = [] if spelt_out else default_lemmas(citations)
    return list(filter(readable, (*laws, *citations.axioms, *defaults, *LEMMAS)))


def is_shipped(law: Law) -> bool:
    """Whether a law comes with the package. Most of their proofs are short, and none is endless."""
    return is_in_the_library(law) or law in LEMMAS


def _crashed(error: BaseException) -> Outcome:
    text = "".join(traceback.format_exception(error))
    return Outcome(False, f"{CRASH}: {describe(error)}", broken=True, crash=text)


def _in_batches(keys: Sequence[Key]) -> Iterator[list[Key]]:
    """Deal out ever smaller batches, so that all cores finish at about the same time."""
    yield from ([key] for key in keys if not is_shipped(key[0]))
    rest, stride = [key for key in keys if is_shipped(key[0])], 2 * cores()
    while len(rest) > _SMALLEST_BATCH:
        yield rest[::stride]
        del rest[::stride]
    yield from [rest] if rest else []


class Prover:
    def __init__(
        self,
        citations: Citations,
        failing: Iterable[Law] = (),
        allowance: int = ALLOWANCE,
        *,
        keeps_obligations: bool = False,
        replaced: Mapping[str, Sequence[Law]] | None = None,
        cache: Path | None = None,
    ) -> None:
        """Searches are remembered in the folder `cache`, unless obligations are wanted."""
        self.judge = Judge(citations, self.outcome, LEMMAS, failing, replaced or {})
        self._citations, self._allowance = citations, allowance
        self._attempt = partial(prover.attempt, keeps_obligations=keeps_obligations)
        self._proof_cache = ProofCache(cache) if cache and not keeps_obligations else None
        self._outcomes: dict[Key, Outcome] = {}

    def verdict(self, law: Law) -> Verdict:
        return self.judge.verdict(law)

    @property
    def crashes(self) -> dict[Law, Outcome]:
        """Return each law on which the prover itself has failed so far, the lemmas included."""
        return {law: each for (law, _), each in self._outcomes.items() if each.crash}

    def outcome(self, law: Law, dropped: Law | None = None) -> Outcome:
        if (law, dropped) not in self._outcomes:
            try:
                found = self._searched(law, dropped)
                self._outcomes[law, dropped] = found if dropped else or_by_running(law, found)
            except Exception as error:  # A fault of ours must not cost other laws their verdicts.
                self._outcomes[law, dropped] = _crashed(error)
        return self._outcomes[law, dropped]

    def _searched(self, law: Law, dropped: Law | None) -> Outcome:
        citations, failing = self._citations, self.judge.failing
        axioms = [] if law.reads_the_code else [x for x in citations.axioms if x not in failing]
        allowance = ALLOWANCE if is_shipped(law) or must_be_proved(law) else self._allowance
        replay = self.outcome(law).replay if dropped else None
        problem = Problem(law, citations, axioms, allowance, dropped, replay)
        try:
            citations.below(law)
            cache = self._proof_cache
            found = cache.recalled(problem, self._attempt) if cache else self._attempt(problem)
            # Any line of a program may change a class, so this is never remembered.
            wrong = found.closed and not dropped and misread_class(formula_of(law))
            return misread(wrong) if wrong else found
        except NotCompared as reason:
            return Outcome(False, str(reason))
        except (BadCitation, MalformedLaw) as mistake:
            return Outcome(False, str(mistake), broken=True)
        except ReaderCrash as crash:
            return _crashed(crash.__cause__ or crash)
        except Unsupported as refusal:
            return Outcome(False, refusal_note(refusal, law.location))
        except (RecursionError, MemoryError, SyntaxError):  # A term may be too deep to compile.
            return Outcome(False, "the prover cannot follow so deep a value")

    def _leads_to(self, law: Law, with_clauses: bool = True) -> list[Law]:
        """Return the laws whose proofs the judge will ask for, now that this one is done."""
        if is_axiom(law):
            return [] if law.excuse else [of_the_code(law)]
        if not self.outcome(law).closed:
            ways = (x[x.index(law) + 1 :] for x in self.judge.replaced.values() if law in x)
            return list(next(ways, ()))[:1]
        clauses = [] if law.reads_the_code else self._citations.clauses_for([law])
        found = [*self.judge.needs(law), *self.judge.hypotheses_of(law), *clauses]
        return [x for x in found if with_clauses or not (is_axiom(x) or x in LEMMAS)]

    def prepare(
        self,
        wanted: Iterable[Key],
        on_done: Callable[[], object] = lambda: None,
        *,
        with_clauses: bool = True,
    ) -> None:
        """Make these attempts on all cores, and those at the lemmas that they turn out to use."""
        if not CAN_FORK:
            return
        import z3  # noqa: F401  (once, and not in every child)

        gc.set_threshold(100_000)  # Terms are many, and none of them is in a cycle.
        asked, started = list(wanted), set[Key]()
        batches: list[list[Key]] = []
        jobs: list[Callable[[Send], None]] = []

        def add(keys: Iterable[Key]) -> None:
            fresh = [x for x in dict.fromkeys(keys) if x not in started and x not in self._outcomes]
            started.update(fresh := [key for key in fresh if key[0] not in self.judge.failing])
            new = [key for key in fresh if not is_axiom(key[0])]
            new += ((x, None) for law, _ in fresh if is_axiom(law) for x in self._leads_to(law))
            # All processes then name their classes alike.
            read_ahead(self._citations, [law for law, _ in new])
            for batch in _in_batches(new):
                batches.append(batch)
                jobs.append(partial(self._send_outcomes, batch))

        add([*((x, None) for laws in self.judge.replaced.values() for x in laws[:1]), *asked])
        if self._proof_cache:
            self._proof_cache.prepare(
                read_ahead(self._citations, [x for y in batches for x, _ in y])
            )
        for number, message in forked(jobs, cores()):
            if isinstance(message, Ended):
                stopped, untried = batches[number][:1], batches[number][1:]
                died = _crashed(ChildProcessError("its process died"))
                self._outcomes |= dict.fromkeys(stopped, _STOPPED if message.overran else died)
                started.difference_update(untried)
                add(untried)
                continue
            self._outcomes[key := batches[number].pop(0)] = message
            if key in asked:
                on_done()
            if key[1] is None:
                add((lemma, None) for lemma in self._leads_to(key[0], with_clauses))

    def _send_outcomes(self, keys: Sequence[Key], send: Send) -> None:
        for key in keys:
            cap_time(_BACKSTOP)
            send(self.outcome(*key))
