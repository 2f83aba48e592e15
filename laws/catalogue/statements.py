"""All that the catalogue must state. A law names its statements in `states=`."""

from enum import StrEnum

from laws._engine.language.subject import Statement

# The title of each file or folder, in the order of reports.
TOPICS = {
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
}


class Section(StrEnum):
    DEFINITIONS = "Definitions"
    EXAMPLES = "Examples"
    LEMMAS = "Lemmas and theorems"
    CALCULATIONS = "Calculations"
    PICTURES = "Pictures"
    SHARPENINGS = "Sharpenings"
    BEYOND = "Beyond the paper"


_TABLE = {
    Section.DEFINITIONS: [
        ("def-inv", "§2", "Inverting a turn"),
        ("def-alts", "§2", "Alternating turns"),
        ("def-interleave", "§2", "Interleaving a stream into a list"),
        ("def-fold-n", "§3", "The fold on naturals"),
        ("def-dragon-m", "§2", "The curve by mirroring"),
        ("def-dragon-i", "§2", "The curve by interleaving"),
        ("def-mirror-step", "§4", "One mirroring, to either side"),
        ("def-interleave-step", "§4", "One interleaving, from either turn"),
        ("def-general-m", "§4", "Mirroring is a foldr"),
        ("def-general-i", "§4", "Interleaving is a foldl"),
        ("def-dragon", "§5", "The endless curve"),
        ("def-odd-len", "appendix", "Lists of odd length"),
    ],
    Section.EXAMPLES: [
        ("first-curves", "§2", "Orders 0 to 4"),
        ("example-cat", "§3", "Splitting an interleaving at z"),
        ("example-reverse", "§3", "Reversing an interleaving of three"),
        ("last-turn-parity", "§2", "The last turn tells the parity"),
    ],
    Section.LEMMAS: [
        ("inv-involution", "§3", "inv undoes itself"),
        ("map-inv-lr", "§3", "Inverting lr gives rl"),
        ("append-assoc", "§3", "++ is associative"),
        ("reverse-length", "§3", "reverse keeps length"),
        ("interleave-odd", "§3", "An interleaving has odd length"),
        ("dragon-odd", "§3", "Curves after the first have odd length"),
        ("naturality", "§3", "▷ is natural"),
        ("fold-n-universal", "§3", "The universal property of foldN"),
        ("dragons-as-folds", "§3", "Both constructions are a foldN"),
        ("eq-1", "§3, equation (1)", "Interleaving obeys the mirroring recurrence"),
        ("eq-2", "§3, equation (2)", "▷ distributes over ++"),
        ("eq-3", "§3, equation (3)", "▷ meets map inv"),
        ("eq-4", "§3, equation (4)", "▷ meets reverse"),
        ("eq-5", "§3, equation (5)", "▷ commutes with mirroring"),
        ("main-theorem", "§3", "The two constructions agree"),
        ("second-duality", "§4", "The second duality theorem"),
        ("finer-duality", "§4", "Its finer form, an equivalence"),
        ("eq-6", "§4, equation (6)", "The steps agree on the empty curve"),
        ("eq-7", "§4, equation (7)", "The steps commute"),
        ("range-parity", "§4", "A curve is empty or of odd length"),
        ("four-cases", "§4", "The four expansions of (7)"),
        ("general-theorem", "§4", "The constructions agree on all instructions"),
        ("general-extends", "§4", "Clockwise instructions give the plain curve"),
        ("prefix", "§5", "Each curve begins the endless one"),
    ],
    Section.CALCULATIONS: [
        ("calc-eq-1", "§3", "The inductive case of (1)"),
        ("calc-eq-2-base", "appendix", "The base case of (2)"),
        ("calc-eq-2-step", "appendix", "The inductive case of (2)"),
        ("calc-eq-4-step", "appendix", "The inductive case of (4), and its base case"),
    ],
    Section.PICTURES: [
        ("geo-mirror", "§1, figure 2", "Mirroring adds a rotated copy"),
        ("geo-crease", "§1, figure 3", "Interleaving creases each segment"),
        ("geo-paper-folding", "§1, figure 4", "A folded strip of paper has these creases"),
        ("geo-triangle", "§4, figure 6", "Alternating instructions fill a triangle"),
    ],
    Section.SHARPENINGS: [
        ("eq-5-unconditional", "sharpens equation (5)", "(5) needs no premise"),
        ("four-cases-order", "sharpens §4", "The expansions are listed by (r, s)"),
        ("dragon-productive", "sharpens §5", "The endless curve needs a lazier ▷"),
    ],
    Section.BEYOND: [
        ("closed-form", "beyond the paper", "Each turn from its position alone"),
        ("l-system", "beyond the paper", "The curve as a Lindenmayer system"),
        ("end-point", "beyond the paper", "Where a curve ends"),
        ("no-edge-twice", "beyond the paper", "No edge is drawn twice"),
        ("factors", "beyond the paper", "Squares, palindromes and the number of factors"),
        ("symmetries", "beyond the paper", "Reversing, inverting and growing a curve"),
        ("folding-product", "beyond the paper", "Both steps are one associative product"),
        ("two-ways", "beyond the paper", "Copying and replacing are two bracketings"),
    ],
}

STATEMENTS = {
    name: Statement(name, section, place, title)
    for section, rows in _TABLE.items()
    for name, place, title in rows
}

# The statements that `laws prove` must close.
MUST_BE_PROVED = {"eq-5-unconditional"} | {
    each.id
    for each in STATEMENTS.values()
    if each.section in (Section.LEMMAS, Section.CALCULATIONS)
}

# The functions whose clauses `laws prove` must prove of the code, before any proof may use them.
# To accept one as tested, name it in excuses.py.
PROVED_FUNCTIONS = {
    *("+", "take", "length", "fmap", "reverse", "odd", "foldr", "foldl", "inv", "alts", "lr", "rl"),
    *("interleave", "fold_n", "dragon_m", "dragon_i", "mirror_step", "interleave_step"),
    *("general_m", "general_i", "path"),
}

# The results that lemmas exist to serve.
THEOREMS = {
    "fold-n-universal",
    "main-theorem",
    "second-duality",
    "finer-duality",
    "general-theorem",
    "general-extends",
    "prefix",
    "eq-5-unconditional",
    "folding-product",
    "two-ways",
    *("geo-mirror", "geo-crease", "closed-form", "l-system", "end-point", "no-edge-twice"),
}

# What every step of a calculation may use without saying so.
BASICS = ("append_nil", "append_cons", "append-assoc", "def-inv", "def-alts", "def-odd-len")

# The lemmas that the search for a proof rewrites with, to see where a goal is stuck.
SIMPLIFYING = ("append_assoc", "append_right_unit", "length_is_natural", "length_append")
