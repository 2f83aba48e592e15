def dragon_m(n):
    bits = []
    for _ in range(n):
        bits = bits + [1] + [1 - b for b in reversed(bits)]
    return "".join("L" if b else "R" for b in bits)
