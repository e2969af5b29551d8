"""What a thief would have done, had its coin or die fallen another way."""

from collections.abc import Callable, Sequence

from hobbit_tui.game.loop import STRATEGY, Racer, Run
from hobbit_tui.game.score import built_in


def next_face(coin: Sequence[str], shown: str, run_with: Callable[[str], Run]) -> Run | None:
    """The run for the first face after `shown`, going round, that gives other moves. Reasons do not count."""
    faces = list(dict.fromkeys(coin))
    at, seen = faces.index(shown), _deeds(run_with(shown))
    runs = map(run_with, faces[at + 1 :] + faces[:at])
    return next((run for run in runs if _deeds(run) != seen), None)


def _deeds(run: Run) -> list[object]:
    return [(move.take, move.drop) for move in run.moves]


def coin_of(racer: Racer) -> Sequence[str]:
    """The faces that it can be run with again. A recording has none, unless it is of a strategy of ours."""
    strategy = racer.strategy or built_in(racer.run)
    return strategy.coin if strategy and racer.run.coin in strategy.coin else ()


def with_next_face(racers: Sequence[Racer], index: int) -> list[Racer] | None:
    """The same race, but for that thief's face. None if every face gives the same moves."""
    racer = racers[index]
    assert racer.run.coin is not None
    found = next_face(coin_of(racer), racer.run.coin, lambda face: _again(racer, face).advance())
    if not found:
        return None
    found.face_chosen = True
    again = [_again(each, each.run.coin) if each.strategy else each for each in racers]
    again[index] = Racer(found, racer.strategy or built_in(found))
    return again


def _again(racer: Racer, face: str | None) -> Racer:
    old = racer.run
    run = Run(old.lair, old.name, STRATEGY, coin=face, lair_coin=old.lair_coin)
    run.face_chosen = old.face_chosen
    return Racer(run, racer.strategy or built_in(old), in_company=True)
