"""The `laws` command. Each job imports what it needs, so that the light ones start at once."""

import argparse
import io
import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from laws._engine.checker.profiles import PROFILES
from laws._engine.language.errors import UsageError

if TYPE_CHECKING:
    from laws._engine.language.sources import Source

_CACHE = Path(".laws_cache")
_EXIT_CODES = """exit codes:
  0  all is well
  1  a law is refuted, vacuous or broken, a required proof fails, or coverage falls short
  2  the call or a file is wrong"""


def _say(lines: Iterable[str]) -> None:
    print("\n".join(lines), flush=True)


def _check(given: argparse.Namespace) -> int:
    from laws._engine.reports.files import check_writable

    from .session import check

    check_writable(given.json)
    ours = {"--model": given.model, "--laws-json": given.json, "--laws-profile": given.profile}
    return check([*given.rest, *(f"{k}={v}" for k, v in ours.items() if v is not None)])


def _selection(given: argparse.Namespace) -> list[str]:
    return [] if given.keyword is None else [f"-k={given.keyword}"]


def _prove(given: argparse.Namespace) -> int:
    from laws._engine.dragon.implementation import implementation
    from laws._engine.dragon.sameness import sameness_laws
    from laws._engine.logic.solver import require
    from laws._engine.prover.results import prove_all
    from laws._engine.reports import obligations
    from laws._engine.reports.checks import listing
    from laws._engine.reports.files import check_writable, write_json
    from laws._engine.reports.proofs import own_functions, report

    from .project import open_project
    from .session import results_of

    require()
    obligations.check_folder(given.smtlib)
    check_writable(given.json)
    profile = given.profile or ("default" if given.paths else "quick")
    limit = [] if given.timeout is None else [f"--timeout={given.timeout}"]
    project = open_project(given.paths, _selection(given))
    own = implementation(given.model)
    limit += [] if given.model is None else [f"--model={given.model}"]
    run = results_of(project, [f"--laws-profile={profile}", *limit, *_selection(given)])
    results = run.results
    proofs = prove_all(
        project.selected,
        results,
        PROFILES[profile],
        unselected=project.unselected,
        keeps_obligations=given.smtlib is not None,
        model=own.model,
        replaced=None if given.model is None else sameness_laws(given.model),
        cache=given.cache,
    )
    if given.smtlib is not None:
        obligations.write(given.smtlib, obligations.of(proofs.prover.judge, project.selected))
    write_json(given.json, map(asdict, results), profile=profile, skipped=run.skipped)
    _say(
        listing("Skipped", sorted(run.skipped))
        + list(report(results, proofs, brief=not (given.paths or given.keyword)))
        + list(own_functions({x: proofs.prover.judge.why_different(x) for x in own.replaced}))
    )
    return int(bool(proofs.failed))


def _needs_fork(command: str) -> None:
    from laws._engine.processes.fork import CAN_FORK

    if not CAN_FORK:
        raise UsageError(f"{command} runs code in forked processes, which needs Linux or macOS")


def _sources(given: argparse.Namespace) -> "list[Source]":
    """Import what `--source` names, and say which files a folder or a package stands for."""
    from laws._engine.language.sources import sources_of
    from laws._engine.reports.checks import listing

    from .project import enter_project, naming_clashes

    if given.source and not given.paths:
        enter_project()
    with naming_clashes():
        taken, passed_over = sources_of(given.source)
    if not {each.file for each in taken if not each.is_model} <= {*given.source}:
        _say(listing("Source files", (each.file for each in taken), len(taken)))
    for file, why in passed_over.items():
        _say([f"Passed over {file}: {why}"])
    return taken


def _coverage(given: argparse.Namespace) -> int:
    from laws._engine.mutation.report import Report, measure, statements_for
    from laws._engine.reports import coverage, page
    from laws._engine.reports.files import check_writable, replace_whole, write_json

    from .project import open_project
    from .session import results_of

    _needs_fork("coverage")
    check_writable(given.json)
    check_writable(given.html)
    project = open_project(given.paths, _selection(given))
    statements = statements_for(project.files, project.selected, whole=not project.unselected)
    profile, sources = PROFILES[given.profile or "default"], _sources(given)
    files = [
        x
        for each in sources
        for x in (each.path.parent.glob("*.py") if each.is_model else [each.path])
    ]
    traced = [f"--laws-trace={each}" for each in files]
    run = results_of(project, [f"--laws-profile={profile.name}", *traced, *_selection(given)])
    report = Report(project.selected, run.results, statements, sources)
    measure(report, profile, project.reload, project.unselected, given.cache)
    write_json(given.json, profile=profile.name, skipped=run.skipped, **coverage.as_json(report))
    if given.html is not None:
        replace_whole(given.html, page.render(report))
    _say(coverage.screen(report))
    return int(bool(report.shortfalls))


def _suggest(given: argparse.Namespace) -> int:
    from laws._engine.reports import suggestions
    from laws._engine.reports.files import check_writable, replace_whole, write_json
    from laws._engine.suggestions.run import Request, suggest

    from .project import open_project

    _needs_fork("suggest")
    check_writable(given.json)
    check_writable(given.output, python=True)
    known = open_project(given.paths).laws if given.paths or not given.source else []
    sources = _sources(given)
    output = Path(given.output).resolve() if given.output else None
    if any(each.path == output for each in sources):
        raise UsageError(f"{given.output}: will not write laws over the code that they are about")
    if output and output.is_file() and not given.force:
        raise UsageError(f"{given.output}: exists; give --force to overwrite it")
    names = [name for each in given.only for name in each.split(",")]
    found = suggest(
        Request(sources, known, names, given.size, given.most, given.background, given.cache)
    )
    files = [each.file for each in sources]
    write_json(given.json, profile="default", sources=files, **suggestions.as_json(found))
    if output and found.found:
        replace_whole(given.output, found.writer.file([x for x, _ in found.found], output.parent))
    _say(suggestions.screen(found, given.most))
    return 0


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a number from 1 up, not {text!r}")
    return int(text)


def _show(given: argparse.Namespace) -> int:
    from laws._engine.language.library import load
    from laws._engine.reports.show import describe, index

    if given.paths:
        from .project import open_project  # pytest takes long to import

        laws = open_project(given.paths).laws
    else:
        laws = load(())
    _say(index(laws) if given.name is None else describe(given.name, laws))
    return 0


def _draw(given: argparse.Namespace) -> int:
    from laws._engine.dragon.drawing import curve_picture, read_instructions
    from laws._engine.reports.files import check_writable, replace_whole

    instructions = read_instructions(" ".join(given.curve))
    check_writable(given.output)
    replace_whole(given.output, curve_picture(instructions))
    return 0


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # too slow to import for every command

        _say([f"dragon-laws {version('dragon-laws')}"])
        parser.exit()


def _add_source(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--source",
        action="append",
        default=[],
        metavar="CODE",
        help="a file, folder, module or package, in place of the model",
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="laws",
        description="Test, prove and measure the laws of 'Folding the dragon', or your own.",
        epilog=_EXIT_CODES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, job: object, about: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        sub.set_defaults(job=job)
        if job in (_check, _prove, _coverage):
            sub.add_argument("--json", metavar="FILE", help="write every result here")
            sub.add_argument("--profile", choices=PROFILES, help="how hard to test each law")
        if job in (_prove, _coverage):
            sub.add_argument(
                "-k", dest="keyword", metavar="NAME", help="only these laws, as in check"
            )
        if job in (_prove, _coverage, _suggest):
            about = f"neither use nor keep the proofs in {_CACHE}"
            sub.add_argument(
                "--no-cache",
                dest="cache",
                action="store_const",
                const=None,
                default=_CACHE,
                help=about,
            )
        return sub

    check = command("check", _check, "test the catalogue, or the laws in PATH")
    check.usage = "laws check [PATH ...] [--model M] [--json FILE] [--profile P] [pytest options]"
    check.add_argument(
        "--model", metavar="M", help="a file or module to test in place of the model"
    )
    check.epilog = (
        "Useful pytest options: -k NAME, -n WORKERS, -x, --timeout S, --hypothesis-seed N"
    )
    prove = command("prove", _prove, "prove the catalogue, or the laws in PATH, for all inputs")
    prove.add_argument("paths", nargs="*", metavar="PATH")
    prove.add_argument(
        "--model", metavar="M", help="a file or module to prove in place of the model"
    )
    prove.add_argument("--timeout", type=float, metavar="S", help="the limit for testing one law")
    prove.add_argument("--smtlib", metavar="DIR", help="write what the solver closed, to recheck")
    coverage = command("coverage", _coverage, "measure lemma coverage and the mutation score")
    coverage.add_argument(
        "paths", nargs="*", metavar="PATH", help="laws, in place of the catalogue"
    )
    _add_source(coverage)
    coverage.add_argument("--html", metavar="FILE", help="write a self-contained page here")
    suggest = command(
        "suggest", _suggest, "find small laws that hold of some code, and are not yet stated"
    )
    suggest.add_argument("paths", nargs="*", metavar="PATH", help="the laws that are known already")
    _add_source(suggest)
    suggest.add_argument(
        "-o", "--output", metavar="FILE", help="write the suggestions as a law file"
    )
    suggest.add_argument("--force", action="store_true", help="let -o overwrite a file")
    suggest.add_argument("--json", metavar="FILE", help="write every suggestion here")
    suggest.add_argument(
        "--only", action="append", default=[], metavar="NAME,…", help="the functions to use"
    )
    suggest.add_argument("--size", type=_positive, metavar="N", help="the most symbols on one side")
    suggest.add_argument("--most", type=_positive, default=40, metavar="N", help="how many to show")
    suggest.add_argument(
        "--background", action="store_true", help="also laws about +, len and the like alone"
    )
    show = command("show", _show, "list the laws, or print one in the paper's notation")
    show.add_argument("name", nargs="?", metavar="NAME", help="a law, or a statement's id")
    show.add_argument("--from", dest="paths", action="append", metavar="PATH", help="your own laws")
    draw = command("draw", _draw, "draw a curve as SVG")
    draw.add_argument("curve", nargs="+", metavar="ORDER-OR-INSTRUCTIONS", help="as in 12, or CAC")
    draw.add_argument("-o", "--output", required=True, metavar="FILE.svg")
    return parser


def _settle_python(*, workers_only: bool) -> None:
    """Start Python again, if its optimisation or its hash seed is not as a run needs.

    Python fixes two things at its start that every process of a run must get right.

    Under -O asserts are gone, and with different hash seeds a set is in different orders. Workers
    need only agree with each other on a seed; proofs need the same one every time.
    """
    seeded = workers_only or "PYTHONHASHSEED" in os.environ
    os.environ.setdefault(
        "PYTHONHASHSEED", str(int.from_bytes(os.urandom(3))) if workers_only else "0"
    )
    command = [word for word in sys.orig_argv[1:] if word not in ("-O", "-OO")]
    optimised = os.environ.pop("PYTHONOPTIMIZE", "") or command != sys.orig_argv[1:]
    if os.name == "posix" and (optimised or not seeded):
        os.execv(sys.executable, [sys.executable, *command])


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every console has ▷
    parser = _parser()
    given, rest = parser.parse_known_args(arguments)
    if rest and given.job is not _check:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    given.rest = rest
    if arguments is None and given.job not in (_show, _draw):
        _settle_python(workers_only=given.job is _check)
    try:
        code: int = given.job(given)
    except UsageError as error:
        print(f"laws: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("laws: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `laws show | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return code
