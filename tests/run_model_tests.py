"""Run the model's tests, and fail unless they and the catalogue's laws run all its branches.

The statements and the cross-checks need no measuring, and run beside them on other cores.
"""

import subprocess
import sys


def coverage(*words, **options):
    return subprocess.run([sys.executable, "-m", "coverage", *words], **options).returncode


def falls_short(**options):
    coverage("combine", "--append", "--quiet")
    return coverage("report", "--include=model/*", "--fail-under=100", **options)


if __name__ == "__main__":
    plain = [sys.executable, "-m", "pytest", "-q", "-n0", "-pno:cacheprovider"]
    unmeasured = "tests/test_statements.py", "tests/test_cross_checks.py"
    beside = [subprocess.Popen([*plain, each], stdout=subprocess.PIPE) for each in unmeasured]
    coverage("erase")
    pytest = ["run", "--source=model", "-m", "pytest", "-q"]
    failed = coverage(*pytest, "-n0", "model", "tests/test_model.py")
    # The laws take far longer, so they run only if the tests leave something to them.
    if not failed and falls_short(stdout=subprocess.DEVNULL):
        laws = ["--no-summary", "--laws-profile=quick", "tests/test_catalogue.py"]
        failed = coverage(*pytest, *laws) or falls_short()
    for each in beside:
        sys.stdout.buffer.write(each.communicate()[0])
    sys.exit(failed or any(each.returncode for each in beside))
