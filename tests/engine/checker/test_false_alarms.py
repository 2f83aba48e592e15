"""Which asserts are evidence, and which unread claims are mistakes."""

import pytest

from laws import Model
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.reports.checks import remarks

HELPERS = """
import contextlib, functools, json
def halve(n):
    assert n >= 0
    return n // 2
def look_up(n): assert n >= 0
def checks(n): assert halve(n) <= n
def checks_further(n): return checks(n)
def uses_a_checker(n): checks(n); return n
def logged(f):
    def wrapper(*given):
        result = f(*given)
        return result
    return wrapper
wrapped = logged(checks)
@contextlib.contextmanager
def unchanged(xs):
    before = [*xs]
    yield
    assert xs == before
def implies(premise, claim): return not premise or claim
def drop_last(xs):
    last = xs.pop()
    return last is not None
def sort(xs):
    out = list(xs)
    out.sort()
    return out
def is_sorted(xs): return sort(xs) == xs
def loads(text): return json.loads(text) == 1
@law
def subject(n: Nat):
"""


@pytest.fixture
def checked(laws_in):
    return lambda body: check(
        laws_in(f"{HELPERS}    {body}")["subject"], Model(), PROFILES["quick"]
    )


@pytest.mark.parametrize(
    "body", ["ok = halve(n) == 1", "print(halve(n))", "found = look_up(n)", "x = uses_a_checker(n)"]
)
def test_an_assert_in_the_code_under_test_is_no_evidence(checked, body):
    assert checked(body).explanation == ["it returns nothing and asserts nothing"]


@pytest.mark.parametrize(
    "body",
    [
        "checks(n)",
        "return checks_further(n)",
        "wrapped(n)",
        "[checks(k) for k in (n, 1)]",
        "list(map(checks, [n]))",
        "with unchanged([n]): pass",
        "return implies(n > 0, equal(abs(n), n))",
        "claim = equal(n // max(n, 1), 1)\n    return implies(n > 0, claim)",
        "claim = equal(n, 0)\n    if n: claim = equal(min(n, 1), 1)\n    return claim",
        "claim = equal(n, 0)\n    if not n: return claim\n"
        "    claim = equal(n, n)\n    return claim",
        "return (equal(n, 0), equal(n, n))[n > 0]",
        "return {0: equal(n, 0)}.get(n, equal(n, n))",
        "xs = [n]\n    drop_last(xs)\n    return equal(xs, [])",
    ],
)
def test_a_true_law_passes_without_a_warning(checked, body):
    result = checked(body)
    assert (result.status, result.warnings) == ("holds", [])


@pytest.mark.parametrize(
    "body",
    [
        "claims = [equal(n, n), equal(n, 0)]\n    return claims[0]",
        "for k in (1, 0):\n        if n >= 0: last = equal(n + k, n)\n    return last",
        "loads('1')\n    return True",
    ],
)
def test_where_the_text_leaves_doubt_there_is_a_warning(checked, body):
    result = checked(body)
    assert result.status == "holds"
    assert remarks([result])[-1].startswith("Warning: in subject, nothing looks at")


@pytest.mark.parametrize(
    "body",
    [
        "claim = equal(n, 0)\n    claim = equal(n, n)\n    return claim",
        "is_sorted([n, 0])\n    return True",
        "implies(True, equal(n, 0))\n    return True",
    ],
)
def test_what_is_plainly_dropped_stays_an_error(checked, body):
    assert "is thrown away" in "".join(checked(body).explanation)
