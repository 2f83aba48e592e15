def dragon_m(n):
    turns = []
    for _ in range(n):
        old = turns[:]
        turns.append("L")
        for t in reversed(old):
            turns.append("R" if t == "L" else "L")
    return "".join(turns)
