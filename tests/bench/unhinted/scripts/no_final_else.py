def reverse_and_flip(turns):
    out = []
    for i in range(len(turns) - 1, -1, -1):
        if turns[i] == "L":
            out.append("R")
        elif turns[i] == "R":
            out.append("L")
    return out


def dragon_m(n):
    if n == 0:
        return []
    prev = dragon_m(n - 1)
    return prev + ["L"] + reverse_and_flip(prev)
