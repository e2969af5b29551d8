"""A finished heist as JSON. docs/commands.md lists the keys."""

from hobbit_tui.cli.reports import Json
from hobbit_tui.heist.crypt.state import Crypt, Vault
from hobbit_tui.heist.halls.state import Halls
from hobbit_tui.heist.state import AnyHeist, Stage


def heist_json(heist: AnyHeist) -> Json:
    if isinstance(heist, Crypt):
        score: Json = {"map": heist.MAP, "depth": heist.cleared, "wax": str(heist.wax)}
        lairs = [_vault_json(stage) | {"candle": str(heist.candle[at])} for at, stage in enumerate(heist.done, 1)]
    else:
        assert isinstance(heist, Halls)
        score = {"gold": heist.gold, "candles": heist.candles}
        lairs = [_stage_json(stage) | {"charms": [charm.key for charm in stage.used.values()]} for stage in heist.done]
    return {
        "seed": heist.seed,
        "rank": heist.rank,
        "won": heist.won,
        **score,
        "repeat": heist.repeat,
        "given_up": heist.given_up,
        "thief": heist.name,
        "lairs": lairs,
    }


def _stage_json(stage: Stage) -> Json:
    return {
        "name": stage.lair.tale.name,
        "gain": str(stage.gain),
        "optimum": str(stage.best.value),
        "toll": str(stage.toll),
        "passed": stage.passed,
        **{key: str(getattr(stage.account, key)) for key in ("par", "luck", "boost", "error")},
    }


def _vault_json(stage: Vault) -> Json:
    return _stage_json(stage) | {
        "relics": [relic.key for relic in stage.relics],
        "used": [use.charm for use in stage.used.values()],
        "wax": str(stage.wax),
        "fine": str(stage.fine),
    }
