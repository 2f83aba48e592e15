"""A name that is searched for leads to one thing."""

import ast
from collections import Counter

from tests.engine.paths import ROOT


def test_no_two_classes_share_a_name():
    files = [path for package in ("laws", "model") for path in (ROOT / package).rglob("*.py")]
    nodes = (node for path in files for node in ast.walk(ast.parse(path.read_bytes())))
    counts = Counter(node.name.lstrip("_") for node in nodes if isinstance(node, ast.ClassDef))
    assert len(counts) > 200
    assert [name for name, count in counts.items() if count > 1] == []
