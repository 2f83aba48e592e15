"""The text of `laws prove`."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from laws._engine.checker.result import Result
from laws._engine.inputs.printing import abbreviate
from laws._engine.language.blame import location_of, under
from laws._engine.language.extensions import member
from laws._engine.logic import solver
from laws._engine.prover.explanations.losses import Loss
from laws._engine.prover.results import Proofs

from .checks import counted, excusing, headline, in_numbers, listing, wrapped
from .red_runs import blaming, leading_failures


def _by_topic(results: Sequence[Result]) -> Iterator[str]:
    width = max((len(each.topic) for each in results), default=0)
    for topic, members in groupby(results, lambda each: each.topic):
        counts = Counter(each.proof for each in members)
        yield f"{topic:<{width}}  {', '.join(f'{n} {proof}' for proof, n in counts.items())}"


def _caveats(results: Sequence[Result], *, verbose: bool) -> Iterator[str]:
    groups = {
        "Proofs that take a premise to hold beyond its bound": [
            x for x in results if (x.proof_note or "").endswith("unbounded")
        ],
        "Clauses that are only tested": [x for x in results if x.clause == "tested"],
        "Proofs that assume those clauses": [x for x in results if x.assumes],
        "Laws that are only tested": [x for x in results if x.proof == "unproved"],
    }
    if not verbose:
        yield from in_numbers(groups)
        return
    for title, chosen in groups.items():
        yield from listing(title, (each.name for each in chosen), len(results))


def _left_open(goal: str | None) -> list[str]:
    first, *rest = (goal or "").splitlines() or [""]
    return [f"left open: {first}", *(f"    {each}" for each in rest)] if goal else []


def _details(result: Result) -> Iterator[str]:
    if result.proof == "definition":
        yield f"only tested: {result.clause_note}" if result.clause_note else "proved of the code"
    yield from (f"lemma: {each}" for each in result.lemmas)
    yield from (f"invariant: {each}" for each in result.invariants)
    if result.assumes:
        yield f"assumes these tested clauses: {', '.join(result.assumes)}"
    for step in result.wrong_steps:
        yield from [f"step {step['step']}:", f"    {step['left']}", f"  = {step['right']}"]
        yield from (f"  {line}" for line in _left_open(step["open_goal"]))
    yield from () if result.wrong_steps else _left_open(result.open_goal)
    if result.missing_lemma:
        yield "this lemma passes tests and would close it; add it, and name it in uses=:"
        yield from (f"    {each}" for each in result.missing_lemma.splitlines())
    elif result.advice and not result.defines:
        yield f"to go on, {result.advice}"


def _loss(loss: Loss, *, tests_pass: bool) -> Iterator[str]:
    name, resting = loss.function, [x for x in loss.resting if x.defines != loss.function]
    passing = "The tests pass" if tests_pass else f"The tests of {name} pass"
    yield f"{passing}, but the clauses of {location_of(name)} are no longer proved."
    yield from wrapped(f"  {loss.clause.name}: {loss.why}", "    ")
    yield from listing(
        f"  {counted(len(resting), 'law')} lost with them", (x.name for x in resting), 4
    )
    if callees := sorted(x for x in under(name) if callable(member(x).value)):
        yield from wrapped(
            f"  That proof also reads the code of {', '.join(callees)}. If your edit is to one of "
            "those, name that one below.",
            "    ",
        )
    file, lines = excusing([loss.clause], name, "its code is tested, and not proved")
    yield f"  Rewrite it, or accept it as tested with this line at the end of {file}:"
    yield from (f"    {each}" for each in lines)


def crash_lines(result: Result, *, verbose: bool) -> list[str]:
    trace = (result.crash or "").splitlines() if verbose else ["-v shows the traceback"]
    return [
        f"{result.name} has no verdict",
        *(f"  {x}" for x in (f"{result.location}: {result.proof_note}", *trace)),
    ]


def _failures(proofs: Proofs, *, brief: bool, verbose: bool) -> Iterator[str]:
    """Yield each cause once. What follows from one is only named."""
    failing = [each for each in proofs.failed if each.status != "holds"]
    told = {each.name for loss in proofs.losses for each in loss.resting}
    names = {each.name for each in proofs.failed}
    broken = [x for x in proofs.failed if x.status == "holds" and x.name not in told]
    resting = [x.name for x in broken if proofs.causes.get(x.name) in names]
    shown, causes = leading_failures(failing, brief=proofs.brief and not verbose)
    for each in shown:
        yield from ["", *headline(each), *(f"  {line}" for line in each.explanation)]
        yield from [f"  pin it:  {abbreviate(each.pin, 600)}"] if each.pin else ()
    for each in (x for x in broken if x.name not in resting):
        if each.crash:
            yield from ["", *crash_lines(each, verbose=verbose)]
            continue
        yield from ["", f"{each.name} has a broken proof", f"  {each.location}: {each.proof_note}"]
        yield from (f"  {line}" for line in _details(each) if brief)
    yield from listing("Failing as well", (x.name for x in failing if x not in shown))
    yield from listing("Resting on these, and so unproved", resting)
    yield from (blaming(*each) for each in causes.items())
    for loss in proofs.losses:
        yield from ["", *_loss(loss, tests_pass=not failing)]
    if (broken or proofs.losses) and (remark := solver.version_remark()):
        yield remark


def own_functions(differences: Mapping[str, str | None]) -> Iterator[str]:
    """Yield a line for each function of someone's own, given why it may differ from the model's."""
    for name, why in differences.items():
        yield (
            f"Your {name} is only tested. {why}" if why else f"Your {name} is proved for all inputs"
        )


def _in_full(results: Sequence[Result]) -> Iterator[str]:
    """Yield a line for each law, under its topic if that says more than its file does."""
    width = max((len(each.name) for each in results), default=0)
    for topic, members in groupby(results, lambda each: each.topic):
        for index, each in enumerate(members):
            if not (index or each.location.startswith(f"{topic}:")) and len(results) > 1:
                yield from [topic] if each is results[0] else ["", topic]
            yield f"{each.name:<{width}}  {each.proof or 'no verdict'}: {each.proof_note}"
            yield from (f"    {line}" for line in _details(each))


def report(
    results: Sequence[Result],
    proofs: Proofs,
    *,
    brief: bool,
    verbose: bool = False,
    quiet: bool = False,
) -> Iterator[str]:
    """Yield the report: a line for each law, or with `brief` each topic. `quiet` has neither."""
    broken, brief = proofs.failed, brief or quiet
    if not brief:
        yield from _in_full(results)
    elif not broken:
        yield from () if quiet else _by_topic(results)
        yield from _caveats(results, verbose=verbose)
    yield from _failures(proofs, brief=brief, verbose=verbose)
    total = Counter(each.proof for each in results if each not in broken)
    yield from () if quiet and not broken else [""]
    clauses = f", {total['definition']} defining clauses" if total["definition"] else ""
    if clauses:
        of_the_code = sum(each.clause == "proved" for each in results)
        yield f"Clauses proved of the code: {of_the_code} of {total['definition']}"
    yield f"{total['proved']} proved{clauses}, {total['unproved']} unproved, {len(broken)} failed"
