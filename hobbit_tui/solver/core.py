"""The few of many piles that can be in a best packing, found before any other work is spent on them."""

from collections.abc import Sequence


def core(weights: list[int], values: list[int], copies: list[int], capacity: int) -> Sequence[int]:
    """The indices of the items to keep, among them every item of every best packing.

    One item and then all that fit of the densest is a packing, and the best such is usually close to the optimum.
    An item goes if it is worth less than that even when the densest, cut to fit, fills all the room that it leaves.
    """
    best_weight, best_value, best_copies = 1, 0, 0
    for weight, value, most in zip(weights, values, copies, strict=True):
        if value * best_weight > best_value * weight:
            best_weight, best_value, best_copies = weight, value, most
    if best_copies < capacity // best_weight:
        return range(len(weights))
    pairs = list(zip(weights, values, strict=True))
    floor = max([value + (capacity - weight) // best_weight * best_value for weight, value in pairs])
    gap = capacity * best_value - floor * best_weight
    return [at for at, (weight, value) in enumerate(pairs) if weight * best_value - value * best_weight <= gap]
