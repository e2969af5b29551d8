"""What the checker's figures say of a way past a dragon: the best one, and the one that a thief took."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from hobbit_tui.errors import TooLarge
from hobbit_tui.game.loop import Run
from hobbit_tui.game.proof import Held, Position, Proof
from hobbit_tui.lairs import Dragon
from hobbit_tui.rules import Pile, Sack


class Judged(NamedTuple):
    """A turn of a run. Chance is nobody's fault, so against a blind dragon the shares are means."""

    could: Fraction
    """The best share within reach on meeting the pile."""
    share: Fraction
    """And after the move."""
    best: Sack


class Stop(NamedTuple):
    """A place on the best line."""

    number: int
    chance: Fraction
    """Of getting here."""
    position: Position
    held: Held


@lru_cache(maxsize=8)
def _searched(dragon: Dragon) -> Proof | TooLarge:
    proof = Proof(dragon)
    try:
        proof.best_share(proof.entrance)
    except TooLarge as error:
        return error
    return proof


def prove(dragon: Dragon) -> Proof:
    """Searched once for each dragon. Raises TooLarge."""
    if isinstance(found := _searched(dragon), TooLarge):
        raise found
    return found


def best_move(proof: Proof, position: Position) -> Held:
    """Of equals, one that stays in the game; then the richest."""

    def merit(held: Held) -> tuple[object, ...]:
        goes_on = any(onward for onward, _ in proof.replies(position, held))
        return proof.share_after(position, held), goes_on, proof.worth(held)

    return max(proof.moves(position), key=merit)


def best_line(proof: Proof) -> Iterator[Stop]:
    """Pile by pile; against a blind dragon, for everything that it can draw."""
    reached, number = {proof.entrance: Fraction(1)}, 1
    while reached:
        further: dict[Position, Fraction] = defaultdict(Fraction)
        for position, reach in reached.items():
            held = best_move(proof, position)
            yield Stop(number, reach, position, held)
            for onward, chance in proof.replies(position, held):
                if onward:
                    further[onward] += reach * chance
        reached, number = further, number + 1


def judge(dragon: Dragon, run: Run) -> list[Judged] | None:
    """Each turn of a run, or None if the dragon is too large to prove."""
    judged: list[Judged] = []
    steps: dict[Pile, int] = {}
    try:
        proof = prove(dragon)
        options = [proof.entrance]
        for number, (pile, _, sack) in enumerate(run.turns, 1):
            at = dragon.step_at(pile, run.lair_coin)
            position = next(each for each in options if at in dict(each.steps))
            steps[pile] = position.step
            counts: dict[int, int] = defaultdict(int)
            for kind, count in sack.rows:  # piles that look alike can stand for the same step
                counts[steps[kind]] += count
            held, wanted, rows = tuple(counts.items()), dict(best_move(proof, position)), []
            for kind, _, most in run.sack_after(number - 1).offer(pile):
                rows.append((kind, min(most, wanted.get(steps[kind], 0))))
                wanted[steps[kind]] = wanted.get(steps[kind], 0) - rows[-1][1]
            best = Sack(dragon.capacity, rows)
            judged.append(Judged(proof.best_share(position), proof.share_after(position, held), best))
            options = [onward for onward, _ in proof.replies(position, held) if onward]
    except TooLarge:
        return None
    return judged
