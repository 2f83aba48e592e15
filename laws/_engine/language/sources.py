"""The code that laws are about, as `--source` names it."""

import importlib
import inspect
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from .errors import UsageError, display_path
from .extensions import SOURCES, ShippedSource
from .importing import (
    import_by_name,
    import_file,
    import_source,
    read_source,
    users_modules,
)
from .law import Law
from .loading import python_files
from .name_clashes import clash, rivals_in
from .trial_imports import trial_runs

_TEST_FOLDERS = ("test", "tests", "__pycache__")
_BUILD_FOLDERS = ("build", "dist", "doc", "docs", "node_modules")
_NOT_CODE = re.compile(r"(test_.*|.*_test|conftest|setup|noxfile|__main__)\.py")
_DEFINES_LAWS = re.compile(rb"^@(\w+\.)?law\b", re.MULTILINE)


@dataclass(frozen=True)
class Source:
    module: ModuleType
    name: str | None  # It can be imported from its own folder by this name, if by any.
    shipped: ShippedSource | None = None
    given: str = field(default="", compare=False)  # This says what `--source` had for it.

    @cached_property
    def path(self) -> Path:
        return Path(self.module.__file__ or "").resolve()

    @cached_property
    def file(self) -> str:
        return display_path(self.path)

    @property
    def label(self) -> str:
        return self.shipped.name if self.shipped else self.file

    @property
    def recorded_files(self) -> list[Path]:
        """Return the files in which the lines that laws run are recorded."""
        return sorted(self.path.parent.glob("*.py")) if self.shipped else [self.path]

    @cached_property
    def text(self) -> str:
        return decode_source(read_source(self.path))

    def import_again(self) -> ModuleType:
        """Import the file, after its module has been taken out of `sys.modules`."""
        return importlib.import_module(self.name) if self.name else import_file(self.path)

    def functions(self) -> dict[str, Callable[..., Any]]:
        """Return the functions that the source defines itself, but for laws and tests."""
        own = {
            name: x
            for name, x in vars(self.module).items()
            if callable(x) and not isinstance(x, type | Law)
        }
        return {
            name: each
            for name, each in own.items()
            if getattr(inspect.unwrap(each), "__globals__", None) is vars(self.module)
            and not name.startswith("test_")
        }


def _shipped(given: str | Path) -> Source | None:
    """Return the shipped source that has this name, or whose folder holds this path."""
    for each in SOURCES:
        source = Source(importlib.import_module(each.module), each.name, each)
        if given == each.name and (rivals := [x for x in rivals_in(Path()) if x.stem == given]):
            raise UsageError(clash(rivals[0]))
        if given == each.name or Path(given).resolve().is_relative_to(source.path.parent):
            return source
    return None


class Sources(NamedTuple):
    taken: list[Source]
    passed_over: dict[str, str]  # This has the reason for each file.


def _source_in(path: Path) -> Source:
    module = import_by_name(path)
    return Source(module, module.__name__) if module else Source(import_file(path), None)


def _is_under_test(path: Path, folder: Path) -> bool:
    """Whether a file in a folder is code to measure, and not a test, a law file or a script."""
    *folders, name = path.relative_to(folder).parts
    is_package = (folder / "__init__.py").exists()
    left_out = _TEST_FOLDERS if is_package else _TEST_FOLDERS + _BUILD_FOLDERS
    if any(each in left_out for each in folders) or _NOT_CODE.fullmatch(name):
        return False
    return not _DEFINES_LAWS.search(read_source(path))


def _sources_under(folder: Path) -> Sources:
    """Import the code under a folder.

    Nobody named these files, so each must first show that importing it changes nothing.
    """
    files = [x for x in python_files(folder.resolve()) if _is_under_test(x, folder.resolve())]
    loaded = {path.resolve() for path in users_modules().values()}
    new = [each for each in files if each not in loaded]
    troubles = dict(zip(new, trial_runs([partial(_source_in, x) for x in new]), strict=True))
    return Sources(
        [_source_in(each) for each in files if not troubles.get(each)],
        {display_path(file): f"importing it {why}" for file, why in troubles.items() if why},
    )


def _sources_at(given: str) -> Sources:
    if shipped := _shipped(given):
        return Sources([shipped], {})
    for path in (Path(given), Path(f"{given}.py")):
        if path.is_file():
            return Sources([_source_in(path)], {})
    if Path(given).is_dir():
        folders = [given]
        if (first := Path(given, "__init__.py")).exists():
            _source_in(first)
    else:
        module = import_source(given)
        file = Path(getattr(module, "__file__", None) or "")
        if file.name and (shipped := _shipped(file)):
            return Sources([shipped], {})
        folders = list(getattr(module, "__path__", []))
        if file.suffix == ".py" and not folders:
            return Sources([Source(module, module.__name__)], {})
    found = _joined(_sources_under(Path(each)) for each in folders)
    if not found.taken:
        reasons = "".join(f"\n  {file}: {why}" for file, why in found.passed_over.items())
        raise UsageError(
            f"{given}: there is no Python source here; "
            f"name a file, a folder, a module or a package{reasons}"
        )
    return found


def _joined(parts: Iterable[Sources]) -> Sources:
    taken, passed_over = dict[Path, Source](), dict[str, str]()
    for part in parts:
        taken |= {each.path: each for each in part.taken}
        passed_over |= part.passed_over
    return Sources(list(taken.values()), passed_over)


def sources_of(given: Sequence[str]) -> Sources:
    """Return the files that these files, folders, modules or packages stand for."""
    found = ((each, _sources_at(each)) for each in given)
    return _joined(x._replace(taken=[replace(y, given=name) for y in x.taken]) for name, x in found)
