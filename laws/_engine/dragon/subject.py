"""The dragon's model and catalogue, described for the general parts of the engine."""

import sys
from enum import Enum
from types import CodeType, ModuleType

import model
from laws._engine.language.subject import Subject, Syllabus, Vocabulary
from laws.catalogue import excuses, statements
from laws.catalogue.statements import STATEMENTS, Section
from model import _guards
from model._interface import Model

from .slips import slips

__all__ = ["DRAGON", "REFERENCE", "Model"]

REFERENCE: dict[str, object] = vars(Model())
_CONSTANTS: dict[str, Enum] = {"L": model.L, "R": model.R, "C": model.C, "A": model.A}
_DEFINITIONS = "model._definitions"

_NAMES = {
    "NIL": "[]",
    "fmap": "map",
    "fmap_stream": "map",
    "fold_n": "foldN",
    "dragon_m": "dragonM",
    "general_m": "dragonM",
    "dragon_i": "dragonI",
    "general_i": "dragonI",
}
_SIGNS = {
    "interleave": "▷",
    "interleave_streams": "▷",
    "mirror_step": "⊕M",
    "interleave_step": "⊕I",
}


def _replace_definitions(code: CodeType) -> ModuleType:
    """Run a mutant of the definitions. Turn, Rot and Stream stay, as the engine holds them."""
    module = ModuleType(_DEFINITIONS)
    vars(module).update(__package__="model", A=model.A)  # a mutant may name A, as the text does not
    exec(code, vars(module))
    vars(sys.modules["model._interface"])["reference"] = module
    vars(model).update(vars(Model()))
    REFERENCE.update(vars(Model()))
    return module


def _is_handed_out(name: str) -> bool:
    listed = (REFERENCE | _CONSTANTS)[name]
    plain = vars(Model).get(name, listed) is listed and Model.__bases__ == (object,)
    given = getattr(Model(), name), getattr(model, name, listed)
    return plain and "__getattribute__" not in vars(Model) and all(x is listed for x in given)


def _as_they_are(ts: model.Curve) -> model.Curve:
    return ts


def _passes(n: int) -> None:
    pass


DRAGON = Subject(
    model=Model,
    functions=REFERENCE,
    definitions=_DEFINITIONS,
    constants=_CONSTANTS,
    element=model.Turn,
    instruction=model.Rot,
    takes_natural={"dragon_m": "n", "dragon_i": "n", "fold_n": "n"},
    trusted_checks={_guards.turns: _as_they_are, _guards.refuse_high_order: _passes},
    on_streams={"fmap": "fmap_stream"},
    doubling={"dragon_m", "dragon_i", "general_m", "general_i"},
    folds={"foldr", "foldl"},
    vocabulary=Vocabulary(
        names=_NAMES,
        signs=_SIGNS,
        helper_signs={"oplus": "⊕", "otimes": "⊗", "star": "⋆"},
        list_valued={*_NAMES, *_SIGNS, "star", "reverse", "mirror", "path"} - {"fold_n"},
        compositions={"odd_length": ("odd", "length")},
    ),
    syllabus=Syllabus(
        topics=statements.TOPICS,
        statements=STATEMENTS,
        sections=list(Section),
        beyond=Section.BEYOND,
        lemmas={
            name
            for name, each in STATEMENTS.items()
            if each.section in (Section.LEMMAS, Section.CALCULATIONS)
        },
        theorems=statements.THEOREMS,
        must_be_proved=statements.MUST_BE_PROVED,
        proved_functions=statements.PROVED_FUNCTIONS,
        only_tested=excuses.ONLY_TESTED,
        basics=statements.BASICS,
        simplifying=statements.SIMPLIFYING,
        background=("length_nil", "length_cons", *statements.SIMPLIFYING),
    ),
    slips=slips,
    equivalent_mutants=excuses.EQUIVALENT,
    is_handed_out=_is_handed_out,
    replace_definitions=_replace_definitions,
)
