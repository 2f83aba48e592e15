"""Measure each target side by side with its baseline. Name sections to run only those."""

import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from laws._engine.language.library import load
from laws._engine.processes.fork import cores
from laws._engine.prover.workers import CRASH

HERE = Path(__file__).resolve().parent
PROBES, SAMPLES = HERE / "probes.py", HERE.parent / "samples"
ONE_LAW = """
@law
def law_{}(m: Model, xs: Curve, ys: Curve):
    return equal(m.reverse(xs + ys), m.reverse(ys) + m.reverse(xs))
"""
QUICKSPEC = (
    "xs ++ [] = xs",
    "[] ++ xs = xs",
    "(xs ++ ys) ++ zs = xs ++ (ys ++ zs)",
    "reverse [] = []",
    "reverse (reverse xs) = xs",
    "reverse (xs ++ ys) = reverse ys ++ reverse xs",
)


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak of its largest process
    output: str


def run(*arguments, times=1, code=0, within=None, **environment):
    """The run of median time, each in a new folder so that nothing is remembered."""
    runs = []
    for _ in range(times):
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as output:
            started = time.perf_counter()
            process = subprocess.Popen(
                [sys.executable, *map(str, arguments)],
                cwd=within or folder,
                stdout=output,
                stderr=subprocess.DEVNULL,
                env=os.environ | environment,
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - started, status
            output.seek(0)
            unit = 2**20 if sys.platform == "darwin" else 2**10
            runs.append(Run(seconds, usage.ru_maxrss / unit, output.read()))
        assert os.waitstatus_to_exitcode(status) == code, f"{arguments} failed:\n{runs[-1].output}"
        assert CRASH not in runs[-1].output, runs[-1].output
    return statistics.median_low(runs)


def laws(*arguments, **options):
    return run("-m", "laws", *arguments, **options)


def probe(*arguments):
    return json.loads(run(PROBES, *arguments).output)


def law_file(scratch, count):
    path = scratch / f"laws_{count}.py"
    imports = "from laws import Model, equal, law\nfrom model import Curve\n"
    path.write_text(imports + "".join(map(ONE_LAW.format, range(count))))
    return path


def catalogue(scratch):
    ours = laws("check", "-n", "2", "--json", scratch / "check.json", times=3)
    results = {x["name"]: x for x in json.loads((scratch / "check.json").read_text())["laws"]}
    cases = sum(each["cases"] for each in results.values())
    isolated = ("-q", "-c", os.devnull, "--rootdir=.", "--noconftest")
    count = scratch / "cases"
    plain = run("-m", "pytest", *isolated, HERE / "plain.py", times=3, CASES_FILE=str(count))
    theirs = int(count.read_text())
    times = f"{ours.seconds:.1f} s against {plain.seconds:.1f} s"
    yield "`laws check` against plain `@given`", times, "no slower", ours.seconds <= plain.seconds
    more = f"{cases:,} against {theirs:,}: {cases / theirs:.0f}×"
    yield "cases in those runs", more, "50×", cases >= 50 * theirs
    cost = f"{ours.seconds:.1f} s, {ours.megabytes:.0f} MB"
    fits = ours.seconds <= 20 and ours.megabytes < 300
    yield "`laws check`, and its largest process", cost, "20 s, 300 MB", fits
    alone = laws("check", "-n", "1", times=3).seconds
    times = f"{ours.seconds:.1f} s against {alone:.1f} s: {(gain := alone / ours.seconds):.2f}×"
    yield "two workers against one", times, "1.6×", gain >= 1.6


def enumeration(_):
    names = {"(2)": "interleave_append", "(5)": "interleave_mirror"}
    for title, name in (names | {"the general theorem": "general_theorem"}).items():
        ours, bare = probe("rates", name)
        rates = f"{ours:,.0f} against {bare:,.0f} cases/s: {ours / bare:.2f}"
        yield f"enumerating {title}, against a bare loop", rates, "0.5", ours >= bare / 2


def startup(scratch):
    for title, arguments, limit in [
        ("`laws check -k NAME`", ["check", "-k", "interleave_mirror_always"], 2),
        ("a file with one law", ["check", law_file(scratch, 1)], 2),
        ("`laws --help`", ["--help"], 0.5),
        ("`laws show`", ["show"], 0.5),
        ("`laws show general_theorem`", ["show", "general_theorem"], 0.5),
    ]:
        seconds = laws(*arguments, times=5).seconds
        yield title, f"{seconds:.2f} s", f"{limit} s", seconds <= limit


def scaling(scratch):
    few, many = (laws("check", law_file(scratch, count)).seconds for count in (40, 400))
    yield "400 laws against 40", f"{many / few:.1f}× the time", "11×", many <= 11 * few
    few, many = (run(PROBES, "many_cases", n, times=3) for n in (200_000, 2_000_000))
    ratio, loop_ratio = many.seconds / few.seconds, float(many.output) / float(few.output)
    growth = f"{ratio:.1f}× the time ({loop_ratio:.1f}× without start-up)"
    yield "2,000,000 cases against 200,000", growth, "11×", ratio <= 11
    sizes = f"{many.megabytes:.0f} against {few.megabytes:.0f} MB"
    yield "memory in those runs", sizes, "flat", many.megabytes <= 1.1 * few.megabytes


def constructions(_):
    for name in ("dragon_m", "dragon_i", "general_m", "general_i"):
        runs = ([probe("construction", name, n) for _ in range(3)] for n in (20, 24))
        (short, small), (long, large) = map(min, runs)
        growth = f"{long:.1f} s; {long / short:.0f}× the time, {large / small:.0f}× the memory"
        # The curve is 16 times as long. Caches and page faults are allowed half as much again.
        linear = long <= 24 * short and large <= 18 * small
        yield f"`{name}`, order 24 against 20", growth, "linear: 16×", linear


def proving(_):
    seconds = laws("prove", times=3).seconds
    yield "`laws prove`", f"{seconds:.1f} s", "20 s", seconds < 20
    yield against_check("`laws prove`", seconds, laws("check", times=3).seconds, 1.5)


def second_paper(scratch):
    def cold(n):
        copy = shutil.copytree(HERE.parents[1] / "laws/examples/segment_sum", scratch / f"paper{n}")
        return laws("prove", within=copy).seconds

    seconds = statistics.median(map(cold, range(3)))
    yield "`laws prove` on the second paper", f"{seconds:.1f} s", "20 s", seconds < 20


def checkout(scratch, *environments):
    """Copy the checkout and build its environments. Return what times a command there."""
    copy = tempfile.mkdtemp(dir=scratch)
    left_out = shutil.ignore_patterns(".*_cache", ".hypothesis", ".tox", ".venv")
    shutil.copytree(HERE.parents[1], copy, ignore=left_out, dirs_exist_ok=True)
    run("-m", "tox", *environments, "--notest", within=copy)
    return lambda *arguments: run("-m", *arguments, within=copy).seconds


def against_check(title, seconds, check, most):
    times = f"{seconds:.1f} s against {check:.1f} s: {seconds / check:.2f}×"
    return f"{title} against `laws check`", times, f"{most}×", seconds <= most * check


def again(scratch):
    timed = checkout(scratch)
    first, second = timed("laws", "prove"), timed("laws", "prove")
    times = f"{second:.1f} s against {first:.1f} s: {second / first:.2f}"
    yield "a second `laws prove` against the first", times, "0.25", second <= first / 4
    timed("tox")
    yield against_check("a second `tox`", timed("tox"), timed("laws", "check"), 2)


def suite(scratch):
    timed = checkout(scratch, "-m", "full")
    yield against_check("`tox -m full`", timed("tox", "-m", "full"), timed("laws", "check"), 16)


def proved_without_hints(title, path, goal, scratch):
    seconds = laws("prove", HERE / path, "--json", scratch / "proofs.json").seconds
    proofs = [x["proof"] for x in json.loads((scratch / "proofs.json").read_text())["laws"]]
    score = f"{proofs.count('proved')} of {len(proofs)}, in {seconds:.0f} s"
    return f"{title}, proved without hints", score, goal, proofs.count("proved") >= goal


def tip(scratch):
    for name, goal in (("isaplanner", 83), ("prod", 45)):
        yield proved_without_hints(f"TIP `{name}`", f"tip/{name}.py", goal, scratch)


def unhinted(scratch):
    goals = {"dragon": 8, "loops": 17, "strangers": 16, "later": 32, "mixed": 25}
    goals |= {"constructions": 24, "sorts": 4, "unseen_pairs": 9, "unseen_lists": 9}
    for name, goal in goals.items():
        yield proved_without_hints(f"`{name}.py`", f"unhinted/{name}.py", goal, scratch)
    for name in ("everyday", "programs", "off_the_path"):
        goal = len(load([str(SAMPLES / f"{name}.py")]))
        yield proved_without_hints(f"`{name}.py`", SAMPLES / f"{name}.py", goal, scratch)
    proofs = json.loads((scratch / "proofs.json").read_text())["laws"]
    assert "loop invariants" in next(x["proof_note"] for x in proofs if x["name"] == "a_palindrome")
    right = SAMPLES / "right_sets.py"
    laws("prove", right, "--json", scratch / "sets.json")
    proofs = json.loads((scratch / "sets.json").read_text())["laws"]
    left = {x["name"] for x in proofs if x["proof"] != "proved"}
    on_hashes = {x["name"] for x in proofs if x["name"].endswith("hashes_alike")}
    score = f"{len(proofs) - len(left)} of {len(proofs)}"
    yield "laws of the standard sets proved", score, "all but `hashes_alike`", left == on_hashes
    scripts = {each.stem: each for each in sorted((HERE / "unhinted/scripts").glob("*.py"))}
    outputs = {
        n: laws("prove", "--model", x, "-k", "[inv_left]").output for n, x in scripts.items()
    }
    proved = {name for name, output in outputs.items() if "is only tested" not in output}
    fair = "wrong_at_order_21" not in proved and 6 * len(proved) >= 5 * (len(scripts) - 1)
    fair &= "from_order_one" in proved
    yield "right dragon scripts proved", f"{len(proved)} of {len(scripts) - 1}", "five in six", fair


def traps(_):
    proved, count = probe("traps")
    yield (
        "false laws proved, with all the work allowed",
        f"{len(proved)} of {count}",
        "0",
        not proved,
    )


def wins(_):
    """Its own table goes to the error stream, so that this one stays whole."""
    print(run(HERE / "wins.py").output, file=sys.stderr)
    return []


def bugs(_):
    found = json.loads(run(HERE / "hunting.py").output)
    tries = found.pop("tries")
    (refuted, smallest, seconds), theirs = found["ours"], found["given"]
    ours = f"{refuted} of {tries}, {smallest} at the smallest input, in {seconds:.0f} s"
    yield "false laws refuted", ours, "all, smallest", refuted == smallest == tries
    plain = f"{theirs[0]} of {tries}, in {theirs[1]:.0f} s"
    yield "the same by plain `@given`", plain, "no more", theirs[0] <= refuted
    caught, plainly, tries, seconds = found["everyday"]
    ours = f"{caught} of {tries}, in {seconds:.0f} s; plain `@given` finds {plainly}"
    yield "bugs at edges and constants", ours, "all", caught == tries


def coverage(scratch):
    seconds = laws("coverage", "--json", scratch / "coverage.json").seconds
    yield "`laws coverage`", f"{seconds:.0f} s", "120 s", seconds < 120
    yield against_check("`laws coverage`", seconds, laws("check").seconds, 4)
    score = json.loads((scratch / "coverage.json").read_text())["score"]["with_clauses"]
    yield (
        "mutants killed",
        f"{score['killed']} of {score['of']}",
        "all",
        score["killed"] == score["of"],
    )


def large_projects(scratch):
    def processor_time(count):
        (folder := scratch / f"project{count}").mkdir()
        functions = (f"def f{n}(x: int) -> int:\n    return x * 2 + {n}\n" for n in range(count))
        stated = (
            f"@law\ndef l{n}(x: int):\n    return f{n}(x) == x + x + {n}\n" for n in range(count)
        )
        (folder / "tiny.py").write_text("".join(functions))
        (folder / "mine.py").write_text(
            "from laws import law\nfrom tiny import *\n" + "".join(stated)
        )
        before = sum(os.times()[2:4])
        laws("coverage", "mine.py", "--source=tiny.py", within=folder)
        return sum(os.times()[2:4]) - before

    few, many = map(processor_time, (20, 200))
    times = f"{many:.0f} s against {few:.0f} s: {many / few:.1f}×"
    yield "`laws coverage` on 200 functions against 20", times, "12×", many <= 12 * few


def packages(_):
    for each in map(json.loads, run(HERE / "packages.py").output.splitlines()):
        ours, theirs = (each[x][0] / each[x][1] for x in ("ours", "mutmut"))
        title = f"mutants a second on {each['name']}, against mutmut"
        said = f"{ours:.1f} against {theirs:.1f}; {each['measured']} of {each['tests']} tests ran"
        yield title, said, "2×", ours >= 2 * theirs


def own_code(_):
    shop = SAMPLES / "shop_laws.py", "--source", SAMPLES / "shop.py"
    seconds = laws("coverage", *shop, code=1).seconds
    yield "`laws coverage` on a module of 100 lines", f"{seconds:.0f} s", "60 s", seconds < 60


def suggesting(scratch):
    for title, arguments, limit in [
        ("five functions", ["--source", SAMPLES / "five.py"], 30),
        ("the model", [], 120),
    ]:
        seconds = laws("suggest", *arguments).seconds
        yield f"`laws suggest` on {title}", f"{seconds:.0f} s", f"{limit} s", seconds < limit
    found = [*probe("theorems").values()]
    yield "theorems suggested from the clauses", f"{sum(found)} of {len(found)}", "all", all(found)
    options = "--source", SAMPLES / "reversing.py", "--background", "--json", scratch / "found.json"

    def statuses(*arguments):
        laws("suggest", *arguments, *options, within=scratch)
        report = json.loads((scratch / "found.json").read_text("utf-8"))
        return {each["equation"]: each["standing"] for each in report["laws"]}

    count = [*map(statuses("-o", "found.py").get, QUICKSPEC)].count("proved")
    more = len(statuses("found.py"))
    score, met = f"{count} of {len(QUICKSPEC)}, then {more}", (count, more) == (len(QUICKSPEC), 0)
    yield "QuickSpec's laws of lists, suggested and proved", score, "all, then 0", met


def main(chosen):
    every = (catalogue, enumeration, startup, scaling, constructions, bugs, proving, tip)
    every += (second_paper, unhinted, wins, traps, coverage, large_projects, packages)
    every += (own_code, suggesting, again, suite)

    sections = {section.__name__: section for section in every}
    if unknown := set(chosen) - set(sections):
        sys.exit(f"no section is called {min(unknown)}; choose from {', '.join(sections)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {cores()} cores\n")
    print("| what | measured | target | met |\n| --- | --- | --- | --- |")
    all_met = True
    with tempfile.TemporaryDirectory() as scratch:
        for name in chosen or sections:
            for what, measured, target, met in sections[name](Path(scratch)):
                print(f"| {what} | {measured} | {target} | {'yes' if met else 'NO'} |", flush=True)
                all_met &= met
    return int(not all_met)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
