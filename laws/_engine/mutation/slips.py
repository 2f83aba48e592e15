"""Mistakes that Cosmic Ray does not make: this field's own, and a few that any code invites."""

import ast
import builtins
from collections.abc import Container, Iterator

_RIVALS = {"L": "R", "C": "A", "lr": "rl", "foldr": "foldl", "firsts": "seconds", "dx": "dy"}
_RIVALS |= {"min": "max", "all": "any"}
_RIVALS |= {second: first for first, second in _RIVALS.items()}
_CHANGES = ("append", "extend", "insert", "add", "update", "pop", "remove", "sort", "reverse")
_ORDERED = ("f", "interleave", "interleave_streams")


def slips(node: ast.AST, names: Container[str] = ()) -> Iterator[tuple[str, str]]:
    """For each slip that fits this expression, its name and the text to put in its place.

    `names` are those that the code knows.

    >>> list(slips(ast.parse("reverse(ts)", mode="eval").body))
    [('dropped reverse', 'ts')]
    """
    text = ast.unparse
    match node:
        case ast.Name(name, ast.Load()) if name in _RIVALS and (
            _RIVALS[name] in names or hasattr(builtins, name)
        ):
            yield f"{_RIVALS[name]} for {name}", _RIVALS[name]
        case ast.Call(ast.Name("reverse" | "inv" as name), [argument]):
            yield f"dropped {name}", text(argument)
        case ast.Call(ast.Name("fmap"), [ast.Name("inv"), argument]):
            yield "dropped inv", text(argument)
        case ast.Call(ast.Name("foldr" | "foldl" as name), [step, start, items]):
            flipped = f"lambda a, b: {text(step)}(b, a)"
            yield "the other fold", f"{_RIVALS[name]}({flipped}, {text(start)}, {text(items)})"
        case ast.Call(ast.Name("finite" | "turns" | "instructions"), [_]):
            yield "read backwards", f"{text(node)}[::-1]"
        case ast.Call(ast.Name("len"), [_]):
            yield "off by one", f"({text(node)} - 1)"
        case ast.Call(ast.Name("range"), [times]):
            yield "one step too many", f"range({text(times)} + 1)"
            yield "one step too few", f"range({text(times)} - 1)"
        case ast.Call(ast.Name(name), [first, second]) if name in _ORDERED:
            yield "swapped arguments", f"{name}({text(second)}, {text(first)})"
        case ast.BinOp(left, ast.Add(), ast.Call() | ast.Tuple() as right):
            yield "swapped operands", f"({text(right)} + {text(left)})"
        case ast.Tuple([], ast.Load()) if "L" in names:
            yield "a turn for []", "(L,)"
        case ast.Call(ast.Name("sorted" | "reversed" | "abs" as name), [argument]):
            yield (
                f"dropped {name}",
                f"({text(argument)})" if name == "abs" else f"list({text(argument)})",
            )
        case ast.Compare(left, [ast.In() | ast.NotIn() as test], [right]):
            other = ast.NotIn() if isinstance(test, ast.In) else ast.In()
            yield "the other membership", text(ast.Compare(left, [other], [right]))
        case ast.AugAssign(target, op, value):
            yield "dropped statement", "pass"
            yield "assigned, not updated", f"{text(target)} = {text(value)}"
            if isinstance(op, ast.Add | ast.Sub):
                yield (
                    "the other sign",
                    text(
                        ast.AugAssign(
                            target, ast.Sub() if isinstance(op, ast.Add) else ast.Add(), value
                        )
                    ),
                )
        case ast.Expr(ast.Call(ast.Attribute(_, method))) if method in _CHANGES:
            yield "dropped statement", "pass"
