"""A folder of JSON entries that many processes may use at once. Whatever fails is only a miss."""

import hashlib
import json
import os
import re
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

from .guard import unguarded

MOST_ENTRIES = 5000  # One run of the catalogue's coverage makes some 600, of a few kB each.
_OURS = re.compile(r"[0-9a-f]{64}\.json(\.[0-9a-f]{32})?")


def _checksum(key: str, text: str) -> str:
    return hashlib.sha256(f"{key}{text}".encode()).hexdigest()


class DiskCache:
    def __init__(self, folder: Path) -> None:
        self._folder = folder.absolute()

    def read(self, key: str) -> Any:
        """Return an entry, or None if it is missing or damaged."""
        path = self._folder / f"{key}.json"
        with suppress(OSError, ValueError, RecursionError):
            checksum, _, text = path.read_text("ascii").partition("\n")
            if checksum == _checksum(key, text):
                with suppress(OSError), unguarded():
                    os.utime(path)  # What is in use should be the last to be dropped.
                return json.loads(text)
        return None

    def write(self, key: str, entry: Any) -> None:
        text, draft = json.dumps(entry), self._folder / f"{key}.json.{uuid.uuid4().hex}"
        with suppress(OSError), unguarded():
            self._folder.mkdir(exist_ok=True)
            with suppress(FileExistsError), open(self._folder / ".gitignore", "x") as ignoring:
                ignoring.write("*\n")
            draft.write_text(f"{_checksum(key, text)}\n{text}", "ascii")
            draft.replace(self._folder / f"{key}.json")

    def tidy(self) -> None:
        """Drop the entries that have gone unused for longest, and nothing that is not an entry."""
        with suppress(OSError):
            entries = [each for each in os.scandir(self._folder) if _OURS.fullmatch(each.name)]
            if len(entries) > MOST_ENTRIES:
                for each in sorted(entries, key=lambda x: -x.stat().st_mtime_ns)[MOST_ENTRIES:]:
                    os.unlink(each.path)
