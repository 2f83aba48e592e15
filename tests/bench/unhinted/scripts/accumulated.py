def dragon_m(n, turns=""):
    if n == 0:
        return turns
    back = "".join("R" if c == "L" else "L" for c in reversed(turns))
    return dragon_m(n - 1, turns + "L" + back)
