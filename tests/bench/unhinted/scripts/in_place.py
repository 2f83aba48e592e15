def dragon_m(n):
    seq = []
    for _ in range(n):
        old = seq.copy()
        old.reverse()
        for j in range(len(old)):
            old[j] = "L" if old[j] == "R" else "R"
        seq = seq + ["L"] + old
    return seq
