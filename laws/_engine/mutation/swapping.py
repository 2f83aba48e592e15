"""Give a loaded function a mutant's code, which is far quicker than to import everything again.

That is the same thing as an import only if the changed lines did not run on import.
"""

import gc
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from inspect import CO_OPTIMIZED
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Any

from laws._engine.language.sources import Source

from .mutants import Mutant

Lines = set[tuple[Path, int]]
_Key = tuple[Path, str, int]  # A key is a file, a function's full name, and its first line.


def source_path_of(sources: Iterable[Source]) -> Callable[[str], Path | None]:
    """Return what tells which of these sources, if any, a code object's file name stands for."""
    paths = {each.path for each in sources}
    return cache(lambda file: path if (path := Path(file).resolve()) in paths else None)


@contextmanager
def noting_lines(sources: Iterable[Source]) -> Iterator[Lines]:
    """Collect the lines inside the sources' functions that run meanwhile."""
    path_of, ran = source_path_of(sources), Lines()

    def watch(frame: FrameType, *_: object) -> Any:
        code = frame.f_code
        if not ((path := path_of(code.co_filename)) and code.co_flags & CO_OPTIMIZED):
            return None
        ran.add((path, frame.f_lineno))
        return watch

    previous = sys.gettrace()
    sys.settrace(watch)
    try:
        yield ran
    finally:
        sys.settrace(previous)


def _around(code: CodeType, line: int) -> Iterator[CodeType]:
    """Yield the code of each function and class that has this line."""
    for inner in code.co_consts:
        if isinstance(inner, CodeType) and inner.co_firstlineno <= line:
            deeper = [*_around(inner, line)]
            if deeper or any(each and each >= line for *_, each in inner.co_lines()):
                yield from (inner, *deeper)


class LoadedFunctions:
    def __init__(self, sources: Iterable[Source], ran_on_import: Lines) -> None:
        self._ran, self._functions = ran_on_import, dict[_Key, list[FunctionType]]()
        path_of = source_path_of(x for x in sources if not x.shipped)
        gc.unfreeze()
        for each in (x for x in gc.get_objects() if type(x) is FunctionType):
            code = each.__code__
            if path := path_of(code.co_filename):
                self._functions.setdefault(
                    (path, code.co_qualname, code.co_firstlineno), []
                ).append(each)

    def _changes(self, mutant: Mutant) -> dict[FunctionType, CodeType]:
        """Return the new code of each function, or nothing if only an import will do."""
        path, found = mutant.source.path, dict[FunctionType, CodeType]()
        if mutant.ran_on_import(self._ran) or mutant.source.shipped:
            return {}
        codes = [*_around(mutant.compiled(), mutant.line)]
        keys = [(path, x.co_qualname, x.co_firstlineno) for x in codes]
        for key, code in zip(keys, codes, strict=True):
            for function in self._functions.get(key, ()):
                if function.__code__.co_freevars != code.co_freevars or keys.count(key) > 1:
                    return {}
                found[function] = code
        return found

    @contextmanager
    def swapping(self, mutant: Mutant) -> Iterator[bool]:
        """Put a mutant in its original's place for a while. Say whether that could be done."""
        changes = self._changes(mutant)
        before = {function: function.__code__ for function in changes}
        for function, code in changes.items():
            function.__code__ = code
        try:
            yield bool(changes)
        finally:
            for function, code in before.items():
                function.__code__ = code
