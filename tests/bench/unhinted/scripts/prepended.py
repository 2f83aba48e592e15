def dragon_m(n):
    s = ""
    while n > 0:
        t = ""
        for c in s:
            t = ("R" if c == "L" else "L") + t
        s = f"{s}L{t}"
        n -= 1
    return s
