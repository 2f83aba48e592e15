def inv(t):
    return "R" if t == "L" else "L"


def general_m(rs):
    turns = []
    for r in reversed(rs):
        turns = turns + ["L" if r == "C" else "R"] + [inv(t) for t in turns[::-1]]
    return turns
