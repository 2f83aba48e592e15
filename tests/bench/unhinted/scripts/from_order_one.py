def dragon_m(n):
    if n < 1:
        return ""
    s = "L"
    for _ in range(n - 1):
        s = s + "L" + "".join(["R" if c == "L" else "L" for c in s][::-1])
    return s
