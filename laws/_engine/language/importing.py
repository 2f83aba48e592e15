"""Import a user's file, wherever it is and whatever it is called."""

import codecs
import hashlib
import importlib
import importlib.util
import io
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from .errors import CATALOGUE_FOLDER, PACKAGE, UsageError, authors_frame, describe, display_path

_folders: set[Path] = set()
# In the process of a mutant: the text that stands in for a file.
REPLACED: dict[Path, str] = {}


def read_source(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise UsageError(f"{display_path(path)}: {error.strerror}") from None


def _check_encoding(path: Path, source: bytes) -> None:
    if source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in source:
        cause = "this looks like UTF-16 or binary data, which Python cannot read"
        raise UsageError(f"{display_path(path)}:1: {cause}; save it as UTF-8")
    try:
        importlib.util.decode_source(source)
    except (UnicodeDecodeError, SyntaxError) as error:
        line = source.count(b"\n", 0, getattr(error, "start", 0)) + 1
        advice = "save it as UTF-8, or name its encoding in a coding line"
        raise UsageError(f"{display_path(path)}:{line}: {error}; {advice}") from None


def _runs_as_a_script(error: BaseException) -> bool:
    """Whether it failed for want of a user, a screen or a command line."""
    lines = (frame.line or "" for frame in traceback.extract_tb(error.__traceback__))
    return (
        isinstance(error, EOFError | SystemExit)
        or "tkinter" in f"{type(error).__module__} {getattr(error, 'name', '')}"
        or any("argv" in line or "stdin" in line for line in lines)
    )


@contextmanager
def reporting_mistakes(name: str) -> Iterator[None]:
    """Turn whatever goes wrong in an import into one line with its file, line and cause."""
    # A script must meet here what it will meet in a worker: no one to ask, and no arguments.
    usual, sys.stdin, sys.argv = (sys.stdin, sys.argv), io.StringIO(), [name]
    try:
        yield
    except (UsageError, KeyboardInterrupt):
        raise
    except SyntaxError as error:
        place = f"{display_path(error.filename or name)}:{error.lineno}"
        raise UsageError(f"{place}: {type(error).__name__}: {error.msg}") from None
    except BaseException as error:
        frame = authors_frame(error)
        place = f"{display_path(frame.filename)}:{frame.lineno}" if frame else name
        advice = '; put what it runs as a script under if __name__ == "__main__":'
        raise UsageError(f"{place}: {describe(error)}{advice * _runs_as_a_script(error)}") from None
    finally:
        sys.stdin, sys.argv = usual


def _forget_rival_helpers(folder: Path) -> None:
    """Drop helpers of other folders that share a name with one here."""
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if not file or name in ("laws", "model") or "." in name:
            continue
        home = Path(file).parents[1 if file.endswith("__init__.py") else 0]
        rivalled = home in _folders and home != folder
        if rivalled and ((folder / f"{name}.py").exists() or (folder / name).is_dir()):
            for loaded in [each for each in sys.modules if each.partition(".")[0] == name]:
                del sys.modules[loaded]


@contextmanager
def searching(folder: Path) -> Iterator[None]:
    """Look in `folder` first. Afterwards it is last, for imports made inside functions."""
    if _folders - {folder}:
        _forget_rival_helpers(folder)
    _folders.add(folder)
    sys.path.insert(0, str(folder))
    try:
        yield
    finally:
        sys.path.remove(str(folder))
        if str(folder) not in sys.path:
            sys.path.append(str(folder))


def _dotted_name(path: Path, root: Path) -> str:
    return ".".join(path.relative_to(root).with_suffix("").parts)


def import_file(path: Path) -> ModuleType:
    path = path.resolve()
    # A name of its own keeps a user's model.py from standing in for ours.
    name = f"{path.stem.replace('.', '_')}_{hashlib.sha256(bytes(path)).hexdigest()[:8]}"
    if name in sys.modules:
        return sys.modules[name]
    source = read_source(path)
    _check_encoding(path, source)
    with reporting_mistakes(display_path(path)):
        if path.is_relative_to(CATALOGUE_FOLDER):
            return importlib.import_module(_dotted_name(path, PACKAGE.parent))
        module = ModuleType(name)
        module.__file__ = str(path)
        code = compile(REPLACED.get(path, source), str(path), "exec", dont_inherit=True, optimize=0)
        sys.modules[name] = module  # dataclasses look their module up while it loads
        try:
            with searching(path.parent):
                exec(code, vars(module))
        except BaseException:
            del sys.modules[name]
            raise
        return module


def import_source(given: str) -> ModuleType:
    """A file, or a module by its name."""
    for path in (Path(given), Path(f"{given}.py")):
        if path.is_file():
            return import_file(path)
    if given.endswith(".py") or not all(map(str.isidentifier, given.split("."))):
        raise UsageError(f"{given}: no such file")
    with reporting_mistakes(given), searching(Path.cwd()):
        return importlib.import_module(given)


def import_by_name(path: Path) -> ModuleType | None:
    """A file or a package as the files beside it would import it, so that they share one module."""
    path = path.resolve()
    file = path / "__init__.py" if path.is_dir() else path
    if not (file.is_file() and file.suffix == ".py"):
        return None
    parts, root = [] if file.stem == "__init__" else [file.stem], file.parent
    while (root / "__init__.py").exists():
        parts, root = [root.name, *parts], root.parent
    if not all(map(str.isidentifier, parts)):
        return None
    _check_encoding(file, read_source(file))
    with reporting_mistakes(display_path(file)), searching(root):
        # Its name may be taken, as `model` or `random` is.
        top = importlib.util.find_spec(parts[0])
        if not (top and top.origin and Path(top.origin).resolve().is_relative_to(root)):
            return None
        return importlib.import_module(".".join(parts))
