"""Small random lairs with cursed and single piles, and searches of every legal move that use only the rules' words."""

from functools import cache
from itertools import product
from operator import mul
from random import Random

from hobbit_tui import FixedLair, Ledger, Pile, Run, Sack


def random_pile(dice, capacity):
    """Some are worthless, and some too heavy to lift."""
    weight = dice.randint(2, capacity * 2 // 3) if dice.random() < 0.8 else dice.randint(2, capacity + 1)
    value = dice.randint(weight, 2 * weight) if dice.random() < 0.95 else 0
    return Pile(weight, value, cursed=dice.random() < 0.5, single=dice.random() < 0.4)


def random_lair(seed, size=5, capacity=14):
    dice = Random(seed)
    return FixedLair([random_pile(dice, capacity) for _ in range(size)], capacity)


def random_ledger(seed, size=4):
    lair = random_lair(seed, size, 12)
    return Ledger(lair.piles, 12, 1 + seed % size, "dragon" if seed % 3 == 0 else "shuffled")


def legal_sacks(sack, pile):
    kinds = [kind for kind, _ in sack.rows] + [pile]
    counts = [range(count if kind.cursed else 0, count + 1) for kind, count in sack.rows]
    counts.append(range(2 if pile.single else sack.capacity // pile.weight + 1))
    weights = [kind.weight for kind in kinds]
    fitting = (each for each in product(*counts) if sum(map(mul, each, weights)) <= sack.capacity)
    return [Sack(sack.capacity, zip(kinds, each, strict=True)) for each in fitting]


@cache
def best_from(sack, piles):
    """The most that a thief who knows the tuple of piles to come can end with."""
    return max(best_from(each, piles[1:]) for each in legal_sacks(sack, piles[0])) if piles else sack.value


def best_haul(capacity, piles):
    return _best_haul(capacity, tuple(sorted(piles, key=lambda pile: pile.weight)))


@cache
def _best_haul(capacity, piles):
    return best_from(Sack(capacity), FixedLair(piles, capacity).piles)


def blunder_through(lair, dice):
    run = Run(lair, lair_coin=lair.toss(dice))
    while run.pile:
        run.step(run.sack.move_to(dice.choice(legal_sacks(run.sack, run.pile)).rows, run.pile))
    return run
