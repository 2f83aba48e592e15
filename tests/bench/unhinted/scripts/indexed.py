def dragon_m(n):
    turns = []
    for _ in range(n):
        k = len(turns)
        turns.append("L")
        for i in range(k - 1, -1, -1):
            turns.append("L" if turns[i] == "R" else "R")
    return turns
