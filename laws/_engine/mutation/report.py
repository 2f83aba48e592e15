"""Lemma coverage: gather a real run, the proofs and the kill matrix into one report."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from laws._engine.checker.profiles import Profile
from laws._engine.checker.result import Result
from laws._engine.language.errors import UsageError
from laws._engine.language.law import Law
from laws._engine.language.library import (
    is_in_the_library,
    library_declarations,
    library_statements,
)
from laws._engine.language.papers import (
    NO_PAPER,
    Declarations,
    Paper,
    Statement,
    declared_for,
    declared_in,
)
from laws._engine.language.sources import Source
from laws._engine.logic import solver
from laws._engine.processes.progress import progress
from laws._engine.prover.efforts import ALLOWANCE
from laws._engine.prover.results import prove_all, unreported_crashes
from laws._engine.verdicts.citations import must_be_proved

from .baseline import baseline_of
from .cosmic_ray_operators import has_general_operators
from .dependencies import Dependencies, dependencies
from .matrix import MutantResult, ask_the_laws
from .mutants import mutants
from .pytest_suites import Suite, SuiteFindings, ask_the_tests
from .unrun import Unrun, unrun_in

# A proof that is not required gets less work here than in `laws prove`.
_FOR_A_PROOF = ALLOWANCE // 3

# Weakest last. A clause does not weaken the proved laws that stand beside it.
STATUSES = ("definition", "proved", "exhaustive", "sampled", "failing", "missing")


def coverage_status(result: Result) -> str:
    if result.status != "holds":
        return "failing"
    if result.proof in ("proved", "definition"):
        return str(result.proof)
    return "sampled" if result.exhaustive_size is None else "exhaustive"


@dataclass
class Report:
    laws: Sequence[Law]
    results: Sequence[Result]
    statements: Mapping[str, Statement]
    sources: Sequence[Source]
    failed: Sequence[Result] = ()  # These fail their tests, or lack a required proof.
    dependencies: Dependencies | None = None  # This is None without Z3.
    matrix: Sequence[MutantResult] = ()
    stopped: bool = False  # The run stops before the mutants if a law fails without them.
    general_operators: bool = field(default_factory=has_general_operators)
    unrun: Sequence[Unrun] = ()
    unmeasured: Mapping[str, str] = field(
        default_factory=dict
    )  # This says why a law was run on no mutant.
    tests: Sequence[str] = ()  # These results are of pytest's tests, and not of laws.
    # This has the reason for each test that is skipped.
    skipped: Mapping[str, str] = field(default_factory=dict)

    @property
    def paper(self) -> Paper:
        """Return the paper that all the laws belong to, if there is one."""
        papers = {law.paper for law in self.laws}
        return papers.pop() if len(papers) == 1 else NO_PAPER

    @property
    def noun(self) -> str:
        """Return what to call that which is measured."""
        return "law" if self.laws and not self.tests else "test"

    @property
    def sections(self) -> dict[str, list[Statement]]:
        found: dict[str, list[Statement]] = {}
        for each in self.statements.values():
            found.setdefault(each.section, []).append(each)
        return found

    def is_apart(self, section: str) -> bool:
        """Whether a section holds what its paper does not say."""
        papers = (self.paper, *(x.paper for x in library_declarations() if x.paper))
        return any(section in each.apart for each in papers)

    @cached_property
    def declarations(self) -> list[Declarations]:
        """Return those that the laws go by, and then the library's."""
        own = (
            x for path in dict.fromkeys(law.path for law in self.laws) for x in declared_for(path)
        )
        return [*{x.file: x for x in (*own, *library_declarations())}.values()]

    def stating(self, statement: str) -> list[Result]:
        return [each for each in self.results if statement in each.states]

    def status_of(self, statement: str) -> str:
        """Return the status of a statement: the least assured among those of its laws."""
        statuses = [coverage_status(each) for each in self.stating(statement)]
        return max(statuses, key=STATUSES.index, default="missing")

    def kills(self, *laws: str) -> list[int]:
        return [index for index, row in enumerate(self.matrix) if any(x in row.kills for x in laws)]

    def with_fate(self, fate: str) -> list[MutantResult]:
        return [row for row in self.matrix if row.fate == fate]

    @property
    def fates(self) -> Counter[str]:
        return Counter(row.fate for row in self.matrix)

    def score(self, *, with_clauses: bool) -> tuple[int, int]:
        """Count the mutants that are killed, and those that load, finish and are seen to differ."""
        runners = {each.name for each in self.results if with_clauses or not each.defines}
        rows = [row for row in self.matrix if row.fate in ("killed", "survived")]
        return sum(not runners.isdisjoint(row.kills) for row in rows), len(rows)

    @property
    def killing_nothing(self) -> list[str]:
        killing = {name for row in self.matrix for name in row.kills}
        return [
            x.name
            for x in self.results
            if self.matrix and x.name not in killing and x.name not in self.unmeasured
        ]

    @cached_property
    def sufficient(self) -> list[str]:
        """Return a small set of laws that kills all that the whole set does. Each is needed."""
        kills = {each.name: set(self.kills(each.name)) for each in self.results}
        left, chosen = set[int]().union(*kills.values()), list[str]()
        while left:
            chosen.append(max(kills, key=lambda name: len(kills[name] & left)))
            left -= kills[chosen[-1]]
        for name in list(chosen):
            if kills[name] <= set[int]().union(*(kills[x] for x in chosen if x != name)):
                chosen.remove(name)
        return chosen

    @property
    def shortfalls(self) -> list[str]:
        found = [f"{name} is not measured: {why}" for name, why in self.unmeasured.items()]
        found += [f"no {self.noun} runs {each}" for each in self.unrun]
        found += [
            f"no passing law states {name}"
            for name in self.statements
            if not any(each.status == "holds" for each in self.stating(name))
        ]
        found += [
            f"{each.name} ({each.location}) names the unknown statement {name!r}"
            for each in self.results
            for name in each.states
            if name not in self.statements
        ]
        found += [
            f"{each.name}: {each.proof_note if each.status == 'holds' else each.status}"
            for each in self.failed
        ]
        if not (self.stopped or self.score(with_clauses=True)[1]):
            found.append("no mutant is in the score, so nothing was measured")
        return found + [
            f"a mutant of {row.mutant.function} survives" for row in self.with_fate("survived")
        ]


def statements_for(
    files: Sequence[str], laws: Sequence[Law], *, whole: bool
) -> dict[str, Statement]:
    """Return the statements that the files declare, and those from elsewhere that the laws name.

    Unless the laws are the `whole` of those in the files, only what they name is wanted.
    """
    found: dict[str, Statement] = {}
    for declared in filter(None, map(declared_in, files)):
        for each in declared.statements.values():
            if (first := found.setdefault(each.id, each)) != each:
                raise UsageError(
                    f"{each.location}: the statement {each.id!r} "
                    f"is declared at {first.location} too"
                )
    named = {name for law in laws for name in law.states}
    elsewhere = library_statements() | {x.id: x for law in laws for x in law.statements}
    found |= {name: each for name, each in elsewhere.items() if name in named - found.keys()}
    return {name: each for name, each in found.items() if whole or name in named}


def _asks_for_a_proof(law: Law) -> bool:
    # The library is measured without Z3 too, since its proofs are not the user's to lose.
    return must_be_proved(law) and not is_in_the_library(law)


def _without_a_prover(law: Law) -> Result:
    note = f"its proof is required, and {solver.INSTALL_ADVICE}"
    return replace(Result.blank(law), status="holds", proof_note=note)


def measure(
    report: Report,
    profile: Profile,
    load: Callable[[], Sequence[Law]],
    unselected: Sequence[Law] = (),
    cache: Path | None = None,
    tests: Suite | None = None,
    under_pytest: Callable[[Sequence[str]], Suite] | None = None,
) -> None:
    """Add proofs and mutants to a report of tests. `load` imports the laws afresh.

    `tests` are measured as well. `under_pytest` gives a suite of the laws with these names.
    """
    laws, results = report.laws, report.results
    report.failed = [each for each in results if each.failed]
    # A law that fails on the unmutated code would seem to kill every mutant.
    report.stopped = bool(report.failed)
    if solver.is_installed() and laws and not report.stopped:
        prover, report.failed, *_ = prove_all(
            laws, results, profile, _FOR_A_PROOF, unselected=unselected, cache=cache
        )
        report.dependencies = dependencies(laws, prover)
        report.failed += unreported_crashes(prover, results, report.failed)
        report.stopped = any(each.failed for each in results)  # The prover may have refuted one.
    elif not report.stopped:
        report.failed = [_without_a_prover(each) for each in laws if _asks_for_a_proof(each)]
    if not report.stopped:
        _try_mutants(report, profile, load, tests, under_pytest)


def _add_tests(report: Report, found: SuiteFindings) -> None:
    touches = {each.name: dict(each.touches) for each in found.runners}
    made = [
        Result(name, [], name.partition("::")[0], location, None, "holds", touches=touches[name])
        if name in touches
        else Result(
            name, [], name.partition("::")[0], location, None, explanation=[found.unmeasured[name]]
        )
        for name, location in found.locations.items()
        if name not in found.skipped
    ]
    if not made and not report.laws:
        raise UsageError("no test was found, or all are skipped")
    report.results, report.tests = [*report.results, *made], [each.name for each in made]
    report.skipped = found.skipped
    run = {file for each in report.results for file in each.touches or ()}
    for given in dict.fromkeys(x.given for x in report.sources if not report.laws):
        if not any(
            x.path in found.imported or x.file in run for x in report.sources if x.given == given
        ):
            raise UsageError(
                f"{given}: no test imports this code; is another copy of it installed?"
            )


def _try_mutants(
    report: Report,
    profile: Profile,
    load: Callable[[], Sequence[Law]],
    tests: Suite | None,
    under_pytest: Callable[[Sequence[str]], Suite] | None,
) -> None:
    named, sources = {law.name: law for law in report.laws}, report.sources
    held = {named[x.name]: x for x in report.results if x.status == "holds"}
    baseline, unmeasured = baseline_of(load, sources, held, profile), dict[str, str]()
    excuses = {k: x for y in report.declarations[::-1] for k, x in y.equivalent.items()}
    rows = [MutantResult(x, reached=False) for source in sources for x in mutants(source, excuses)]
    if tests:
        with progress("mutants", len(rows)) as step:
            found = ask_the_tests(tests, sources, rows, step, partial(_add_tests, report))
        unmeasured, baseline.argument_types = found.unmeasured, found.argument_types
    if baseline.unmeasured:  # They need their fixtures.
        unmeasured |= dict.fromkeys(baseline.unmeasured, "it does not hold when it is run again")
    if baseline.unmeasured and under_pytest:
        with progress("mutants", len(rows)) as step:
            found = ask_the_tests(under_pytest(baseline.unmeasured), sources, rows, step)
        unmeasured = {
            k: x
            for k, x in (unmeasured | found.unmeasured).items()
            if k not in {y.name for y in found.runners}
        }
    with progress("survivors" if tests and not held else "mutants", len(rows)) as step:
        ask_the_laws(rows, baseline, profile, step)
    report.matrix, report.unmeasured = rows, unmeasured
    report.unrun = [x for each in sources for x in unrun_in(each, report.results, rows)]
