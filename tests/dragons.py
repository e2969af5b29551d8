"""Small dragons, as objects and as files."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from hypothesis import strategies as st

from hobbit_tui import Pile
from hobbit_tui.lairs import Dragon, Step
from tests.support import write


def random_dragon(seed):
    """Random plans hardly ever trap a thief, so each starts from one that does, and is then changed at random.

    That gives steps reached by several ways, watches on any step, and twin, worthless or too heavy piles.
    """
    dice = Random(seed)
    blind, piles = dice.random() < 0.5, [Pile(weight, weight) for weight in (8, 11, 10, 7, 7, 11)]
    plans = [["1", "1"], ["2", "3"], ["", ""], ["", ""], ["", ""], ["", ""]]
    watches = [""] * 6
    for _ in range(dice.randint(0, 10)):
        at, roll = dice.randrange(6), dice.random()
        if roll < 0.5:
            plans[at][dice.randrange(2)] = dice.choice(["", *map(str, range(at + 1, 6))])
        elif roll < 0.65:
            watches[at] = str(dice.randrange(6))
        elif roll < 0.75:
            piles[at] = dice.choice(piles)
        elif roll < 0.93:
            piles[at] = replace(piles[at], value=piles[at].value + dice.randint(1, 3))
        else:
            piles[at] = Pile(dice.randint(5, 19), dice.choice((0, 9)))
    steps = []
    for at, (pile, (yes, no), watch) in enumerate(zip(piles, plans, watches, strict=True)):
        part = Fraction(dice.randint(1, 3), 4)
        chances = {
            name: chance for name, chance in ({yes: part, no: 1 - part} if yes != no else {yes: 1}).items() if name
        }
        steps.append(Step(str(at), pile, chances=chances) if blind else Step(str(at), pile, "", yes, no, watch))
    return Dragon(18, steps)


def dragons():
    return st.integers(0, 10**6).map(random_dragon)


def dragon_file(*steps, head=""):
    return write(
        "dragon.toml", f"format = 2\ncapacity = 12{head}\n" + "".join(f"[[steps]]\n{step}\n" for step in steps)
    )


def misprinted(dragon):
    """The dragon with x′₂ worth v₁, as the paper prints it."""

    steps = [
        replace(step, pile=replace(step.pile, value=2 * step.pile.value)) if step.id == "x'2" else step
        for step in dragon.steps
    ]
    return Dragon(dragon.capacity, steps)
