"""Mutants that no law can kill, because they compute the same function."""

# (function, the mutated line) → why it makes no difference
EQUIVALENT: dict[tuple[str, str], str] = {
    ("length", "return len(finite(xs)[::-1])"): "Reversing a list keeps its length.",
}
