def dragon_i(n):
    if n == 0:
        return ""
    out = "L"
    for i, c in enumerate(dragon_i(n - 1)):
        out += c + ("R" if i % 2 == 0 else "L")
    return out
