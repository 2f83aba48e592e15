"""Find laws in files and in folders."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import ModuleType

from .errors import UsageError
from .importing import import_file, read_source
from .law import REGISTRY, Law
from .law_makers import may_make_laws
from .law_sets import name_the_sets
from .papers import declared_for
from .parameter_sets import with_each_parameter_set

_GIVEN = re.compile(rb"@(\w+\.)?given\b")
_TESTS = re.compile(rb"\bdef test|\bTestCase\b")


def laws_of(module: ModuleType) -> list[Law]:
    """Return a module's laws, in one order in every process, even if a loop over a set made
    them.
    """
    name_the_sets(vars(module))
    made: list[Law] = vars(module).get(REGISTRY, [])
    # A module that lists the laws of others keeps its own order.
    own = all(law.home is vars(module) for law in made)
    ordered = sorted(made, key=lambda law: (law.made_at, law.set_name or law.name)) if own else made
    return without_duplicates(x for law in ordered for x in with_each_parameter_set(law))


def without_duplicates(laws: Iterable[Law]) -> list[Law]:
    named: dict[str, Law] = {}
    for law in laws:
        first = named.setdefault(law.name, law)
        if first is not law:
            raise UsageError(
                f"{law.location}: duplicate law name {law.name!r}, first used at {first.location}"
                "; to state the same laws of several things, use @law_set"
            )
    return list(named.values())


def rank_of(law: Law) -> int:
    """Return the rank of a law's topic among those that its paper lists. Others come last."""
    sections = (x.section for each in declared_for(law.path) for x in each.statements.values())
    listed = [*dict.fromkeys(law.paper.topics.values() or sections)]
    return listed.index(topic) if (topic := law.topic) in listed else sys.maxsize


def in_their_order(laws: Iterable[Law]) -> list[Law]:
    return sorted(laws, key=rank_of)


def python_files(folder: Path) -> Iterator[Path]:
    """Yield the Python files under a folder, but for hidden ones and virtual environments."""
    for root, folders, files in os.walk(folder):
        folders[:] = sorted(
            name
            for name in folders
            if not name.startswith(".") and not Path(root, name, "pyvenv.cfg").exists()
        )
        yield from (Path(root, x) for x in sorted(files) if x.endswith(".py") and x[0] != ".")


def is_law_file(path: Path) -> bool:
    """Whether a file in a folder should be imported. Its neighbours may be scripts."""
    if path.suffix != ".py" or path.name.startswith(".") or path.name == "conftest.py":
        return False
    return may_make_laws(path, read_source(path))


def laws_in(files: Iterable[str | Path]) -> list[Law]:
    return without_duplicates(law for file in files for law in laws_of(import_file(Path(file))))


def no_laws_at(given: str) -> UsageError:
    path, said = Path(given), f"{given}: no laws here; a law is a function marked @law"
    texts = [read_source(x) for x in (python_files(path) if path.is_dir() else [path])]
    if any(map(_TESTS.search, texts)):
        said += f". To measure these tests as they are: laws coverage --tests {given} --source CODE"
    if any(map(_GIVEN.search, texts)):
        said += (
            ". To make a law of a @given test, put @law in its place and annotate each parameter, "
            "as in xs: list[int] or x: Annotated[int, st.integers()]"
        )
    return UsageError(said)


def laws_at(given: str) -> list[Law]:
    """Return the laws of a file or a folder, without any help from pytest."""
    path = Path(given)
    if not path.exists():
        raise UsageError(f"{given}: no such file or folder")
    found = laws_in([x for x in python_files(path) if is_law_file(x)] if path.is_dir() else [path])
    if not found:
        raise no_laws_at(given)
    return found
