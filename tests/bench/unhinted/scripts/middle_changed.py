def dragon_m(n):
    if n == 0:
        return ""
    s = "L"
    for _ in range(1, n):
        mid = len(s) // 2
        s = s + "L" + s[:mid] + "R" + s[mid + 1 :]
    return s
