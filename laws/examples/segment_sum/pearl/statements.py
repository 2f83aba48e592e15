# pearl/statements.py
from functools import partial

from segments import extend, fmap

from laws import notation, paper, statement

paper("Algebraic identities for program calculation", authors="Richard Bird")

notation(fmap, name="map")
notation(extend, infix="⊙")

lemma = partial(statement, section="Lemmas", required=True)
lemma("map-fusion", "Two maps are one")
lemma("map-promotion", "map passes through concat")
lemma("max-promotion", "maximum passes through concat")
lemma("horner", "The best initial run is a fold")
lemma("scan-lemma", "Folding every tail is a scan")

theorem = partial(statement, section="Theorems", required=True, theorem=True)
theorem("derivation", "From the specification to a linear program")
theorem("kadane", "The loop meets the specification")

statement("example", "A worked example", section="Examples")
