"""Small value classes are followed, and nothing is trusted of an object that is not so."""

from dataclasses import replace

import pytest

from laws._engine import prover
from laws._engine.language.library import load
from laws._engine.prover import workspace
from laws._engine.prover.workers import Prover
from laws._engine.verdicts import exhaustion
from laws._engine.verdicts.citations import Citations
from tests.engine.paths import SAMPLES

pytest.importorskip("z3")

VALUES = load([str(SAMPLES / "value_classes.py")])


def verdict(law):
    return Prover(Citations([law]), allowance=3_000_000).verdict(law)


@pytest.mark.parametrize("law", VALUES, ids=lambda law: law.name)
@pytest.mark.slow
def test_a_law_about_a_value_class_is_proved(new_prover, law):
    assert new_prover(Citations([law]), allowance=3_000_000).verdict(law).proof == "proved"


COUNTER = """
    import enum, itertools
    from laws import equal
    from model import dragon
    tickets = itertools.count()
    class Desk(enum.Enum):
        FRONT = 1
        {member}
    def wrapping():
        n = 0
        while True:
            n = n % 65536 + 1
            yield L if n // (n & -n) % 4 == 1 else R
    @law
    def subject(desk: Desk): return {claim}
"""


@pytest.mark.parametrize(
    ("member", "claim", "count"),
    [
        ("def label(self): return next(tickets)", "desk is desk", 1),
        ("def get(self): return 1", "desk.get() == 1", 1),
        ("def get(self): return next(tickets)", "desk.get() < 10**6", None),
        ("def __neg__(self): return next(tickets)", "-desk < 10**6", None),
        ("def __init__(self, _): self.get = tickets.__next__", "desk.get() < 10**6", None),
        ("", "equal(Stream(wrapping), dragon)", None),
        ("", "equal(Stream(wrapping), dragon) and True", None),
        ("", "all(equal(Stream(wrapping), s) for s in [dragon])", None),
        ("", "[Stream(wrapping)] == [dragon]", None),
        ("", "len('%r' % wrapping) > 0", None),
    ],
)
def test_running_proves_only_what_is_pure_and_compared_exactly(laws_in, member, claim, count):
    law = laws_in(COUNTER.format(member=member, claim=claim))["subject"]
    assert exhaustion.inputs_run(law) == count


def test_a_step_that_the_search_skips_is_missed_by_the_ledger(laws_in, monkeypatch):
    law = laws_in("""
        @law
        def subject(zs: list[int]):
            return calculation(0, by(), int(len(zs) * len(zs) == 900660121), by(), 0)
    """)["subject"]
    whole = prover.formula_of
    for module in (prover, workspace):
        monkeypatch.setattr(module, "formula_of", lambda law: replace(whole(law), steps=()))
    assert "the kernel cannot trace" in verdict(law).note


SWAPS = {
    "model/__init__.py": "_right = dragon_i\ndef dragon_i(n): return _right(min(n, 22))\n",
    "laws/_dragon/interface.py": (
        "Model.dragon_i = property(lambda m: lambda n: vars(m)['dragon_i'](min(n, 22)),"
        " lambda m, f: vars(m).update(dragon_i=f))\n"
    ),
}


@pytest.mark.parametrize("file", SWAPS)
@pytest.mark.slow
@pytest.mark.usefixtures("shared_proofs")
def test_the_function_that_is_read_is_the_one_that_is_handed_out(copy, in_the_copy, file):
    with (copy / file).open("a") as model:
        model.write(SWAPS[file])
    done = in_the_copy("prove", "-k", "[main_theorem]")
    assert done.returncode == 1
    assert "main_theorem  unproved" in done.stdout
    assert "that very object" in " ".join(done.stdout.split())
