def flip(s):
    return "" if not s else flip(s[1:]) + ("R" if s[0] == "L" else "L")


def dragon_m(n):
    return "" if n == 0 else dragon_m(n - 1) + "L" + flip(dragon_m(n - 1))
