FLIP = str.maketrans("LR", "RL")


def dragon_m(n):
    s = ""
    for _ in range(n):
        s = s + "L" + s[::-1].translate(FLIP)
    return s
