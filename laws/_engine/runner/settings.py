"""What a pytest run was asked to do with laws."""

import os
import shlex
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from random import SystemRandom
from zlib import crc32

import pytest

from laws._engine.checker.profiles import PROFILES, Profile
from laws._engine.checker.result import Result
from laws._engine.language.errors import UsageError, display_path
from laws._engine.language.extensions import INTERFACES, Replacement
from laws._engine.language.law import REGISTRY, Law
from laws._engine.language.library import library

_SEED, _FOLDER = "laws_seed", "laws_folder"
_SCRATCH = "pyexecnetcache"  # xdist puts a remote worker here if it is given no chdir.


def add_options(parser: pytest.Parser) -> None:
    option = parser.getgroup("laws").addoption
    for each in INTERFACES.values():
        about = "check this file or module in place of the reference"
        option(each.option, dest="model", metavar="M", help=about)
    option("--laws-profile", choices=PROFILES, help="how hard to try each law")
    option("--laws-json", metavar="FILE", help="write the result of each law here")
    option("--laws-path", action="append", help="collect only the laws in this file or folder")
    option("--laws-beside", action="append", default=[], help="load these laws, and check none")
    option("--laws-library", action="store_true", help="collect only the library's laws")
    option("--laws-addopts", help="the project's addopts, of which a conftest.py may know some")
    option("--laws-import-from", action="append", default=[], help="put this on the import path")
    option("--laws-trace", action="append", metavar="FILE", help="record the lines run in it")
    option("--laws-command", action="store_true", help="`laws check` started this run")


def implementation(given: str | None) -> Replacement | None:
    """Return the implementation of the interface that a run tests, if there is an interface."""
    return next((each.load(given) for each in INTERFACES.values()), None)


def naming(given: str | None) -> list[str]:
    """Return the option that names an implementation, or none for the reference."""
    return [f"{each.option}={given}" for each in INTERFACES.values() if given is not None]


def _selects_only_itself(law: Law, neighbours: Iterable[Law]) -> bool:
    """Whether `-k NAME` is enough. It matches parts of names, and the names of marks too."""
    name, others = law.name.lower(), [each for each in neighbours if each is not law]
    marked = any(each.attached("pytestmark") or each.home.get("pytestmark") for each in others)
    words = [*(x for each in others for x in each.keywords), "law", "timeout", "pytestmark"]
    return not (marked or any(name in each.lower() for each in words))


def _from_here(file: str) -> str:
    short = display_path(file)
    return short if os.path.exists(short) else file


def _join_controller(folder: str | None) -> None:
    """Change to the user's folder, so that relative paths mean the same on a remote worker."""
    if folder and Path.cwd().name == _SCRATCH:
        os.chdir(folder if os.path.isdir(folder) else os.pardir)


@dataclass(frozen=True)
class Settings:
    config: pytest.Config
    profile: Profile
    seed: int

    @property
    def implementation(self) -> Replacement | None:
        return implementation(self.config.getoption("model", None))

    @property
    def seed_was_given(self) -> bool:
        return self.config.getoption("hypothesis_seed", None) is not None

    @classmethod
    def read(cls, config: pytest.Config) -> "Settings":
        told = getattr(config, "workerinput", {})
        if config.getoption("laws_command"):
            _join_controller(told.get(_FOLDER))
        given = config.getoption("hypothesis_seed", None)
        if given is not None:
            seed = int(given) if given.isdecimal() else crc32(given.encode())
        else:
            seed = told.get(_SEED, SystemRandom().getrandbits(32))
        name = config.getoption("laws_profile") or "default"
        if name not in PROFILES:
            raise UsageError(f"no profile is called {name!r}; choose from {', '.join(PROFILES)}")
        return cls(config, PROFILES[name], seed)

    def for_workers(self) -> dict[str, object]:
        return {_SEED: self.seed, _FOLDER: os.getcwd()}

    def command(self, item: pytest.Item, law: Law, result: Result) -> str:
        """Return what to type to see this failure again."""
        option = self.config.getoption
        if option("laws_command"):
            paths = [] if option("laws_library") else [_from_here(law.home["__file__"])]
            alone = _selects_only_itself(law, law.home[REGISTRY] if paths else library())
            words = ["laws", "check", *paths, "-k", law.name if alone else f"[{law.name}]"]
            profile = f"--profile={self.profile.name}"
        else:
            plugins = [word for name in option("plugins") for word in ("-p", name)]
            words = ["pytest", *plugins, f"{display_path(item.path)}::{item.name}"]
            profile = f"--laws-profile={self.profile.name}"
        words += naming(option("model", None))
        if self.profile.name != "default":
            words.append(profile)
        if option("hypothesis_profile", None):
            words.append(f"--hypothesis-profile={option('hypothesis_profile')}")
        if option("timeout", None):
            words.append(f"--timeout={option('timeout'):g}")
        if result.stages.get("sampled") or result.sampled_only:
            words.append(f"--hypothesis-seed={self.seed}")
        return shlex.join(words)


SETTINGS = pytest.StashKey[Settings]()
