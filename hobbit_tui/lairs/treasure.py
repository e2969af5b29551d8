"""What a pile is: its form follows its weight, and its material its worth."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from hobbit_tui.figures import Exact
from hobbit_tui.lairs.dice import Dice
from hobbit_tui.rules import Pile
from hobbit_tui.text import singular

MATERIALS = ("copper", "silver", "jade", "gold", "amethyst", "emerald", "sapphire", "ruby", "diamond")
"""Poorest first."""

_FORMS = (
    (8, "coin", ("coins", "rings", "beads")),
    (16, "gem", ("charms", "brooches", "gems")),
    (30, "goblet", ("goblets", "cups", "chalices")),
    (45, "bar", ("bars", "ingots", "bricks")),
    (55, "crown", ("crowns", "helms", "tiaras")),
    (70, "shield", ("shields", "platters", "mirrors")),
    (None, "chest", ("chests", "coffers", "caskets")),
)
"""The heaviest item of each form as a percentage of the capacity, the form, and its nouns."""

_ANY_WEIGHT = ("idols", "harps", "jewels")
_IN_A_LEDGER = {"charms": "amulets", "mirrors": "plaques"}
"""The heist sells charms, and a Mirror among them."""

_PLURALS = {
    singular(noun): noun
    for nouns in (*(nouns for _, _, nouns in _FORMS), _ANY_WEIGHT, _IN_A_LEDGER.values())
    for noun in nouns
}

_FORM_OF = {noun.removesuffix("s"): form for _, form, nouns in _FORMS for noun in nouns} | {
    "dust": "coin",
    "pearl": "coin",
    "jewel": "jewel",
    "harp": "harp",
    "idol": "idol",
    "statue": "idol",
}


def _form_by_weight(weight: Exact, capacity: Exact) -> tuple[str, tuple[str, ...]]:
    return next((form, nouns) for most, form, nouns in _FORMS if most is None or 100 * weight <= most * capacity)


def _material_by_worth(pile: Pile) -> str:
    """On a fixed scale, since one relative to the lair would betray the piles ahead."""
    steps = (70, 85, 95, 105, 112, 119, 126, 133)
    return MATERIALS[sum(pile.density >= Fraction(step, 100) for step in steps)]


def name_piles(piles: Sequence[Pile], capacity: Exact, dice: Dice) -> list[Pile]:
    """The piles with names that suit them, all different as far as the nouns allow."""
    named: list[Pile] = []
    for pile in piles:
        material, nouns = _material_by_worth(pile).title(), _form_by_weight(pile.weight, capacity)[1]
        plain = [f"{material} {noun}" for noun in nouns]
        taken = {other.name for other in named[-40:]}
        fresh = [name for name in plain if name not in taken]
        old = [name for noun in nouns if (name := f"Old {material.lower()} {noun}") not in taken]
        named.append(Pile(pile.weight, pile.value, dice.pick(fresh or old or plain), pile.number))
    return named


def name_ledger(piles: Sequence[Pile], capacity: Exact, dice: Dice) -> list[Pile]:
    """The piles, no more of them than there are materials, each with its own material and if possible its own noun.

    A ledger is public, so its materials can be ranked by value per weight within it.
    """
    materials = list(MATERIALS)
    while len(materials) > len(piles):
        materials.remove(dice.pick(materials))
    ranked = sorted(piles, key=lambda pile: pile.density)
    named: list[Pile] = []
    taken: set[str] = set()
    for pile, material in zip(ranked, materials, strict=True):
        nouns = _form_by_weight(pile.weight, capacity)[1]
        fresh = [noun for noun in nouns if noun not in taken] or [noun for noun in _ANY_WEIGHT if noun not in taken]
        noun = dice.pick(fresh or nouns)
        taken.add(noun)
        name = f"{material.title()} {_IN_A_LEDGER.get(noun, noun)}"
        named.append(replace(pile, name=singular(name) if pile.single else name))
    return named


def renamed(pile: Pile) -> Pile:
    """A pile that `name_ledger` named, with a name to suit it once it has become single, or endless."""
    material, noun = pile.name.split()
    name = f"{material} {_PLURALS.get(noun, noun)}"
    return replace(pile, name=singular(name) if pile.single else name)


@lru_cache(maxsize=256)
def appearance(pile: Pile, capacity: Exact) -> tuple[str, str]:
    """The form and material to draw: those its name mentions, else those its numbers suggest."""
    words = [word.removesuffix("s") for word in re.findall(r"[a-z]+", pile.name[:80].lower())]
    forms = (_FORM_OF[word] for word in reversed(words) if word in _FORM_OF)
    materials = (word for word in words if word in MATERIALS)
    return next(forms, _form_by_weight(pile.weight, capacity)[0]), next(materials, _material_by_worth(pile))
