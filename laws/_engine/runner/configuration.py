"""Ask pytest how a project is configured, and keep what bears on imports and on laws."""

import json
import shlex
import sys
from collections.abc import Generator, Sequence
from pathlib import Path

import pytest

from laws._engine.language.errors import UsageError
from laws._engine.language.name_clashes import rivals_in

# The options in `addopts` that a command follows, by where pytest stores them. The others choose
# tests, workers and reports, such as --cov or --junitxml, and the command chooses those itself.
_FOLLOWED = {
    "plugins": "-p",
    "override_ini": "--override-ini",
    "importmode": "--import-mode",
    "confcutdir": "--confcutdir",
    "ignore": "--ignore",
    "ignore_glob": "--ignore-glob",
    "pythonwarnings": "--pythonwarnings",
    "timeout": "--timeout",
    "hypothesis_profile": "--hypothesis-profile",
    "hypothesis_seed": "--hypothesis-seed",
}


class _Read(BaseException):
    """Stops pytest once it has read its configuration, before it runs any conftest.py."""

    def __init__(self, config: pytest.Config, parser: pytest.Parser) -> None:
        self.config, self.parser = config, parser


class _Stopper:
    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_load_initial_conftests(
        self, early_config: pytest.Config, parser: pytest.Parser
    ) -> Generator[None]:
        raise _Read(early_config, parser)
        yield  # This makes it a wrapper, which goes before the hooks of plugins such as pytest-cov.


def read(arguments: Sequence[str]) -> tuple[pytest.Config, pytest.Parser]:
    """Return the configuration that pytest finds for these arguments, and its parser."""
    # xdist gives workers the import path that it sees now, on which nothing hides this package.
    import xdist.plugin  # noqa: F401

    sys.path.insert(0, str(Path.cwd()))
    try:
        pytest.main(list(arguments), [_Stopper()])
    except _Read as found:
        return found.config, found.parser
    except ImportError as error:  # A plugin could not be imported.
        raise UsageError(f"pytest cannot start here: {error}") from None
    finally:
        sys.path.remove(str(Path.cwd()))
    raise UsageError("pytest did not accept these options, or its configuration file")


def declared_by_conftests(
    addopts: Sequence[str], unknown: Sequence[str], parser: pytest.Parser
) -> list[str]:
    """Return the options of `addopts` that `parser` has learnt since they were `unknown`."""
    found: list[str] = []
    for index, word in enumerate(addopts):
        if word not in unknown:
            continue
        words = list(addopts[index : index + 2])
        if words[-1].startswith("-"):
            words = [word]
        parsed, left_over = parser.parse_known_and_unknown_args(words)
        if word not in left_over:
            found += [each for each in words if each not in parsed.file_or_dir]
    return found


def options_for(config: pytest.Config, parser: pytest.Parser, roots: Sequence[Path]) -> list[str]:
    """Return the options that make a run see what `python -m pytest` does from each of `roots`."""
    addopts = config.getini("addopts")
    parsed, unknown = parser.parse_known_and_unknown_args(addopts)
    options = [f"--laws-addopts={json.dumps([addopts, unknown])}"] if unknown else []
    for name, flag in _FOLLOWED.items():
        value = getattr(parsed, name, None) or []
        for each in value if isinstance(value, list) else [value]:
            if not str(each).startswith("no:"):  # A command cannot do without its plugins.
                options += [flag, each] if flag == "-p" else [f"{flag}={each}"]
    folders = [*dict.fromkeys([*config.getini("pythonpath"), *roots])]
    sys.path[:0] = map(str, folders)
    # A folder with its own model.py may be searched only once a worker has imported ours.
    early = [str(each) for each in folders if not rivals_in(each)]
    options += [f"--laws-import-from={each}" for each in folders if str(each) not in early]
    return [*options, "--override-ini=addopts=", f"--override-ini=pythonpath={shlex.join(early)}"]
