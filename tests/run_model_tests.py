"""Run the model's tests, and fail unless they and the catalogue's laws run all its branches.

The statements and the cross-checks need no measuring, and run beside them on other cores.
"""

import subprocess
import sys


def start(*words):
    return subprocess.Popen([sys.executable, "-m", *words], stdout=subprocess.PIPE)


def failure_of(process):
    """Return what a process printed if it failed, and None if it passed."""
    output = process.communicate()[0]
    return output if process.returncode else None


def coverage(*words):
    return failure_of(start("coverage", *words))


def shortfall():
    coverage("combine", "--append", "--quiet")
    return coverage("report", "--include=model/*", "--fail-under=100")


if __name__ == "__main__":
    unmeasured = "tests/test_statements.py", "tests/test_cross_checks.py"
    beside = [start("pytest", "-q", "-n0", "-pno:cacheprovider", each) for each in unmeasured]
    coverage("erase")
    pytest = ["run", "--source=model", "-m", "pytest", "-q"]
    failed = coverage(*pytest, "-n0", "model", "tests/test_model.py")
    # The laws take far longer, so they run only if the tests leave something to them.
    if failed is None and shortfall() is not None:
        laws = ["--no-summary", "--laws-profile=quick", "tests/test_catalogue.py"]
        failed = coverage(*pytest, *laws)
        failed = shortfall() if failed is None else failed
    failures = [each for each in (failed, *map(failure_of, beside)) if each is not None]
    passed = b"The model passes its tests, and every branch of it is run.\n"
    sys.stdout.buffer.write(b"".join(failures) if failures else passed)
    sys.exit(bool(failures))
