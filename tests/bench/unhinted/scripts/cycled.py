from itertools import cycle


def dragon_i(n):
    turns = []
    for _ in range(n):
        out = ["L"]
        for t, new in zip(turns, cycle("RL")):
            out += [t, new]
        turns = out
    return turns
