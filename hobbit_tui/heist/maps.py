"""The maps that a heist can be on."""

from hobbit_tui.errors import BadUsage
from hobbit_tui.game.loop import STRATEGY
from hobbit_tui.heist.crypt.state import Crypt
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.state import AnyHeist
from hobbit_tui.strategies import Strategy
from hobbit_tui.text import quote

MAPS: dict[str, type[Crypt] | type[Halls]] = {"crypt": Crypt, "halls": Halls}


def map_called(name: str) -> type[Crypt] | type[Halls]:
    if name not in MAPS:
        raise BadUsage(f"The maps are {' and '.join(MAPS)}, not {quote(name)}.")
    return MAPS[name]


def played_by(strategy: type[Strategy], seed: str, rank: int = 1, on: str = "halls") -> AnyHeist:
    heist = map_called(on)(seed, rank, strategy.name, STRATEGY)
    heist.play_as(strategy)
    return heist
