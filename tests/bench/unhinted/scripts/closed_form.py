def turn(k):
    while k % 2 == 0:
        k //= 2
    return "L" if k % 4 == 1 else "R"


def dragon_i(n):
    return "".join(turn(k) for k in range(1, 2**n))
