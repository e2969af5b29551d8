"""A strategy's exact share of a ledger: its mean over every deal, or against a dragon its worst."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import count
from math import factorial

from hobbit_tui.errors import TooLarge
from hobbit_tui.game.loop import Racer, mean
from hobbit_tui.lairs import LedgerLair
from hobbit_tui.ledger import Ledger
from hobbit_tui.rules import Pile, Sack
from hobbit_tui.solver import check_cancelled
from hobbit_tui.strategies import Sage, Scout, Split, Strategy, is_built_in
from hobbit_tui.strategies.base import prepare
from hobbit_tui.strategies.split import POUCHES, pouches, refill, together

MOST_REPLAYED = 8
"""The most piles for a strategy that may remember, which has to be played through every order of them."""

_Held = Sequence[Sack]
"""A sack, as the pouches that it is divided into: one, for most thieves."""
_Mover = Callable[[_Held, Pile], _Held]


def exact_share(ledger: Ledger, strategy: type[Strategy], progress: Callable[[float], object] = float) -> Fraction:
    """A coin's faces are averaged, each against its own worst deal, since a dragon sees in the sack how it fell.

    Where every order must be played, `progress` is told the part that is done.
    """
    if strategy is Sage:
        return ledger.par
    if strategy is Split:
        return _split_share(ledger)
    forgetful = is_built_in(strategy) and strategy is not Scout
    if not forgetful and len(ledger.piles) > MOST_REPLAYED:
        raise TooLarge(
            f"{strategy.name} has to be played through every order of the piles, and the limit for that is "
            f"{MOST_REPLAYED} piles."
        )
    mover: Callable[..., _Mover] = _asking if forgetful else partial(_replaying, progress=progress)
    empty = [Sack(ledger.capacity)]
    shares = [_walk(ledger, empty, mover(ledger, strategy, face), forgetful) for face in strategy.coin or (None,)]
    return Fraction(mean(shares))


def _split_share(ledger: Ledger) -> Fraction:
    """SPLIT remembers nothing but its pouches, and faces with the same pouches play alike."""
    starts = [tuple(pouches((), ledger.capacity, face)) for face in POUCHES]
    shares = {empty: _walk(ledger, empty, refill, forgetful=True) for empty in set(starts)}
    return Fraction(mean([shares[empty] for empty in starts]))


def _walk(ledger: Ledger, empty: _Held, move: _Mover, forgetful: bool) -> Fraction:
    known: dict[object, Fraction] = {}

    def onward(held: _Held, pile: Pile | None) -> Fraction:
        check_cancelled()
        met = pile.place if pile else ()
        key = (frozenset(met), *map(_contents, held)) if forgetful else met
        if key not in known:
            shares = [meeting(held, ledger.dealt(card, pile)) for card in ledger.ahead(pile)]
            if ledger.door_chance(pile):
                shares.append(ledger.outlook_if(None, together(held), pile))
            known[key] = ledger.dealer.weigh(shares)
        return known[key]

    def meeting(held: _Held, pile: Pile) -> Fraction:
        return onward(move(held, pile), pile)

    return onward(empty, None)


def _contents(sack: Sack) -> frozenset[tuple[int, int]]:
    """How many of each card, whenever it was dealt."""
    return frozenset((kind.place[-1], count) for kind, count in sack.rows)


def _asking(ledger: Ledger, strategy: type[Strategy], face: str | None) -> _Mover:
    thief = strategy()
    prepare(thief, face, ledger)
    return lambda held, pile: [sack.after(pile, thief.move(sack, pile)) for sack in held]


def _replaying(
    ledger: Ledger, strategy: type[Strategy], face: str | None, progress: Callable[[float], object]
) -> _Mover:
    """One run for each order of all the piles. The walk goes lightest first, so it stays on that run while it can."""
    lair = LedgerLair(ledger)
    lair.watches = False  # the strategy reads the true ledger, but the order is ours to choose

    played = count()

    @lru_cache(maxsize=MOST_REPLAYED)
    def sacks(order: tuple[int, ...]) -> list[_Held]:
        progress(next(played) / factorial(len(order)))
        racer = Racer.start(lair, strategy, face, " ".join(str(card + 1) for card in order))
        return [[turn.sack] for turn in racer.advance().turns]

    return lambda _, pile: sacks((*pile.place, *(card.place[0] for card in ledger.ahead(pile))))[pile.number - 1]
