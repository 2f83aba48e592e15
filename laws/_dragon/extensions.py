"""Plug the dragon into the engine's extension points."""

import argparse
from collections.abc import Mapping
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import model
from laws._engine.language import extensions
from laws._engine.language.extensions import (
    Interface,
    LawLibrary,
    Member,
    Replacement,
    ShippedSource,
)
from model import _guards

from . import interface
from .interface import REFERENCE, Model
from .operators import operators

_CONSTANTS = {"L": model.L, "R": model.R, "C": model.C, "A": model.A}
_DEFINITIONS = "model._definitions"
_TRAITS: dict[str, dict[str, Any]] = {
    "fmap": {"on_streams": "fmap_stream"},
    "fold_n": {"natural": "n"},
    **{name: {"is_a_fold": True} for name in ("foldr", "foldl")},
    **{name: {"doubles": True, "natural": "n"} for name in ("dragon_m", "dragon_i")},
    **{name: {"doubles": True} for name in ("general_m", "general_i")},
}
_SIMPLIFYING = ("append_assoc", "append_right_unit", "length_is_natural", "length_append")


def _install(code: CodeType) -> ModuleType:
    """Run a mutant of the definitions. Turn, Rot and Stream stay, as the engine holds them."""
    module = ModuleType(_DEFINITIONS)
    # A mutant may name A, as the text does not.
    vars(module).update(__package__="model", A=model.A)
    exec(code, vars(module))
    vars(interface)["reference"] = module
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


# These three import what they need, so that `import laws` stays quick.


def _implementation(given: str | None) -> Replacement:
    from .implementation import implementation

    return implementation(given)


def _figures() -> Mapping[str, str]:
    from .figures import figures

    return figures()


def _draw(given: argparse.Namespace) -> int:
    from laws._engine.reports.files import check_writable, replace_whole

    from .drawing import curve_picture, read_instructions

    instructions = read_instructions(" ".join(given.curve))
    check_writable(given.output)
    replace_whole(given.output, curve_picture(instructions))
    return 0


def _add_draw(commands: Any) -> None:
    about = "draw a dragon curve as SVG"
    draw = commands.add_parser("draw", help=about, description=about, allow_abbrev=False)
    draw.add_argument("curve", nargs="+", metavar="ORDER-OR-INSTRUCTIONS", help="as in 12, or CAC")
    draw.add_argument("-o", "--output", required=True, metavar="FILE.svg", help="the file to write")
    draw.set_defaults(job=_draw)


def plug_in() -> None:
    extensions.INTERFACES[Model] = Interface(
        constants=_CONSTANTS,
        is_handed_out=_is_handed_out,
        is_the_reference=lambda given: vars(given) == REFERENCE,
        option="--model",
        load=_implementation,
    )
    for name, value in REFERENCE.items():
        element = model.Turn if isinstance(value, model.Stream) else None
        extensions.MEMBERS[name] = Member(value, element=element, **_TRAITS.get(name, {}))
    extensions.TRUSTED_CHECKS[_guards.turns] = _as_they_are
    extensions.TRUSTED_CHECKS[_guards.refuse_high_order] = _passes
    extensions.LETTERS += [model.Turn, model.Rot]
    extensions.DOUBLING += [model.Rot]
    extensions.SOURCES += [ShippedSource("model", _DEFINITIONS, _install, operators, model.Turn)]
    extensions.LIBRARIES += [
        LawLibrary(
            folder=Path(__file__).resolve().parents[1] / "catalogue",
            source="model",
            simplifying=_SIMPLIFYING,
            background=("length_nil", "length_cons", *_SIMPLIFYING),
            figures=_figures,
        )
    ]
    extensions.COMMANDS += [_add_draw]
