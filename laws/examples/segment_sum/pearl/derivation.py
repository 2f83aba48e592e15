# pearl/derivation.py
from typing import Annotated

from segments import concat, extend, fmap, foldr, inits, maximum, mss, mss_linear, tails, total

from laws import UpTo, by, calculation, law


@law(states="derivation")
def derivation(xs: Annotated[list[int], UpTo(12)]):
    runs = fmap(inits, tails(xs))
    return calculation(
        mss(xs),
        by(),
        maximum(fmap(total, concat(runs))),
        by("map-promotion"),
        maximum(concat(fmap(lambda yss: fmap(total, yss), runs))),
        by("max-promotion"),
        maximum(fmap(maximum, fmap(lambda yss: fmap(total, yss), runs))),
        by("map-fusion"),
        maximum(fmap(lambda ys: maximum(fmap(total, inits(ys))), tails(xs))),
        by("horner"),
        maximum(fmap(lambda ys: foldr(extend, 0, ys), tails(xs))),
        by("scan-lemma"),
        mss_linear(xs),
    )
