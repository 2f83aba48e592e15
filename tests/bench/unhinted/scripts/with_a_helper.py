def curve(n):
    if n <= 0:
        return []
    half = curve(n - 1)
    return [*half, "L", *({"L": "R", "R": "L"}[t] for t in half[::-1])]


def dragon_m(n):
    return "".join(curve(n))
