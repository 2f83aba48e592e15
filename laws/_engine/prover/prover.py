"""Which laws stand: those whose proofs close, and rest only on clauses and on laws that stand."""

import gc
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from laws._engine.checker.result import Proof
from laws._engine.kernel.ledger import Claim, Ledger
from laws._engine.language.errors import MalformedLaw, describe
from laws._engine.language.law import Law
from laws._engine.language.subject import subject
from laws._engine.logic.terms import Unfollowable
from laws._engine.processes.fork import CAN_FORK, Ended, Send, cores, forked
from laws._engine.processes.limits import cap_time
from laws._engine.reader.formulas import formula_of, is_axiom

from .attempt import ALLOWANCE, Attempt, Outcome
from .built_in_lemmas import LEMMAS
from .citations import BadCitation, Citations, reasons_of

_BACKSTOP = 60  # seconds of processor time, should Z3 overrun the work that it is allowed
_STOPPED = Outcome(False, "the prover was stopped, having overrun its limits")

# A law, and the citation that its proof is to do without, if any.
Key = tuple[Law, Law | None]


@dataclass(frozen=True)
class Verdict:
    proof: Proof
    note: str
    uses: Sequence[Law] = field(default=())
    outcome: Outcome | None = None

    @property
    def broken(self) -> bool:
        return bool(self.outcome and self.outcome.broken)


class Prover:
    def __init__(
        self,
        citations: Citations,
        failing: Iterable[Law] = (),
        allowance: int = ALLOWANCE,
        *,
        keeps_obligations: bool = False,
    ) -> None:
        """Make a prover that lets no proof rest on a law in `failing`, which the tests did not
        pass.
        """
        self.citations, self._allowance = citations, allowance
        self._failing = set(failing)
        self._outcomes: dict[Key, Outcome] = {}
        self._verdicts: dict[Law, Verdict] = {}
        self._keeps_obligations = keeps_obligations
        self._ledger: Ledger | None = None  # of the outcomes so far

    def withdraw(self, failing: Iterable[Law]) -> None:
        self._failing.update(failing)
        self._verdicts.clear()
        self._ledger = None

    def verdict(self, law: Law) -> Verdict:
        """Return whether a law is proved, and how or why not.

        A calculation is proved outright only once its induction hypotheses are.
        """
        verdict = self._conditional(law)
        for assumed in self._assumed(law) if verdict.proof == "proved" else ():
            if self._conditional(assumed).proof == "unproved" or self._assumed(assumed):
                return Verdict("unproved", f"its induction hypothesis {assumed.name} is unproved")
        if verdict.proof == "proved" and not self._stands(law):
            return Verdict("unproved", "the kernel cannot trace its proof back to the clauses")
        return verdict

    def _stands(self, law: Law) -> bool:
        """Ask the kernel. All else in this class only finds the reason to give for a no."""
        formula = formula_of(law)
        claims = [Claim(each.claim, formula.definitions) for each in (formula.goal, formula.safety)]
        if not (self._ledger and self._ledger.proves(*claims)):
            passing = (x for x in self.citations.axioms if x not in self._failing)
            clauses = (formula_of(x) for x in passing if is_axiom(x))
            self._ledger = Ledger(
                (Claim(each.goal.claim, each.definitions) for each in clauses),
                (x for outcome in self._outcomes.values() for x in outcome.checked),
            )
        return self._ledger.proves(*claims)

    def obligations(self, laws: Iterable[Law]) -> dict[str, list[str]]:
        """Return what the solver closed for the kernel, for these laws and all that they use."""
        proved = [law for law in laws if self.verdict(law).proof == "proved"]
        proved += [each for law in proved for each in self._assumed(law)]
        needed = (each for law in proved for each in (*self.rests_on(law), law))
        found: dict[str, list[str]] = {}
        for each in dict.fromkeys(x for x in needed if not is_axiom(x)):
            found.setdefault(each.name, []).extend(self._outcome(each).obligations)
        return found

    def closes_without(self, law: Law, dropped: Law) -> bool:
        """Whether a proof would still close if it did not cite `dropped`."""
        return self._outcome(law, dropped).closed

    def rests_on(self, law: Law) -> list[Law]:
        """Return the laws under a proof, each after those under it."""
        return self.citations.below(law, self._needs)

    def clauses_under(self, law: Law) -> list[Law]:
        return self.citations.clauses_for([law, *self.rests_on(law)])

    def prepare(self, wanted: Iterable[Key], on_done: Callable[[], object] = lambda: None) -> None:
        """Make these attempts on all cores, and those at the lemmas that they turn out to use."""
        if not CAN_FORK:
            return
        import z3  # noqa: F401  (once, and not in every child)

        asked, started = list(wanted), set[Key]()
        batches: list[list[Key]] = []
        jobs: list[Callable[[Send], None]] = []

        def add(keys: Iterable[Key]) -> None:
            fresh = (x for x in dict.fromkeys(keys) if x not in started and x not in self._outcomes)
            new = [key for key in fresh if key[0] not in self._failing and not is_axiom(key[0])]
            started.update(new)
            self.citations.warm(law for law, _ in new)  # so that all name their classes alike
            # The catalogue's proofs are too short to be worth a process each.
            ours = [key for key in new if key[0].in_catalogue or key[0] in LEMMAS]
            count = min(len(ours), 4 * cores())
            for batch in (
                *([key] for key in new if key not in ours),
                *(ours[n::count] for n in range(count)),
            ):
                batches.append(batch)
                jobs.append(partial(self._send_outcomes, batch))

        add(asked)
        for number, message in forked(jobs, cores()):
            if not isinstance(message, Ended):
                key = batches[number].pop(0)
                self._outcomes[key] = message
                if key in asked:
                    on_done()
                if message.closed and key[1] is None:
                    add((lemma, None) for lemma in (*self._needs(key[0]), *self._assumed(key[0])))
            else:
                self._outcomes |= dict.fromkeys(batches[number], _STOPPED)

    def _send_outcomes(self, keys: Sequence[Key], send: Send) -> None:
        gc.set_threshold(100_000)  # terms are many, and none of them is in a cycle
        for key in keys:
            cap_time(_BACKSTOP)
            send(self._outcome(*key))

    def _outcome(self, law: Law, dropped: Law | None = None) -> Outcome:
        if (law, dropped) not in self._outcomes:
            self._outcomes[law, dropped] = self._attempt(law, dropped)
        return self._outcomes[law, dropped]

    def _attempt(self, law: Law, dropped: Law | None) -> Outcome:
        axioms = [each for each in self.citations.axioms if each not in self._failing]
        try:
            self.citations.below(law)
            ways = self._outcome(law).ways if dropped else None
            allowance = ALLOWANCE if law.in_catalogue or law in LEMMAS else self._allowance
            return Attempt(
                law,
                self.citations,
                axioms,
                dropped,
                ways,
                keeps_obligations=self._keeps_obligations,
            ).run(allowance)
        except (BadCitation, MalformedLaw) as mistake:
            return Outcome(False, str(mistake), broken=True)
        except Unfollowable as refusal:
            place = "".join(f" ({note})" for note in getattr(refusal, "__notes__", ()))
            return Outcome(False, f"symbols cannot follow {refusal}{place}")
        except (
            RecursionError,
            MemoryError,
            SyntaxError,
        ):  # the last from a term too deep to compile
            return Outcome(False, "symbols cannot follow so deep a value")
        except Exception as error:  # a fault of ours must not cost the other laws their verdicts
            return Outcome(False, f"the prover failed on it: {describe(error)}")

    def _assumed(self, law: Law) -> list[Law]:
        return [] if is_axiom(law) else self.citations.resolve(law, formula_of(law).hypotheses)

    def _uses(self, law: Law) -> list[Law]:
        used, cited = self._outcome(law).used, self.citations.cited_by(law)
        found = (x for x in (*self.citations.library, *LEMMAS) if x.name in used) if used else ()
        return cited + [each for each in found if each not in cited]

    def _needs(self, law: Law) -> list[Law]:
        if law in self._failing or is_axiom(law) or not self._outcome(law).closed:
            return []
        basics = (
            self.citations.resolve(law, subject().syllabus.basics, own=False)
            if reasons_of(law)
            else []
        )
        return [*self._uses(law), *basics]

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
        if is_axiom(law):
            return Verdict("definition", f"a clause of {law.defines}")
        outcome = self._outcome(law)
        if not outcome.closed:
            return Verdict("unproved", outcome.note, outcome=outcome)
        clauses = self.clauses_under(law) if self._failing else []
        fallen = [x for x in clauses if x in self._failing]
        fallen += [x for x in self._needs(law) if self._verdicts[x].proof == "unproved"]
        if fallen:
            why = "does not pass its tests" if fallen[0] in self._failing else "is unproved"
            return Verdict("unproved", f"it rests on {fallen[0].name}, which {why}")
        return Verdict(
            "proved", outcome.note, [x for x in self._uses(law) if x not in LEMMAS], outcome
        )
