"""Which laws stand: those whose proofs close, and rest only on clauses and on laws that stand."""

import gc
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from laws._engine.checker.result import Proof
from laws._engine.kernel.ledger import Claim, Ledger
from laws._engine.language.errors import MalformedLaw, describe
from laws._engine.language.law import Law
from laws._engine.language.subject import subject
from laws._engine.logic.terms import Unfollowable
from laws._engine.processes.fork import CAN_FORK, Ended, Send, cores, forked
from laws._engine.processes.limits import cap_time
from laws._engine.reader.formulas import formula_of, is_axiom

from . import running
from .advice import refusal_note
from .attempt import ALLOWANCE, Attempt, Outcome
from .built_in_lemmas import LEMMAS
from .citations import BadCitation, Citations, reasons_of
from .clauses import excuse_for, must_be_proved_of_the_code, of_the_code
from .memory import Memory

_BACKSTOP = 60  # seconds of processor time, should Z3 overrun the work that it is allowed
_SMALLEST_BATCH = 6
CRASH = "the prover failed on it"  # a test or a benchmark that meets this fails
_STOPPED = Outcome(False, "the prover was stopped, having overrun its limits")

# A law, and the citation that its proof is to do without, if any.
Key = tuple[Law, Law | None]


@dataclass(frozen=True)
class Verdict:
    proof: Proof
    note: str
    uses: Sequence[Law] = field(default=())
    outcome: Outcome | None = None
    cause: Law | None = None  # the law at the root, if its own proof would do but for another's

    @property
    def broken(self) -> bool:
        return bool(self.outcome and self.outcome.broken)


def _in_batches(keys: Sequence[Key]) -> Iterator[list[Key]]:
    """Deal out ever smaller batches, so that all cores finish at about the same time."""
    rest, stride = list(keys), 2 * cores()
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
        """Make a prover that lets no proof rest on a law in `failing`, as tests refuse it.

        `replaced` has someone's own functions, each with laws that say that it is the model's.
        `cache` is the folder in which searches are remembered, unless obligations are wanted.
        """
        self.citations, self._allowance = citations, allowance
        self._failing, self._replaced = set(failing), replaced or {}
        self._outcomes: dict[Key, Outcome] = {}
        self._verdicts: dict[Law, Verdict] = {}
        self._final: dict[Law, Verdict] = {}
        self._keeps_obligations = keeps_obligations
        self._memory = Memory(citations, cache) if cache and not keeps_obligations else None

    def withdraw(self, failing: Iterable[Law]) -> None:
        self._failing.update(failing)
        self._verdicts.clear()
        self._final.clear()

    def verdict(self, law: Law) -> Verdict:
        """Return whether a law is proved, and how or why not."""
        if law not in self._final:
            self._final[law] = self._confirmed(law)
        return self._final[law]

    def _confirmed(self, law: Law) -> Verdict:
        verdict = self._conditional(law)
        if verdict.proof != "proved" or self._outcome(law).ran:
            return verdict
        for assumed in self._assumed(law):  # a calculation needs its induction hypotheses
            if self._conditional(assumed).proof == "unproved" or self._assumed(assumed):
                note = f"its induction hypothesis {assumed.name} is unproved"
                return Verdict("unproved", note, cause=self._conditional(assumed).cause)
        clauses = [] if law.reads_the_model else self.clauses_under(law)
        if fallen := list(filter(self._has_fallen, clauses)):
            return self._resting_on(fallen[0])
        if not self._stands(law):
            return Verdict("unproved", "the kernel cannot trace its proof back to the clauses")
        return verdict

    def _resting_on(self, law: Law) -> Verdict:
        why = "does not pass its tests" if law in self._failing else "is unproved"
        cause = (law in self._verdicts and self._verdicts[law].cause) or law
        return Verdict("unproved", f"it rests on {law.name}, which {why}", cause=cause)

    def _stands(self, law: Law) -> bool:
        """Ask the kernel. A proof about the model's code may assume no clause at all."""
        clauses = [] if law.reads_the_model else self.clauses_under(law)
        sound = (x for x in clauses if x in self.citations.axioms and not self._has_fallen(x))
        ledger = Ledger(
            (Claim(each.goal.claim, each.definitions) for each in map(formula_of, sound)),
            (x for each in self._proofs_under(law) for x in self._outcome(each).checked),
        )
        formula = formula_of(law)
        return ledger.proves(*(Claim(x.claim, formula.definitions) for x in formula.claims))

    # Clauses

    def why_not_of_the_model(self, clause: Law) -> str | None:
        """Return why a clause is not proved of the model's own code, if it is not."""
        if reason := excuse_for(clause):
            return reason
        verdict = self.verdict(of_the_code(clause))
        return None if verdict.proof == "proved" else verdict.note

    def _has_fallen(self, clause: Law) -> bool:
        if clause in self._failing:
            return True
        return must_be_proved_of_the_code(clause) and self.why_not_of_the_model(clause) is not None

    def fallen_under(self, law: Law) -> list[Law]:
        """Return the clauses that pass their tests, and whose lost proofs cost a law its own."""
        verdict = self.verdict(law)
        cause = verdict.cause or law
        if verdict.proof != "unproved" or not is_axiom(cause) or cause in self._failing:
            return []
        return [cause]

    def why_different(self, function: str) -> str | None:
        """Return why the function under test is not known to be the model's, if it is not."""
        if function not in self._replaced:
            return None
        notes = []
        for law in self._replaced[function]:
            verdict = self.verdict(law)
            if verdict.proof == "proved" and not any(
                map(self.why_not_of_the_model, self.clauses_under(law))
            ):
                return None
            notes.append(verdict.note)
        why = notes[0] if notes else "no law compares such a function, or its kind of result"
        return f"{function} is not proved to be the model's: {why}"

    def why_only_tested(self, clause: Law) -> str | None:
        """Return why a clause is not proved of the functions under test, if it is not."""
        if clause in self._failing:
            return "it does not pass its tests"
        readable = clause in self.citations.axioms
        mentioned = sorted(formula_of(clause).mentions) if readable else list(self._replaced)
        others = filter(None, map(self.why_different, mentioned))
        return self.why_not_of_the_model(clause) or next(others, None)

    def clauses_under(self, law: Law) -> list[Law]:
        under = self._proofs_under(law)
        cited = {name for each in under for name in self._outcome(each).clauses}
        # The lemmas on lengths are about `len`, whatever the model's `length` does.
        lemmas = [x for x in (*self.rests_on(law), *under) if x not in self.citations.list_lemmas]
        named = [each for each in self.citations.axioms if each.name in cited]
        return self.citations.clauses_for([law, *lemmas, *named])

    def assumes(self, law: Law) -> list[Law]:
        """Return the clauses under a proved law that are only tested."""
        if not self._outcome(law).ran:
            return list(filter(self.why_only_tested, self.clauses_under(law)))
        different = set(filter(self.why_different, running.mentions(law) or ()))
        return [each for each in self.citations.axioms if each.defines in different]

    # What rests on what

    def _proofs_under(self, law: Law) -> list[Law]:
        """Return a law, with all whose proofs are part of its own."""
        tops = [law, *(self._assumed(law) if self._is_closed(law) else ())]
        under = dict.fromkeys(x for each in tops for x in (*self.rests_on(each), each))
        return list(filter(self._is_closed, under))

    def _is_closed(self, law: Law) -> bool:
        return law not in self._failing and not is_axiom(law) and self._outcome(law).closed

    def obligations(self, laws: Iterable[Law]) -> dict[str, list[str]]:
        """Return what the solver closed for the kernel, for these laws and all that they use.

        The proofs of clauses, and of lemmas about Python, go with the first law that needs them.
        """
        found: dict[str, list[str]] = {}
        done: set[Law] = set()
        tops = {law: law.name for law in laws if self.verdict(law).proof == "proved"}
        for name in (x for x in self._replaced if not self.why_different(x)):
            tops[next(filter(self._is_closed, self._replaced[name]))] = f"your_{name}"
        for law, name in tops.items():
            clauses = (
                of_the_code(x) for x in self.clauses_under(law) if not self.why_not_of_the_model(x)
            )
            for each in (x for top in (law, *clauses) for x in self._proofs_under(top)):
                nameless = each is law or each.reads_the_model or each in LEMMAS
                files = found.setdefault(name if nameless else each.name, [])
                files += [] if each in done else self._outcome(each).obligations
                done.add(each)
        return found

    def goes_by_places(self, law: Law) -> bool:
        return any(effort.pointwise for _, effort in self._outcome(law).ways.only or ())

    def closes_without(self, law: Law, dropped: Law) -> bool:
        """Whether a proof would still close if it did not cite `dropped`."""
        return self._outcome(law, dropped).closed

    def rests_on(self, law: Law) -> list[Law]:
        """Return the laws under a proof, each after those under it."""
        return self.citations.below(law, self._needs)

    def _assumed(self, law: Law) -> list[Law]:
        return self.citations.resolve(law, formula_of(law).hypotheses) if reasons_of(law) else []

    def _uses(self, law: Law) -> list[Law]:
        used, cited = self._outcome(law).used, self.citations.cited_by(law)
        return cited + [each for each in self.citations.called(*used) if each not in cited]

    def _needs(self, law: Law) -> list[Law]:
        if not self._is_closed(law):
            return []
        basics = subject().syllabus.basics if reasons_of(law) else ()
        return [*self._uses(law), *self.citations.resolve(law, basics, own=False)]

    def _conditional(self, law: Law) -> Verdict:
        if law not in self._verdicts:
            try:
                under = self.rests_on(law)
            except BadCitation as mistake:
                return Verdict("unproved", str(mistake), outcome=Outcome(False, "", broken=True))
            for each in (*under, law):
                if each not in self._verdicts:
                    self._verdicts[each] = self._judged(each)
        return self._verdicts[law]

    def _judged(self, law: Law) -> Verdict:
        if law in self._failing:
            return Verdict("unproved", "it does not pass its tests")
        if is_axiom(law) and self._has_fallen(law):
            note = f"it is not proved of the code: {self.why_not_of_the_model(law)}"
            return Verdict("unproved", note, outcome=self._outcome(of_the_code(law)))
        if is_axiom(law):
            return Verdict("definition", f"a clause of {law.defines}")
        outcome = self._outcome(law)
        if not outcome.closed:
            return Verdict("unproved", outcome.note, outcome=outcome)
        if fallen := [x for x in self._needs(law) if self._verdicts[x].proof == "unproved"]:
            return self._resting_on(fallen[0])
        return Verdict(
            "proved", outcome.note, [x for x in self._uses(law) if x not in LEMMAS], outcome
        )

    # Making the attempts

    def _leads_to(self, law: Law) -> list[Law]:
        """Return the laws whose proofs will be asked for, now that this one is done."""
        if is_axiom(law):
            return [] if excuse_for(law) else [of_the_code(law)]
        if not self._outcome(law).closed:
            ways = (laws[laws.index(law) + 1 :] for laws in self._replaced.values() if law in laws)
            return list(next(ways, ()))[:1]
        clauses = [] if law.reads_the_model else self.citations.clauses_for([law])
        return [*self._needs(law), *self._assumed(law), *clauses]

    def prepare(self, wanted: Iterable[Key], on_done: Callable[[], object] = lambda: None) -> None:
        """Make these attempts on all cores, and those at the lemmas that they turn out to use."""
        if not CAN_FORK:
            return
        import z3  # noqa: F401  (once, and not in every child)

        gc.set_threshold(100_000)  # terms are many, and none of them is in a cycle
        asked, started = list(wanted), set[Key]()
        batches: list[list[Key]] = []
        jobs: list[Callable[[Send], None]] = []

        def add(keys: Iterable[Key]) -> None:
            fresh = [x for x in dict.fromkeys(keys) if x not in started and x not in self._outcomes]
            started.update(fresh := [key for key in fresh if key[0] not in self._failing])
            new = [key for key in fresh if not is_axiom(key[0])]
            new += ((x, None) for law, _ in fresh if is_axiom(law) for x in self._leads_to(law))
            self.citations.warm(law for law, _ in new)  # so that all name their classes alike
            # Our own proofs are too short to be worth a process each.
            ours = [key for key in new if key[0].in_catalogue or key[0] in LEMMAS]
            for batch in (*([key] for key in new if key not in ours), *_in_batches(ours)):
                batches.append(batch)
                jobs.append(partial(self._send_outcomes, batch))

        add([*((x, None) for laws in self._replaced.values() for x in laws[:1]), *asked])
        if self._memory:
            self._memory.prepare()
        for number, message in forked(jobs, cores()):
            if not isinstance(message, Ended):
                key = batches[number].pop(0)
                self._outcomes[key] = message
                if key in asked:
                    on_done()
                if key[1] is None:
                    add((lemma, None) for lemma in self._leads_to(key[0]))
            else:
                stopped, untried = batches[number][:1], batches[number][1:]
                self._outcomes |= dict.fromkeys(stopped, _STOPPED)
                started.difference_update(untried)
                add(untried)

    def _send_outcomes(self, keys: Sequence[Key], send: Send) -> None:
        for key in keys:
            cap_time(_BACKSTOP)
            send(self._outcome(*key))

    def _outcome(self, law: Law, dropped: Law | None = None) -> Outcome:
        if (law, dropped) not in self._outcomes:
            try:
                self._outcomes[law, dropped] = self._attempt(law, dropped)
            except Exception as error:  # a fault of ours must not cost other laws their verdicts
                note = f"{CRASH}: {describe(error)}"
                self._outcomes[law, dropped] = Outcome(False, note)
        return self._outcomes[law, dropped]

    def _attempt(self, law: Law, dropped: Law | None) -> Outcome:
        outcome = self._searched(law, dropped)
        settled = outcome.closed or outcome.broken or outcome.refuted or dropped
        if settled or law.reads_the_model or not (count := running.inputs_run(law)):
            return outcome
        inputs = "its only input" if count == 1 else f"all its {count} inputs"
        return Outcome(True, f"by running it on {inputs}", ran=True)

    def _searched(self, law: Law, dropped: Law | None) -> Outcome:
        try:
            self.citations.below(law)
            return self._recalled_or_found(law, dropped)
        except (BadCitation, MalformedLaw) as mistake:
            return Outcome(False, str(mistake), broken=True)
        except Unfollowable as refusal:
            return Outcome(False, refusal_note(refusal, law.location))
        except (RecursionError, MemoryError, SyntaxError):  # a term may be too deep to compile
            return Outcome(False, "the prover cannot follow so deep a value")

    def _recalled_or_found(self, law: Law, dropped: Law | None) -> Outcome:
        axioms = [
            x for x in self.citations.axioms if not (law.reads_the_model or x in self._failing)
        ]
        ways = self._outcome(law).ways if dropped else None
        allowance = ALLOWANCE if law.in_catalogue or law in LEMMAS else self._allowance
        key = self._memory.key(law, dropped, axioms, allowance, ways) if self._memory else ""
        if self._memory and (known := self._memory.recall(key, law)):
            return known
        attempt = Attempt(
            law, self.citations, axioms, dropped, ways, keeps_obligations=self._keeps_obligations
        )
        try:
            outcome = attempt.run(allowance)
        except Unfollowable as refusal:  # as of a recursion that is not shown to end
            outcome = Outcome(False, refusal_note(refusal, law.location), located=True)
        outcome.used_the_stock = attempt.used_the_stock
        if self._memory:
            self._memory.keep(key, law, outcome)
        return outcome
