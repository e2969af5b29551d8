"""A strategy's exact share of a ledger: its mean over every deal, or against a dragon its worst."""

from collections.abc import Callable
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
from hobbit_tui.strategies import Sage, Scout, Strategy, is_built_in
from hobbit_tui.strategies.base import prepare

MOST_REPLAYED = 8
"""The most piles for a strategy that may remember, which has to be played through every order of them."""

_Mover = Callable[[Sack, Pile], Sack]


def exact_share(ledger: Ledger, strategy: type[Strategy], progress: Callable[[float], object] = float) -> Fraction:
    """A coin's faces are averaged, each against its own worst deal, since a dragon sees in the sack how it fell.

    Where every order must be played, `progress` is told the part that is done.
    """
    if strategy is Sage:
        return ledger.par
    forgetful = is_built_in(strategy) and strategy is not Scout
    if not forgetful and len(ledger.piles) > MOST_REPLAYED:
        raise TooLarge(
            f"{strategy.name} has to be played through every order of the piles, and the limit for that is "
            f"{MOST_REPLAYED} piles."
        )
    mover: Callable[..., _Mover] = _asking if forgetful else partial(_replaying, progress=progress)
    shares = [_walk(ledger, mover(ledger, strategy, face), forgetful) for face in strategy.coin or (None,)]
    return Fraction(mean(shares))


def _walk(ledger: Ledger, move: _Mover, forgetful: bool) -> Fraction:
    known: dict[object, Fraction] = {}

    def onward(sack: Sack, pile: Pile | None) -> Fraction:
        check_cancelled()
        met = pile.place if pile else ()
        key = (frozenset(met), frozenset((held.place[-1], count) for held, count in sack.rows)) if forgetful else met
        if key not in known:
            shares = [meeting(sack, ledger.dealt(card, pile)) for card in ledger.ahead(pile)]
            if ledger.door_chance(pile):
                shares.append(ledger.outlook_if(None, sack, pile))
            known[key] = ledger.dealer.weigh(shares)
        return known[key]

    def meeting(sack: Sack, pile: Pile) -> Fraction:
        return onward(move(sack, pile), pile)

    return onward(Sack(ledger.capacity), None)


def _asking(ledger: Ledger, strategy: type[Strategy], face: str | None) -> _Mover:
    thief = strategy()
    prepare(thief, face, ledger)
    return lambda sack, pile: sack.after(pile, thief.move(sack, pile))


def _replaying(
    ledger: Ledger, strategy: type[Strategy], face: str | None, progress: Callable[[float], object]
) -> _Mover:
    """One run for each order of all the piles. The walk goes lightest first, so it stays on that run while it can."""
    lair = LedgerLair(ledger)
    lair.watches = False  # the strategy reads the true ledger, but the order is ours to choose

    played = count()

    @lru_cache(maxsize=MOST_REPLAYED)
    def sacks(order: tuple[int, ...]) -> list[Sack]:
        progress(next(played) / factorial(len(order)))
        racer = Racer.start(lair, strategy, face, " ".join(str(card + 1) for card in order))
        return [turn.sack for turn in racer.advance().turns]

    return lambda _, pile: sacks((*pile.place, *(card.place[0] for card in ledger.ahead(pile))))[pile.number - 1]
