"""Laws about random programs, of which some are true and some are false."""

from tests.fuzz.comparison import INPUTS
from tests.fuzz.grammar import HEADER, function


def laws_about(name, compiled, rng):
    """Laws that may be true or false: about one input, and about all of them."""
    n, k, xs = rng.choice(INPUTS)
    try:
        value = compiled(n, k, list(xs))
    except Exception:
        value = 0
    wrong = (
        [*value, 0]
        if isinstance(value, list)
        else not value
        if isinstance(value, bool)
        else value + 1
    )
    elsewhere = f"(n, k, xs) != ({n}, {k}, {xs}) or"
    claims = {
        "right": f"{elsewhere} {name}(n, k, xs) == {value}",
        "wrong": f"{elsewhere} {name}(n, k, xs) == {wrong}",
        "returns": f"equal({name}(n, k, xs), {name}(n, k, xs))",
        "constant": f"equal({name}(n, k, xs), {value})",
    }
    return "".join(
        f"@law\ndef {name}_{kind}(n: int, k: int, xs: list[int]):\n    return {claim}\n"
        for kind, claim in claims.items()
    )


def holds_everywhere(law):
    try:
        return all(law(n, k, list(xs)) for n, k, xs in INPUTS)
    except Exception:
        return False


def source(rng, count):
    text, names = HEADER, {"__name__": "builtins"}
    exec(
        HEADER.replace("from __future__ import annotations", "").replace("Link | None", "object"),
        names,
    )
    for number in range(count):
        code = function(f"f{number}", rng)
        exec(code, names)
        text += code + laws_about(f"f{number}", names[f"f{number}"], rng)
    return text
