"""The paper's lower-bound proofs as opponents. ε is one unit of weight."""

from collections.abc import Callable
from fractions import Fraction

from hobbit_tui.lairs.dragons import Dragon, Step
from hobbit_tui.rules import Pile
from hobbit_tui.sylvester import dragon_bound, sylvester


def halves_dragon(capacity: int = 300, *, toss: bool = False) -> Dragon:
    """Lemma 3, or with `toss` Lemma 4. The capacity must be a multiple of 3."""
    third = capacity // 3

    def pile(weight: int, name: str) -> Pile:
        return Pile(weight, weight, name)

    goblets, chests = pile(third + 2, "Gold goblets"), pile(2 * third - 1, "Gold chests")
    shields, cups = pile(2 * third - 2, "Gold shields"), pile(third + 1, "Gold cups")
    choice = "A chest or goblets; there is no room for both."
    if toss:
        half = Fraction(1, 2)
        steps = [
            Step("goblets", goblets, "My eyes are shut, thief. A coin picks your fate.", chances={"chests": 1}),
            Step("chests", chests, f"{choice} My coin has fallen.", chances={"shields": half, "cups": half}),
            Step("shields", shields, "Heads. I never even looked at your sack."),
            Step("cups", cups, "Tails. I never even looked at your sack."),
        ]
        return Dragon(capacity, steps, "coin", {"heads": (0, 1, 2), "tails": (0, 1, 3)})
    steps = [
        Step("goblets", goblets, "Help yourself. I am only watching.", "chests", "chests"),
        Step("chests", chests, f"{choice} I can wait.", "shields", "cups"),
        Step(
            "shields", shields, "You took the chest, so you have no goblets. Pity: one would sit so well beside this."
        ),
        Step("cups", cups, "You left my chest behind. This would have fitted beside it to the last grain."),
    ]
    return Dragon(capacity, steps, "halves")


_LIGHT = {3: "Ruby", 4: "Emerald", 5: "Sapphire"}
_SMALL = {3: "goblets", 4: "gems", 5: "dust"}


def sylvester_dragon(n: int, unit: int) -> Dragon:
    """Theorem 3 for N = 3, 4 or 5. The lightest item is worth `unit`; the other values are rounded to suit."""
    capacity, c = (2 * n - 1) * (sylvester(n + 1) - 1), dragon_bound(n)
    full = {n: unit * (sylvester(n) - 1)}
    for i in range(n, 2, -1):
        count = sylvester(i - 1) - 1 if i > 3 else 1
        full[i - 1] = round((c - Fraction(1, sylvester(i) - 1)) * full[i] / count) * count
    half_v1 = round(full[2] / (c - Fraction(1, 2)) / 2)

    steps = []
    for i in range(n, 2, -1):
        part, value = capacity // sylvester(i), full[i] // (sylvester(i) - 1)
        opening = "Start small, little thief." if i == n else "You took the chest, and lost all the rest. Again?"
        steps += [
            Step(f"x{i}", Pile(part + 2, value, f"{_LIGHT[i]} {_SMALL[i]}"), opening, f"y{i}", f"y{i}"),
            Step(
                f"y{i}",
                Pile(capacity - part - 1, full[i - 1], f"{_LIGHT[i]} chests"),
                "Worth far more than all you carry. Only not one small thing fits beside it.",
                f"x{i - 1}",
                f"x'{i}",
            ),
            Step(
                f"x'{i}",
                Pile(part + 1, value, f"Silver {_SMALL[i]}"),
                "You left the chest. One of these, a hair lighter, would have fitted beside it.",
            ),
        ]
    crowns = Pile(capacity // 2 + 1, full[2], "Diamond crowns")
    steps += [
        Step(
            "x2",
            Pile(capacity // 3 + 2, half_v1, "Gold harps"),
            "Heavy, that chest. Would you not rather have something that comes apart?",
            "y2",
            "early z",
        ),
        Step("early z", crowns, "No harps? A crown, a harp and one of each small thing would have filled you up."),
        Step(
            "y2",
            Pile(capacity - capacity // 3 - 1, full[2], "Gold shields"),
            "A shield or harps. Choose, and I shall make it the wrong choice.",
            "z",
            "x'2",
        ),
        Step("x'2", Pile(capacity // 3 + 1, half_v1, "Silver harps"), "So you scorn my shield. This fits beside it."),
        Step("z", crowns, "A crown, and one of each small thing you threw away: what a sack that was."),
    ]
    return Dragon(capacity, steps, str(n))


DRAGONS: dict[str, Callable[[], Dragon]] = {
    "halves": halves_dragon,
    "coin": lambda: halves_dragon(toss=True),
    # Small units whose rounded values still force 1.58, 1.587 and 1.5877, and make the longest way through the
    # best one. Replays and the history name a dragon by its key, so none of these may ever change.
    "3": lambda: sylvester_dragon(3, 30),
    "4": lambda: sylvester_dragon(4, 26),
    "5": lambda: sylvester_dragon(5, 11),
}
