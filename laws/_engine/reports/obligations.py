"""The folder of `laws prove --smtlib`: a file for each obligation, and an index by law."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from laws._engine.language.errors import UsageError
from laws._engine.language.law import Law
from laws._engine.verdicts.clauses import of_the_code
from laws._engine.verdicts.judge import Judge

from .files import JSON_VERSION, replace_whole

INDEX = "index.json"


def check_folder(name: str | None) -> None:
    """Fail before the work is done, if writing there could lose a file."""
    if name is None:
        return
    folder = Path(name)
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{name}: is a file; name a folder")
    if (folder / INDEX).exists():
        with suppress(ValueError, OSError, AttributeError):
            if json.loads((folder / INDEX).read_bytes()).keys() == {"version", "obligations"}:
                return
        raise UsageError(f"{name}: has an {INDEX} of something else; name another folder")


def write(name: str, by_law: Mapping[str, Sequence[str]]) -> None:
    """Write each file under a hash of its text, so that laws share it and nothing is replaced."""
    folder = Path(name)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"{name}: {error.strerror}") from None
    texts = dict.fromkeys(text for each in by_law.values() for text in each)
    files = {text: f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.smt2" for text in texts}
    for text, file in files.items():
        replace_whole(str(folder / file), text)
    index = {law: [*dict.fromkeys(files[x] for x in each)] for law, each in by_law.items()}
    report = {"version": JSON_VERSION, "obligations": index}
    replace_whole(str(folder / INDEX), json.dumps(report, indent=1, ensure_ascii=False) + "\n")


def of(judge: Judge, laws: Iterable[Law]) -> dict[str, list[str]]:
    """Return what the solver closed for the kernel, for these laws and all that they use.

    The proofs of clauses, and of lemmas about Python, go with the first law that needs them.
    """
    found: dict[str, list[str]] = {}
    done: set[Law] = set()
    tops = {law: law.name for law in laws if judge.verdict(law).proof == "proved"}
    for name in (x for x in judge.replaced if not judge.why_different(x)):
        tops[next(filter(judge.is_closed, judge.replaced[name]))] = f"your_{name}"
    for law, name in tops.items():
        proved = (x for x in judge.clauses_under(law) if not judge.why_not_of_the_model(x))
        for each in (x for y in (law, *map(of_the_code, proved)) for x in judge.proofs_under(y)):
            nameless = each is law or each.reads_the_code or each in judge.built_in
            files = found.setdefault(name if nameless else each.name, [])
            files += [] if each in done else judge.outcome(each).obligations
            done.add(each)
    return found
