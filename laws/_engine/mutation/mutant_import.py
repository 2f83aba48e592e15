"""Put a mutant in the place of its original, however that is imported. In a forked process."""

import sys
from collections.abc import Callable, Iterable, Sequence
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, NamedTuple

from laws._engine.language import importing
from laws._engine.language.classes import retire
from laws._engine.language.importing import users_modules
from laws._engine.language.law import Law
from laws._engine.language.sources import Source

from .mutants import Mutant
from .swapping import noting_lines


class Imported(NamedTuple):
    module: ModuleType
    laws: Sequence[Law]
    ran_on_import: bool  # If it did, a law may depend on the change without running its line.


class _Finder:
    def __init__(self, path: Path, code: CodeType) -> None:
        self._path, self._code = path, code

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        others = (x.find_spec(name, path, target) for x in sys.meta_path if x is not self)
        spec = next(filter(None, others), None)
        if spec and spec.origin and Path(spec.origin).resolve() == self._path:
            # Not by way of a cached file, and without writing one.
            loader = type("Loader", (SourceFileLoader,), {"get_code": lambda *_: self._code})
            spec.loader = loader(name, spec.origin)
        return spec


def loaded_modules(sources: Iterable[Source]) -> list[str]:
    """Return the names of the loaded modules that may hold on to the sources' functions."""
    return list(users_modules({each.module.__name__.partition(".")[0] for each in sources}))


def forget(modules: Sequence[str]) -> None:
    retire(modules)
    for name in modules:
        del sys.modules[name]


def import_mutant(mutant: Mutant, load: Callable[[], Sequence[Law]]) -> Imported:
    """Import the mutant, and then the laws. The user's modules must have been forgotten."""
    source = mutant.source
    with noting_lines([source]) as ran:
        if source.shipped:
            module = source.shipped.install(mutant.compiled())
        else:
            importing.REPLACED[source.path] = mutant.text
            sys.meta_path.insert(0, _Finder(source.path, mutant.compiled()))
        laws = load()
        if not source.shipped:
            module = source.import_again()
    return Imported(module, laws, mutant.ran_on_import(ran))
