"""Write output files whole, or not at all."""

import json
import os
import shutil
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from laws._engine.language.errors import UsageError

JSON_VERSION = 1


def check_writable(name: str | None, *, python: bool = False) -> None:
    """Fail before the work is done, not after."""
    if name is None:
        return
    path = Path(name).resolve()
    if path.is_dir():
        raise UsageError(f"{name}: is a folder; name a file to write")
    if path.suffix == ".py" and not python:
        raise UsageError(f"{name}: will not write output over a Python file")
    if not path.parent.is_dir():
        raise UsageError(f"{name}: its folder does not exist")


def replace_whole(name: str, text: str) -> None:
    data, path = text.encode(errors="backslashreplace"), Path(name)
    draft = path.resolve().with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        if path.exists() and not path.is_file():  # It may be a pipe, or /dev/stdout.
            path.write_bytes(data)
            return
        try:
            draft.write_bytes(data)
            if path.exists():
                shutil.copymode(path, draft)
            os.replace(draft, path.resolve())
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise UsageError(f"{name}: {error.strerror}") from None


def write_json(name: str | None, laws: Iterable[dict[str, Any]], **more: Any) -> None:
    if name is not None:
        report = {"version": JSON_VERSION, "laws": list(laws), **more}
        replace_whole(name, json.dumps(report, indent=1, ensure_ascii=False) + "\n")
