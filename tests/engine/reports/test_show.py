"""Laws in the paper's notation."""

import pytest

from laws._engine.language.library import library as catalogue
from laws._engine.reports.notation import notation_of
from laws._engine.runner.cli import main


@pytest.fixture
def show(capsys):
    def shown(*arguments, code=0):
        assert main(["show", *arguments]) == code
        return "".join(capsys.readouterr())

    return shown


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("eq-4", "odd (length xs) ⇒\n      reverse (alts t ▷ xs) = alts (inv t) ▷ reverse xs"),
        ("eq-2", "alts t ▷ (xs ++ [z] ++ ys) = (alts t ▷ xs) ++ [z] ++ (alts t ▷ ys)"),
        ("interleave_cons", "(x : xs) ▷ (y : ys) = x : y : (xs ▷ ys)"),
        ("append_assoc", "(xs ++ ys) ++ zs = xs ++ (ys ++ zs)"),
        ("length_append", "length (xs ++ ys) = length xs + length ys"),
        ("general_m_is_foldr", "dragonM rs = foldr (⊕M) [] rs"),
        ("eq-5", "mirror ts = map inv (reverse ts)"),
        ("fold_n_recurs", "(∀ n ∈ Nat. h n = foldN f e n) ⇒"),
        ("calc_eq_1", "{ 2. induction hypothesis }\n          lr ▷ (dragonI n ++ [L] ++ mirror"),
        ("general_theorem", "├─ finer_duality_if [finer-duality]\n  │  └─ foldl_absorbs"),
    ],
)
def test_a_law_reads_as_in_the_paper(show, name, text):
    assert text in show(name)


def test_every_law_is_listed_and_can_be_printed(show):
    listed = show().split()
    assert all(law.name in listed and notation_of(law).lines for law in catalogue())


def test_a_statement_shows_each_of_its_laws(show):
    assert [line for line in show("def-inv").split("\n") if line[:1] == "i"] == [
        "inv_left",
        "inv_right",
    ]


def test_users_laws_can_be_shown_with_python_where_the_paper_has_no_notation(write, show):
    text = """
        def long(xs):
            n = len(xs)
            return n > 2
        @law(when=long)
        def mine(xs: Curve):
            for t in xs:
                assert t in "LR"
        @law(uses="gone")
        def lost(): return True
    """
    path = str(write("mine.py", text))
    assert "long ⇒\n      for t in xs:\n          assert t in 'LR'" in show("mine", "--from", path)
    assert "mine.py:10: lost cites 'gone'" in show("lost", "--from", path, code=2)


@pytest.mark.parametrize(
    ("helper", "claim", "text"),
    [
        ("", "equal(m.path(())[-1], (1, -1))", "(1, -1)"),
        ("def f(*args): return len(args)", "f(1, 2) == 2", "f *args = len args"),
        ("def f(a, b): return a == b", "f(1, 1)", "f a b ⇔ a = b"),
    ],
)
def test_notation_does_not_mislead(write, show, helper, claim, text):
    path = write("mine.py", f"{helper}\n@law\ndef mine(m: Model): return {claim}")
    assert text in show("mine", "--from", str(path))
