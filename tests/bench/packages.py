"""Measure the Hypothesis suites of three public packages, beside mutmut on the same code and tests.

It prints a line of JSON for each. pip fetches the packages, and mutmut, into a temporary folder.
"""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections import Counter
from pathlib import Path

from laws._engine.processes.fork import cores

# Each has its release, the folder that it is imported from, the code to mutate, and its tests.
PACKAGES = {
    "iso8601": ("2.1.0", ".", ["iso8601/iso8601.py"], ["iso8601/test_iso8601.py"]),
    "hpack": (
        "4.2.0",
        "src",
        ["src/hpack/huffman.py", "src/hpack/table.py"],
        ["tests/test_huffman.py", "tests/test_table.py"],
    ),
    "natsort": (
        "8.4.0",
        ".",
        ["natsort/compat/fake_fastnumbers.py"],
        ["tests/test_fake_fastnumbers.py"],
    ),
}
# mutmut runs a test again on another instance of its class, which Hypothesis would refuse.
PROFILE = """
from hypothesis import HealthCheck, settings
settings.register_profile("again", suppress_health_check=[HealthCheck.differing_executors])
settings.load_profile("again")
"""


def timed(*arguments, within, path):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, path))}
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, *arguments], cwd=within, env=environment, capture_output=True, text=True
    )
    assert done.returncode in (0, 1), done.stdout + done.stderr
    return time.perf_counter() - started


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "-q", *map(str, arguments)], check=True)


def measured(name, scratch):
    release, root, sources, tests = PACKAGES[name]
    pip("download", "--no-deps", "--no-binary", name, "-d", scratch, f"{name}=={release}")
    with tarfile.open(scratch / f"{name}-{release}.tar.gz") as archive:
        archive.extractall(scratch, filter="data")
    folder, tools = scratch / f"{name}-{release}", scratch / "tools"
    options = [*(f"--source={x}" for x in sources), *(f"--tests={x}" for x in tests)]
    command = "-m", "laws", "coverage", *options, "--json=ours.json"
    ours = timed(*command, within=folder, path=[folder / root, scratch / "needed"])
    report = json.loads((folder / "ours.json").read_text("utf-8"))

    (tools / "again.py").write_text(PROFILE)
    with (folder / "pyproject.toml").open("a") as file:
        table = {
            "source_paths": [f"{root}/{name}".removeprefix("./")],
            "only_mutate": sources,
            "pytest_add_cli_args_test_selection": tests,
            "pytest_add_cli_args": ["-p", "again"],
        }
        print("\n[tool.mutmut]", file=file)
        print(*(f"{key} = {json.dumps(x)}" for key, x in table.items()), sep="\n", file=file)
    command = "-m", "mutmut", "run", f"--max-children={cores()}"
    theirs = timed(*command, within=folder, path=[tools, scratch / "needed"])
    kept = (json.loads(x.read_text()) for x in (folder / "mutants").rglob("*.meta"))
    codes = [x for each in kept for x in each["exit_code_by_key"].values()]
    return {
        "name": name,
        "tests": len(report["laws"]) + len(report["skipped"]),
        "measured": sum(not x["not_measured"] for x in report["laws"]),
        "fates": Counter(x["fate"] for x in report["mutants"]),
        "ours": [len(report["mutants"]), ours],
        "mutmut": [sum(x is not None for x in codes), theirs],
        "survivors": [
            [x["function"], x["diff"], x["difference"]]
            for x in report["mutants"]
            if x["fate"] == "survived"
        ],
    }


def main(names):
    with tempfile.TemporaryDirectory() as folder:
        pip("install", "--target", Path(folder, "tools"), "mutmut==3.10.*")
        pip("install", "--target", Path(folder, "needed"), "pytz")
        for name in names or PACKAGES:
            print(json.dumps(measured(name, Path(folder))), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
