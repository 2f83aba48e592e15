"""Print a law in the paper's notation, from its own syntax tree."""

import ast
from dataclasses import dataclass, field
from types import FunctionType

from laws._engine.language import shapes
from laws._engine.language.annotations import shape_of
from laws._engine.language.errors import MalformedLaw, is_machinery
from laws._engine.language.law import Law
from laws._engine.language.signatures import written_annotations
from laws._engine.language.subject import subject
from laws._engine.language.syntax import FunctionNode, node_of, statements_of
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

_VOCABULARY = subject().vocabulary
_INFIXES = {**_VOCABULARY.signs, **_VOCABULARY.helper_signs}
_RELATIONS = {ast.Eq: "=", ast.NotEq: "≠", ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥"}
_OPERATORS = {
    ast.Add: ("+", SUM),
    ast.Sub: ("−", SUM),
    ast.Mult: ("·", PRODUCT),
    ast.FloorDiv: ("div", PRODUCT),
    ast.Mod: ("mod", PRODUCT),
    ast.Pow: ("^", POWER),
}

Text = tuple[str, int]


@dataclass
class Notation:
    premise: str | None = None
    lines: list[str] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)  # of a calculation, one between each two lines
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


def _spelt(name: str) -> str:
    return f"({_INFIXES[name]})" if name in _INFIXES else _VOCABULARY.names.get(name, name)


def _is_list_type(shape: shapes.Shape) -> bool:
    return isinstance(shape, shapes.Collection) and shape.container in (tuple, list)


def _shapes_of(helper: FunctionType) -> dict[str, shapes.Shape]:
    try:
        return {n: shape_of(x, helper.__globals__) for n, x in written_annotations(helper).items()}
    except MalformedLaw:
        return {}


def _is_truth(node: ast.expr) -> bool:
    called = getattr(getattr(node, "func", None), "id", None)
    return isinstance(node, ast.Compare | ast.BoolOp) or called in ("equal", "all", "any")


class _SyntaxPrinter:
    def __init__(self, law: Law) -> None:
        try:
            hints = law.shapes
        except MalformedLaw:
            hints = {}
        self.models = {name for name, x in hints.items() if x == shapes.TheModel()} or {"m"} - set(
            hints
        )
        self.lists = {name for name, hint in hints.items() if _is_list_type(hint)}
        symbols = [shapes.Choice(tuple(each)) for each in subject().symbols]
        self.turns = {
            *subject().constants,
            *(name for name, hint in hints.items() if hint in symbols),
        }
        self.listed: set[ast.expr] = set()  # tuples whose place shows that they are no pairs
        self.namespace = law.namespace
        if law.given:
            self.namespace |= {spelling(name, law.given): x for name, x in law.given.items()}
        self.inlined: dict[str, Text] = {}
        self.helpers: dict[str, FunctionType] = {}

    def at(self, node: ast.expr, level: int = BINDER) -> str:
        text, binds = self.text(node)
        return text if binds >= level else f"({text})"

    def name(self, node: ast.expr) -> str | None:
        match node:
            case ast.Name(name):
                return name
            case ast.Attribute(ast.Name(owner), name) if owner in {*self.models, "model", "laws"}:
                return name
        return None

    def is_list(self, node: ast.expr) -> bool:
        match node:
            case ast.BinOp(left, ast.Add(), right):
                return self.is_list(left) or self.is_list(right)
            case ast.Call(function):
                gives = self._helpers_shapes(function).get("return")
                return self.name(function) in _VOCABULARY.list_valued or bool(
                    gives and _is_list_type(gives)
                )
            case ast.Tuple(items):
                odd = len(items) < 2 or any(isinstance(each, ast.Starred) for each in items)
                return odd or node in self.listed or any(self.name(x) in self.turns for x in items)
        return isinstance(node, ast.List) or self.name(node) in self.lists

    def _helpers_shapes(self, function: ast.expr) -> dict[str, shapes.Shape]:
        name = self.name(function) or ""
        helper = (
            self.namespace.get(name)
            if isinstance(function, ast.Name)
            else subject().functions.get(name)
        )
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
        return [_spelt(name) for name in names]

    def text(self, node: ast.expr) -> Text:
        if name := self.name(node):
            if name in self.inlined:
                return self.inlined[name]
            self._note_helper(name)
            return _spelt(name), ATOM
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
                self.listed |= {
                    x
                    for x, shape in wanted
                    if any(map(_is_list_type, getattr(shape, "options", [shape])))
                }
                given = [each for each in arguments if self.name(each) not in self.models]
                return self._call(function, given)
        plain = isinstance(
            node, ast.Constant | ast.Call | ast.Set | ast.SetComp | ast.Dict | ast.List
        )
        return ast.unparse(node), ATOM if plain or isinstance(node, ast.Attribute) else BINDER

    def _note_helper(self, name: str) -> None:
        helper = self.namespace.get(name)
        if isinstance(helper, FunctionType) and not is_machinery(helper.__code__.co_filename):
            self.helpers.setdefault(name, helper)

    def _relation(self, left: ast.expr, sign: str, right: ast.expr) -> Text:
        self.listed |= {left, right} if self.is_list(left) or self.is_list(right) else set()
        return f"{self.at(left, INFIX)} {sign} {self.at(right, INFIX)}", RELATION

    def _list(self, items: list[ast.expr]) -> Text:
        stars = [place for place, item in enumerate(items) if isinstance(item, ast.Starred)]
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
            case str(), [x] if name in _VOCABULARY.compositions:
                outer, inner = _VOCABULARY.compositions[name]
                return f"{outer} ({inner} {self.at(x, ATOM)})", APPLY
            case "tuple", [ast.GeneratorExp() as loop]:
                return self.text(loop)
            case "all" | "any", [ast.GeneratorExp(claim, loops)] if not any(x.ifs for x in loops):
                ranges = ", ".join(
                    f"{ast.unparse(x.target)} ∈ {self._range(x.iter)}" for x in loops
                )
                return f"{'∀' if name == 'all' else '∃'} {ranges}. {self.at(claim)}", BINDER
            case str(), [left, right] if name in _INFIXES:
                return f"{self.at(left, APPLY)} {_INFIXES[name]} {self.at(right, APPLY)}", INFIX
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
        return ", ".join(ast.unparse(each).strip("'") for each in node.args) or "the premise"


def _only_expression(function: object) -> tuple[FunctionNode, ast.expr] | None:
    node = node_of(function.__code__) if isinstance(function, FunctionType) else None
    match statements_of(node) if node else None:
        case [ast.Return(ast.expr() as value)] if node:
            return node, value
    return None


def _add_statement(
    notation: Notation, printer: _SyntaxPrinter, statement: ast.stmt, inline: bool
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


def notation_of(law: Law) -> Notation:
    """Return a law in the paper's notation. Python that it has none for is printed as it is."""
    notation, printer, node = Notation(), _SyntaxPrinter(law), node_of(law.code)
    node = specialised(node, law.given) if node and law.given else node
    if law.when is not None:
        premise = _only_expression(law.when)
        notation.premise = (
            printer.at(premise[1], OR) if premise else getattr(law.when, "__name__", "?")
        )
    # The paper writes each line of a calculation out in full.
    inline = "calculation" in law.code.co_names
    for statement in statements_of(node) if node else ():
        _add_statement(notation, printer, statement, inline)
    printer.inlined, shown = {}, set[str]()
    while pending := [name for name in printer.helpers if name not in shown]:
        shown.add(name := pending[0])
        if definition := _only_expression(printer.helpers[name]):
            printer.namespace = printer.helpers[name].__globals__
            left = " ".join([_VOCABULARY.names.get(name, name), *printer.parameters(definition[0])])
            notation.where.append(printer.defined(left, definition[1]))
    return notation
