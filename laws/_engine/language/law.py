"""A law: one function, and what its decorator says about it."""

import inspect
import linecache
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from types import CodeType, FrameType
from typing import Any, TypeVar, overload

from . import extensions
from .annotations import shape_of
from .errors import MalformedLaw, display_path
from .operations import Operation
from .papers import NO_SECTION, Paper, Statement, declared_for, paper_at
from .shapes import Given, Provided, Shape
from .signatures import evaluated, loading_frame, names_seen_by, signature_of
from .syntax import node_of

# Each module keeps a list of its laws under this name, so a redefined law is not lost.
REGISTRY = "__laws__"
GUARD = "_laws_need_their_plugin"
# The laws and sets so far, of each set that is being made, outermost first.
GATHERING: list[list[Any]] = []
# For each test or fixture that is running: the module's frame above it, and the laws that it made.
_STRAYS: list[tuple[FrameType, list["Law"]]] = []
_PINS = "__law_pins__"
# These are fixtures even if they are annotated, as long as that is with their own classes.
_PYTESTS_OWN = ("Path", "MonkeyPatch", "CaptureFixture", "LogCaptureFixture", "FixtureRequest")
_THEIR_NAMES = ("tmp_path", "monkeypatch", "capsys", "capfd", "caplog", "request")

Function = Callable[..., Any]
Pin = str | dict[str, object]
Pinned = TypeVar("Pinned", bound=Function)


@dataclass(eq=False, repr=False)
class Law:
    function: Function
    when: Function | None = None
    states: tuple[str, ...] = ()
    defines: str | None = None
    uses: tuple[str, ...] | None = None
    induct: str | Function | None = None
    pins: list[Pin] = field(default_factory=list)
    # Where other decorators stand above @law: the frame that applies them.
    decorated_in: FrameType | None = None
    # These are the names of the module that made it.
    home: dict[str, Any] = field(default_factory=dict)
    made_at: int = 0  # This is the line of that module.
    required: bool = False  # This says whether it says itself that it must be proved.
    # This says whether a proof reads every function's code, and no clauses.
    reads_the_code: bool = False
    # For a law in a set: the variables of the function that defined it, and the set's other laws.
    given: dict[str, Any] | None = None
    siblings: dict[str, "Law"] = field(default_factory=dict)
    citations: tuple["str | Law", ...] = ()  # This is `uses`, as it was written.
    set_name: str = ""
    name_in_its_set: str = ""
    # These are those among `given` that a standard set checks.
    operations: tuple[Operation, ...] = ()
    # This says whether it says nothing unless its inputs are equal.
    wants_equal_inputs: bool = False
    has_run: bool = False
    # These are the lemmas in `uses` that are given at chosen arguments.
    applications: tuple["Application | Function", ...] = ()
    # Each comes with the function that has its loop.
    invariants: tuple[tuple[Function, Function], ...] = ()
    # Each comes with the function that it is for.
    measures: tuple[tuple[Function, Function], ...] = ()
    # For one set of parameters of `parametrize`: its id, its values and its own marks.
    parameter_id: str | None = None
    arguments: Mapping[str, Any] = field(default_factory=dict)
    parameter_marks: tuple[Any, ...] = ()
    # These are set only while pytest runs the law.
    fixture_values: dict[str, Any] = field(default_factory=dict)
    # For one parameter of a law's fixtures, this is the law as it is written.
    stands_for: "Law | None" = None

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        self.has_run = True
        return self.function(*args, **kwargs)

    def __repr__(self) -> str:
        return f"<law {self.name}>"

    @property
    def name(self) -> str:
        own = self.name_in_its_set or self.function.__name__
        whole = f"{self.set_name}_{own}" if self.set_name else own
        return whole if self.parameter_id is None else f"{whole}[{self.parameter_id}]"

    def pin(self, source: str | None = None, /, **values: object) -> None:
        """Do as `@law.pin` does, for a law of a set, which has no `def` to put that on."""
        law.pin(source, **values)(self)

    def at(self, /, *arguments: object, **named: object) -> "Application":
        """Return this law at some arguments, to give as a reason in `by(…)` or in `uses=`.

        Where an argument is left out, the law is used for all its values.
        """
        inputs = [n for n, x in self.shapes.items() if not isinstance(x, Provided)]
        given = [x for x in arguments if type(x) not in (Provided, *extensions.INTERFACES)]
        left = inputs[len(given) :]
        if len(given) > len(inputs) or not set(named) <= set(left):
            raise MalformedLaw(f"{self.name}.at(…) takes each of these once: {', '.join(inputs)}")
        return Application(self, dict(zip(inputs, given, strict=False)) | named)

    @property
    def has_hints(self) -> bool:
        return self.uses is not None or bool(self.induct or self.invariants or self.measures)

    @property
    def __name__(self) -> str:
        """Return the law's name.

        Without one, pytest's marks would take a law for their argument.
        """
        return self.name

    def attached(self, attribute: str) -> list[Any]:
        """Return what decorators left under this name, below @law and then above it."""
        holders = (self.function, self)
        return [vars(each)[attribute] for each in holders if attribute in vars(each)]

    @property
    def names(self) -> tuple[str, ...]:
        """Return the law's name, and the ids of the statements that it states."""
        return *dict.fromkeys([self.name, self.name.partition("[")[0]]), *self.states

    @property
    def keywords(self) -> set[str]:
        """Return what `-k` matches parts of.

        With its brackets, the name matches only as a whole.
        """
        return {f"[{self.name}]", f"[{self.name.partition('[')[0]}]", *self.states}

    @property
    def summary(self) -> str:
        return " ".join((self.function.__doc__ or "").split())

    @property
    def code(self) -> CodeType:
        code: CodeType = inspect.unwrap(self.function).__code__
        return code

    @property
    def namespace(self) -> dict[str, Any]:
        namespace: dict[str, Any] = inspect.unwrap(self.function).__globals__
        return namespace if self.given is None else self.home | namespace | self.given

    @cached_property
    def path(self) -> Path:
        """Return the file that it is written in, or in which its set is made."""
        own = self.code.co_filename
        return Path(own if self.given is None else self.home.get("__file__", own)).resolve()

    @cached_property
    def file(self) -> str:
        return display_path(self.path)

    @property
    def location(self) -> str:
        """Return where it is written. For a law of a set, that is where the set is made."""
        return f"{self.file}:{self.code.co_firstlineno if self.given is None else self.made_at}"

    @property
    def origin(self) -> str:
        """Return the line that made its set, or nothing."""
        file = self.home.get("__file__", "") if self.given is not None else ""
        return linecache.getline(file, self.made_at).strip()

    @property
    def paper(self) -> Paper:
        return paper_at(self.path)

    @property
    def statements(self) -> list[Statement]:
        """Return those of its statements that its own paper or project declares."""
        files = declared_for(self.path) if self.states else []
        declared = [x.statements for x in sorted(files, key=lambda x: x.file != self.path)]
        found = (next((x[name] for x in declared if name in x), None) for name in self.states)
        return list(filter(None, found))

    @property
    def topic(self) -> str:
        """Return what reports list it under: its file's title, its section, or else its file."""
        if part := self.paper.part_with(self.path, self.paper.topics):
            return self.paper.topics[part]
        sections = (x.section for x in self.statements if x.section != NO_SECTION)
        return self.file if self.paper.topics else next(sections, self.file)

    @property
    def excuse(self) -> str | None:
        """Return why it is accepted as tested, if it or the function that it defines is."""
        declared = [each.only_tested for each in declared_for(self.path)]
        return next((x[n] for n in (self.name, self.defines) for x in declared if n in x), None)

    @property
    def _names_in_annotations(self) -> dict[str, Any]:
        own = names_seen_by(self.function)
        return own if self.given is None else own | self.home | self.given

    @property
    def marks(self) -> list[Any]:
        """Return pytest's marks on it, innermost first, and then those of its module."""
        groups = [*self.attached("pytestmark"), self.home.get("pytestmark", [])]
        return [x for each in groups for x in (each if isinstance(each, list | tuple) else [each])]

    @property
    def fixtures(self) -> list[str]:
        """Return the fixtures that it asks for. Other annotated parameters have values tried."""

        def is_one(each: inspect.Parameter) -> bool:
            kind = str(getattr(each.annotation, "__name__", each.annotation))
            is_pytests = each.name in _THEIR_NAMES and any(x in kind for x in _PYTESTS_OWN)
            return (each.annotation is each.empty or is_pytests) and each.name not in self.arguments

        own = (x for each in self.attached("pytestmark") for x in each)
        named = (x for each in own if each.name == "usefixtures" for x in each.args)
        taken = filter(is_one, signature_of(self.function).parameters.values())
        return [*dict.fromkeys([*(x.name for x in taken), *named])]

    def _fixture(self, name: str) -> Any:
        if name not in self.fixture_values:
            raise MalformedLaw(
                f"parameter {name!r} has no annotation, so it has no inputs, and is no fixture"
            )
        return self.fixture_values[name]

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """Return each parameter's annotation, evaluated."""
        self._check_decorators()
        found: dict[str, Any] = {}
        for name, parameter in signature_of(self.function).parameters.items():
            if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
                raise MalformedLaw(f"a law cannot take *{name}: name each parameter")
            if name in (*self.arguments, *self.fixtures):
                found[name] = object
            else:
                found[name] = evaluated(name, parameter.annotation, self._names_in_annotations)
        return found

    @cached_property
    def shapes(self) -> dict[str, Shape]:
        found: dict[str, Shape] = {}
        for name, hint in self.parameters.items():
            if name in (*self.arguments, *self.fixtures):
                is_a_fixture = name not in self.arguments
                value = self._fixture if is_a_fixture else self.arguments.__getitem__
                found[name] = Given(object, partial(value, name), is_a_fixture)
                continue
            try:
                found[name] = shape_of(hint, self._names_in_annotations)
            except MalformedLaw as error:
                raise MalformedLaw(f"parameter {name!r}: {error}") from None
        return found

    def _check_decorators(self) -> None:
        if getattr(self.function, "is_hypothesis_test", False):
            raise MalformedLaw("in place of @given, annotate: x: Annotated[int, st.integers()]")
        frame = self.decorated_in
        if frame and not isinstance(frame.f_locals.get(self.code.co_name, self), Law):
            raise MalformedLaw("a decorator above @law would have no effect: put @law outermost")

    @cached_property
    def premise_parameters(self) -> tuple[str, ...]:
        if self.when is None:
            return ()
        if not callable(self.when):
            raise MalformedLaw(f"when= takes a function of the law's parameters, not {self.when!r}")
        names = tuple(signature_of(self.when).parameters)
        for name in names:
            if name not in self.parameters:
                known = ", ".join(self.parameters) or "none"
                raise MalformedLaw(f"the premise names {name!r}; the law's parameters are: {known}")
        return names


@dataclass(frozen=True)
class Application:
    """A lemma at chosen arguments. When a law is read for a proof, those are symbols."""

    law: Law
    arguments: Mapping[str, Any]


Citation = str | Law
Hints = Mapping[Function, Function | Iterable[Function]]
Lemma = Citation | Application | Function


def cited_name(citation: Citation) -> str:
    if not isinstance(citation, str | Law):
        raise TypeError(f"expected a law, a law's name or a statement id, not {citation!r}")
    return citation if isinstance(citation, str) else citation.name


def _several(given: Citation | Iterable[Citation]) -> tuple[Citation, ...]:
    return (given,) if isinstance(given, str | Law) else tuple(given)


def _lemmas(given: Lemma | Iterable[Lemma]) -> tuple[tuple[Citation, ...], tuple[Any, ...]]:
    """Split `uses` into the laws that it names and those that it applies."""
    every: Any = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    every = tuple(every)
    applied = tuple(x for x in every if isinstance(x, Application) or inspect.isfunction(x))
    return tuple(x for x in every if not any(x is each for each in applied)), applied


def _by_function(option: str, hints: Hints | None) -> tuple[tuple[Function, Function], ...]:
    wrong = TypeError(f"{option}= takes a dict of functions, as in {{gcd: lambda a, b: …}}")
    if not isinstance(hints, Mapping | None):
        raise wrong
    several = {f: x if isinstance(x, Iterable) else [x] for f, x in (hints or {}).items()}
    pairs = tuple((inspect.unwrap(f), each) for f in several for each in several[f])
    if not all(inspect.isfunction(x) for pair in pairs for x in pair):
        raise wrong
    return pairs


def _guard() -> None:
    """Fail, since the laws of this module were not checked.

    pytest takes this for a test in any module that has laws. The plugin takes it away again.
    """
    __tracebackhide__ = True
    raise AssertionError(
        "this module's laws were not checked: run pytest with -p laws.plugin, "
        'or put pytest_plugins = ["laws.plugin"] in conftest.py'
    )


vars(_guard)["__test__"] = True


def register(new: Law) -> None:
    loading = loading_frame()
    new.home = namespace = loading.f_globals
    new.made_at = loading.f_lineno
    if _STRAYS and _STRAYS[-1][0] is loading:
        _STRAYS[-1][1].append(new)
        return
    if not _STRAYS and "PYTEST_CURRENT_TEST" in os.environ and _is_pytests(loading):
        warnings.warn(never_run([new]), stacklevel=2)
    namespace.setdefault(REGISTRY, []).append(new)
    namespace[GUARD] = _guard


def _is_pytests(frame: FrameType) -> bool:
    """Whether a module is the one that started pytest, and not one that a test imports."""
    return frame.f_globals.get("__name__") == "__main__"


def never_run(laws: list[Law]) -> str:
    names = ", ".join(x.name for x in laws)
    return (
        f"a law that is made inside a test or a fixture is never checked: {names}. "
        "Put the law, or NAME = the set, at the top of the file"
    )


@contextmanager
def noting_strays() -> Iterator[list[Law]]:
    """Collect the laws that are made inside, other than by a module that is being imported."""
    _STRAYS.append((loading_frame(), made := list[Law]()))
    try:
        yield made
    finally:
        _STRAYS.pop()


def _note(new: Law) -> None:
    # While a decorator is applied, its frame is at the decorator's own line.
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_filename == __file__:
        frame = frame.f_back
    written_there = frame and any(each is new.code for each in frame.f_code.co_consts)
    if frame and written_there and frame.f_lineno > new.code.co_firstlineno:
        node = node_of(new.code)
        new.decorated_in = frame if node is None or frame.f_lineno < node.lineno else None
    if GATHERING:
        names = dict(frame.f_locals) if frame else {}
        new.operations = tuple(x for x in names.values() if type(x) is Operation)
        new.given = {n: x.function if type(x) is Operation else x for n, x in names.items()}
        GATHERING[-1].append(new)
    else:
        register(new)


class _LawDecorator:
    """`@law` marks a function that should be true for all its inputs.

    The inputs come from the annotations of its parameters. It returns `equal(left, right)`, a bool
    or a `calculation`, or it uses `assert`.

    >>> from laws import equal, law
    >>> @law
    ... def reversing_twice(xs: list[int]):
    ...     return equal(xs[::-1][::-1], xs)
    >>> @law(when=lambda n: n > 0)
    ... def halving_shrinks(n: int):
    ...     return n // 2 < n

    Put laws at the top level of a file. `laws check FILE` tests them, and shows the smallest input
    on which one fails. `laws prove FILE` also proves them for all inputs. To have a failing input
    tried first in every run, paste the `@law.pin(…)` line that is printed above the law.

    Options:
        when: the premise, under which the law is claimed. It is a function of some of the law's
            parameters, by name.
        states: the ids of the statements that the law covers. See `statement`.
        defines: the function whose definition has this law as one of its equations.
        required: whether `laws prove` and `laws coverage` fail unless the law is proved.

    Hints for the proof, which most laws do not need. A wrong one cannot prove a false law.
        uses: the other laws that the proof may use. `lambda a, b: other.at(a, a % b)` gives one
            at chosen arguments.
        induct: the name of the input that gets smaller, or the function whose recursion to follow.
        invariants: a dict from a function to what is true before each turn of its loop. That is a
            function of some of its variables, by name. `done` is the list of the items that a
            `for` has been through, and `old_x` is what `x` was before the loop.
        measures: a dict from a function to a number that falls at each call or turn, and is not
            negative. That too is a function of some variables. A tuple is compared part by part.
    """

    @overload
    def __call__(self, function: Function, /) -> Law: ...
    @overload
    def __call__(
        self,
        /,
        *,
        when: Function | None = None,
        states: str | Iterable[str] = (),
        defines: str | None = None,
        uses: Lemma | Iterable[Lemma] | None = None,
        induct: str | Function | None = None,
        invariants: Hints | None = None,
        measures: Hints | None = None,
        required: bool = False,
    ) -> Callable[[Function], Law]: ...
    def __call__(
        self,
        function: Function | None = None,
        /,
        *,
        when: Function | None = None,
        states: str | Iterable[str] = (),
        defines: str | None = None,
        uses: Lemma | Iterable[Lemma] | None = None,
        induct: str | Function | None = None,
        invariants: Hints | None = None,
        measures: Hints | None = None,
        required: bool = False,
    ) -> Law | Callable[[Function], Law]:
        """Make a function a law: as `@law`, or with options, as `@law(when=…)`."""
        if not isinstance(required, bool):
            raise TypeError(f"required= takes True or False, not {required!r}")

        if not (induct is None or isinstance(induct, str) or callable(induct)):
            raise TypeError(f"induct= takes an input's name or a function, not {induct!r}")
        hints = _by_function("invariants", invariants), _by_function("measures", measures)
        written, applied = _lemmas(() if uses is None else uses)

        def decorate(function: Function) -> Law:
            if not inspect.isfunction(inspect.unwrap(function)):
                raise TypeError(f"@law goes on a function, not on {function!r}")
            cited = None if uses is None else tuple(map(cited_name, written))
            pins, stated = list(getattr(function, _PINS, ())), map(cited_name, _several(states))
            new = Law(
                function, when, tuple(stated), defines, cited, induct, pins, citations=written
            )
            new.required, new.applications = required, applied
            new.invariants, new.measures = hints
            _note(new)
            return new

        return decorate if function is None else decorate(function)

    def pin(self, source: str | None = None, /, **values: object) -> Callable[[Pinned], Pinned]:
        """Try one case first on every run: `pin(xs=(L, R))`, or as text, `pin("xs=(L, R)")`."""
        if source is not None and (values or not isinstance(source, str)):
            raise TypeError("law.pin takes either keywords or one string of them")

        def decorate(target: Pinned) -> Pinned:
            pins = target.pins if isinstance(target, Law) else vars(target).setdefault(_PINS, [])
            pins.insert(0, source or values)
            return target

        return decorate


law = _LawDecorator()
