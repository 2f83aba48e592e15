"""Print a law in the paper's notation, from its own syntax tree."""

import ast
from dataclasses import dataclass, field
from types import FunctionType, ModuleType

from laws._engine.language import extensions, shapes
from laws._engine.language.annotations import shape_of
from laws._engine.language.claims import Reason
from laws._engine.language.errors import SHIPPED, MalformedLaw, is_machinery
from laws._engine.language.law import Law
from laws._engine.language.papers import notation_for
from laws._engine.language.signatures import written_annotations
from laws._engine.language.syntax import FunctionNode, bound_name, node_of, statements_of
from laws._engine.logic.precedence import (
    AND,
    APPLY,
    ATOM,
    BINDER,
    CONS,
    INFIX,
    OR,
    POWER,
    PRODUCT,
    RELATION,
    SUM,
)

from .specialising import specialised, spelling

_RELATIONS = {ast.Eq: "=", ast.NotEq: "≠", ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥"}
_OPERATORS = {
    ast.Add: ("+", SUM),
    ast.Sub: ("−", SUM),
    ast.Mult: ("·", PRODUCT),
    ast.FloorDiv: ("div", PRODUCT),
    ast.Mod: ("mod", PRODUCT),
    ast.Pow: ("^", POWER),
}

_OURS = [each.name for each in SHIPPED]

Text = tuple[str, int]


@dataclass
class PrintedLaw:
    premise: str | None = None
    lines: list[str] = field(default_factory=list)
    # A calculation has one reason between each two lines.
    reasons: list[str] = field(default_factory=list)
    where: list[str] = field(default_factory=list)

    def text(self) -> list[str]:
        lines = list(self.lines)
        if self.reasons:
            lines = [f"    {self.lines[0]}"]
            for number, (reason, line) in enumerate(
                zip(self.reasons, self.lines[1:], strict=False), 1
            ):
                lines += [f"=     {{ {number}. {reason} }}", f"    {line}"]
        if self.premise:
            lines = [f"{self.premise} ⇒", *(f"  {line}" for line in lines)]
        return lines + [
            f"  {'     ' if n else 'where'} {each}" for n, each in enumerate(self.where)
        ]


def _is_list_type(shape: shapes.Shape) -> bool:
    options = shape.options if isinstance(shape, shapes.Either) else [shape]
    return any(isinstance(x, shapes.Collection) and x.container in (tuple, list) for x in options)


def _shapes_of(helper: FunctionType) -> dict[str, shapes.Shape]:
    try:
        return {n: shape_of(x, helper.__globals__) for n, x in written_annotations(helper).items()}
    except MalformedLaw:
        return {}


def _is_truth(node: ast.expr) -> bool:
    called = getattr(getattr(node, "func", None), "id", None)
    return isinstance(node, ast.Compare | ast.BoolOp) or called in ("equal", "all", "any")


def _bound_in(node: FunctionNode | None) -> set[str | None]:
    inner = (x for each in ast.iter_child_nodes(node) for x in ast.walk(each)) if node else ()
    return {*map(bound_name, inner)}


class _SyntaxPrinter:
    def __init__(self, law: Law) -> None:
        try:
            hints = law.shapes
        except MalformedLaw:
            hints = {}
        self.models = {name for name, x in hints.items() if type(x) is shapes.Provided}
        self.lists = {name for name, hint in hints.items() if _is_list_type(hint)}
        letters = [shapes.Choice(tuple(each)) for each in extensions.LETTERS]
        self.letters = {name for name, hint in hints.items() if hint in letters}
        self._no_reason = Reason().said(has_a_premise=law.when is not None)
        self.signs = law.paper.parameters
        self.locals = _bound_in(node_of(law.code))
        # The context of these tuples shows that they are no pairs.
        self.listed: set[ast.expr] = set()
        self.namespace = law.namespace
        if law.given:
            self.namespace |= {spelling(name, law.given): x for name, x in law.given.items()}
        self.inlined: dict[str | None, Text] = {}
        # Each comes with the way it was first named.
        self.helpers: dict[FunctionType, ast.expr] = {}

    def at(self, node: ast.expr, level: int = BINDER) -> str:
        text, binds = self.text(node)
        return text if binds >= level else f"({text})"

    def enter(self, helper: FunctionType, node: FunctionNode) -> None:
        """Go on to print the text of a function that the law calls."""
        self.namespace, self.locals = helper.__globals__, _bound_in(node)
        self.models = {n for n, x in _shapes_of(helper).items() if isinstance(x, shapes.Provided)}

    def value(self, node: ast.expr) -> object:
        """Return what a name stands for, where that does not depend on the inputs."""
        match node:
            case ast.Name(name) if name not in self.locals:
                return self.namespace.get(name)
            case ast.Attribute(ast.Name(owner), name) if owner in self.models:
                return extensions.constants().get(name) or extensions.member(name).value
            case ast.Attribute(owner, name) if type(module := self.value(owner)) is ModuleType:
                return vars(module).get(name)
        return None

    def name(self, node: ast.expr) -> str | None:
        """Return a name without the interface, or the package of ours, that it is taken from."""
        match node:
            case ast.Name(name):
                return name
            case ast.Attribute(ast.Name(owner), name) if owner in {*self.models, *_OURS}:
                return name
        return None

    def sign(self, node: ast.expr) -> str | None:
        """Return the sign of a function that stands between its arguments."""
        if isinstance(node, ast.Name) and node.id in self.locals:
            return self.signs.get(node.id)
        own = notation_for(self.value(node))
        return own.text if own and own.is_infix else None

    def spelt(self, node: ast.expr) -> str | None:
        if sign := self.sign(node):
            return f"({sign})"
        if own := notation_for(value := self.value(node)):
            return own.text
        return "[]" if type(value) is tuple and not value else self.name(node)

    def is_list(self, node: ast.expr) -> bool:
        match node:
            case ast.BinOp(left, ast.Add(), right):
                return self.is_list(left) or self.is_list(right)
            case ast.Call(function):
                gives = self._helpers_shapes(function).get("return")
                return bool(gives and _is_list_type(gives))
            case ast.Tuple(items):
                odd = len(items) < 2 or any(isinstance(each, ast.Starred) for each in items)
                return odd or node in self.listed or any(map(self._is_a_letter, items))
        return (
            isinstance(node, ast.List) or self.name(node) in self.lists or self.spelt(node) == "[]"
        )

    def _is_a_letter(self, node: ast.expr) -> bool:
        return self.name(node) in self.letters or type(self.value(node)) in extensions.LETTERS

    def _helpers_shapes(self, function: ast.expr) -> dict[str, shapes.Shape]:
        helper = self.value(function)
        return _shapes_of(helper) if isinstance(helper, FunctionType) else {}

    def defined(self, left: str, value: ast.expr) -> str:
        return f"{left} {'⇔' if _is_truth(value) else '='} {self.at(value)}"

    def parameters(self, node: FunctionNode) -> list[str]:
        given = node.args
        names = [
            each.arg for each in (*given.posonlyargs, *given.args) if each.arg not in self.models
        ]
        names += [f"*{given.vararg.arg}"] if given.vararg else []
        names += [each.arg for each in given.kwonlyargs]
        names += [f"**{given.kwarg.arg}"] if given.kwarg else []
        return [f"({self.signs[name]})" if name in self.signs else name for name in names]

    def text(self, node: ast.expr) -> Text:
        if (name := self.name(node)) in self.inlined:
            return self.inlined[name]
        if spelt := self.spelt(node):
            self._note_helper(node)
            return spelt, ATOM
        match node:
            case ast.Tuple(items) if not self.is_list(node):
                return f"({', '.join(map(self.at, items))})", ATOM
            case ast.Tuple(items) | ast.List(items):
                return self._list(items)
            case ast.Starred(value):
                return f"*{self.at(value, ATOM)}", ATOM
        return self._operation(node) or self._other(node)

    def _operation(self, node: ast.expr) -> Text | None:
        match node:
            case ast.BinOp(left, ast.Add(), right) if self.is_list(node) or ast.Tuple in (
                type(left),
                type(right),
            ):
                self.listed |= {left, right}
                bracketed = (left.lineno, left.col_offset) != (node.lineno, node.col_offset)
                level = SUM + 1 if bracketed else SUM
                return f"{self.at(left, level)} ++ {self.at(right, SUM + 1)}", SUM
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                sign, level = _OPERATORS[type(operator)]
                same = isinstance(left, ast.BinOp) and type(left.op) is type(operator)
                bracketed = same and (left.lineno, left.col_offset) != (
                    node.lineno,
                    node.col_offset,
                )
                return (
                    f"{self.at(left, level + bracketed)} {sign} {self.at(right, level + 1)}",
                    level,
                )
            case ast.UnaryOp(ast.Not(), operand):
                return f"¬ {self.at(operand, APPLY)}", RELATION
            case ast.BoolOp(operator, parts):
                sign, level = (" ∧ ", AND) if isinstance(operator, ast.And) else (" ∨ ", OR)
                return sign.join(self.at(part, level + 1) for part in parts), level
            case ast.Compare(left, [relation], [right]) if type(relation) in _RELATIONS:
                return self._relation(left, _RELATIONS[type(relation)], right)
        return None

    def _other(self, node: ast.expr) -> Text:
        match node:
            case ast.IfExp(test, then, otherwise):
                return f"if {self.at(test)} then {self.at(then)} else {self.at(otherwise)}", BINDER
            case ast.Lambda(_, body):
                return f"λ{' '.join(self.parameters(node))} → {self.at(body)}", BINDER
            case ast.Subscript(value, index):
                return f"{self.at(value, ATOM)}[{ast.unparse(index)}]", ATOM
            case ast.GeneratorExp(item, [ast.comprehension(target, source, [])]):
                return f"[{self.at(item)} | {ast.unparse(target)} ← {self.at(source)}]", ATOM
            case ast.Call(function, [_, *_] as arguments, []):
                wanted = zip(arguments, self._helpers_shapes(function).values(), strict=False)
                self.listed |= {x for x, shape in wanted if _is_list_type(shape)}
                given = [each for each in arguments if self.name(each) not in self.models]
                return self._call(function, given)
        plain = isinstance(
            node, ast.Constant | ast.Call | ast.Set | ast.SetComp | ast.Dict | ast.List
        )
        return ast.unparse(node), ATOM if plain or isinstance(node, ast.Attribute) else BINDER

    def _note_helper(self, node: ast.expr) -> None:
        helper = self.value(node)
        if isinstance(helper, FunctionType) and not is_machinery(helper.__code__.co_filename):
            self.helpers.setdefault(helper, node)

    def _relation(self, left: ast.expr, sign: str, right: ast.expr) -> Text:
        self.listed |= {left, right} if self.is_list(left) or self.is_list(right) else set()
        return f"{self.at(left, INFIX)} {sign} {self.at(right, INFIX)}", RELATION

    def _list(self, items: list[ast.expr]) -> Text:
        stars = [position for position, item in enumerate(items) if isinstance(item, ast.Starred)]
        bare = [item.value if isinstance(item, ast.Starred) else item for item in items]
        if not stars:
            return f"[{', '.join(map(self.at, items))}]", ATOM
        if stars == [len(items) - 1]:
            return " : ".join(self.at(item, APPLY) for item in bare), CONS
        parts = (self.at(x, APPLY) if n in stars else f"[{self.at(x)}]" for n, x in enumerate(bare))
        return " ++ ".join(parts), SUM

    def _call(self, function: ast.expr, arguments: list[ast.expr]) -> Text:
        name = self.name(function)
        match name, arguments:
            case "equal", [left, right]:
                return self._relation(left, "=", right)
            case "cons", [x, xs]:
                return f"{self.at(x, APPLY)} : {self.at(xs, APPLY)}", CONS
            case "tuple", [ast.GeneratorExp() as loop]:
                return self.text(loop)
            case "all" | "any", [ast.GeneratorExp(claim, loops)] if not any(x.ifs for x in loops):
                ranges = ", ".join(
                    f"{ast.unparse(x.target)} ∈ {self._range(x.iter)}" for x in loops
                )
                return f"{'∀' if name == 'all' else '∃'} {ranges}. {self.at(claim)}", BINDER
            case _, [left, right] if sign := self.sign(function):
                self._note_helper(function)
                return f"{self.at(left, APPLY)} {sign} {self.at(right, APPLY)}", INFIX
            case None, [n] if isinstance(function, ast.Attribute) and function.attr == "take":
                return f"take {self.at(n, ATOM)} {self.at(function.value, ATOM)}", APPLY
        words = [self.at(each, ATOM) for each in (function, *arguments)]
        return " ".join(words), APPLY if arguments else ATOM

    def _range(self, node: ast.expr) -> str:
        match node:
            case ast.Call(function) if self.name(function) == "naturals":
                return "Nat"
            case ast.Call(function, [elements, *_]) if self.name(function) == "lists":
                return f"List {self.at(elements, ATOM)}"
        return self.at(node)

    def reason(self, node: ast.expr) -> str:
        if not isinstance(node, ast.Call):
            return ast.unparse(node)
        if self.name(node.func) == "by_induction":
            return "induction hypothesis"
        return ", ".join(ast.unparse(each).strip("'") for each in node.args) or self._no_reason


def _only_expression(function: object) -> tuple[FunctionNode, ast.expr] | None:
    node = node_of(function.__code__) if isinstance(function, FunctionType) else None
    match statements_of(node) if node else None:
        case [ast.Return(ast.expr() as value)] if node:
            return node, value
    return None


def _add_statement(
    notation: PrintedLaw, printer: _SyntaxPrinter, statement: ast.stmt, inline: bool
) -> None:
    match statement:
        case ast.Assign([ast.Name(name)], value):
            if inline:
                printer.inlined[name] = printer.text(value)
            else:
                notation.where.append(printer.defined(name, value))
            printer.lists |= {name} if printer.is_list(value) else set()
        case ast.Return(ast.Call(function, parts)) if printer.name(function) == "calculation":
            printer.listed |= set(parts) if any(map(printer.is_list, parts)) else set()
            notation.lines = [printer.at(line) for line in parts[::2]]
            notation.reasons = [printer.reason(each) for each in parts[1::2]]
        case ast.Return(ast.BoolOp(ast.And(), parts)):
            notation.lines += [printer.at(part) for part in parts]
        case ast.Return(ast.expr() as claim) | ast.Assert(claim):
            notation.lines.append(printer.at(claim))
        case _:
            notation.lines += ast.unparse(statement).splitlines()


def notation_of(law: Law) -> PrintedLaw:
    """Return a law in the paper's notation. Python that it has none for is printed as it is."""
    notation, printer, node = PrintedLaw(), _SyntaxPrinter(law), node_of(law.code)
    node = specialised(node, law.given) if node and law.given else node
    if law.when is not None:
        notation.premise = getattr(law.when, "__name__", "?")
        if premise := _only_expression(law.when):
            printer.locals |= _bound_in(premise[0])
            names = printer.namespace
            printer.namespace = names | law.when.__globals__
            notation.premise, printer.namespace = printer.at(premise[1], OR), names
    # The paper writes each line of a calculation out in full.
    inline = "calculation" in law.code.co_names
    for statement in statements_of(node) if node else ():
        _add_statement(notation, printer, statement, inline)
    printer.inlined, shown = {}, set[FunctionType]()
    while pending := [each for each in printer.helpers if each not in shown]:
        shown.add(helper := pending[0])
        if definition := _only_expression(helper):
            printer.enter(helper, definition[0])
            own, given = notation_for(helper), printer.parameters(definition[0])
            name = own.text if own else ast.unparse(printer.helpers[helper])
            words = [f"({name})" if own and own.is_infix else name, *given]
            if own and own.is_infix and len(given) == 2:
                words = [given[0], name, given[1]]
            notation.where.append(printer.defined(" ".join(words), definition[1]))
    return notation
