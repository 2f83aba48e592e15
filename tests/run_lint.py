"""Run each linter, and show what it prints only if it finds something."""

import subprocess
import sys

LINTERS = ["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"]

if __name__ == "__main__":
    runs = [subprocess.run(x, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) for x in LINTERS]
    failures = [each.stdout for each in runs if each.returncode]
    passed = b"Style, types and the layers of imports are in order.\n"
    sys.stdout.buffer.write(b"".join(failures) if failures else passed)
    sys.exit(bool(failures))
