"""Sorts, whose recursion calls a loop or a comprehension. The search has been tuned on these."""

from laws import equal, law


def merge(xs, ys):
    out, i, j = [], 0, 0
    while i < len(xs) and j < len(ys):
        if xs[i] <= ys[j]:
            out.append(xs[i])
            i += 1
        else:
            out.append(ys[j])
            j += 1
    return out + xs[i:] + ys[j:]


def merge_sort(xs):
    if len(xs) < 2:
        return xs
    middle = len(xs) // 2
    return merge(merge_sort(xs[:middle]), merge_sort(xs[middle:]))


def quicksort(xs):
    if not xs:
        return []
    lower, higher = [x for x in xs[1:] if x < xs[0]], [x for x in xs[1:] if x >= xs[0]]
    return [*quicksort(lower), xs[0], *quicksort(higher)]


def ascending(xs):
    return len(xs) < 2 or (xs[0] <= xs[1] and ascending(xs[1:]))


@law
def merge_sort_keeps_the_sum(xs: list[int]):
    return equal(sum(merge_sort(xs)), sum(xs))


@law
def merge_sort_keeps_each_count(xs: list[int], x: int):
    return equal(merge_sort(xs).count(x), xs.count(x))


@law
def merge_sort_sorts(xs: list[int]):
    return ascending(merge_sort(xs))


@law
def quicksort_sorts(xs: list[int]):
    return ascending(quicksort(xs))
