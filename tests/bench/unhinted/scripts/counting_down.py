SWAP = {"L": "R", "R": "L"}


def dragon_m(order):
    turns = []
    while order > 0:
        turns = turns + ["L"] + [SWAP[t] for t in reversed(turns)]
        order -= 1
    return turns
