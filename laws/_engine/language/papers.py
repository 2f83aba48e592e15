"""What a paper declares: its title, its statements, its notation and its excuses.

Each declaration is kept with the file that makes it. A paper takes in the laws of its file's
folder, and of the folders below.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from .errors import display_path, is_machinery
from .signatures import loading_frame

Function = TypeVar("Function", bound=Callable[..., Any])
# A change is a function, one of its lines, and what a mutant has instead.
Change = tuple[str, str, str]
NO_SECTION = "Your statements"


class Statement(NamedTuple):
    """Something that laws ought to say."""

    id: str
    title: str
    location: str  # This is where it is declared.
    section: str = NO_SECTION
    place: str = ""  # This is where the paper has it.
    theorem: bool = False
    required: bool = False


class Notation(NamedTuple):
    text: str
    is_infix: bool


@dataclass(frozen=True, eq=False)
class Paper:
    """The arguments of `paper`, which explains them. Laws outside any paper have the defaults."""

    folder: Path | None = None
    title: str = ""
    authors: Sequence[str] = ()
    topics: Mapping[str, str] = field(default_factory=dict)
    apart: Sequence[str] = ()
    helpers: Sequence[str] = ()
    for_readers: Sequence[str] = ()
    basics: Sequence[str] = ()
    parameters: Mapping[str, str] = field(default_factory=dict)
    elements: Any = None
    hints_require_proof: bool = False
    all_cases: bool = False
    pure: bool = False
    brief: bool = False

    def part_with(self, file: Path, parts: Iterable[str]) -> str | None:
        """Return the innermost of some files and folders of the paper that holds this file."""
        return _innermost(self.folder, file, tuple(parts)) if self.folder else None


@cache  # Each law asks again on each mutant.
def _innermost(folder: Path, file: Path, parts: tuple[str, ...]) -> str | None:
    holding = (x for x in parts if file.with_suffix("").is_relative_to(folder / _bare(x)))
    return max(holding, key=len, default=None)


NO_PAPER = Paper()


@dataclass
class Declarations:
    """Those of one file."""

    file: Path
    names: dict[str, Any]  # The names of its module tell one import of the file from another.
    paper: Paper | None = None
    statements: dict[str, Statement] = field(default_factory=dict)
    # This has the reason for each law or function.
    only_tested: dict[str, str] = field(default_factory=dict)
    # This has the reason for each mutant.
    equivalent: dict[Change, str] = field(default_factory=dict)


_FILES: dict[Path, Declarations] = {}
# The key is the id of a function, which the value keeps alive.
_NOTATIONS: dict[int, tuple[object, Notation]] = {}


def _bare(part: str) -> str:
    return part.removesuffix(".py")


def _declarations() -> Declarations:
    frame = loading_frame()
    file = Path(frame.f_code.co_filename).resolve()
    if file not in _FILES or _FILES[file].names is not frame.f_globals:
        _FILES[file] = Declarations(file, frame.f_globals)
    paper_at.cache_clear()
    return _FILES[file]


def _check(what: str, kind: type, **values: object) -> None:
    for name, value in values.items():
        if not isinstance(value, kind):
            raise TypeError(f"{what}: {name} must be a {kind.__name__}, not {value!r}")


def _texts(name: str, given: str | Iterable[str]) -> tuple[str, ...]:
    found = (given,) if isinstance(given, str) else tuple(given)
    for each in found:
        _check("paper", str, **{f"each of {name}": each})
    return found


def paper(
    title: str,
    *,
    authors: str | Iterable[str] = (),
    topics: Mapping[str, str] | None = None,
    apart: str | Iterable[str] = (),
    helpers: str | Iterable[str] = (),
    for_readers: str | Iterable[str] = (),
    basics: str | Iterable[str] = (),
    parameters: Mapping[str, str] | None = None,
    elements: Any = None,
    hints_require_proof: bool = False,
    all_cases: bool = False,
    pure: bool = False,
    brief: bool = False,
) -> None:
    """Declare the paper that the laws in this file's folder, and below it, belong to.

    Files and folders are named from that folder.

    title, authors: the heading of the coverage page.
    topics: a title for each file or folder of laws, in the order of reports.
    apart: the sections whose statements the paper does not make. They are counted apart.
    helpers: the files or folders of lemmas that only serve proofs. A law elsewhere that states
        nothing is then a regression check, and is never said to be able to go.
    for_readers: the files or folders of lemmas that are kept for other people's proofs.
    basics: the laws or statements that every step of a calculation may use without saying so.
    parameters: an infix sign for each name that the laws give to a function that is an input.
    elements: the type at which a type variable is mainly tested. Other types then get few cases.
    hints_require_proof: whether a law with a hint or with steps must be proved.
    all_cases: whether a law that is too slow to run all its cases fails.
    pure: whether the laws write no files and the like. `laws coverage` then learns what they run
        from a few cases, which is quicker.
    brief: whether reports give a line for each topic, and only the first failures in full.
    """
    own, topics, parameters = _declarations(), dict(topics or {}), dict(parameters or {})
    _check("paper", str, title=title)
    _check("paper", bool, hints_require_proof=hints_require_proof, all_cases=all_cases)
    _check("paper", bool, pure=pure, brief=brief)
    _texts("topics", [*topics, *topics.values()])
    _texts("parameters", [*parameters, *parameters.values()])
    if own.paper:
        raise ValueError("a file can declare only one paper")
    folder, lists = (
        own.file.parent,
        (_texts("helpers", helpers), _texts("for_readers", for_readers)),
    )
    for part in (*topics, *lists[0], *lists[1]):
        if not ((folder / part).exists() or (folder / f"{part}.py").exists()):
            raise ValueError(f"paper: there is no file or folder {part!r} beside this file")
    own.paper = Paper(
        folder,
        title,
        _texts("authors", authors),
        topics,
        _texts("apart", apart),
        *lists,
        _texts("basics", basics),
        parameters,
        elements,
        hints_require_proof,
        all_cases,
        pure,
        brief,
    )


def statement(
    id: str,
    title: str = "",
    *,
    section: str | None = None,
    place: str = "",
    theorem: bool = False,
    required: bool = False,
) -> str:
    """Declare something that laws ought to say, and return its id.

    A law says it with `@law(states=id)`. Until one does, `laws coverage` shows it as missing.

    section: the heading that reports put it under.
    place: where the paper has it, such as "§3, equation (2)".
    theorem: whether it is a result that the other statements and lemmas exist to serve.
    required: whether each law that states it must be proved.
    """
    if not (isinstance(id, str) and id.strip() and isinstance(title, str)):
        raise TypeError('a statement takes an id and a title, as in statement("sorted", "…")')
    section = NO_SECTION if section is None else section
    _check(f"the statement {id!r}", str, section=section, place=place)
    _check(f"the statement {id!r}", bool, theorem=theorem, required=required)
    own = _declarations()
    if id in own.statements:
        raise ValueError(f"the statement {id!r} is declared twice")
    location = f"{display_path(own.file)}:{loading_frame().f_lineno}"
    own.statements[id] = Statement(
        id, title or id, location, str(section), place, theorem, required
    )
    return id


def notation(function: Function, *, name: str | None = None, infix: str | None = None) -> Function:
    """Say how a function is printed: by another `name`, or as an `infix` between two arguments.

    >>> def step(x, y): return max(0, x + y)
    >>> notation(step, infix="⊙") is step
    True
    """
    if not callable(function):
        raise TypeError(f"notation is for a function, not for {function!r}")
    if (name is None) == (infix is None):
        raise TypeError('notation takes one of name= and infix=, as in notation(step, infix="⊙")')
    text = infix if name is None else name
    if not (isinstance(text, str) and text.strip() and text.isprintable()):
        raise ValueError(f"a notation must be some text on one line, not {text!r}")
    for each in (function, inspect.unwrap(function)):
        _NOTATIONS[id(each)] = each, Notation(text, name is None)
    return function


def excuse(name: str, why: str, *, mutant: tuple[str, str] | None = None) -> None:
    """Accept something that would fail a run, and say why.

    With `mutant`, a line of the function `name` and what a mutant has instead: no law is expected
    to kill it. Without: the law `name` need not be proved, though it is required. A function's name
    then stands for all its defining clauses.
    """
    _check("excuse", str, name=name, why=why)
    if not why.strip():
        raise ValueError(f"the excuse for {name} must say why")
    match mutant:
        case None:
            _declarations().only_tested[name] = why
        case (str(old), str(new)):
            _declarations().equivalent[name, old.strip(), new.strip()] = why
        case _:
            raise TypeError(f"excuse: mutant must be the old line and the new, not {mutant!r}")


# What has been declared


def notation_for(function: object) -> Notation | None:
    return _NOTATIONS.get(id(function), (None, None))[1]


def declared_in(file: str | Path) -> Declarations | None:
    return _FILES.get(Path(file).resolve())


@cache
def paper_at(file: Path) -> Paper:
    """Return the paper that a file declares, or else that of the nearest folder above it."""
    if is_machinery(str(file)):
        return NO_PAPER
    papers = [(x.file == file, x.paper) for x in _FILES.values() if x.paper]
    around = (x for x in papers if x[1].folder in file.parents)
    nearest = max(around, key=lambda x: (x[0], len(str(x[1].folder))), default=(False, NO_PAPER))
    return nearest[1]


def declared_for(file: Path) -> list[Declarations]:
    """Return the declarations that the laws of a file go by.

    They are those of its paper. If it has none, they are those around it or in the current folder.
    """

    def is_near(each: Path) -> bool:
        return each.parent in file.parents or Path.cwd() in each.parents

    own = paper_at(file)
    return [
        x for x in _FILES.values() if paper_at(x.file) is own and (own.folder or is_near(x.file))
    ]
