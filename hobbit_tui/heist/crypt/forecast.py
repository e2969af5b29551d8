"""What the dragon will cost. Its ledger depends on the seed alone and it leaves nothing to luck, so this is exact."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from hobbit_tui.heist.crypt import route
from hobbit_tui.heist.crypt.relics import Relic
from hobbit_tui.heist.crypt.route import DRAGON_DEPTH
from hobbit_tui.heist.crypt.state import Crypt

_FIRST_DEPTH = 4


def dragon_in_sight(heist: Crypt) -> bool:
    """Whether the thief is told its cost."""
    return _FIRST_DEPTH <= heist.depth <= DRAGON_DEPTH


def dragon_wax(heist: Crypt, relics: Iterable[Relic]) -> Fraction:
    """What perfect play with those relics adds to the candle there, or burns."""
    return 100 * (_dragon_par(heist.seed, heist.rank, frozenset(relics)) - route.toll(heist.rank, DRAGON_DEPTH))


@lru_cache(maxsize=64)
def _dragon_par(seed: str, rank: int, relics: frozenset[Relic]) -> Fraction:
    (way,) = route.ways(seed, rank, DRAGON_DEPTH, list(relics))
    return way.lair.ledger.par
