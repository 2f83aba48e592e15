def dragon_m(n):
    s = ""
    for _ in range(n):
        k = len(s)
        s += "L"
        for j in range(k):
            s += "R" if s[k - 1 - j] == "L" else "L"
    return s
