"""Prove laws from the defining clauses and from laws already proved."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from laws._checking.result import Proof
from laws._logic import terms
from laws._logic.formulas import formula_of, is_axiom
from laws._logic.terms import Term, Type, Unfollowable
from laws._stating.claims import Reason
from laws._stating.errors import MalformedLaw
from laws._stating.law import Law
from laws.catalogue.statements import BASICS

from .citations import BadCitation, Citations, must_be_proved, reasons_of
from .facts import closure_facts, facts_of
from .induction import plans
from .solver import follows


@dataclass(frozen=True)
class Verdict:
    proof: Proof
    note: str  # the method, or why there is no proof
    uses: Sequence[Law] = field(default=())
    broken: bool = False  # the proof is wrongly written, not merely out of reach


class _Open(Exception):
    """A proof does not close."""


class Prover:
    def __init__(self, citations: Citations, failing: Iterable[Law] = ()) -> None:
        """No proof may rest on a law in `failing`, which the tests did not pass."""
        self.citations = citations
        self._failing = set(failing)
        self._verdicts: dict[Law, Verdict] = {}
        self._facts: dict[tuple[Law, bool], list[Term]] = {}

    def verdict(self, law: Law) -> Verdict:
        """A calculation is proved outright only once its induction hypotheses are."""
        verdict = self._conditional(law)
        for assumed in self._assumed(law) if verdict.proof == "proved" else ():
            if not self._stands(assumed):
                return Verdict("unproved", f"its induction hypothesis {assumed.name} is unproved")
        return verdict

    def closes_without(self, law: Law, dropped: Law) -> bool:
        """Whether a proof would still close if it did not cite `dropped`."""
        with suppress(_Open):
            self._prove(law, dropped)
            return True
        return False

    def rests_on(self, law: Law) -> set[Law]:
        """The laws under a proof, with the basics if there is a calculation among them."""
        below = self.citations.below(law)
        calculates = any(map(reasons_of, below | {law}))
        return below | set(self.citations.resolve(law, BASICS) if calculates else ())

    def _stands(self, law: Law) -> bool:
        return self._conditional(law).proof != "unproved" and not self._assumed(law)

    def _conditional(self, law: Law) -> Verdict:
        if law not in self._verdicts:
            self._verdicts[law] = self._attempt(law)
        return self._verdicts[law]

    def _attempt(self, law: Law) -> Verdict:
        if law in self._failing:
            return Verdict("unproved", "it does not pass its tests")
        if is_axiom(law):
            return Verdict("definition", f"a clause of {law.defines}")
        try:
            self.citations.below(law)
            return self._prove(law)
        except (BadCitation, MalformedLaw) as mistake:
            return Verdict("unproved", str(mistake), broken=True)
        except Unfollowable as refusal:
            place = "".join(f" ({note})" for note in getattr(refusal, "__notes__", ()))
            return Verdict("unproved", f"symbols cannot follow {refusal}{place}")
        except _Open as reason:
            return Verdict("unproved", str(reason))

    # What may be used

    def _assumed(self, law: Law) -> list[Law]:
        return [] if is_axiom(law) else self.citations.resolve(law, formula_of(law).hypotheses)

    def _hypothesis(self, law: Law, name: str) -> tuple[Term, list[Term]]:
        """Another law at this one's variables, and the meanings of its lambdas."""
        assumed, *others = self.citations.resolve(law, [name])
        formula, own = formula_of(assumed), {v.name: v for v in formula_of(law).variables}
        types: dict[Type, Type] = {}
        for v in formula.variables:
            mine = own.get(v.name)
            fits = mine and terms.match_type(v.type, mine.type, types) and mine.natural >= v.natural
            if others or not fits:
                raise BadCitation(f"{name} is not one law about this calculation's {v.name}")
        values = {terms.retype(v, types): own[v.name] for v in formula.variables}
        claim = terms.substitute(terms.retype(formula.claim, types), values)
        return claim, closure_facts(formula)

    def _facts_of(self, law: Law, both_ways: bool = False) -> list[Term]:
        """A calculation becomes a lemma with its induction hypotheses among its premises."""
        if (law, both_ways) not in self._facts:
            facts = []
            with suppress(Unfollowable):  # the clauses of `path` are about pairs
                formula = formula_of(law)
                assumed = [self._hypothesis(law, name) for name in formula.hypotheses]
                premise = terms.conjunction([formula.premise, *(claim for claim, _ in assumed)])
                clause = is_axiom(law)
                formula = replace(formula, premise=premise)
                facts = facts_of(formula, clause=clause, both_ways=both_ways and not clause)
                facts += [meaning for _, meanings in assumed for meaning in meanings]
            self._facts[law, both_ways] = facts
        return self._facts[law, both_ways]

    def _lemmas(self, laws: Iterable[Law], both_ways: bool) -> dict[Law, list[Term]]:
        lemmas = {}
        for law in laws:
            if self._conditional(law).proof == "unproved":
                raise _Open(f"it rests on {law.name}, which is unproved")
            lemmas[law] = self._facts_of(law, both_ways)
        return lemmas

    @cached_property
    def _definitions(self) -> list[Term]:
        clauses = (law for law in self.citations.library if is_axiom(law))
        return [fact for law in clauses if law not in self._failing for fact in self._facts_of(law)]

    @cached_property
    def _stock(self) -> list[Law]:
        """The lemmas offered to a law that cites none. Their own proofs are all spelt out."""
        stock = []
        for law in filter(must_be_proved, self.citations.library):
            with suppress(BadCitation, Unfollowable, MalformedLaw):
                below = self.citations.below(law)
                spelt_out = all(must_be_proved(each) or is_axiom(each) for each in below)
                if spelt_out and not formula_of(law).steps and self._stands(law):
                    stock.append(law)
        return stock

    # Proofs

    def _prove(self, law: Law, dropped: Law | None = None) -> Verdict:
        formula = formula_of(law)
        cited = [each for each in self.citations.cited_by(law) if each is not dropped]
        if formula.steps:
            for number, (step, reason) in enumerate(formula.steps, start=1):
                if problem := self._fault(law, step, reason, dropped):
                    raise _Open(f"step {number} {problem} ({reason})")
            return Verdict("proved", f"calculation in {len(formula.steps)} steps", cited)
        if law.induct not in (None, *(variable.name for variable in formula.variables)):
            raise MalformedLaw(f"induct={law.induct!r} names none of its variables")
        if law.uses is None and not must_be_proved(law):
            return self._search(law, self._stock, search=True)
        return replace(self._search(law, cited, search=not law.in_catalogue), uses=cited)

    def _search(self, law: Law, offered: Sequence[Law], *, search: bool) -> Verdict:
        formula = formula_of(law)
        facts = self._definitions + closure_facts(formula)
        # The whole stock in both directions would swamp Z3; a few cited lemmas do not.
        lemmas = self._lemmas(offered, both_ways=law.uses is not None)
        left_open: dict[str, str] = {}
        for plan in plans(formula, law.induct, search=search):
            used: dict[Law, None] = {}
            for case in plan.cases:
                core = follows(case.goal, case.given, facts, lemmas)
                if core is None:
                    left_open.setdefault(plan.method.partition(",")[0], case.label)
                    break
                used |= dict.fromkeys(core)
            else:
                return Verdict("proved", plan.method, list(used))
        cases = "; ".join(filter(None, left_open.values()))
        raise _Open(f"induction leaves open {cases}" if cases else "rewriting does not close it")

    def _fault(self, law: Law, step: Term, reason: Reason, dropped: Law | None) -> str | None:
        """What is wrong with a step of a calculation, if anything."""
        formula = formula_of(law)
        given, facts = [formula.premise], closure_facts(formula)
        names = [*reason.cites, *(law.uses or ())]
        cited = [each for each in self.citations.resolve(law, names) if each is not dropped]
        basics = [each for each in self.citations.resolve(law, BASICS) if each not in cited]

        def closes(laws: list[Law], *assumed: Term) -> bool:
            lemmas = self._lemmas(laws, both_ways=True)
            return follows(step, [*given, *assumed], facts, lemmas) is not None

        assumed = []
        if reason.hypothesis:
            claim, meanings = self._hypothesis(law, reason.hypothesis)
            assumed, facts = [claim], facts + meanings
        if not closes(basics + cited, *assumed):
            return "does not follow from its reason"
        gives_reason = dropped is None and (reason.cites or assumed)
        if gives_reason and closes(basics) and not closes(cited, *assumed):
            return "follows from the basics, not from its reason"
        return None
