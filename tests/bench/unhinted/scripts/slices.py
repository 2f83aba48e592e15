def dragon_i(n):
    turns = []
    for _ in range(n):
        new = [None] * (2 * len(turns) + 1)
        new[::2] = ["LR"[i % 2] for i in range(len(turns) + 1)]
        new[1::2] = turns
        turns = new
    return turns
