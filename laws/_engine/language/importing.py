"""Import a user's file, wherever it is and whatever it is called."""

import codecs
import hashlib
import importlib
import importlib.util
import io
import re
import sys
import traceback
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from .errors import (
    PACKAGE,
    UsageError,
    authors_frame,
    describe,
    display_path,
    is_machinery,
)

_MAIN_GUARD = '; put what it runs as a script under if __name__ == "__main__":'
_RELATIVE_IMPORT = re.compile(rb"^\s*from\s+\.", re.MULTILINE)
_folders: set[Path] = set()
# In the process of a mutant, this has the text that stands in for a file.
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
        location = f"{display_path(error.filename or name)}:{error.lineno}"
        raise UsageError(f"{location}: {type(error).__name__}: {error.msg}") from None
    except BaseException as error:
        # `pytest.importorskip` raises such an error.
        if getattr(error, "allow_module_level", False):
            raise
        frame = authors_frame(error)
        location = f"{display_path(frame.filename)}:{frame.lineno}" if frame else name
        advice = _MAIN_GUARD if _runs_as_a_script(error) else ""
        raise UsageError(f"{location}: {describe(error)}{advice}") from None
    finally:
        sys.stdin, sys.argv = usual


def _forget_rival_helpers(folder: Path) -> None:
    """Drop helpers of other folders that share a name with one here."""
    here = {x.name.removesuffix(".py") for x in folder.glob("*") if x.suffix == ".py" or x.is_dir()}
    for name in here - {"laws", "model"}:
        if "." in name or not (file := _file_of(sys.modules.get(name))):
            continue
        home = Path(file).parents[1 if file.endswith("__init__.py") else 0]
        if home in _folders and home != folder:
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


def _made_up_name(path: Path) -> str:
    """Return a name that keeps a user's model.py from standing in for ours."""
    return f"{path.stem.replace('.', '_')}_{hashlib.sha256(bytes(path)).hexdigest()[:8]}"


def _import_root(file: Path) -> Path:
    """Return the folder from which a file has its full name: the one above its packages."""
    root = file.parent
    while (root / "__init__.py").exists() and root.name.isidentifier():
        root = root.parent
    if root == file.parent and _RELATIVE_IMPORT.search(read_source(file)):
        # It lies in a package that has no __init__.py.
        return Path.cwd() if Path.cwd() in root.parents else root.parent
    return root


def _name_parts(file: Path, root: Path) -> tuple[str, ...]:
    parts = file.relative_to(root).with_suffix("").parts
    return parts[:-1] if file.stem == "__init__" else parts


def _is_found_in(root: Path, name: str) -> bool:
    """Whether importing this name gives what lies in `root`. It may be taken, as `random` is."""
    module = sys.modules.get(name)
    spec = getattr(module, "__spec__", None) if module else importlib.util.find_spec(name)
    locations = [spec.origin, *(spec.submodule_search_locations or ())] if spec else []
    return any(x and Path(x).resolve() in (root / name, root / f"{name}.py") for x in locations)


def _package_under_another_name(folder: Path) -> str:
    name, first = _made_up_name(folder), folder / "__init__.py"
    if name not in sys.modules:
        package = sys.modules[name] = ModuleType(name)
        vars(package).update(__path__=[str(folder)], __package__=name)
        if first.exists():
            _execute(first, package)
    return name


def _execute(path: Path, module: ModuleType) -> None:
    module.__file__ = str(path)
    text = REPLACED.get(path) or read_source(path)
    code = compile(text, str(path), "exec", dont_inherit=True, optimize=0)
    sys.modules[module.__name__] = module  # Dataclasses look their module up while it loads.
    try:
        exec(code, vars(module))
    except BaseException:
        del sys.modules[module.__name__]
        raise


def _import_from_package(path: Path, root: Path) -> ModuleType:
    top, *rest = _name_parts(path, root)
    if str(path.parent) not in sys.path:  # It may import its neighbours by their bare names too.
        sys.path.append(str(path.parent))
    with searching(root):
        if not _is_found_in(root, top):
            top = _package_under_another_name(root / top)
        return importlib.import_module(".".join([top, *rest]))


def import_file(path: Path) -> ModuleType:
    """Import a file once. One that lies in a package is imported as part of it."""
    path = path.resolve()
    if (name := _made_up_name(path)) in sys.modules:
        return sys.modules[name]
    _check_encoding(path, read_source(path))
    with reporting_mistakes(display_path(path)):
        root = _import_root(path)
        if path.is_relative_to(PACKAGE) and root == PACKAGE.parent:
            return importlib.import_module(".".join(_name_parts(path, root)))
        if root != path.parent and path.suffix == ".py" and "." not in path.stem:
            return _import_from_package(path, root)
        with searching(path.parent):
            _execute(path, module := ModuleType(name))
        return module


def import_source(given: str) -> ModuleType:
    """Import a file, or a module by its name."""
    for path in (Path(given), Path(f"{given}.py")):
        if path.is_file():
            return import_file(path)
    if given.endswith(".py") or not all(map(str.isidentifier, given.split("."))):
        raise UsageError(f"{given}: no such file")
    with reporting_mistakes(given), searching(Path.cwd()):
        return importlib.import_module(given)


def _file_of(module: object) -> str | None:
    file = getattr(module, "__dict__", {}).get("__file__")
    return file if isinstance(file, str) else None


def import_by_name(path: Path) -> ModuleType | None:
    """Import a file as the files beside it would, so that they share one module, if that can be."""
    path = path.resolve()
    for module in list(sys.modules.values()):
        file = _file_of(module)
        if file and file.endswith(path.name) and module.__spec__ and Path(file).resolve() == path:
            return module
    root = _import_root(path)
    parts = _name_parts(path, root)
    if not (path.suffix == ".py" and parts and all(map(str.isidentifier, parts))):
        return None
    _check_encoding(path, read_source(path))
    with reporting_mistakes(display_path(path)), searching(root):
        return importlib.import_module(".".join(parts)) if _is_found_in(root, parts[0]) else None


def import_again(module: ModuleType) -> ModuleType:
    """Import a module's file, after the module has been taken out of `sys.modules`."""
    path = Path(module.__file__ or "")
    return import_by_name(path) or import_file(path)


def users_modules(packages: Collection[str] = ()) -> dict[str, Path]:
    """Return the files of the loaded modules that are no library's, or are in these packages."""
    found = {}
    for name, module in list(sys.modules.items()):
        top, file = name.partition(".")[0], _file_of(module)
        ours = top in ("laws", "model", "__main__")
        if file and not ours and (top in packages or not is_machinery(file)):
            found[name] = Path(file)
    return found
