"""The model as a law sees it, through its parameter `m`."""

import inspect
from typing import TYPE_CHECKING, Any

import model
from model import _definitions as reference

# All that the model exports of its definitions, so that a new function needs no line here.
_EXPORTED = [
    name
    for name in model.__all__
    if isinstance(each := vars(reference).get(name), model.Stream) or inspect.isfunction(each)
]


class Model:
    """The functions under test. `Model()` is the reference; keywords replace parts of it."""

    L, R, C, A = model.L, model.R, model.C, model.A

    def __init__(self, **replaced: object) -> None:
        # A function comes after those it builds on, so that a report can lead with the cause.
        self.inv = reference.inv
        self.fmap = reference.fmap
        self.reverse = reference.reverse
        self.length = reference.length
        self.odd = reference.odd
        self.foldr = reference.foldr
        self.foldl = reference.foldl
        self.fold_n = reference.fold_n
        self.alts = reference.alts
        self.lr = reference.lr
        self.rl = reference.rl
        self.interleave = reference.interleave
        self.dragon_m = reference.dragon_m
        self.dragon_i = reference.dragon_i
        self.mirror_step = reference.mirror_step
        self.interleave_step = reference.interleave_step
        self.general_m = reference.general_m
        self.general_i = reference.general_i
        self.interleave_streams = reference.interleave_streams
        self.dragon = reference.dragon
        self.path = reference.path
        for name in _EXPORTED:
            vars(self).setdefault(name, getattr(reference, name))
        for name, replacement in replaced.items():
            if name not in vars(self):
                raise TypeError(f"the model has no function {name!r}")
            setattr(self, name, replacement)

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


REFERENCE: dict[str, Any] = vars(Model())
