"""Make a law of each set of parameters that `pytest.mark.parametrize` gives one.

Laws are also loaded without pytest, as on a mutant, so the marks are read here by pytest's rules.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from enum import Enum
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from .errors import UsageError
from .law import Law
from .signatures import signature_of


class _ParameterSet(NamedTuple):
    id: str
    arguments: dict[str, Any]
    marks: tuple[Any, ...] = ()


def _spelt(value: Any) -> str | None:
    if isinstance(value, str | bytes):
        text = value if isinstance(value, str) else value.decode("latin-1")
        return text.encode("unicode_escape").decode()
    if value is None or isinstance(value, int | float | complex | Enum):
        return str(value)
    name = getattr(value, "__name__", None)
    return name if isinstance(name, str) else None


def _names(argnames: Any) -> list[str]:
    return (
        [x.strip() for x in argnames.split(",") if x.strip()]
        if isinstance(argnames, str)
        else [*argnames]
    )


def _sets(
    argnames: Any, argvalues: Any, indirect: Any = False, ids: Any = None, scope: Any = None
) -> Iterator[_ParameterSet]:
    if indirect:
        raise ValueError("indirect= takes True or False; use one mark for each kind of name")
    names, rows = _names(argnames), [*argvalues]
    listed = None if ids is None or callable(ids) else [x for x, _ in zip(ids, rows, strict=False)]
    if listed and len(listed) != len(rows):
        raise ValueError(f"it has {len(rows)} sets of values and {len(listed)} ids")
    for n, row in enumerate(rows):
        is_a_param = type(row).__name__ == "ParameterSet"  # `pytest.param` makes this class.
        is_single = isinstance(argnames, str) and "," not in argnames
        values = row.values if is_a_param else [row] if is_single else row
        if len(values) != len(names):
            raise ValueError(f"{row!r} does not have one value for each of {', '.join(names)}")
        arguments = dict(zip(names, values, strict=True))
        shown = {
            k: x if not callable(ids) or (own := ids(x)) is None else own
            for k, x in arguments.items()
        }
        usual = "-".join(
            f"{k}{n}" if (text := _spelt(x)) is None else text for k, x in shown.items()
        )
        chosen = row.id if is_a_param and row.id is not None else listed[n] if listed else None
        yield _ParameterSet(
            usual if chosen is None else str(_spelt(chosen)),
            arguments,
            tuple(row.marks) if is_a_param else (),
        )


def _distinct(sets: list[_ParameterSet]) -> Iterator[_ParameterSet]:
    counts, taken = Counter(x.id for x in sets), {x.id for x in sets}
    for each in sets:
        name, n = each.id, 0
        while counts[each.id] > 1 and name in taken:
            name, n = f"{each.id}{'_' * each.id[-1:].isdigit()}{n}", n + 1
        taken.add(name)
        yield each._replace(id=name)


def _checked(law: Law, marks: list[Any]) -> list[list[_ParameterSet]]:
    found = [[*_distinct([*_sets(*x.args, **x.kwargs)])] for x in marks]
    if not all(found):
        raise ValueError("it has no values, so nothing would be checked")
    names = [name for each in found for name in each[0].arguments]
    for name in names:
        if name not in signature_of(law.function).parameters or names.count(name) > 1:
            raise ValueError(f"{name!r} must be a parameter of the law, and be given once")
    return found


def gives_arguments(mark: Any) -> bool:
    """Whether a mark gives values to the law itself. With `indirect=True` its fixtures get them."""
    return bool(mark.name == "parametrize" and mark.kwargs.get("indirect") is not True)


def _varied(law: Law, **changes: Any) -> Law:
    made = replace(law, fixture_values={}, **changes)
    # Decorators above @law leave what they say on the law itself.
    vars(made).update(
        {k: x for k, x in vars(law).items() if k not in vars(made) and not hasattr(Law, k)}
    )
    return made


def with_id(law: Law, first: str) -> Law:
    """Return a law again, under a name that has one more id in its brackets."""
    ids = [first] if law.parameter_id is None else [first, law.parameter_id]
    return _varied(law, parameter_id="-".join(ids), stands_for=law)


@cache
def with_each_parameter_set(law: Law) -> list[Law]:
    """Return the laws that a law stands for. Without the mark, that is the law itself."""
    if not (marks := [*filter(gives_arguments, law.marks)]):
        return [law]
    try:
        axes = _checked(law, marks)
    except (TypeError, ValueError) as error:
        raise UsageError(f"{law.location}: parametrize on {law.name}: {error}") from None
    return [
        _varied(
            law,
            parameter_id="-".join(x.id for x in sets),
            arguments={name: x for each in sets for name, x in each.arguments.items()},
            parameter_marks=tuple(x for each in sets for x in each.marks),
        )
        for sets in product(*axes)
    ]
