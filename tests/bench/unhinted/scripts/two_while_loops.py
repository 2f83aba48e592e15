def dragon_m(n):
    s = ""
    k = 0
    while k < n:
        rev = ""
        i = len(s) - 1
        while i >= 0:
            rev += "L" if s[i] == "R" else "R"
            i -= 1
        s = s + "L" + rev
        k += 1
    return s
