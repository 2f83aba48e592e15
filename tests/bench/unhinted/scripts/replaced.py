def dragon_m(n):
    if n == 0:
        return ""
    s = dragon_m(n - 1)
    back = s[::-1].replace("L", "x").replace("R", "L").replace("x", "R")
    return f"{s}L{back}"
