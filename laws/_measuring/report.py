"""Lemma coverage: gather a real run, the proofs and the kill matrix into one report."""

import sys
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tqdm import tqdm

from laws._checking.profiles import PROFILES
from laws._checking.result import Result
from laws._library import catalogue
from laws._proving import solver
from laws._proving.run import prove_all
from laws._stating.errors import UsageError
from laws._stating.interface import Model
from laws._stating.law import Law
from laws.catalogue.statements import STATEMENTS

from .dependencies import Dependencies, dependencies
from .matrix import Row, kill_matrix, try_law
from .mutants import mutants

# Weakest last. A clause does not weaken the proved laws that stand beside it.
STANDINGS = ("definition", "proved", "exhaustive", "sampled", "failing")


def standing(result: Result) -> str:
    if result.status != "holds":
        return "failing"
    if result.proof in ("proved", "definition"):
        return str(result.proof)
    return "sampled" if result.exhaustive_size is None else "exhaustive"


@dataclass
class Report:
    laws: Sequence[Law]
    results: Sequence[Result]
    failed: Sequence[Result]  # in tests, or in a required proof
    dependencies: Dependencies | None  # None without Z3
    matrix: Sequence[Row]

    def stating(self, statement: str) -> list[Result]:
        return [each for each in self.results if statement in each.states]

    def standing_of(self, statement: str) -> str:
        """That of its weakest law."""
        standings = [standing(each) for each in self.stating(statement)]
        return max(standings, key=STANDINGS.index, default="missing")

    def kills(self, law: str) -> list[int]:
        return [place for place, row in enumerate(self.matrix) if law in row.kills]

    @property
    def fates(self) -> Counter[str]:
        return Counter(row.fate for row in self.matrix)

    def score(self, *, with_clauses: bool) -> tuple[int, int]:
        """Mutants that some law kills, out of those that load, finish and are not equivalent."""
        judges = {each.name for each in self.results if with_clauses or not each.defines}
        rows = [row for row in self.matrix if row.fate in ("killed", "survived")]
        return sum(not judges.isdisjoint(row.kills) for row in rows), len(rows)

    @property
    def toothless(self) -> list[str]:
        return [each.name for each in self.results if self.matrix and not self.kills(each.name)]

    @property
    def shortfalls(self) -> list[str]:
        found = [
            f"no passing law states {name}"
            for name in STATEMENTS
            if not any(each.status == "holds" for each in self.stating(name))
        ]
        found += [
            f"{each.name} ({each.location}) names the unknown statement {name!r}"
            for each in self.results
            for name in each.states
            if name not in STATEMENTS
        ]
        found += [
            f"{each.name}: {each.proof_note if each.status == 'holds' else each.status}"
            for each in self.failed
        ]
        survivors = (row.mutant for row in self.matrix if row.fate == "survived")
        return found + [f"a mutant of {each.function} survives" for each in survivors]


def measure(check_all: Callable[[Callable[[], object]], list[Result]], workers: int) -> Report:
    """`check_all` tests the catalogue, and calls its argument after each law."""
    if sys.platform == "win32":
        raise UsageError("coverage forks and caps its mutants, which needs Linux or macOS")
    laws, changes = catalogue(), mutants()
    tqdm.monitor_interval = 0  # a process that forks should have no other thread
    shape = "{desc:8}{percentage:3.0f}% |{bar}| {elapsed}"
    pause = 0.1 if sys.stderr.isatty() else 10
    total = len(laws) + len(changes)
    with tqdm(total=total, desc="laws", bar_format=shape, mininterval=pause, leave=False) as bar:
        results = check_all(bar.update)
        failed, graph = [each for each in results if each.status != "holds"], None
        if solver.is_installed():
            bar.set_description_str("proofs")
            prover, failed = prove_all(laws, results, PROFILES["default"])
            graph = dependencies(laws, prover)
        bar.set_description_str("mutants")
        # A law that fails on the reference would seem to kill every mutant.
        passing = (law for law, each in zip(laws, results, strict=True) if each.status == "holds")
        exposed = (law for law in passing if Model in law.parameters.values())
        judges = [law for law in exposed if try_law(law, Model()).status == "holds"]
        matrix = kill_matrix(changes, judges, workers, bar.update)
    return Report(laws, results, failed, graph, matrix)
