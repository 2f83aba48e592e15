"""The two kinds of mistake, and where an exception came from."""

import sysconfig
import traceback
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2]
# The packages that are installed together, and whose names a project cannot use.
SHIPPED = (PACKAGE, PACKAGE.parent / "model")
_LIBRARIES = (
    *SHIPPED,
    *(Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "purelib", "platlib")),
)


class PlainError(Exception):
    """Its message says all, so its name is never shown."""


class UsageError(PlainError):
    """The call or a file is wrong, so nothing can run."""


class MalformedLaw(PlainError):
    """One law cannot run. The others still can."""


class ProverCrash(PlainError):
    """The prover itself has failed, in a command that has no verdict to put that in."""


class LibraryChanged(UsageError):
    """A private part of a library is not as we know it, so no verdict could be trusted."""

    def __init__(self, library: str, what: str) -> None:
        from importlib.metadata import version

        super().__init__(
            f"{library} {version(library)} has changed {what}; "
            "install an earlier version of it, or a later dragon-laws"
        )


@cache
def is_machinery(filename: str) -> bool:
    """Whether a file belongs to this package or a library, and not to a law's author."""
    path = Path(filename).resolve()
    inside = path.relative_to(PACKAGE).parts if path.is_relative_to(PACKAGE) else ()
    if inside[1:] and not inside[0].startswith("_"):  # Our public folders hold laws like anyone's.
        return False
    return filename.startswith("<") or any(path.is_relative_to(folder) for folder in _LIBRARIES)


def display_path(filename: str | Path) -> str:
    """Return a path as short as it can be from here.

    Our own files are named alike on every machine.
    """
    path = Path(filename).resolve()
    ours = any(map(path.is_relative_to, SHIPPED))
    base = PACKAGE.parent if ours else Path.cwd()
    return (path.relative_to(base) if path.is_relative_to(base) else path).as_posix()


def authors_frame(error: BaseException) -> traceback.FrameSummary | None:
    """Return the innermost frame that is not machinery."""
    frames = reversed(traceback.extract_tb(error.__traceback__))
    return next((frame for frame in frames if not is_machinery(frame.filename)), None)


def describe(error: BaseException) -> str:
    """Return an exception on one line.

    >>> describe(SystemExit(3))
    'SystemExit: 3'
    """
    text = " ".join("".join(traceback.format_exception_only(error)).split("\n")).strip()
    # Without its module, which for a user's file has a made-up name.
    named = text.removeprefix(f"{type(error).__module__}.")
    return str(error) if isinstance(error, PlainError) else named
