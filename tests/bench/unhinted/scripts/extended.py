def dragon_m(n):
    turns = []
    for _ in range(n):
        turns.extend(["L"] + ["R" if t == "L" else "L" for t in reversed(turns)])
    return turns
