"""What users stored with a released version still opens whole."""

import json
import shutil
from dataclasses import asdict

import pytest

from laws._engine.checker.result import Result
from tests.engine.paths import SAMPLES

KEPT = SAMPLES / "released"
REPORT = json.loads((KEPT / "kept_report.json").read_text("utf-8"))
# These count work, which a later release may do more of.
EFFORT = {"cases", "unmet", "stages", "exhaustive_size", "largest_size"}


def test_a_kept_report_can_be_read():
    for kept in REPORT["laws"]:
        assert asdict(Result(**kept)).items() >= kept.items()


@pytest.mark.slow
def test_a_kept_law_file_gives_the_kept_report(command, tmp_path):
    shutil.copy(KEPT / "kept_laws.py", tmp_path)
    now = command("check", "kept_laws.py", "--profile=quick", "-n0").report
    assert {key: now[key] for key in REPORT} == REPORT | {"laws": now["laws"]}
    for kept, result in zip(REPORT["laws"], now["laws"], strict=True):
        assert result.keys() >= kept.keys()
        assert {key: result[key] for key in kept.keys() - EFFORT} == {
            key: kept[key] for key in kept.keys() - EFFORT
        }
        assert not kept["pin"] or result["cases"] == 1, "its pin was not tried first"
