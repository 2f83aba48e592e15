"""Which laws stand: those whose proofs close, and rest only on clauses and on laws that stand."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from laws._engine.checker.result import Proof
from laws._engine.kernel.ledger import Ledger, LedgerEntry
from laws._engine.language.law import Law
from laws._engine.language.library import known_by_clauses
from laws._engine.reader.formulas import formula_of, is_axiom

from . import exhaustion
from .citations import BadCitation, Citations, reasons_of
from .clauses import must_be_proved_of_the_code, of_the_code
from .outcome import Outcome


@dataclass(frozen=True)
class Verdict:
    proof: Proof
    note: str
    uses: Sequence[Law] = field(default=())
    outcome: Outcome | None = None
    # This is the law at the root, if its own proof would do but for another's.
    cause: Law | None = None

    @property
    def broken(self) -> bool:
        return bool(self.outcome and self.outcome.broken)


class Judge:
    """Its answers depend only on what it is given here, and it does nothing but answer."""

    def __init__(
        self,
        citations: Citations,
        outcome: Callable[[Law], Outcome],
        built_in: Sequence[Law],
        failing: Iterable[Law],
        replaced: Mapping[str, Sequence[Law]],
    ) -> None:
        """`built_in` are the lemmas about Python. No proof may rest on a law in `failing`.

        `replaced` has someone's own functions, each with laws that say that it is the model's.
        """
        self.citations, self.outcome, self.built_in = citations, outcome, built_in
        self.failing, self.replaced = frozenset(failing), replaced
        self._indices = {x.name: (n, x) for n, x in enumerate((*citations.library, *built_in))}
        self._verdicts: dict[Law, Verdict] = {}
        self._final: dict[Law, Verdict] = {}

    def doubting(self, laws: Iterable[Law]) -> "Judge":
        """Return a judge for whom these laws fail as well."""
        failing = self.failing.union(laws)
        return Judge(self.citations, self.outcome, self.built_in, failing, self.replaced)

    def verdict(self, law: Law) -> Verdict:
        """Return whether a law is proved, and how or why not."""
        if law not in self._final:
            self._final[law] = self._confirmed(law)
        return self._final[law]

    def _confirmed(self, law: Law) -> Verdict:
        verdict = self._conditional(law)
        if verdict.proof != "proved" or self.outcome(law).ran:
            return verdict
        if others := self._read_but_replaced(law):
            return Verdict("unproved", f"it is proved only of the reference's {min(others)}")
        for assumed in self.hypotheses_of(law):  # A calculation needs its induction hypotheses.
            if self._conditional(assumed).proof == "unproved" or self.hypotheses_of(assumed):
                note = f"its induction hypothesis {assumed.name} is unproved"
                return Verdict("unproved", note, cause=self._conditional(assumed).cause)
        clauses = [] if law.reads_the_code else self.clauses_under(law)
        if fallen := list(filter(self._has_fallen, clauses)):
            return self._resting_on(fallen[0])
        if not self._stands(law):
            return Verdict("unproved", "the kernel cannot trace its proof back to the clauses")
        return verdict

    def _read_but_replaced(self, law: Law) -> set[str]:
        """Return the functions whose code a proof has read, though others are under test."""
        formulas = [] if law.reads_the_code else map(formula_of, self.proofs_under(law))
        reached = set[str]().union(*(each.reached for each in formulas))
        return (reached & self.replaced.keys()) - known_by_clauses().keys()

    def _resting_on(self, law: Law) -> Verdict:
        why = "does not pass its tests" if law in self.failing else "is unproved"
        cause = (law in self._verdicts and self._verdicts[law].cause) or law
        return Verdict("unproved", f"it rests on {law.name}, which {why}", cause=cause)

    def _stands(self, law: Law) -> bool:
        """Ask the kernel. A proof about the model's code may assume no clause at all."""
        clauses = [] if law.reads_the_code else self.clauses_under(law)
        sound = (x for x in clauses if x in self.citations.axioms and not self._has_fallen(x))
        ledger = Ledger(
            (LedgerEntry(each.goal.claim, each.definitions) for each in map(formula_of, sound)),
            (x for each in self.proofs_under(law) for x in self.outcome(each).checked),
        )
        formula = formula_of(law)
        return ledger.proves(*(LedgerEntry(x.claim, formula.definitions) for x in formula.claims))

    # Clauses

    def why_not_of_the_model(self, clause: Law) -> str | None:
        """Return why a clause is not proved of the model's own code, if it is not."""
        if reason := clause.excuse:
            return reason
        verdict = self.verdict(of_the_code(clause))
        return None if verdict.proof == "proved" else verdict.note

    def _has_fallen(self, clause: Law) -> bool:
        if clause in self.failing:
            return True
        return must_be_proved_of_the_code(clause) and self.why_not_of_the_model(clause) is not None

    def fallen_under(self, law: Law) -> list[Law]:
        """Return the clauses that pass their tests, and whose lost proofs cost a law its own."""
        verdict = self.verdict(law)
        cause = verdict.cause or law
        if verdict.proof != "unproved" or not is_axiom(cause) or cause in self.failing:
            return []
        return [cause]

    def why_different(self, function: str) -> str | None:
        """Return why the function under test is not known to be the model's, if it is not."""
        if function not in self.replaced:
            return None
        notes = []
        for law in self.replaced[function]:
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
        if clause in self.failing:
            return "it does not pass its tests"
        readable = clause in self.citations.axioms
        mentioned = sorted(formula_of(clause).mentions) if readable else list(self.replaced)
        others = filter(None, map(self.why_different, mentioned))
        return self.why_not_of_the_model(clause) or next(others, None)

    def clauses_under(self, law: Law) -> list[Law]:
        under = self.proofs_under(law)
        cited = {name for each in under for name in self.outcome(each).clauses}
        # The lemmas on lengths are about `len`, whatever the model's `length` does.
        lemmas = [x for x in (*self.rests_on(law), *under) if x not in self.citations.list_lemmas]
        named = [each for each in self.citations.axioms if each.name in cited]
        return self.citations.clauses_for([law, *lemmas, *named])

    def assumes(self, law: Law) -> list[Law]:
        """Return the clauses under a proved law that are only tested."""
        if not self.outcome(law).ran:
            return list(filter(self.why_only_tested, self.clauses_under(law)))
        different = set(filter(self.why_different, exhaustion.mentions(law) or ()))
        return [each for each in self.citations.axioms if each.defines in different]

    # What rests on what

    def proofs_under(self, law: Law) -> list[Law]:
        """Return a law, with all whose proofs are part of its own."""
        tops = [law, *(self.hypotheses_of(law) if self.is_closed(law) else ())]
        under = dict.fromkeys(x for each in tops for x in (*self.rests_on(each), each))
        return list(filter(self.is_closed, under))

    def is_closed(self, law: Law) -> bool:
        return law not in self.failing and not is_axiom(law) and self.outcome(law).closed

    def rests_on(self, law: Law) -> list[Law]:
        """Return the laws under a proof, each after those under it."""
        return self.citations.below(law, self.needs)

    def hypotheses_of(self, law: Law) -> list[Law]:
        return self.citations.resolve(law, formula_of(law).hypotheses) if reasons_of(law) else []

    def uses(self, law: Law) -> list[Law]:
        used, cited = self.outcome(law).used, self.citations.cited_by(law)
        found = sorted(self._indices[name] for name in self._indices.keys() & used)
        return cited + [each for _, each in found if each not in cited]

    def needs(self, law: Law) -> list[Law]:
        if not self.is_closed(law):
            return []
        return [*self.uses(law), *self.citations.basics(law)]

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
        if law in self.failing:
            return Verdict("unproved", "it does not pass its tests")
        if is_axiom(law) and self._has_fallen(law):
            note = f"it is not proved of the code: {self.why_not_of_the_model(law)}"
            return Verdict("unproved", note, outcome=self.outcome(of_the_code(law)))
        if is_axiom(law):
            return Verdict("definition", f"a clause of {law.defines}")
        outcome = self.outcome(law)
        if not outcome.closed:
            return Verdict("unproved", outcome.note, outcome=outcome)
        if fallen := [x for x in self.needs(law) if self._verdicts[x].proof == "unproved"]:
            return self._resting_on(fallen[0])
        uses = [each for each in self.uses(law) if each not in self.built_in]
        return Verdict("proved", outcome.note, uses, outcome)
