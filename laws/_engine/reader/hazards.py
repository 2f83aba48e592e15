"""Text that would be misread if each part ran only where it is written. It is refused."""

import __future__

import ast
from collections import Counter
from contextlib import suppress

from laws._engine.language.syntax import FunctionNode, statements_of
from laws._engine.logic.terms import Term, Unsupported

from .scopes import Closure, Method, Scope, assigned_in, names_in

_IN_A_TYPE = (
    ast.Name | ast.Attribute | ast.Subscript | ast.Tuple | ast.List | ast.BinOp | ast.Constant
)


def read_late_in(node: ast.AST) -> set[str]:
    """Return the names that the generator expressions in some code read anew for each element."""
    late = set[str]()
    for each in (x for x in ast.walk(node) if isinstance(x, ast.GeneratorExp)):
        first, *others = each.generators  # Only the first source is worked out at once.
        read = {name for part in (each.elt, *first.ifs, *others) for name in names_in(part)}
        late |= read - {name for loop in each.generators for name in names_in(loop.target)}
    return late


def refuse_overtaken_generators(loop: ast.For | ast.While) -> None:
    """Refuse a loop that changes what its own generator reads."""
    if isinstance(loop, ast.For) and (late := read_late_in(loop.iter) & assigned_in(loop)):
        raise Unsupported(f"a generator that reads {min(late)} while its loop changes it")


def refuse_rebinding(node: ast.GeneratorExp | ast.ListComp) -> None:
    """Refuse a comprehension that binds one name twice.

    All the `for`s of a comprehension share their names, so a later one changes an earlier's.
    """
    bound = Counter(name for each in node.generators for name in names_in(each.target))
    for each in ast.walk(node):
        if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Load) and bound[each.id] > 1:
            raise Unsupported(f"a comprehension that has two loops over {each.id}")


def _evaluates(annotation: ast.expr, scope: Scope) -> bool:
    parts = (each for each in ast.walk(annotation) if isinstance(each, ast.expr))
    with suppress(Exception):
        names = {name: scope.look_up(name) for name in names_in(annotation)}
        symbolic = any(isinstance(each, Term | Closure | Method) for each in names.values())
        if not symbolic and all(isinstance(each, _IN_A_TYPE) for each in parts):
            eval(ast.unparse(annotation), names)
            return True
    return False


def refuse_raising_annotations(node: FunctionNode, scope: Scope) -> None:
    """Refuse an inner function whose annotations may raise.

    Python works out the annotations of an inner `def` each time that it gets there.
    """
    own = {each.name: object for each in getattr(node, "type_params", ())}
    if own and any(own.keys() & names_in(each) for each in statements_of(node)):
        raise Unsupported("an inner function that mentions its type parameters")
    with suppress(Unsupported):
        if scope.look_up("annotations") is __future__.annotations:
            return
    parameters = (each for each in ast.walk(node.args) if isinstance(each, ast.arg))
    for annotation in (*(each.annotation for each in parameters), getattr(node, "returns", None)):
        if annotation and not _evaluates(annotation, Scope(own, scope)):
            raise Unsupported(f"the annotation {ast.unparse(annotation)}, which may raise")


_KEYWORDS = {
    ast.Try: "`try`",
    ast.With: "`with`",
    ast.Delete: "`del`",
    ast.ClassDef: "a class inside a function",
    ast.FunctionDef: "a decorator on an inner function",
    **dict.fromkeys((ast.Import, ast.ImportFrom), "`import` inside a function"),
    ast.DictComp: "a dict that is not a small table of constants",
    **dict.fromkeys((ast.Set, ast.SetComp), "a set"),
}


def refusal(node: ast.AST) -> Unsupported:
    return Unsupported(_KEYWORDS.get(type(node), f"this construct ({type(node).__name__})"))
