"""The paper's lower-bound proofs as opponents. Each is a decision tree; ε is one unit of weight."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from hobbit_tui.lairs.base import Goal, Lair, Tale, same_density
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.sylvester import dragon_bound, sylvester

HEADS, TAILS = "heads", "tails"
DRAGON_GOALS = (Goal("share", Fraction(1, 2)), Goal("share", Fraction(3, 5)), Goal("perfect"))


@dataclass(frozen=True, eq=False)
class Step:
    """A pile, what the dragon says as it lays it, and what follows.

    `yes` follows if the thief walks on holding some of the pile, else `no`; after the last pile, neither.
    Where `toss` is set the dragon does not look, and `yes` follows on heads.
    """

    pile: Pile
    remark: str
    yes: "Step | None" = None
    no: "Step | None" = None
    toss: bool = False

    def follow(self, sack: Sack, face: str | None) -> "Step | None":
        return self.yes if (face == HEADS if self.toss else sack.count(self.pile)) else self.no

    def walk(self) -> Iterator["Step"]:
        yield self
        for child in dict.fromkeys((self.yes, self.no)):
            if child:
                yield from child.walk()


class Dragon(Lair):
    """A lair that picks each pile by looking at the thief's sack, or by a coin."""

    def __init__(self, kind: str, capacity: int, first: Step) -> None:
        self.kind, self.capacity, self.first, self.tale = (
            kind,
            capacity,
            first,
            Tale(f"Dragon {kind}", goals=DRAGON_GOALS),
        )
        self._steps = {(step.pile.number, step.pile.weight): step for step in first.walk()}
        self.coin = (HEADS, TAILS) if any(step.toss for step in first.walk()) else ()
        self.watches = not self.coin

    def step(self, pile: Pile) -> Step:
        """Where in the tree this pile stands."""
        return self._steps[pile.number, pile.weight]

    def next_pile(self, last: Pile | None, sack: Sack, face: str | None = None) -> Pile | None:
        step = self.step(last).follow(sack, face) if last else self.first
        return step.pile if step else None

    @property
    def fingerprint(self) -> str:
        return f"dragon {self.kind} {self.capacity}"

    @property
    def proportional(self) -> bool:
        return same_density([step.pile for step in self.first.walk()])


def halves_dragon(capacity: int = 300, *, toss: bool = False) -> Dragon:
    """Lemma 3, or with `toss` Lemma 4. The capacity must be a multiple of 3."""
    third = capacity // 3

    def pile(weight: int, name: str, number: int) -> Pile:
        return Pile(weight, weight, name, number)

    heavy = Step(
        pile(2 * third - 2, "Gold shields", 3),
        "Heads. I never even looked at your sack."
        if toss
        else "You took the chest, so you have no goblets. Pity: one would sit so well beside this.",
    )
    light = Step(
        pile(third + 1, "Gold cups", 3),
        "Tails. I never even looked at your sack."
        if toss
        else "You left my chest behind. This would have fitted beside it to the last grain.",
    )
    second = Step(
        pile(2 * third - 1, "Gold chests", 2),
        "A chest or goblets; there is no room for both. " + ("My coin has fallen." if toss else "I can wait."),
        heavy,
        light,
        toss,
    )
    opening = "My eyes are shut, thief. A coin picks your fate." if toss else "Help yourself. I am only watching."
    first = Step(pile(third + 2, "Gold goblets", 1), opening, second, second)
    return Dragon("coin" if toss else "halves", capacity, first)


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

    def ending(number: int, remark: str) -> Step:
        return Step(Pile(capacity // 2 + 1, full[2], "Diamond crowns", number), remark)

    at = 2 * (n - 2) + 1
    y2 = Step(
        Pile(capacity - capacity // 3 - 1, full[2], "Gold shields", at + 1),
        "A shield or harps. Choose, and I shall make it the wrong choice.",
        ending(at + 2, "A crown, and one of each small thing you threw away: what a sack that was."),
        Step(
            Pile(capacity // 3 + 1, half_v1, "Silver harps", at + 2),
            "So you scorn my shield. This fits beside it.",
        ),
    )
    step = Step(
        Pile(capacity // 3 + 2, half_v1, "Gold harps", at),
        "Heavy, that chest. Would you not rather have something that comes apart?",
        y2,
        ending(at + 1, "No harps? A crown, a harp and one of each small thing would have filled you up."),
    )
    for i in range(3, n + 1):
        at -= 2
        part, value = capacity // sylvester(i), full[i] // (sylvester(i) - 1)
        twin = Pile(part + 1, value, f"Silver {_SMALL[i]}", at + 2)
        chest = Step(
            Pile(capacity - part - 1, full[i - 1], f"{_LIGHT[i]} chests", at + 1),
            "Worth far more than all you carry. Only not one small thing fits beside it.",
            step,
            Step(twin, "You left the chest. One of these, a hair lighter, would have fitted beside it."),
        )
        remark = "Start small, little thief." if i == n else "You took the chest, and lost all the rest. Again?"
        step = Step(Pile(part + 2, value, f"{_LIGHT[i]} {_SMALL[i]}", at), remark, chest, chest)
    return Dragon(str(n), capacity, step)


DRAGONS: dict[str, Callable[[], Dragon]] = {
    "halves": halves_dragon,
    "coin": lambda: halves_dragon(toss=True),
    # Small units whose rounded values still force 1.58, 1.587 and 1.5877, and make the longest way through the
    # best one. Replays and the history name a dragon by its key, so none of these may ever change.
    "3": lambda: sylvester_dragon(3, 30),
    "4": lambda: sylvester_dragon(4, 26),
    "5": lambda: sylvester_dragon(5, 11),
}
