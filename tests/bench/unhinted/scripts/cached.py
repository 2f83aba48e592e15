from functools import cache


@cache
def dragon_m(n):
    if n == 0:
        return ""
    s = dragon_m(n - 1)
    return s + "L" + s[::-1].translate(str.maketrans("LR", "RL"))
