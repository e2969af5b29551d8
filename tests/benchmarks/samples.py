"""Lairs for the solver's benchmarks, each a capacity and a list of (weight, value)."""

from random import Random

RANGES = ((10**3, 10**4), (10**5, 10**6), (10**6, 10**7), (10**7, 10**8), (10**8, 5 * 10**8))
VALUES = {
    "value = weight": lambda weight, dice: weight,
    "weight + 1000": lambda weight, dice: weight + 1000,
    "weight - 100": lambda weight, dice: weight - 100,
    "weight + up to 10": lambda weight, dice: weight + dice.randint(0, 10),
    "weight + up to 0.01%": lambda weight, dice: weight + dice.randint(0, weight // 10000),
}


def alike(name, size, low, high):
    """Like values per weight, at a capacity of 10⁹."""
    dice = Random(f"{name} {size} {low}")
    return 10**9, [(w, VALUES[name](w, dice)) for w in [dice.randint(low, high) for _ in range(size)]]


def odd_ones(divisor, size, odd=1):
    """Weights in the millions that share a divisor, but for `odd` of them."""
    dice = Random(f"{divisor} {size}")
    weights = [dice.randint(3 * 10**6, 9 * 10**6) // divisor * divisor + (at < odd) for at in range(size)]
    return 10**9 + 777, [(weight, weight) for weight in weights]


def rising(dice, size, heaviest, richest, capacity):
    """Heavier is always worth more, so no pile plainly dominates another."""
    weights, values = (sorted(dice.sample(range(100, top), size)) for top in (heaviest, richest))
    return capacity + dice.randrange(capacity // 5), list(zip(weights, values, strict=True))


def ever_denser(dice):
    piles = [(20_000, 20_000 + dice.randint(1, 500))]
    for weight in sorted(dice.sample(range(20_001, 100_000), 4999)):
        piles.append((weight, weight * piles[-1][1] // piles[-1][0] + dice.randint(1, 5)))
    return dice.randint(10**6, 10**7), piles


def subset_sum(dice):
    return dice.randint(5 * 10**6, 10**7), [(w, w) for w in dice.sample(range(dice.randint(10**3, 10**5), 10**6), 2000)]


def strongly_correlated(dice):
    lightest, bonus = dice.randint(10**4, 10**5), dice.choice((-5, 5))
    return dice.randint(10**6, 6 * 10**6), [(w, w + bonus) for w in range(lightest, lightest + 5000)]


def nearly_subset_sum(dice):
    return dice.randint(10**6, 8 * 10**6), [
        (w, w + dice.randint(0, 10)) for w in dice.sample(range(10**5, 10**6), 1000)
    ]


FAMILIES = {
    "rising, 2,000 piles": lambda dice: rising(dice, 2000, 10**4, 11_000, 800_000),
    "rising, 20,000 piles": lambda dice: rising(dice, 20_000, 300_000, 3 * 10**6, 10**6),
    "ever denser": ever_denser,
    "subset sum": subset_sum,
    "nearly subset sum": nearly_subset_sum,
    "strongly correlated": strongly_correlated,
}
"""Like the families of PYAsUKP's samples."""
