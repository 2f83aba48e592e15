"""What a pytest run was asked to do with laws."""

import os
import shlex
from dataclasses import dataclass
from pathlib import Path
from random import SystemRandom
from zlib import crc32

import pytest

from laws._engine.checker.profiles import PROFILES, Profile
from laws._engine.checker.result import Result
from laws._engine.dragon.implementation import Implementation, implementation
from laws._engine.language.errors import UsageError, display_path
from laws._engine.language.law import REGISTRY, Law
from laws._engine.language.library import load

from .keywords import plainly_selected

_SEED, _FOLDER = "laws_seed", "laws_folder"
_SCRATCH = "pyexecnetcache"  # where xdist puts a remote worker that is given no chdir


def add_options(parser: pytest.Parser) -> None:
    option = parser.getgroup("laws").addoption
    option("--model", metavar="M", help="check this file or module in place of the reference")
    option("--laws-profile", choices=PROFILES, help="how hard to try each law")
    option("--laws-json", metavar="FILE", help="write the result of each law here")
    option("--laws-path", action="append", help="collect only the laws in this file or folder")
    option("--laws-import-from", action="append", default=[], help="put this on the import path")
    option("--laws-trace", action="append", metavar="FILE", help="record the lines run in it")
    option("--laws-command", action="store_true", help="`laws check` started this run")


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
    def implementation(self) -> Implementation:
        return implementation(self.config.getoption("model"))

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
            paths = [] if law.in_catalogue else [display_path(law.home["__file__"])]
            # -k matches parts of names, but a name in brackets only as a whole.
            neighbours = law.home[REGISTRY] if paths else load(())
            alone = plainly_selected(neighbours, law.name) == 1
            words = ["laws", "check", *paths, "-k", law.name if alone else f"[{law.name}]"]
            profile = f"--profile={self.profile.name}"
        else:
            plugins = [word for name in option("plugins") for word in ("-p", name)]
            words = ["pytest", *plugins, f"{display_path(item.path)}::{item.name}"]
            profile = f"--laws-profile={self.profile.name}"
        if option("model"):
            words.append(f"--model={option('model')}")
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
