"""All the syntax that a function may have anywhere, reached or not. The rest is refused.

`global` or `async for` changes what the code around it means, and so might whatever a
later Python adds. What is listed here is still refused where it is reached, unless it is followed.
"""

import ast
from collections.abc import Iterator

# Each kind of node, with the parts that it may have.
_TABLE = """
    FunctionDef: name args body decorator_list returns type_params; Lambda: args body
    arguments: posonlyargs args vararg kwonlyargs kw_defaults kwarg defaults; arg: arg annotation
    TypeVar: name bound; ClassDef: name bases keywords body decorator_list
    Return: value; Expr: value; Pass:; Break:; Continue:; Raise: exc cause; Assert: test msg
    Assign: targets value; AugAssign: target op value; AnnAssign: target annotation value simple
    If: test body orelse; For: target iter body orelse; While: test body orelse; Delete: targets
    Try: body handlers orelse finalbody; ExceptHandler: type name body; With: items body
    withitem: context_expr optional_vars; Import: names; ImportFrom: module names level
    alias: name asname; Match: subject cases; match_case: pattern guard body; MatchValue: value
    MatchSingleton: value; MatchSequence: patterns; MatchMapping: keys patterns rest
    MatchClass: cls patterns kwd_attrs kwd_patterns; MatchStar: name; MatchAs: pattern name
    MatchOr: patterns; Constant: value kind; Name: id ctx; Attribute: value attr ctx
    Subscript: value slice ctx; Slice: lower upper step; Starred: value ctx; List: elts ctx
    Tuple: elts ctx; Set: elts; Dict: keys values; BoolOp: op values; BinOp: left op right
    UnaryOp: op operand; Compare: left ops comparators; IfExp: test body orelse
    Call: func args keywords; keyword: arg value; JoinedStr: values
    FormattedValue: value conversion format_spec; comprehension: target iter ifs
    ListComp: elt generators; SetComp: elt generators; GeneratorExp: elt generators
    DictComp: key value generators; Yield: value; YieldFrom: value
"""
_PARTS = {
    kind.strip(): set(parts.split())
    for row in _TABLE.strip().replace("\n", ";").split(";")
    for kind, _, parts in [row.partition(":")]
}
_SIGNS = ast.operator | ast.unaryop | ast.boolop | ast.cmpop | ast.expr_context
_WORDS = {
    **dict.fromkeys(("is_async", "AsyncFor"), "async for"),
    **{"NamedExpr": ":=", "AsyncFunctionDef": "async def", "AsyncWith": "async with"},
}


def unlisted(function: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    """Yield each construct that is not listed, as it is written, and the node that has it."""
    for parent in ast.walk(function):
        for node in (x for x in ast.iter_child_nodes(parent) if not isinstance(x, _SIGNS)):
            kind = type(node).__name__
            if isinstance(node, ast.Yield | ast.YieldFrom) and not isinstance(parent, ast.Expr):
                yield "a `yield` whose value is used", node
            parts = {name for name, value in ast.iter_fields(node) if value}
            for name in sorted(parts - _PARTS[kind]) if kind in _PARTS else [kind]:
                yield (
                    f"`{_WORDS.get(name, name.lower())}`",
                    node if hasattr(node, "lineno") else parent,
                )


def yields(node: ast.AST) -> bool:
    """Whether a function or a statement has a `yield` of its own, reached or not."""
    inner = (x for x in ast.iter_child_nodes(node) if not isinstance(x, ast.FunctionDef))
    return isinstance(node, ast.Yield | ast.YieldFrom) or any(map(yields, inner))
