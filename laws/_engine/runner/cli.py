"""The `laws` command. Each job imports what it needs, so that the light ones start at once."""

import argparse
import io
import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from laws._engine.checker.profiles import PROFILES
from laws._engine.language import extensions
from laws._engine.language.errors import ProverCrash, UsageError

from .defaults import paths_or_default, source_or_default
from .table import nearest_table

if TYPE_CHECKING:
    from laws._engine.language.sources import Source

_CACHE = Path(".laws_cache")
_EXIT_CODES = """exit codes:
  0  all is well
  1  a law fails its tests, a required proof fails, or coverage falls short
  2  the call or a file is wrong"""


def _say(lines: Iterable[str]) -> None:
    print("\n".join(lines), flush=True)


def _check(given: argparse.Namespace) -> int:
    from laws._engine.reports.files import check_writable

    from .session import check
    from .settings import naming

    check_writable(given.json)
    ours = {"--laws-json": given.json, "--laws-profile": given.profile}
    options = [f"{name}={value}" for name, value in ours.items() if value is not None]
    return check([*given.rest, *naming(given.model), *options], nearest_table())


def _selection(given: argparse.Namespace) -> list[str]:
    return [] if given.keyword is None else [f"-k={given.keyword}"]


def _prove(given: argparse.Namespace) -> int:
    from laws._engine.logic.solver import require
    from laws._engine.prover.results import prove_all
    from laws._engine.reports import obligations
    from laws._engine.reports.checks import listing
    from laws._engine.reports.files import check_writable, write_json
    from laws._engine.reports.proofs import own_functions, report

    from .project import open_project
    from .session import results_of
    from .settings import implementation, naming

    require()
    obligations.check_folder(given.smtlib)
    check_writable(given.json)
    table = nearest_table()
    paths = paths_or_default(given.paths, table)
    project = open_project(paths, table, _selection(given))
    brief = not given.paths and all(law.paper.brief for law in project.selected)
    profile = given.profile or ("default" if paths else "quick")
    own = implementation(given.model)
    limit = naming(given.model) + ([] if given.timeout is None else [f"--timeout={given.timeout}"])
    run = results_of(project, [f"--laws-profile={profile}", *limit, *_selection(given)])
    results = run.results
    proofs = prove_all(
        project.selected,
        results,
        PROFILES[profile],
        unselected=project.unselected,
        keeps_obligations=given.smtlib is not None,
        model=own.model if own else None,
        replaced=own.sameness_laws() if own else None,
        cache=given.cache,
        strict=given.strict,
    )
    if given.smtlib is not None:
        obligations.write(given.smtlib, obligations.of(proofs.prover.judge, project.selected))
    write_json(given.json, map(asdict, results), profile=profile, skipped=run.skipped)
    brief, judge = brief and not given.keyword, proofs.prover.judge
    _say(
        [
            *listing("Skipped", sorted(run.skipped)),
            *report(results, proofs, brief=brief, verbose=given.verbose, quiet=given.quiet),
            *own_functions({name: judge.why_different(name) for name in judge.replaced}),
        ]
    )
    return int(bool(proofs.failed))


def _needs_fork(command: str) -> None:
    from laws._engine.processes.fork import CAN_FORK

    if not CAN_FORK:
        raise UsageError(f"{command} runs code in forked processes, which needs Linux or macOS")


def _sources(named: Sequence[str]) -> "list[Source]":
    """Import what `--source` names, and say which files a folder or a package stands for."""
    from laws._engine.language.sources import sources_of
    from laws._engine.reports.checks import listing

    from .project import naming_clashes

    with naming_clashes():
        taken, passed_over = sources_of(named)
    if not {each.file for each in taken if not each.shipped} <= {*named}:
        _say(listing("Source files", (each.file for each in taken), len(taken)))
    for file, why in passed_over.items():
        _say([f"Passed over {file}: {why}"])
    return taken


def _coverage(given: argparse.Namespace) -> int:
    from laws._engine.mutation.report import Report, measure, statements_for
    from laws._engine.reports import coverage, page
    from laws._engine.reports.files import check_writable, replace_whole, write_json

    from . import suites
    from .project import Project, enter_project, open_project
    from .session import results_of

    _needs_fork("coverage")
    check_writable(given.json)
    check_writable(given.html)
    table = nearest_table()
    # Paths on the command line take the place of all that the table lists.
    tests = given.tests or (table.tests if table and not given.paths else [])
    has_laws = given.paths or not tests or (table and table.paths)
    paths = paths_or_default(given.paths, table) if has_laws else []
    if not (has_laws or given.source or table):
        raise UsageError("name the code that the tests are about, with --source")
    named = source_or_default(given.source, table)
    suite = suites.of_tests(tests, table, _selection(given)) if tests else None
    project = open_project(paths, table, _selection(given)) if has_laws else Project()
    statements = statements_for(project.files, project.selected, whole=not project.unselected)
    if not paths and (given.source or tests):
        enter_project(table)
    profile, sources = PROFILES[given.profile or "default"], _sources(named)
    traced = [f"--laws-trace={file}" for each in sources for file in each.recorded_files]
    options = [f"--laws-profile={profile.name}", *traced, *_selection(given)]
    run = results_of(project, options) if has_laws else None
    report = Report(project.selected, run.results if run else [], statements, sources)
    under_pytest = partial(suites.of_laws, project, profile.name)
    measure(report, profile, project.reload, project.unselected, given.cache, suite, under_pytest)
    skipped = {**(run.skipped if run else {}), **report.skipped}
    write_json(given.json, profile=profile.name, skipped=skipped, **coverage.as_json(report))
    if given.html is not None:
        replace_whole(given.html, page.render(report))
    _say(coverage.screen(report, verbose=given.verbose))
    return int(bool(report.shortfalls))


def _suggest(given: argparse.Namespace) -> int:
    from laws._engine.reports import suggestions
    from laws._engine.reports.files import check_writable, replace_whole, write_json
    from laws._engine.suggestions.run import Request, suggest

    from .project import enter_project, open_project

    _needs_fork("suggest")
    check_writable(given.json)
    check_writable(given.output, python=True)
    table = nearest_table()
    named = source_or_default(given.source, table)
    if given.paths or (table.paths if table else not given.source):
        known = open_project(paths_or_default(given.paths, table), table).laws
    else:
        known = []
        enter_project(table)
    sources = _sources(named)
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
    from laws._engine.language.library import library
    from laws._engine.reports.show import describe, index

    table = nearest_table()
    if paths := paths_or_default(given.paths or (), table):
        from .project import open_project  # pytest takes long to import.

        project = open_project(paths, table)
        laws, listed = project.laws, project.selected
    else:
        laws = listed = library()
    _say(index(listed) if given.name is None else describe(given.name, laws, given.cache))
    return 0


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # This is too slow to import for every command.

        _say([f"dragon-laws {version('dragon-laws')}"])
        parser.exit()


def _add_source(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--source",
        action="append",
        default=[],
        metavar="CODE",
        help="the code that the laws are about: a file, folder, module or package",
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="laws",
        description="Test, prove and measure laws. Without a PATH, a command takes those that\n"
        "[tool.laws] lists in pyproject.toml, or else those that come with this package.",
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
                "-k",
                dest="keyword",
                metavar="NAME",
                help="only the laws whose names have this in them",
            )
            sub.add_argument(
                "-v",
                dest="verbose",
                action="store_true",
                help="show every name, failure and traceback",
            )
        if job in (_check, _prove):
            sub.set_defaults(model=None)
            for each in extensions.INTERFACES.values():
                about = "a file or module whose functions replace the model's"
                sub.add_argument(each.option, dest="model", metavar="M", help=about)
        if job in (_prove, _coverage, _suggest, _show):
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

    check = command("check", _check, "test laws, in parallel")
    check.usage = "laws check [PATH ...] [--model M] [--json FILE] [--profile P] [pytest options]"
    check.epilog = (
        "Useful pytest options: -k NAME, -n WORKERS, -x, -q, -v, --timeout S, --hypothesis-seed N"
    )
    prove = command("prove", _prove, "prove laws for all inputs")
    prove.add_argument("paths", nargs="*", metavar="PATH", help="files or folders of laws")
    prove.add_argument(
        "-q", dest="quiet", action="store_true", help="show only failures and totals"
    )
    prove.add_argument("--strict", action="store_true", help="fail unless every law is proved")
    prove.add_argument("--timeout", type=float, metavar="S", help="the limit for testing one law")
    prove.add_argument(
        "--smtlib", metavar="DIR", help="write the proofs' steps here, for another solver"
    )
    coverage = command("coverage", _coverage, "measure what laws and tests state, run and notice")
    coverage.add_argument("paths", nargs="*", metavar="PATH", help="files or folders of laws")
    _add_source(coverage)
    coverage.add_argument(
        "--tests",
        action="append",
        default=[],
        metavar="PATH",
        help="also measure these pytest tests",
    )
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
    for add in extensions.COMMANDS:
        add(commands)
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
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every console has ▷.
    parser = _parser()
    given, rest = parser.parse_known_args(arguments)
    if rest and given.job is not _check:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    given.rest = rest
    runs_laws = given.job in (_check, _prove, _coverage, _suggest)
    if arguments is None and (runs_laws or (given.job is _show and given.name)):
        _settle_python(workers_only=given.job is _check)
    try:
        code: int = given.job(given)
    except UsageError as error:
        print(f"laws: {error}", file=sys.stderr)
        return 2
    except ProverCrash as error:
        print(f"laws: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("laws: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # The reader has gone, as in `laws show | head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return code
