"""The code that laws are about, as `--source` names it. The default is the model."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Any

from .errors import MODEL_FOLDER, UsageError, display_path
from .importing import import_by_name, import_source, read_source, reporting_mistakes
from .law import Law


@dataclass(frozen=True)
class Source:
    module: ModuleType
    name: str | None  # by which it can be imported from its own folder, if it can be

    @cached_property
    def path(self) -> Path:
        return Path(self.module.__file__ or "").resolve()

    @cached_property
    def file(self) -> str:
        return display_path(self.path)

    @cached_property
    def is_model(self) -> bool:
        return self.path.is_relative_to(MODEL_FOLDER)

    @property
    def text(self) -> str:
        return decode_source(read_source(self.path))

    def functions(self) -> dict[str, Callable[..., Any]]:
        """Those that it defines itself, but for laws."""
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


def model_source() -> Source:
    return Source(importlib.import_module("model._definitions"), "model")


def _sources_at(given: str) -> list[Source]:
    if Path(given).resolve().is_relative_to(MODEL_FOLDER) or given == "model":
        return [model_source()]
    by_name = import_by_name(Path(given)) or import_by_name(Path(f"{given}.py"))
    module = by_name or import_source(given)
    if not (getattr(module, "__file__", None) or "").endswith(".py"):
        raise UsageError(
            f"{given}: there is no Python source here; name a file, a module or a package"
        )
    found = [Source(module, module.__name__ if module.__spec__ else None)]
    with reporting_mistakes(given):
        inner = pkgutil.walk_packages(getattr(module, "__path__", []), f"{module.__name__}.")
        names = [each.name for each in inner if not each.name.endswith(".__main__")]
        found += [Source(importlib.import_module(name), name) for name in names]
    return (
        [model_source()]
        if found[0].is_model
        else [each for each in found if each.path.suffix == ".py"]
    )


def sources_of(given: Sequence[str]) -> list[Source]:
    found = [source for each in given for source in _sources_at(each)] or [model_source()]
    return list({each.path: each for each in found}.values())
