"""What the paper states, and how it writes it. Any paper can declare itself in the same way."""

from functools import partial

import model
from laws import notation, paper, statement

paper(
    "Folding the dragon",
    authors=["Ting-Wu Chang", "Liang-Ting Chen", "Shin-Cheng Mu"],
    topics={
        "definitions": "Definitions",
        "list_clauses": "List functions",
        "list_lemmas": "List lemmas",
        "examples": "Examples",
        "folds": "Folds on naturals",
        "distributivity": "Distributivity",
        "main_theorem": "Main theorem",
        "duality": "Duality",
        "generalisation": "Generalisation",
        "calculations": "Calculations",
        "pictures": "Pictures",
        "sharpenings": "Sharpenings",
        "beyond/sequence": "Beyond the paper: the sequence",
        "beyond/paths": "Beyond the paper: paths",
        "beyond/symmetries": "Beyond the paper: symmetries",
        "beyond/product": "Beyond the paper: the product",
        "beyond/two_ways": "Beyond the paper: two ways",
        "support": "Supporting lemmas",
    },
    apart="Beyond the paper",
    helpers="support",
    for_readers=["support/lists", "support/places"],
    basics=["append_nil", "append_cons", "append-assoc", "def-inv", "def-alts", "def-odd-len"],
    parameters={"oplus": "⊕", "otimes": "⊗"},
    elements=model.Turn,
    hints_require_proof=True,
    all_cases=True,
    pure=True,
    brief=True,
)

notation(model.fmap, name="map")
notation(model.fold_n, name="foldN")
notation(model.dragon_m, name="dragonM")
notation(model.dragon_i, name="dragonI")
notation(model.general_m, name="dragonM")
notation(model.general_i, name="dragonI")
notation(model.interleave, infix="▷")
notation(model.interleave_streams, infix="▷")
notation(model.mirror_step, infix="⊕M")
notation(model.interleave_step, infix="⊕I")

# A required clause must be proved of the code before any other proof may assume it.
definition = partial(statement, section="Definitions", required=True)
definition("def-inv", "Inverting a turn", place="§2")
definition("def-alts", "Alternating turns", place="§2")
definition("def-interleave", "Interleaving a stream into a list", place="§2")
definition("def-fold-n", "The fold on naturals", place="§3")
definition("def-dragon-m", "The curve by mirroring", place="§2")
definition("def-dragon-i", "The curve by interleaving", place="§2")
definition("def-mirror-step", "One mirroring, to either side", place="§4")
definition("def-interleave-step", "One interleaving, from either turn", place="§4")
definition("def-general-m", "Mirroring is a foldr", place="§4")
definition("def-general-i", "Interleaving is a foldl", place="§4")
definition("def-dragon", "The endless curve", place="§5", required=False)
definition("def-odd-len", "Lists of odd length", place="appendix")

example = partial(statement, section="Examples")
example("first-curves", "Orders 0 to 4", place="§2")
example("example-cat", "Splitting an interleaving at z", place="§3")
example("example-reverse", "Reversing an interleaving of three", place="§3")
example("last-turn-parity", "The last turn tells the parity", place="§2")

lemma = partial(statement, section="Lemmas and theorems", required=True)
lemma("inv-involution", "inv undoes itself", place="§3")
lemma("map-inv-lr", "Inverting lr gives rl", place="§3")
lemma("append-assoc", "++ is associative", place="§3")
lemma("reverse-length", "reverse keeps length", place="§3")
lemma("interleave-odd", "An interleaving has odd length", place="§3")
lemma("dragon-odd", "Curves after the first have odd length", place="§3")
lemma("naturality", "▷ is natural", place="§3")
lemma("fold-n-universal", "The universal property of foldN", place="§3", theorem=True)
lemma("dragons-as-folds", "Both constructions are a foldN", place="§3")
lemma("eq-1", "Interleaving obeys the mirroring recurrence", place="§3, equation (1)")
lemma("eq-2", "▷ distributes over ++", place="§3, equation (2)")
lemma("eq-3", "▷ meets map inv", place="§3, equation (3)")
lemma("eq-4", "▷ meets reverse", place="§3, equation (4)")
lemma("eq-5", "▷ commutes with mirroring", place="§3, equation (5)")
lemma("main-theorem", "The two constructions agree", place="§3", theorem=True)
lemma("second-duality", "The second duality theorem", place="§4", theorem=True)
lemma("finer-duality", "Its finer form, an equivalence", place="§4", theorem=True)
lemma("eq-6", "The steps agree on the empty curve", place="§4, equation (6)")
lemma("eq-7", "The steps commute", place="§4, equation (7)")
lemma("range-parity", "A curve is empty or of odd length", place="§4")
lemma("four-cases", "The four expansions of (7)", place="§4")
lemma("general-theorem", "The constructions agree on all instructions", place="§4", theorem=True)
lemma("general-extends", "Clockwise instructions give the plain curve", place="§4", theorem=True)
lemma("prefix", "Each curve begins the endless one", place="§5", theorem=True)

calculation = partial(statement, section="Calculations", required=True)
calculation("calc-eq-1", "The inductive case of (1)", place="§3")
calculation("calc-eq-2-base", "The base case of (2)", place="appendix")
calculation("calc-eq-2-step", "The inductive case of (2)", place="appendix")
calculation("calc-eq-4-step", "The inductive case of (4), and its base case", place="appendix")

picture = partial(statement, section="Pictures")
picture("geo-mirror", "Mirroring adds a rotated copy", place="§1, figure 2", theorem=True)
picture("geo-crease", "Interleaving creases each segment", place="§1, figure 3", theorem=True)
picture("geo-paper-folding", "A folded strip of paper has these creases", place="§1, figure 4")
picture("geo-triangle", "Alternating instructions fill a triangle", place="§4, figure 6")

sharpening = partial(statement, section="Sharpenings")
sharpening(
    "eq-5-unconditional",
    "(5) needs no premise",
    place="sharpens equation (5)",
    theorem=True,
    required=True,
)
sharpening("four-cases-order", "The expansions are listed by (r, s)", place="sharpens §4")
sharpening("dragon-productive", "The endless curve needs a lazier ▷", place="sharpens §5")

beyond = partial(statement, section="Beyond the paper", place="beyond the paper")
beyond("closed-form", "Each turn from its position alone", theorem=True)
beyond("l-system", "The curve as a Lindenmayer system", theorem=True)
beyond("end-point", "Where a curve ends", theorem=True)
beyond("no-edge-twice", "No edge is drawn twice", theorem=True)
beyond("factors", "Squares, palindromes and the number of factors")
beyond("symmetries", "Reversing, inverting and growing a curve")
beyond("folding-product", "Both steps are one associative product", theorem=True)
beyond("two-ways", "Copying and replacing are two bracketings", theorem=True)
