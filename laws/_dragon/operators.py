"""The mistakes that a dragon invites. Only the model is mutated with them."""

import ast
from collections.abc import Iterator

_RIVALS = {"L": "R", "C": "A", "lr": "rl", "foldr": "foldl", "firsts": "seconds", "dx": "dy"}
_RIVALS |= {second: first for first, second in _RIVALS.items()}
_ORDERED = ("f", "interleave", "interleave_streams")


def operators(node: ast.AST) -> Iterator[tuple[str, str]]:
    """Yield the name and the new text of each mutation that fits this expression.

    >>> list(operators(ast.parse("reverse(ts)", mode="eval").body))
    [('dropped reverse', 'ts')]
    """
    text = ast.unparse
    match node:
        case ast.Name(name, ast.Load()) if name in _RIVALS:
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
        case ast.Call(ast.Name(name), [first, second]) if name in _ORDERED:
            yield "swapped arguments", f"{name}({text(second)}, {text(first)})"
        case ast.Expr(ast.Call(ast.Attribute(_, "append"))):
            yield "dropped statement", "pass"
        case ast.Tuple([], ast.Load()):
            yield "a turn for []", "(L,)"
