"""Every way a thief can face a dragon, mixed and foolish sacks included."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from hobbit_tui.figures import Exact
from hobbit_tui.game.loop import Run, mean
from hobbit_tui.lairs import Dragon, Step
from hobbit_tui.rules import Pile, Sack, share
from hobbit_tui.solver import solve


class Ending(NamedTuple):
    """A leaf of the dragon's tree, and the most that a thief who comes that way can carry out."""

    forks: tuple[tuple[Step, bool], ...]
    """Each pile where the thief's choice counts, and whether it was taken."""
    last: Step
    gain: Exact
    optimum: Exact


def endings(dragon: Dragon) -> list[Ending]:
    def search(
        step: Step, arrivals: set[Sack], met: list[Pile], forks: tuple[tuple[Step, bool], ...]
    ) -> Iterator[Ending]:
        met = [*met, step.pile]
        if not step.yes or not step.no:
            yield Ending(forks, step, _richest(arrivals, step.pile).value, solve(met, dragon.capacity).value)
        elif step.yes is step.no:
            yield from search(step.yes, departures(arrivals, step.pile), met, forks)
        else:
            for took, sacks in _by_choice(arrivals, step.pile):
                for child in (step.yes, step.no) if step.toss else (step.yes if took else step.no,):
                    yield from search(child, sacks, met, (*forks, (step, took)))

    return list(search(dragon.first, {Sack(dragon.capacity)}, [], ()))


def forced_ratio(dragon: Dragon) -> Fraction:
    """The lowest ratio that any thief can get; against a coin, in expectation."""
    return 1 / prospect(dragon, [], Sack(dragon.capacity))


def prospect(dragon: Dragon, met: list[Pile], sack: Sack) -> Fraction:
    """The best share still reachable on walking away from the last of `met` with `sack`."""
    if not met:
        return _best_share(dragon.first, {sack}, [])
    step = dragon.step(met[-1])
    if not step.yes or not step.no:
        return share(solve(met, dragon.capacity).value, sack.value)
    children = (step.yes, step.no) if step.toss else (step.yes if sack.count(step.pile) else step.no,)
    return Fraction(mean([_best_share(child, {sack}, met) for child in children]))


def shortfalls(dragon: Dragon, run: Run) -> list[Fraction]:
    """For each turn, the share that the move gave up. The luck of a coin is nobody's fault and is left out."""
    losses = []
    for number, turn in enumerate(run.turns, 1):
        met = run.piles[:number]
        could = _best_share(dragon.step(turn.pile), {run.sack_after(number - 1)}, met[:-1])
        losses.append(could - prospect(dragon, met, turn.sack))
    return losses


def played_perfectly(dragon: Dragon, run: Run) -> bool:
    return not any(shortfalls(dragon, run))


def best_departure(dragon: Dragon, met: list[Pile], arrival: Sack) -> Sack:
    """The best sack to carry on from the last of `met`, having come with `arrival`."""
    pile = met[-1]
    # More is never worse, since dropping is free and the dragon sees only whether the pile was taken.
    kept = _parts([arrival])
    loads = [arrival, *(part.with_count(pile, part.room // pile.weight) for part in kept)]
    full = [
        load
        for load in loads
        if all(load.count(held) == count or load.room < held.weight for held, count in arrival.rows)
    ]
    return max(full, key=lambda load: (prospect(dragon, met, load), load.value, load.count(pile)))


def departures(arrivals: Iterable[Sack], pile: Pile) -> set[Sack]:
    """Every sack that a legal move at `pile` can make of any of these."""
    return {part.with_count(pile, count) for part in _parts(arrivals) for count in range(part.room // pile.weight + 1)}


def _best_share(step: Step, arrivals: set[Sack], met: list[Pile]) -> Fraction:
    met = [*met, step.pile]
    if not step.yes or not step.no:
        best = _richest(arrivals, step.pile)
        return share(solve(met, best.capacity).value, best.value)
    if step.toss:
        children = (step.yes, step.no)
        return max(
            Fraction(mean([_best_share(child, {sack}, met) for child in children]))
            for sack in departures(arrivals, step.pile)
        )
    if step.yes is step.no:
        return _best_share(step.yes, departures(arrivals, step.pile), met)
    return max(
        _best_share(step.yes if took else step.no, sacks, met) for took, sacks in _by_choice(arrivals, step.pile)
    )


def _by_choice(arrivals: set[Sack], pile: Pile) -> list[tuple[bool, set[Sack]]]:
    sacks = departures(arrivals, pile)
    taken = {sack for sack in sacks if sack.count(pile)}
    return [(False, sacks - taken), (True, taken)]


def _richest(arrivals: set[Sack], pile: Pile) -> Sack:
    """The best last move: whatever is kept, the room left is best filled."""
    loads = (part.with_count(pile, part.room // pile.weight) for part in _parts(arrivals))
    return max(loads, key=lambda load: load.value)


def _parts(sacks: Iterable[Sack]) -> set[Sack]:
    """Every sack that dropping items can make of any of these."""
    parts: set[Sack] = set()
    for sack in sorted(sacks, key=lambda sack: -sack.weight):
        if sack not in parts:
            kinds = [pile for pile, _ in sack.rows]
            for counts in product(*(range(count + 1) for _, count in sack.rows)):
                parts.add(Sack(sack.capacity, zip(kinds, counts, strict=True)))
    return parts
