def weave(turns):
    out, nxt = [], "L"
    for t in turns:
        out += [nxt, t]
        nxt = "R" if nxt == "L" else "L"
    return out + [nxt]


def dragon_i(n):
    return weave(dragon_i(n - 1)) if n else []
